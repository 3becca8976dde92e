add_library(core_test_support STATIC balls.c cases.c check.c fixture.c definition.c loader.c shapes.c)
target_link_libraries(core_test_support PUBLIC m)
target_include_directories(core_test_support PUBLIC . ../../CudaCore/include)
idepth_enable_warnings(core_test_support)
# The pairwise definition is most of the tests' time, and none of the product.
set_source_files_properties(definition.c PROPERTIES COMPILE_OPTIONS "-O2;-fno-sanitize=all")

# Stands for a test that this machine cannot run.
function(add_skipped_test name reason)
  add_test(NAME ${name} COMMAND "${CMAKE_COMMAND}" -E echo "Skipped: ${reason}")
  string(REGEX REPLACE "\\..*" "" label ${name})
  set_tests_properties(${name} PROPERTIES LABELS ${label} SKIP_REGULAR_EXPRESSION "^Skipped")
endfunction()

function(add_test_program name library)
  add_executable(test_${name} test_${name}.c)
  target_link_libraries(test_${name} PRIVATE core_test_support ${library})
  idepth_enable_warnings(test_${name})
endfunction()

function(add_core_run name)
  add_test(NAME core.${name} COMMAND ${ARGN})
  set_tests_properties(core.${name} PROPERTIES LABELS core TIMEOUT 600 SKIP_RETURN_CODE 77)
endfunction()

function(add_core_test name library)
  add_test_program(${name} ${library})
  add_core_run(${name} test_${name})
endfunction()

foreach(name boxplot properties errors rank streaming methods preparing sizes places contours transfer sphere clusters)
  add_core_test(${name} idepth)
endforeach()

foreach(name definition envelopes sections)
  add_test_program(${name} idepth)
  add_core_run(${name}.portable test_${name} 1)
  add_core_run(${name}.avx2 test_${name} 2)
  add_core_run(${name}.avx512 test_${name} 3)
endforeach()

# ASan cannot run under a limit on the address space.
if(CMAKE_SYSTEM_NAME STREQUAL Linux AND NOT CMAKE_C_FLAGS MATCHES "-fsanitize=" AND NOT CMAKE_CROSSCOMPILING)
  add_core_test(processes idepth_for_shims)
else()
  add_skipped_test(core.processes "needs Linux, without a sanitizer or an emulator")
endif()

add_core_test(huge idepth)
set_tests_properties(core.huge PROPERTIES LABELS slow)

# The CUDA back end, from its own sources, on a stand-in for the GPU. Small buffers and thresholds
# make small cases take the paths of large ones.
if(WIN32)
  add_skipped_test(core.cuda "the stand-in for the GPU needs ucontext")
else()
  enable_language(CXX)
  set(core_dir "${idepth_SOURCE_DIR}")
  list(TRANSFORM gpu_host_sources PREPEND "${core_dir}/")
  get_target_property(core_sources idepth_objects SOURCES)
  list(TRANSFORM core_sources PREPEND "${core_dir}/")
  add_library(idepth_on_stand_in STATIC ${core_sources} ${gpu_host_sources}
    $<TARGET_OBJECTS:idepth_portable>
    ../CudaStandIn/kernels.cxx ../CudaStandIn/runtime.cxx ../CudaStandIn/threads.cxx)
  idepth_core_settings(idepth_on_stand_in)
  target_include_directories(idepth_on_stand_in PUBLIC ../CudaStandIn)
  target_compile_features(idepth_on_stand_in PRIVATE cxx_std_17)
  target_compile_definitions(idepth_on_stand_in PRIVATE PINNED_BYTES=16384 IDEPTH_OWN_CLOCK)
  target_compile_options(idepth_on_stand_in PRIVATE -Wno-unknown-pragmas -U_FORTIFY_SOURCE
    $<$<COMPILE_LANGUAGE:C>:-O1>) # compiles faster
  add_core_test(cuda idepth_on_stand_in)
  add_core_test(cuda_runtime idepth_on_stand_in)
endif()

# These reach into the core, for which that static library serves.
if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  add_core_test(control_group idepth_on_stand_in)
  target_include_directories(test_control_group PRIVATE ../../CudaCore/system)
  add_core_test(boxplot_faults idepth_on_stand_in)
  target_link_options(test_boxplot_faults PRIVATE LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc)
  add_core_run(symbols bash "${CMAKE_CURRENT_SOURCE_DIR}/test_symbols.sh" "${CMAKE_NM}" $<TARGET_FILE:idepth>)
  find_package(OpenMP QUIET COMPONENTS C)
else()
  foreach(name control_group boxplot_faults symbols)
    add_skipped_test(core.${name} "needs Linux")
  endforeach()
endif()
if(OpenMP_C_FOUND)
  add_core_test(bound_thread idepth)
  target_link_libraries(test_bound_thread PRIVATE OpenMP::OpenMP_C)
  set_tests_properties(core.bound_thread PROPERTIES
    ENVIRONMENT "OMP_PROC_BIND=true;OMP_PLACES=threads" ENVIRONMENT_MODIFICATION OMP_NUM_THREADS=unset:)
else()
  add_skipped_test(core.bound_thread "needs Linux and OpenMP")
endif()

# The same cases, and the benchmark, on a real GPU. Both report a skip without one.
add_executable(test_gpu test_cuda.c)
target_link_libraries(test_gpu PRIVATE core_test_support idepth)
add_test(NAME gpu.depths COMMAND test_gpu)
set_tests_properties(gpu.depths PROPERTIES LABELS gpu SKIP_RETURN_CODE 77)
if(TARGET idepth_cuda)
  add_executable(benchmark_gpu ../Benchmarks/gpu.c)
  target_link_libraries(benchmark_gpu PRIVATE idepth CUDA::cudart_static stdc++ m)
  idepth_enable_warnings(benchmark_gpu)
  add_test(NAME gpu.benchmark COMMAND benchmark_gpu)
  set_tests_properties(gpu.benchmark PROPERTIES LABELS "gpu;slow" SKIP_RETURN_CODE 77 RUN_SERIAL ON)
else()
  add_skipped_test(gpu.benchmark "built without nvcc")
endif()
