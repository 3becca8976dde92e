idepth_add_folder(DEPENDS Common)
