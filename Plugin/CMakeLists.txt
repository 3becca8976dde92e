# A base proxy would do the same, but ParaView's help pages leave out inherited properties.
set(xml_dir "${PROJECT_SOURCE_DIR}/XML")
file(READ "${xml_dir}/DepthProperties.xml" shared)
string(REGEX REPLACE ".*<SharedProperties>(.*)</SharedProperties>.*" "\\1" shared "${shared}")
set(xml_files "${xml_dir}/EnsembleReader.xml" "${xml_dir}/SyntheticEnsemble.xml")
foreach(name ContourBoxplot.xml InclusionDepth.xml)
  file(READ "${xml_dir}/${name}" proxy)
  string(REPLACE "<!-- DepthProperties.xml -->" "${shared}" proxy "${proxy}")
  file(CONFIGURE OUTPUT ${name} CONTENT "${proxy}" @ONLY)
  list(APPEND xml_files "${CMAKE_CURRENT_BINARY_DIR}/${name}")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS
    "${xml_dir}/${name}" "${xml_dir}/DepthProperties.xml")
endforeach()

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
