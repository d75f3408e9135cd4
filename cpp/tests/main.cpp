#include <cstdio>

#include "check.hpp"

/// Runs the suite that the argument names, or all.
int main(int count, char** arguments) {
  int passed = 0, failed = 0;
  for (const auto& test : survsel::test::all_tests()) {
    if (count > 1 && std::string(arguments[1]) != test.suite) continue;
    try {
      test.run();
      ++passed;
    } catch (const std::exception& error) {
      std::printf("%s failed: %s\n", test.name, error.what());
      ++failed;
    }
  }
  std::printf("%d passed, %d failed\n", passed, failed);
  return failed > 0 || passed == 0;
}
