include(CheckCSourceCompiles)
include(GNUInstallDirs)

set(entry_points core/platform.c job_search/entry.c family_search/entry.c education/entry.c custom/entry.c)
list(APPEND entry_points job_search/checks.c job_tangents/entry.c)
set(kernels
  custom/choose.c
  custom/choose_tangents.c
  custom/expect.c
  custom/expect_tangents.c
  custom/interpolation_tangents.c
  custom/ironing.c
  custom/ironing_tangents.c
  custom/move.c
  custom/move_tangents.c
  custom/savings.c
  custom/savings_tangents.c
  education/couples.c
  education/settle.c
  education/singles.c
  education/year.c
  family_search/fixed_point.c
  family_search/move.c
  family_search/savings.c
  job_search/backward.c
  job_search/candidates.c
  job_search/continuous_savings.c
  job_search/forward.c
  job_search/grid_savings.c
  job_search/ironing.c
  job_search/job_choice.c
  job_search/job_moves.c
  job_search/saving.c
  job_tangents/ironing.c
  job_tangents/job_choice.c
  job_tangents/job_moves.c
  job_tangents/nodes.c
  job_tangents/records.c
  job_tangents/run.c
  job_tangents/saving.c
  job_tangents/savings.c)

add_library(emax SHARED ${entry_points})
# Not "libemax": on a file system that ignores case, .NET would take Emax.dll for it.
set_target_properties(emax PROPERTIES
  OUTPUT_NAME emax_kernel
  DEFINE_SYMBOL EMAX_EXPORTS
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
if(WIN32)
  set_target_properties(emax PROPERTIES PREFIX "")
endif()
target_include_directories(emax PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> PRIVATE .)
target_link_libraries(emax PRIVATE threads ${math_library})

# The kernels are written once, and compiled for each instruction set under names that end in it.
function(add_instruction_set name)
  add_library(kernels_${name} OBJECT ${kernels})
  target_compile_definitions(kernels_${name} PRIVATE ISA=${name})
  target_compile_options(kernels_${name} PRIVATE ${ARGN})
  target_include_directories(kernels_${name} PRIVATE include .)
  target_link_libraries(kernels_${name} PRIVATE threads)
  target_link_libraries(emax PRIVATE kernels_${name})
endfunction()

# GCC for Windows does not align wide vectors on the stack, and Clang there may lack the library that asks the processor.
check_c_source_compiles([[
  #if !defined(__x86_64__) || (defined(_WIN32) && !defined(__clang__))
  #error
  #endif
  int main(void) { return __builtin_cpu_supports("avx512vl"); }]] EMAX_CAN_CHOOSE_AVX)

add_instruction_set(baseline)
if(EMAX_CAN_CHOOSE_AVX)
  # These are x86-64-v3 and x86-64-v4, whose names compilers before GCC 11 and Clang 12 do not know.
  set(avx2 -march=x86-64 -mavx2 -mfma -mbmi -mbmi2 -mf16c -mlzcnt -mmovbe -mpopcnt)
  set(avx512 ${avx2} -mavx512f -mavx512bw -mavx512cd -mavx512dq -mavx512vl)
  target_compile_definitions(emax PRIVATE EMAX_X86)
  add_instruction_set(avx2 ${avx2})
  add_instruction_set(avx512 ${avx512} -mprefer-vector-width=512)
endif()

install(TARGETS emax)
install(FILES include/emax.h DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
