// Which build of the kernels this processor can run.
#pragma once

#ifdef DIAMETRAL_WITH_AVX2
#include <cpuid.h>
#endif

namespace diametral {

// Whether there is a second module, for AVX2, and the processor has all that CMakeLists.txt allows in it.
// This asks the processor itself, since __builtin_cpu_supports always says no when Zig links it.
inline bool can_use_avx2() {
#ifdef DIAMETRAL_WITH_AVX2
    auto has_all = [](unsigned found, unsigned wanted) { return (found & wanted) == wanted; };
    unsigned eax = 0;
    unsigned ebx = 0;
    unsigned ecx = 0;
    unsigned edx = 0;
    if (!__get_cpuid(1, &eax, &ebx, &ecx, &edx) || !has_all(ecx, bit_POPCNT | bit_OSXSAVE | bit_AVX)) return false;

    // The operating system must save the vector registers when it switches threads.
    constexpr unsigned SAVES_SSE_AND_AVX = 0b110;
    __asm__ volatile("xgetbv" : "=a"(eax), "=d"(edx) : "c"(0));
    if (!has_all(eax, SAVES_SSE_AND_AVX)) return false;

    return __get_cpuid_count(7, 0, &eax, &ebx, &ecx, &edx) && has_all(ebx, bit_AVX2 | bit_BMI | bit_BMI2);
#else
    return false;
#endif
}

}  // namespace diametral
