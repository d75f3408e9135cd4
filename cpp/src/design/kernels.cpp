#include "design/kernels.hpp"

#include <cstdlib>
#include <string>

#include "runtime/require.hpp"

namespace survsel::detail {
namespace {

struct Level {
  const char* name;
  const Kernels* table;
};

Level choose_level() {
  const char* variable = std::getenv("SURVSEL_SIMD");
  const std::string limit = variable && *variable ? variable : "avx512";
  require(limit == "baseline" || limit == "avx2" || limit == "avx512",
          "SURVSEL_SIMD must be baseline, avx2 or avx512, got '", limit, "'");
#ifdef __x86_64__
  if (limit == "avx512" && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
      __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl")) {
    return {"avx512", &avx512_kernels};
  }
  if (limit != "baseline" && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
    return {"avx2", &avx2_kernels};
  }
#endif
  return {"baseline", &baseline_kernels};
}

const Level& level() {
  static const Level chosen = choose_level();
  return chosen;
}

}  // namespace

const Kernels& kernels() { return *level().table; }
const char* simd_level() { return level().name; }

}  // namespace survsel::detail
