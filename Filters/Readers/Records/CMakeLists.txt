idepth_add_folder(DEPENDS Grids)
