idepth_add_folder(DEPENDS Voxels LIBRARIES VTK::IOImage VTK::metaio OPTIONAL IDEPTH_NRRD Nrrd.cxx)
if(IDEPTH_NRRD)
  idepth_use_libraries(TEEM BZ2)
endif()
