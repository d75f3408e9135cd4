#pragma once

#include <cstdint>
#include <random>

#include "runtime/algebra.hpp"

namespace survsel::detail {

/// Fisher-Yates. std::shuffle would give each standard library its own folds.
inline void shuffle(Indices& values, std::mt19937_64& generator) {
  for (Index k = length(values) - 1; k > 0; --k) {
    std::swap(values[k], values[generator() % static_cast<std::uint64_t>(k + 1)]);
  }
}

}  // namespace survsel::detail
