# The core's own tests, in Core/, are added by CudaCore so that they also run without ParaView.
set(IDEPTH_DATA_DIR "${PROJECT_SOURCE_DIR}/../shared/data" CACHE PATH
  "Real ensembles and their expected depths; tests that need them are skipped without")
find_program(PVPYTHON pvpython)
find_program(PVBATCH pvbatch)
find_program(XVFB_RUN xvfb-run)
get_filename_component(paraview_bin "${PVPYTHON}" DIRECTORY)

set(test_environment
  "PV_PLUGIN_PATH=$<TARGET_FILE_DIR:InclusionDepth>"
  "PATH=${paraview_bin}:$ENV{PATH}"
  "PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}/Pipeline:${PROJECT_BINARY_DIR}/peers"
  "PYTHONDONTWRITEBYTECODE=1"
  "IDEPTH_DATA_DIR=${IDEPTH_DATA_DIR}"
  "IDEPTH_SKIPS=${CMAKE_CURRENT_BINARY_DIR}/skips"
  "IDEPTH_GRIB=$<BOOL:${IDEPTH_GRIB}>")
file(CONFIGURE OUTPUT "${PROJECT_BINARY_DIR}/CTestCustom.cmake" @ONLY CONTENT [=[
set(CTEST_CUSTOM_POST_TEST [["@CMAKE_COMMAND@" "-DFOLDER=@CMAKE_CURRENT_BINARY_DIR@/skips" -P "@CMAKE_CURRENT_SOURCE_DIR@/ReportSkips.cmake"]])
]=])

function(add_paraview_test name)
  if(NOT PVPYTHON OR NOT PVBATCH)
    add_skipped_test(${name} "this ParaView has no Python")
    return()
  endif()
  add_test(NAME ${name} COMMAND ${ARGN})
  string(REGEX REPLACE "\\..*" "" label ${name})
  set_tests_properties(${name} PROPERTIES
    ENVIRONMENT "${test_environment}" LABELS ${label} TIMEOUT 400 SKIP_RETURN_CODE 77)
endfunction()

file(GLOB pipeline_tests CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}/Pipeline" Pipeline/test_*.py)
foreach(script IN LISTS pipeline_tests)
  string(REGEX REPLACE "^test_(.*)\\.py$" "pipeline.\\1" name ${script})
  add_paraview_test(${name} "${PVPYTHON}" --dr --no-mpi "${CMAKE_CURRENT_SOURCE_DIR}/Pipeline/${script}")
endforeach()

# Each starts at a display number of its own, since xvfb-run -a races for the first free one.
function(add_display_test name display script)
  if(XVFB_RUN)
    add_paraview_test(${name} "${XVFB_RUN}" -n ${display} -a -s "-screen 0 1400x900x24 -noreset"
      "${PVPYTHON}" --dr --no-mpi "${CMAKE_CURRENT_SOURCE_DIR}/${script}" ${ARGN})
  else()
    add_skipped_test(${name} "xvfb-run is not installed")
  endif()
endfunction()

add_display_test(gui.gui 110 Gui/test_gui.py)
add_display_test(gui.pictures 120 Gui/test_pictures.py)
add_display_test(gui.state 130 Gui/test_state.py)
add_display_test(docs.docs 140 Docs/test_docs.py Docs)
add_display_test(docs.evaluation 160 Docs/test_docs.py Evaluation)
set_tests_properties(docs.evaluation PROPERTIES LABELS slow)
set_tests_properties(gui.gui docs.docs PROPERTIES COST 100) # the longest start first
add_paraview_test(install.packages bash "${CMAKE_CURRENT_SOURCE_DIR}/Install/test_install.sh"
  "${PROJECT_SOURCE_DIR}" "${PROJECT_BINARY_DIR}")
add_paraview_test(install.minimal bash "${CMAKE_CURRENT_SOURCE_DIR}/Install/test_minimal.sh"
  "${PROJECT_SOURCE_DIR}" "${PROJECT_BINARY_DIR}/minimal")
set_tests_properties(install.minimal PROPERTIES LABELS slow TIMEOUT 1800)
add_paraview_test(pipeline.patched_expat bash "${CMAKE_CURRENT_SOURCE_DIR}/Pipeline/with_newest_expat.sh"
  "${PVPYTHON}" --dr --no-mpi "${CMAKE_CURRENT_SOURCE_DIR}/Pipeline/test_vtk_files.py" VtkFiles.test_every_kind_and_mode)

foreach(check plugin threads)
  add_test(NAME sanitized.${check} COMMAND "${PROJECT_SOURCE_DIR}/Scripts/sanitize.sh" ${check})
  set_tests_properties(sanitized.${check} PROPERTIES
    LABELS slow TIMEOUT 3600 RUN_SERIAL ON ENVIRONMENT "IDEPTH_BUILD=${PROJECT_BINARY_DIR}")
endforeach()

# MPI: one serial run checks and writes the results that the parallel ones must match.
find_program(MPIEXEC_EXECUTABLE mpiexec)
if(MPIEXEC_EXECUTABLE AND PARAVIEW_USE_MPI)
  list(APPEND test_environment
    OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1
    PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe OMPI_MCA_mpi_yield_when_idle=1
    "IDEPTH_MPI_FOLDER=${CMAKE_CURRENT_BINARY_DIR}/mpi")
  foreach(ranks 1 2 3 7)
    add_paraview_test(mpi.ranks${ranks} "${MPIEXEC_EXECUTABLE}" -n ${ranks}
      "${PVBATCH}" --dr --symmetric "${CMAKE_CURRENT_SOURCE_DIR}/Mpi/test_ranks.py")
    set_tests_properties(mpi.ranks${ranks} PROPERTIES PROCESSORS ${ranks} FIXTURES_REQUIRED serial)
  endforeach()
  set_tests_properties(mpi.ranks1 PROPERTIES FIXTURES_SETUP serial FIXTURES_REQUIRED "")
  set_tests_properties(mpi.ranks7 PROPERTIES LABELS "mpi;slow")
  add_display_test(mpi.client_server 150 Mpi/test_client_server.py)
else()
  foreach(name ranks1 ranks2 ranks3 ranks7 client_server)
    add_skipped_test(mpi.${name} "there is no mpiexec, or this ParaView has no MPI")
  endforeach()
endif()

add_test(NAME python.package COMMAND bash "${CMAKE_CURRENT_SOURCE_DIR}/Python/test_package.sh" "${PROJECT_SOURCE_DIR}")
set_tests_properties(python.package PROPERTIES LABELS python TIMEOUT 900 SKIP_RETURN_CODE 77 COST 1000)

find_package(OpenMP QUIET COMPONENTS C)
if(OpenMP_C_FOUND)
  add_library(read_once SHARED Benchmarks/read_once.c)
  target_link_libraries(read_once PRIVATE OpenMP::OpenMP_C)
  idepth_enable_warnings(read_once)
endif()
