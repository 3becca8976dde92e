idepth_add_folder(DEPENDS Grids LIBRARIES VTK::FiltersCore VTK::FiltersHybrid VTK::RenderingFreeType)
