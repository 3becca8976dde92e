idepth_add_folder(DEPENDS Voxels OPTIONAL IDEPTH_NPZ Npz.cxx)
if(IDEPTH_NPZ)
  idepth_use_libraries(LIBZIP)
endif()
