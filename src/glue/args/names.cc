// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "glue/args/names.h"

#include <algorithm>
#include <cctype>

#include "glue/args/caller.h"

namespace ikm {
namespace {

std::string lowered(std::string text) {
  for (char &letter : text)
    letter =
        static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  return text;
}

// Letters added, dropped, replaced, or swapped with their neighbour.
std::size_t typing_errors(const std::string &a, const std::string &b) {
  const std::size_t width = b.size() + 1;
  std::vector<std::size_t> cost((a.size() + 1) * width);
  for (std::size_t i = 0; i <= a.size(); i++)
    for (std::size_t j = 0; j < width; j++) {
      std::size_t *here = &cost[i * width + j];
      if (i == 0 || j == 0) {
        *here = i + j;
        continue;
      }
      *here = std::min({*(here - 1) + 1, *(here - width) + 1,
                        *(here - width - 1) + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        *here = std::min(*here, *(here - 2 * width - 2) + 1);
    }
  return cost.back();
}

// Near is an error in at most every fourth letter, or a name cut short or
// drawn out.
bool is_near(const std::string &typed, const std::string &name,
             std::size_t errors) {
  const std::size_t shorter = std::min(typed.size(), name.size());
  const std::size_t longer = std::max(typed.size(), name.size());
  return (shorter > 1 && errors <= std::max<std::size_t>(1, longer / 4)) ||
         (shorter > 2 && typed.compare(0, shorter, name, 0, shorter) == 0);
}

} // namespace

int find_name(const std::string &name, const name_list &names) {
  for (std::size_t i = 0; i < names.size(); i++)
    if (same_ignoring_case(name, names[i].c_str()))
      return static_cast<int>(i);
  return -1;
}

std::string quoted(const name_list &names, const char *separator) {
  std::string text;
  for (const std::string &name : names)
    text.append(text.empty() ? "" : separator).append('"' + name + '"');
  return text;
}

std::string name_hint(const std::string &typed, const name_list &names) {
  constexpr std::size_t longest = 64;
  const std::string plain = lowered(typed.substr(0, longest));
  name_list nearest;
  std::size_t fewest = 2 * longest;
  for (const std::string &name : names) {
    const std::size_t errors = typing_errors(plain, lowered(name));
    if (errors > fewest || !is_near(plain, lowered(name), errors))
      continue;
    if (errors < fewest)
      nearest.clear();
    nearest.push_back(name);
    fewest = errors;
  }
  return nearest.empty() ? "the choices are " + quoted(names)
                         : "did you mean " + quoted(nearest, " or ") + "?";
}

} // namespace ikm
