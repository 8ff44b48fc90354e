// Copyright (C) 2026 The ikm developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "glue/host/memory.h"

#include <algorithm>
#include <cmath>
#include <fstream>

#ifdef _WIN32
#ifndef NOMINMAX
#define NOMINMAX
#endif
#include <windows.h>
#else
#include <sys/resource.h>
#include <unistd.h>
#endif

namespace ikm {
namespace {

// Asking the system costs more than a short run.
constexpr double unchecked_bytes = 16e6;

std::string bytes_text(double bytes) {
  return bytes < 1e9 ? number_text(bytes / 1e6, 3) + " MB"
                     : number_text(std::round(bytes / 1e7) / 100) + " GB";
}

#ifndef _WIN32
// The number after `label` in a file of Linux's, or its first if that is empty.
double system_figure(const std::string &file, const std::string &label,
                     double otherwise) {
  std::ifstream stream(file);
  std::string word;
  while (!label.empty() && stream >> word && word != label) {
  }
  double figure = 0;
  return stream >> figure ? figure : otherwise;
}

// The least room that a control group, or one that holds it, has left. A group
// has a limit, and its statistics tell how much it cannot give back.
double room_in_groups(const std::string &root, std::string group,
                      const char *limit_file, const char *label_of_use) {
  double room = INFINITY;
  for (;;) {
    const std::string folder = root + group + '/';
    room = std::min(room,
                    system_figure(folder + limit_file, "", INFINITY) -
                        system_figure(folder + "memory.stat", label_of_use, 0));
    const std::size_t slash = group.rfind('/');
    if (slash == std::string::npos)
      return room;
    group.erase(slash);
  }
}

// A line of /proc/self/cgroup is "number:controllers:path", and the one for
// version 2 has no controllers.
double room_in_container() {
  double room = INFINITY;
  std::ifstream lines("/proc/self/cgroup");
  std::string number;
  std::string controllers;
  std::string group;
  while (std::getline(lines, number, ':') &&
         std::getline(lines, controllers, ':') && std::getline(lines, group))
    if (controllers.empty())
      room = std::min(
          room, room_in_groups("/sys/fs/cgroup", group, "memory.max", "anon"));
    else if (controllers == "memory")
      room =
          std::min(room, room_in_groups("/sys/fs/cgroup/memory", group,
                                        "memory.limit_in_bytes", "total_rss"));
  return room;
}

template <typename Resource>
double room_under_limit(Resource resource, const char *label_of_use) {
  rlimit limit{};
  if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
    return INFINITY;
  return static_cast<double>(limit.rlim_cur) -
         1024 * system_figure("/proc/self/status", label_of_use, 0);
}
#endif

} // namespace

double available_bytes() {
#ifdef _WIN32
  MEMORYSTATUSEX status{};
  status.dwLength = sizeof status;
  return GlobalMemoryStatusEx(&status)
             ? static_cast<double>(status.ullAvailPageFile)
             : INFINITY;
#else
  const double installed = static_cast<double>(sysconf(_SC_PHYS_PAGES)) *
                           static_cast<double>(sysconf(_SC_PAGESIZE));
  const double unused =
      1024 *
      (system_figure("/proc/meminfo", "MemAvailable:", installed / 1024) +
       system_figure("/proc/meminfo", "SwapFree:", 0));
  return std::max(0.0, std::min({unused, room_in_container(),
                                 room_under_limit(RLIMIT_AS, "VmSize:"),
                                 room_under_limit(RLIMIT_DATA, "VmData:")}));
#endif
}

void require_memory(caller who, double bytes, const char *what,
                    const char *remedy) {
  if (bytes <= unchecked_bytes)
    return;
  const double available = available_bytes();
  if (bytes > available)
    who.fail("out-of-memory", std::string(what) + " needs " +
                                  bytes_text(bytes) + " of memory, and " +
                                  bytes_text(available) + " is available; " +
                                  remedy);
}

} // namespace ikm
