# A module that the worker loads on demand. It lies beside the worker, which looks for it there.
set(solvers inclusiondepth-solvers)
add_library(${solvers} MODULE SolverReaders.cxx)
target_link_libraries(${solvers} PRIVATE VTK::CommonExecutionModel VTK::ParallelCore)
foreach(module IN LISTS idepth_solver_modules)
  target_link_libraries(${solvers} PRIVATE VTK::${module})
  target_compile_definitions(${solvers} PRIVATE HAVE_${module})
endforeach()
idepth_enable_warnings(${solvers})
# Not .so, or ParaView would try it as a plugin.
set_target_properties(${solvers} PROPERTIES PREFIX "" SUFFIX .module
  LIBRARY_OUTPUT_DIRECTORY "${CMAKE_BINARY_DIR}/lib/InclusionDepth")
install(TARGETS ${solvers} DESTINATION lib/InclusionDepth)
