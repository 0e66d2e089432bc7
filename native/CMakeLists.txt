include(GNUInstallDirs)

set(entry_points core/platform.c job_search/entry.c family_search/entry.c education/entry.c)
set(kernels
  education/couples.c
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
  job_search/job_choice.c)

add_library(emax SHARED ${entry_points})
# Not "libemax": on a file system that ignores case, .NET would take Emax.dll for it.
set_target_properties(emax PROPERTIES OUTPUT_NAME emax_kernel LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_include_directories(emax PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> PRIVATE .)
target_link_libraries(emax PRIVATE OpenMP::OpenMP_C m)

# The kernels are written once, and compiled for each instruction set under names that end in it.
function(add_instruction_set name)
  add_library(kernels_${name} OBJECT ${kernels})
  target_compile_definitions(kernels_${name} PRIVATE ISA=${name})
  target_compile_options(kernels_${name} PRIVATE ${ARGN})
  target_include_directories(kernels_${name} PRIVATE include .)
  target_link_libraries(kernels_${name} PRIVATE OpenMP::OpenMP_C)
  target_link_libraries(emax PRIVATE kernels_${name})
endfunction()

add_instruction_set(baseline)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  target_compile_definitions(emax PRIVATE EMAX_X86)
  add_instruction_set(avx2 -march=x86-64-v3)
  add_instruction_set(avx512 -march=x86-64-v4 -mprefer-vector-width=512)
endif()

install(TARGETS emax LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR})
install(FILES include/emax.h DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
