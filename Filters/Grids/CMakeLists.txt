idepth_add_folder(DEPENDS VtkInternals LIBRARIES VTK::FiltersHyperTree)
