idepth_add_folder(DEPENDS Members LIBRARIES VTK::FiltersGeneral VTK::FiltersGeometry)
