cmake_minimum_required(VERSION 3.18)
project(diametral LANGUAGES CXX)
include(CheckCXXSourceCompiles)

option(DIAMETRAL_WERROR "Treat compiler warnings as errors" OFF)
option(DIAMETRAL_SANITIZE "Build for AddressSanitizer and UBSan, with assertions" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module ${SKBUILD_SABI_COMPONENT})
find_package(nanobind CONFIG REQUIRED)
if(NOT MSVC)
  # nanobind 3.1 uses stderr without its header. On the stable ABI, with a recent libc++, nothing else includes that.
  add_compile_options("SHELL:-include cstdio")
endif()

# The settings of all our C++.
add_library(settings INTERFACE)
target_include_directories(settings INTERFACE cpp)
if(NOT MSVC)
  target_compile_options(settings INTERFACE -Wall -Wextra -Wshadow)
  # No fused multiply-add: a seed gives the same result whichever vector instructions the processor has.
  target_compile_options(settings INTERFACE -ffp-contract=off -fno-math-errno -fno-trapping-math)
  # Heeds `#pragma omp simd`, which needs no library.
  target_compile_options(settings INTERFACE -fopenmp-simd)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # It turns a loop over covers, around one that was to be vectorised, into scalar code that is five times slower.
  target_compile_options(settings INTERFACE -fno-loop-unroll-and-jam)
endif()
if(CMAKE_CXX_COMPILER_ID MATCHES "Clang")
  # Hot loops join conditions with & and |, which need no branch. Not every Clang knows the warning against that.
  target_compile_options(settings INTERFACE -Wno-unknown-warning-option -Wno-bitwise-instead-of-logical)
endif()
if(DIAMETRAL_WERROR)
  target_compile_options(settings INTERFACE $<IF:$<CXX_COMPILER_ID:MSVC>,/WX,-Werror>)
endif()
if(DIAMETRAL_SANITIZE)
  set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  target_compile_options(settings INTERFACE ${sanitizers} -O1 -g1 -UNDEBUG -D_GLIBCXX_ASSERTIONS)
  target_link_options(settings INTERFACE ${sanitizers})
endif()

file(GLOB_RECURSE kernel_sources CONFIGURE_DEPENDS cpp/*.cpp)
list(FILTER kernel_sources EXCLUDE REGEX "/cpp/bindings/[^/]*$")

# An extension module. Further arguments are compiler options for its kernels.
function(add_core name)
  add_library(${name}_kernels OBJECT ${kernel_sources})
  target_link_libraries(${name}_kernels PRIVATE settings)
  target_compile_options(${name}_kernels PRIVATE ${ARGN})
  # As one unit, they compile in half the time. So names must differ from file to file, even the private ones.
  set_target_properties(${name}_kernels PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)

  # With a domain each, two modules can be loaded side by side.
  nanobind_add_module(${name} STABLE_ABI NB_SUPPRESS_WARNINGS NB_DOMAIN diametral${name} cpp/bindings/module.cpp)
  target_link_libraries(${name} PRIVATE settings ${name}_kernels)
  target_compile_definitions(${name} PRIVATE DIAMETRAL_MODULE=${name})
  install(TARGETS ${name} LIBRARY DESTINATION diametral)
endfunction()

add_core(_core_portable)

# With GCC or Clang on x86-64, the kernels are built once more, for AVX2. src/diametral/_core.py chooses.
check_cxx_source_compiles([[
  #ifndef __x86_64__
  #error
  #endif
  #include <cpuid.h>
  int main() {}
]] can_ask_for_avx2)
if(can_ask_for_avx2 AND NOT DIAMETRAL_SANITIZE)
  add_core(_core_avx2 -mavx2 -mbmi -mbmi2 -mpopcnt)
  target_compile_definitions(_core_portable PRIVATE DIAMETRAL_WITH_AVX2)
endif()
