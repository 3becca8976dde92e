# The core's own tests, in Core/, are added by CudaCore so that they also run without ParaView.
set(IDEPTH_DATA_DIR "${PROJECT_SOURCE_DIR}/../shared/data" CACHE PATH
  "Real ensembles and their expected depths; tests that need them are skipped without")
find_program(PVPYTHON pvpython REQUIRED)
find_program(PVBATCH pvbatch REQUIRED)
find_program(XVFB_RUN xvfb-run)
get_filename_component(paraview_bin "${PVPYTHON}" DIRECTORY)

set(test_environment
  "PV_PLUGIN_PATH=$<TARGET_FILE_DIR:InclusionDepth>"
  "PATH=${paraview_bin}:$ENV{PATH}"
  "PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}/Pipeline"
  "PYTHONDONTWRITEBYTECODE=1"
  "IDEPTH_DATA_DIR=${IDEPTH_DATA_DIR}"
  "IDEPTH_GRIB=$<BOOL:${IDEPTH_GRIB}>")

function(add_paraview_test name)
  add_test(NAME ${name} COMMAND ${ARGN})
  string(REGEX REPLACE "\\..*" "" label ${name})
  set_tests_properties(${name} PROPERTIES
    ENVIRONMENT "${test_environment}" LABELS ${label} TIMEOUT 200 SKIP_RETURN_CODE 77)
endfunction()

foreach(name real_data depths boxplot layouts errors volumes weather vtk_files damaged time methods
    cell_sizes contours seams given_values freed_steps parts telling)
  add_paraview_test(pipeline.${name} "${PVPYTHON}" --dr --no-mpi "${CMAKE_CURRENT_SOURCE_DIR}/Pipeline/test_${name}.py")
endforeach()

if(XVFB_RUN)
  foreach(name Gui/test_gui Gui/test_state Docs/test_docs)
    string(REGEX REPLACE "(.*)/test_(.*)" "\\1.\\2" test ${name})
    string(TOLOWER ${test} test)
    add_paraview_test(${test} "${XVFB_RUN}" -a -s "-screen 0 1400x900x24 -noreset" "${PVPYTHON}" --dr --no-mpi
      "${CMAKE_CURRENT_SOURCE_DIR}/${name}.py")
    set_tests_properties(${test} PROPERTIES RESOURCE_LOCK display) # xvfb-run -a races for numbers
  endforeach()
endif()
add_paraview_test(install.packages bash "${CMAKE_CURRENT_SOURCE_DIR}/Install/test_install.sh"
  "${PROJECT_SOURCE_DIR}" "${PROJECT_BINARY_DIR}")
add_paraview_test(pipeline.patched_expat bash "${CMAKE_CURRENT_SOURCE_DIR}/Pipeline/with_newest_expat.sh"
  "${PVPYTHON}" --dr --no-mpi "${CMAKE_CURRENT_SOURCE_DIR}/Pipeline/test_vtk_files.py" VtkFiles.test_every_kind_and_mode)

# MPI: one serial run writes the results that the parallel ones must match.
find_program(MPIEXEC_EXECUTABLE mpiexec)
if(MPIEXEC_EXECUTABLE)
  list(APPEND test_environment
    OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1
    PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe OMPI_MCA_mpi_yield_when_idle=1
    "IDEPTH_MPI_FOLDER=${CMAKE_CURRENT_BINARY_DIR}/mpi")
  foreach(ranks 1 2 3 7)
    add_paraview_test(mpi.ranks${ranks} "${MPIEXEC_EXECUTABLE}" -n ${ranks}
      "${PVBATCH}" --dr --symmetric "${CMAKE_CURRENT_SOURCE_DIR}/Pipeline/test_mpi.py")
    set_tests_properties(mpi.ranks${ranks} PROPERTIES PROCESSORS ${ranks} FIXTURES_REQUIRED serial)
  endforeach()
  set_tests_properties(mpi.ranks1 PROPERTIES FIXTURES_SETUP serial FIXTURES_REQUIRED "")
  add_paraview_test(mpi.client_server "${PVPYTHON}" --dr --no-mpi "${CMAKE_CURRENT_SOURCE_DIR}/Pipeline/test_client_server.py")
endif()

find_package(OpenMP REQUIRED COMPONENTS C)
add_library(read_once SHARED Benchmarks/read_once.c)
target_link_libraries(read_once PRIVATE OpenMP::OpenMP_C)
idepth_enable_warnings(read_once)
