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

set(sources
  Display/Chart.cxx
  Display/Legend.cxx
  Display/NewBlocks.cxx
  Display/SolidShader.cxx
  Display/Styles.cxx
  Display/Tangents.cxx
  Display/Watcher.cxx)
set(libraries ParaView::RemotingViews idepth::idepth)
if(PARAVIEW_USE_QT)
  list(APPEND sources
    Gui/EnsembleGui.cxx
    Gui/Opening.cxx
    Gui/PlaneWidget.cxx
    Gui/Proposals.cxx
    Gui/Views.cxx
    Gui/Widgets.cxx)
  list(APPEND libraries ParaView::pqApplicationComponents)
  set(gui UI_INTERFACES EnsembleGui)
endif()

paraview_add_plugin(InclusionDepth
  VERSION "${PROJECT_VERSION}"
  REQUIRED_ON_CLIENT
  REQUIRED_ON_SERVER
  MODULES InclusionDepth::Filters
  MODULE_FILES "${PROJECT_SOURCE_DIR}/Filters/vtk.module"
  SERVER_MANAGER_XML ${xml_files}
  SOURCES ${sources}
  ${gui}
  INITIALIZERS WatchForBoxplots
  EXTRA_INCLUDES Watcher.h)
target_include_directories(InclusionDepth PRIVATE . Display Gui)
target_link_libraries(InclusionDepth PRIVATE ${libraries})
idepth_compile_by_folder(InclusionDepth ${sources})
idepth_enable_warnings(InclusionDepth)
