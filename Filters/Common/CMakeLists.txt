idepth_add_folder(PUBLIC_LIBRARIES idepth_for_shims Threads::Threads
  VTK::CommonCore VTK::CommonDataModel VTK::CommonExecutionModel VTK::ParallelCore
  LIBRARIES ${CMAKE_DL_LIBS})
