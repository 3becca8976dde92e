set(xml_files ContourBoxplot.xml DepthProperties.xml EnsembleReader.xml InclusionDepth.xml SyntheticEnsemble.xml)
list(TRANSFORM xml_files PREPEND "${PROJECT_SOURCE_DIR}/XML/")

paraview_add_plugin(InclusionDepth
  VERSION "${PROJECT_VERSION}"
  REQUIRED_ON_CLIENT
  REQUIRED_ON_SERVER
  MODULES InclusionDepth::Filters
  MODULE_FILES "${PROJECT_SOURCE_DIR}/Filters/vtk.module"
  SERVER_MANAGER_XML ${xml_files}
  SOURCES BoxplotDisplay.cxx
  INITIALIZERS WatchForBoxplots
  EXTRA_INCLUDES BoxplotDisplay.h)
target_include_directories(InclusionDepth PRIVATE "${CMAKE_CURRENT_SOURCE_DIR}")
target_link_libraries(InclusionDepth PRIVATE ParaView::RemotingViews)
idepth_enable_warnings(InclusionDepth)
