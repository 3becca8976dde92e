idepth_add_folder(DEPENDS Voxels LIBRARIES VTK::nlohmannjson VTK::png VTK::tiff)
