cmake_minimum_required(VERSION 3.20)
project(emax VERSION 0.2.0 LANGUAGES C)

option(EMAX_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
option(EMAX_STRICT "Treat warnings as errors" OFF)
# Macs and Windows come without an OpenMP runtime, and a kernel that needed one would not load there.
string(COMPARE EQUAL ${CMAKE_SYSTEM_NAME} Linux is_linux)
option(EMAX_OPENMP "Spread one solve over threads, if the compiler has OpenMP" ${is_linux})

if(MSVC OR NOT CMAKE_C_COMPILER_ID MATCHES "GNU|Clang|IntelLLVM")
  message(FATAL_ERROR "The kernel needs the vector types of GCC or Clang, but the compiler is ${CMAKE_C_COMPILER}. Name another in CC.")
endif()

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

add_library(threads INTERFACE)
if(EMAX_OPENMP)
  find_package(OpenMP)
endif()
if(OpenMP_C_FOUND)
  target_link_libraries(threads INTERFACE OpenMP::OpenMP_C)
else()
  message(STATUS "Without OpenMP, each solve runs on one thread")
  target_compile_options(threads INTERFACE -Wno-unknown-pragmas)
endif()

# On Windows the mathematical functions are part of the C library.
set(math_library $<$<NOT:$<PLATFORM_ID:Windows>>:m>)

# No -ffast-math: it would change results, and switch the whole process to flush-to-zero.
add_compile_options(-Wall -Wextra -Wshadow -Wconversion -Wno-psabi -fno-math-errno $<$<BOOL:${EMAX_STRICT}>:-Werror>)
if(EMAX_SANITIZE)
  add_compile_options(-g -O1 -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()

add_subdirectory(native)
add_subdirectory(benchmarks/textbook EXCLUDE_FROM_ALL)
add_subdirectory(tests/native EXCLUDE_FROM_ALL)
