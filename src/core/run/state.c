// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "run/state.h"

#include <assert.h>
#include <math.h>

static void list(ikm_state *state, const char *name, ikm_field_kind kind,
                 void *address) {
  assert(state->count < IKM_MAX_FIELDS);
  state->fields[state->count++] = (ikm_field){name, kind, address, 1};
}

void ikm_list_number(ikm_state *state, const char *name, double *number) {
  list(state, name, IKM_FIELD_NUMBER, number);
}

void ikm_list_count(ikm_state *state, const char *name, int64_t *count) {
  list(state, name, IKM_FIELD_COUNT, count);
}

void ikm_list_flag(ikm_state *state, const char *name, bool *flag) {
  list(state, name, IKM_FIELD_FLAG, flag);
}

void ikm_list_numbers(ikm_state *state, const char *name, double *numbers,
                      size_t count) {
  list(state, name, IKM_FIELD_TABLE, numbers);
  state->fields[state->count - 1].count = count;
}

void ikm_list_vector(ikm_state *state, const char *name, void *data) {
  list(state, name, IKM_FIELD_VECTOR, data);
}

void ikm_list_wide(ikm_state *state, const char *name, void *data) {
  list(state, name, IKM_FIELD_WIDE, data);
}

double ikm_get_scalar(const ikm_field *field) {
  if (field->kind == IKM_FIELD_NUMBER)
    return *(const double *)field->address;
  if (field->kind == IKM_FIELD_COUNT)
    return (double)*(const int64_t *)field->address;
  return *(const bool *)field->address;
}

bool ikm_set_scalar(const ikm_field *field, double value) {
  if (field->kind == IKM_FIELD_NUMBER)
    *(double *)field->address = value;
  else if (field->kind == IKM_FIELD_FLAG)
    *(bool *)field->address = value != 0;
  else if (fabs(value) <= IKM_MAX_HORIZON)
    *(int64_t *)field->address = (int64_t)value;
  return isnan(value) ? field->kind == IKM_FIELD_NUMBER
                      : ikm_get_scalar(field) == value;
}
