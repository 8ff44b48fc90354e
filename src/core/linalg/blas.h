// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The Fortran BLAS routines in use. Each character argument has a
// hidden length at the end of the list.

#ifndef IKM_BLAS_H
#define IKM_BLAS_H

#include "ikm.h"

void dgemv_(const char *transpose, const ikm_blas_int *rows,
            const ikm_blas_int *columns, const double *alpha, const double *a,
            const ikm_blas_int *a_stride, const double *x,
            const ikm_blas_int *x_step, const double *beta, double *y,
            const ikm_blas_int *y_step, size_t);

#endif
