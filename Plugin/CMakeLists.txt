# A base proxy would do the same, but ParaView's help pages leave out inherited properties.
set(xml_dir "${PROJECT_SOURCE_DIR}/XML")
file(READ "${xml_dir}/DepthProperties.xml" shared)
set(xml_files "${xml_dir}/DepthChart.xml" "${xml_dir}/EnsembleReader.xml" "${xml_dir}/SyntheticEnsemble.xml")
foreach(name ContourBoxplot.xml InclusionDepth.xml)
  file(READ "${xml_dir}/${name}" proxy)
  foreach(part Input Ranking)
    string(REGEX REPLACE ".*<${part}>(.*)</${part}>.*" "\\1" properties "${shared}")
    string(REPLACE "<!-- ${part} -->" "${properties}" proxy "${proxy}")
  endforeach()
  file(CONFIGURE OUTPUT ${name} CONTENT "${proxy}" @ONLY)
  list(APPEND xml_files "${CMAKE_CURRENT_BINARY_DIR}/${name}")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS
    "${xml_dir}/${name}" "${xml_dir}/DepthProperties.xml")
endforeach()

idepth_sources_in(display_sources Display)
set(libraries ParaView::RemotingViews idepth_for_shims)
if(IDEPTH_GUI)
  idepth_sources_in(gui_sources Gui)
  list(APPEND libraries ParaView::pqApplicationComponents)
  set(gui UI_INTERFACES EnsembleGui)
endif()

paraview_add_plugin(InclusionDepth
  VERSION "${PROJECT_VERSION}"
  REQUIRED_ON_CLIENT
  REQUIRED_ON_SERVER
  MODULES InclusionDepth::Filters InclusionDepth::Readers
  MODULE_FILES "${PROJECT_SOURCE_DIR}/Filters/vtk.module" "${PROJECT_SOURCE_DIR}/Filters/Readers/vtk.module"
  SERVER_MANAGER_XML ${xml_files}
  SOURCES ${display_sources} ${gui_sources}
  ${gui}
  INITIALIZERS WatchForBoxplots
  EXTRA_INCLUDES Watcher.h)
target_include_directories(InclusionDepth PRIVATE . Display Gui ../Filters/Common)
target_link_libraries(InclusionDepth PRIVATE ${libraries})
idepth_compile_as_one(InclusionDepth display ${display_sources})
idepth_compile_as_one(InclusionDepth gui ${gui_sources})
idepth_enable_warnings(InclusionDepth)
