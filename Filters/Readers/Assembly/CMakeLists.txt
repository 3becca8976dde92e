idepth_add_folder(DEPENDS Maps Worker)
