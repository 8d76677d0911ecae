cmake_minimum_required(VERSION 3.18)
project(diametral LANGUAGES CXX)

option(DIAMETRAL_WERROR "Treat compiler warnings as errors" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS cpp/*.cpp)
nanobind_add_module(_core NOMINSIZE NB_SUPPRESS_WARNINGS ${sources})
target_include_directories(_core PRIVATE cpp)

if(NOT MSVC)
  target_compile_options(_core PRIVATE -Wall -Wextra -Wshadow)
  # No fused multiply-add: a seed gives the same result whichever vector instructions the processor has.
  target_compile_options(_core PRIVATE -ffp-contract=off -fno-math-errno -fno-trapping-math)
endif()
if(CMAKE_CXX_COMPILER_ID MATCHES "Clang")
  # Hot loops join conditions with & and |, which need no branch. Not every Clang knows the warning against that.
  target_compile_options(_core PRIVATE -Wno-unknown-warning-option -Wno-bitwise-instead-of-logical)
endif()
if(DIAMETRAL_WERROR)
  target_compile_options(_core PRIVATE $<IF:$<CXX_COMPILER_ID:MSVC>,/WX,-Werror>)
endif()

install(TARGETS _core LIBRARY DESTINATION diametral)
