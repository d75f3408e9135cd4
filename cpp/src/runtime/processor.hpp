#pragma once

namespace survsel::detail {

#ifdef __x86_64__

/// What both the processor and the operating system support: AVX2 with FMA, and AVX-512 F, DQ, BW and VL.
struct InstructionSets {
  bool avx2 = false;
  bool avx512 = false;
};

// __builtin_cpu_supports needs a support library that Clang does not link on Windows.
inline InstructionSets instruction_sets() {
  unsigned a = 0, b = 0, c = 0, d = 0;
  const auto ask = [&](unsigned leaf) { __asm__("cpuid" : "=a"(a), "=b"(b), "=c"(c), "=d"(d) : "a"(leaf), "c"(0)); };
  const auto has = [](unsigned flags, unsigned wanted) { return (flags & wanted) == wanted; };
  constexpr unsigned kFmaXsaveAvx = 1U << 12 | 1U << 27 | 1U << 28;
  constexpr unsigned kAvx2 = 1U << 5, kAvx512 = 1U << 16 | 1U << 17 | 1U << 30 | 1U << 31;
  constexpr unsigned kSavesYmm = 0x06, kSavesZmm = 0xE6;

  ask(0);
  if (a < 7) return {};
  ask(1);
  if (!has(c, kFmaXsaveAvx)) return {};
  unsigned saved = 0;
  __asm__ volatile("xgetbv" : "=a"(saved), "=d"(d) : "c"(0));
  ask(7);
  return {has(b, kAvx2) && has(saved, kSavesYmm), has(b, kAvx2 | kAvx512) && has(saved, kSavesZmm)};
}

#endif

}  // namespace survsel::detail
