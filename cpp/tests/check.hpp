// A test is a function that throws on its first failed check.
#pragma once

#include <cmath>
#include <string>
#include <vector>

#include "runtime/require.hpp"

namespace survsel::test {

struct Test {
  const char* suite;
  const char* name;
  void (*run)();
};

inline std::vector<Test>& all_tests() {
  static std::vector<Test> tests;
  return tests;
}

inline bool enrol(const Test& test) noexcept {
  all_tests().push_back(test);
  return true;
}

inline void check(bool holds, const char* condition, const char* file, int line) {
  if (!holds) throw std::runtime_error(detail::text(file, ":", line, ": ", condition));
}

inline bool close(double a, double b, double tolerance = 1e-12) { return std::abs(a - b) <= tolerance; }

inline bool close(const std::vector<double>& a, const std::vector<double>& b, double tolerance = 1e-12) {
  bool all = a.size() == b.size();
  for (std::size_t k = 0; all && k < a.size(); ++k) all = close(a[k], b[k], tolerance);
  return all;
}

/// Whether the action throws this error, with these words in its message.
template <class Error = std::invalid_argument, class Action>
bool refuses(const Action& action, const std::string& words) {
  try {
    action();
  } catch (const Error& error) {
    return std::string(error.what()).find(words) != std::string::npos;
  }
  return false;
}

}  // namespace survsel::test

#define CHECK(...) ::survsel::test::check((__VA_ARGS__), #__VA_ARGS__, __FILE__, __LINE__)
#define TEST(suite, name)                                                        \
  void name();                                                                   \
  const bool name##_is_enrolled = ::survsel::test::enrol({#suite, #name, name}); \
  void name()
