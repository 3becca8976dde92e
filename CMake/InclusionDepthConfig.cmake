# Gives the target InclusionDepth::Filters, the VTK classes. They need ParaView's own VTK.
include(CMakeFindDependencyMacro)
include("${CMAKE_CURRENT_LIST_DIR}/DebianParaView.cmake")
find_dependency(ParaView)

if(NOT TARGET InclusionDepth::Filters)
  get_filename_component(_prefix "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)
  add_library(InclusionDepth::Filters SHARED IMPORTED)
  set_target_properties(InclusionDepth::Filters PROPERTIES
    IMPORTED_LOCATION "${_prefix}/lib/InclusionDepth/libInclusionDepthFilters.so"
    INTERFACE_INCLUDE_DIRECTORIES "${_prefix}/include/InclusionDepth"
    INTERFACE_LINK_LIBRARIES "VTK::CommonCore;VTK::CommonDataModel;VTK::CommonExecutionModel")
endif()
