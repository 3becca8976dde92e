idepth_add_folder(DEPENDS Records)
idepth_use_libraries(ECCODES)
