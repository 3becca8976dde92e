cmake_minimum_required(VERSION 3.23)
project(InclusionDepth VERSION 1.0.0 LANGUAGES C CXX)

include(CTest)
set(CMAKE_INSTALL_LIBDIR lib) # the plugin finds libidepth one folder up, in any prefix
include(GNUInstallDirs)
include(CMake/Folders.cmake)
include(CMake/Warnings.cmake)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY "${CMAKE_BINARY_DIR}/lib")

add_subdirectory(CudaCore)

include(CMake/DebianParaView.cmake)
find_package(ParaView 5.11 REQUIRED)
find_package(Threads REQUIRED)
include(CMake/OptionalFormats.cmake)

set(BUILD_SHARED_LIBS ON)
set(CMAKE_INSTALL_RPATH "$ORIGIN;$ORIGIN/carried")
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON) # a site's ParaView and ecCodes

# Each folder comes after those that it depends on. ParaView adds the two modules above them.
foreach(folder Common VtkInternals Grids Members Driver Outputs Synthetic Readers/Records
    Readers/Formats Readers/Solvers Readers/Worker Readers/Maps Readers/Assembly)
  add_subdirectory(Filters/${folder} folders/${folder})
endforeach()

paraview_plugin_scan(
  PLUGIN_FILES "${CMAKE_CURRENT_SOURCE_DIR}/Plugin/paraview.plugin"
  PROVIDES_PLUGINS plugins
  ENABLE_BY_DEFAULT ON
  HIDE_PLUGINS_FROM_CACHE ON)
paraview_plugin_build(
  PLUGINS ${plugins}
  RUNTIME_DESTINATION bin
  LIBRARY_DESTINATION lib
  INSTALL_HEADERS OFF
  ADD_INSTALL_RPATHS ON)
include(CMake/Packaging.cmake)

if(BUILD_TESTING)
  add_subdirectory(Testing)
endif()
