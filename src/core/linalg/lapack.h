// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The Fortran BLAS and LAPACK routines that the core calls. Matrices are stored
// by columns. Each character argument has a hidden length at the end of the
// list, which is always 1.

#ifndef IKM_LAPACK_H
#define IKM_LAPACK_H

#include "ikm.h"

typedef const ikm_blas_int *ikm_count;

double ddot_(ikm_count n, const double *x, ikm_count x_step, const double *y,
             ikm_count y_step);
double dnrm2_(ikm_count n, const double *x, ikm_count x_step);
void dgemv_(const char *transpose, ikm_count rows, ikm_count columns,
            const double *alpha, const double *a, ikm_count a_stride,
            const double *x, ikm_count x_step, const double *beta, double *y,
            ikm_count y_step, size_t);
void dgemm_(const char *transpose_a, const char *transpose_b, ikm_count rows,
            ikm_count columns, ikm_count inner, const double *alpha,
            const double *a, ikm_count a_stride, const double *b,
            ikm_count b_stride, const double *beta, double *c,
            ikm_count c_stride, size_t, size_t);
void dsyrk_(const char *triangle, const char *transpose, ikm_count n,
            ikm_count inner, const double *alpha, const double *a,
            ikm_count a_stride, const double *beta, double *c,
            ikm_count c_stride, size_t, size_t);
void dtrsm_(const char *side, const char *triangle, const char *transpose,
            const char *diagonal, ikm_count rows, ikm_count columns,
            const double *alpha, const double *a, ikm_count a_stride, double *b,
            ikm_count b_stride, size_t, size_t, size_t, size_t);

void dgesv_(ikm_count n, ikm_count right_sides, double *a, ikm_count a_stride,
            ikm_blas_int *pivots, double *b, ikm_count b_stride,
            ikm_blas_int *info);
void dpotrf_(const char *triangle, ikm_count n, double *a, ikm_count a_stride,
             ikm_blas_int *info, size_t);
void dpotri_(const char *triangle, ikm_count n, double *a, ikm_count a_stride,
             ikm_blas_int *info, size_t);
void dgeqrf_(ikm_count rows, ikm_count columns, double *a, ikm_count a_stride,
             double *tau, double *work, ikm_count work_size,
             ikm_blas_int *info);
void dorgqr_(ikm_count rows, ikm_count columns, ikm_count reflectors, double *a,
             ikm_count a_stride, const double *tau, double *work,
             ikm_count work_size, ikm_blas_int *info);
void dgelsy_(ikm_count rows, ikm_count columns, ikm_count right_sides,
             double *a, ikm_count a_stride, double *b, ikm_count b_stride,
             ikm_blas_int *pivots, const double *least_condition,
             ikm_blas_int *rank, double *work, ikm_count work_size,
             ikm_blas_int *info);
void dsyev_(const char *vectors, const char *triangle, ikm_count n, double *a,
            ikm_count a_stride, double *values, double *work,
            ikm_count work_size, ikm_blas_int *info, size_t, size_t);
void dgeev_(const char *left_vectors, const char *right_vectors, ikm_count n,
            double *a, ikm_count a_stride, double *real, double *imaginary,
            double *left, ikm_count left_stride, double *right,
            ikm_count right_stride, double *work, ikm_count work_size,
            ikm_blas_int *info, size_t, size_t);

#endif
