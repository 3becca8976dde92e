idepth_add_folder(DEPENDS Records LIBRARIES VTK::netcdf)
