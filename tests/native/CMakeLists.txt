add_executable(kernel_tests harness.c job_search_test.c family_search_test.c education_test.c custom_test.c)
set_target_properties(kernel_tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(kernel_tests PRIVATE emax ${math_library})
