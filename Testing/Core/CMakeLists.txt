add_library(core_test_support STATIC cases.c check.c fixture.c definition.c loader.c)
target_link_libraries(core_test_support PUBLIC m)
target_include_directories(core_test_support PUBLIC . ../../CudaCore/include)
idepth_enable_warnings(core_test_support)

function(add_core_test name library)
  add_executable(test_${name} test_${name}.c)
  target_link_libraries(test_${name} PRIVATE core_test_support ${library})
  idepth_enable_warnings(test_${name})
  add_test(NAME core.${name} COMMAND test_${name})
  set_tests_properties(core.${name} PROPERTIES LABELS core TIMEOUT 600 SKIP_RETURN_CODE 77)
endfunction()

foreach(name definition properties errors rank envelopes streaming methods)
  add_core_test(${name} idepth)
endforeach()

add_core_test(huge idepth)
set_tests_properties(core.huge PROPERTIES LABELS slow)
