idepth_add_folder(DEPENDS Vtk OPTIONAL IDEPTH_NETCDF Exodus.cxx)
if(IDEPTH_NETCDF)
  idepth_depend_on(NetCdf)
endif()
# The module is loaded on demand, so only its header is needed.
target_include_directories(${folder} PRIVATE ../../Solvers)
target_compile_definitions(${folder} PRIVATE "SOLVER_LIBRARY=\"inclusiondepth-solvers.module\"")
