cmake_minimum_required(VERSION 3.20)
project(emax VERSION 0.2.0 LANGUAGES C)

option(EMAX_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
option(EMAX_STRICT "Treat warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
find_package(OpenMP REQUIRED)

# No -ffast-math: it would change results, and switch the whole process to flush-to-zero.
add_compile_options(-Wall -Wextra -Wshadow -Wconversion -Wno-psabi -fno-math-errno $<$<BOOL:${EMAX_STRICT}>:-Werror>)
if(EMAX_SANITIZE)
  add_compile_options(-g -O1 -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()

add_subdirectory(native)
add_subdirectory(benchmarks/textbook EXCLUDE_FROM_ALL)
add_subdirectory(tests/native EXCLUDE_FROM_ALL)
