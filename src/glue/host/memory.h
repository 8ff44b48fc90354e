// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

// Large arrays: refusing those that cannot fit, and making the others cheaply.

#ifndef IKM_GLUE_MEMORY_H
#define IKM_GLUE_MEMORY_H

#include <memory>

#include "core/ikm.h"
#include "glue/args/caller.h"

namespace ikm {

// What this process can still get, as far as the system tells.
double available_bytes();

// Raises "<what> needs ... of memory ...; <remedy>" if `bytes` would not fit.
void require_memory(caller who, double bytes, const char *what,
                    const char *remedy);

template <typename T, typename Allocator>
Array<T, Allocator> adopt_new_block(const Array<T, Allocator> * /*type*/,
                                    const dim_vector &dims) {
  Allocator allocator;
  const auto count = static_cast<std::size_t>(dims.safe_numel());
  T *block = std::allocator_traits<Allocator>::allocate(allocator, count);
  ikm_advise_large_pages(block, count * sizeof(T));
  return Array<T, Allocator>(block, dims, allocator);
}

// Octave's constructors fill an array with zeros: a wasted pass, during which
// Ctrl-C is not heard.
template <typename T> Array<T> unfilled_array(const dim_vector &dims) {
  return adopt_new_block(static_cast<const Array<T> *>(nullptr), dims);
}

} // namespace ikm

#endif
