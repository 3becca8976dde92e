# Most of a file's time in the compiler and in clang-tidy goes to VTK's and Qt's headers, so the
# sources of a group are compiled as one.
function(idepth_compile_as_one target group)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  set_source_files_properties(${ARGN} PROPERTIES UNITY_GROUP ${group})
endfunction()

# The C++ files in these folders, so that a new one needs no entry.
function(idepth_sources_in result)
  list(TRANSFORM ARGN APPEND "/*.cxx")
  file(GLOB found CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" ${ARGN})
  set(${result} ${found} PARENT_SCOPE)
endfunction()

# Makes the current folder a library that nobody exports, and sets `folder` to its target. It sees
# the headers of the folders that it DEPENDS on, and of theirs. Those must have been added before
# it, so a cycle does not build. OPTIONAL has pairs of a condition and a file that needs it.
function(idepth_add_folder)
  cmake_parse_arguments(arg "" "" "DEPENDS;LIBRARIES;PUBLIC_LIBRARIES;OPTIONAL" ${ARGN})
  cmake_path(GET CMAKE_CURRENT_SOURCE_DIR FILENAME name)
  set(folder folder_${name})
  set(folder ${folder} PARENT_SCOPE)
  file(GLOB sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" *.cxx)
  while(DEFINED arg_OPTIONAL AND NOT arg_OPTIONAL STREQUAL "")
    list(POP_FRONT arg_OPTIONAL condition source)
    if(NOT ${condition})
      list(REMOVE_ITEM sources ${source})
    endif()
  endwhile()
  add_library(${folder} STATIC ${sources})
  set_target_properties(${folder} PROPERTIES
    POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
  target_include_directories(${folder} PUBLIC "${CMAKE_CURRENT_SOURCE_DIR}")
  target_link_libraries(${folder} PUBLIC ${arg_PUBLIC_LIBRARIES} PRIVATE ${arg_LIBRARIES})
  idepth_depend_on(${arg_DEPENDS})
  idepth_compile_as_one(${folder} ${name} ${sources})
  idepth_enable_warnings(${folder})
endfunction()

function(idepth_depend_on)
  foreach(name IN LISTS ARGN)
    if(NOT TARGET folder_${name})
      message(FATAL_ERROR "${folder} depends on ${name}, which must be added before it.")
    endif()
    target_link_libraries(${folder} PUBLIC folder_${name})
  endforeach()
endfunction()

# By the prefixes of their variables in OptionalFormats.cmake.
function(idepth_use_libraries)
  foreach(library IN LISTS ARGN)
    target_include_directories(${folder} SYSTEM PRIVATE "${${library}_INCLUDE_DIR}")
    target_link_libraries(${folder} PRIVATE "${${library}_LIBRARY}")
  endforeach()
endfunction()

# A VTK module of these CLASSES over folders. Sets `module` to its target, whose name differs
# between versions of VTK.
macro(idepth_add_module alias)
  cmake_parse_arguments(own "" "" "CLASSES;DEPENDS" ${ARGN})
  vtk_module_add_module(${alias} CLASSES ${own_CLASSES})
  get_target_property(module ${alias} ALIASED_TARGET)
  list(TRANSFORM own_CLASSES APPEND .cxx)
  list(TRANSFORM own_DEPENDS PREPEND folder_)
  vtk_module_link(${alias} PRIVATE ${own_DEPENDS})
  idepth_compile_as_one(${module} classes ${own_CLASSES})
  idepth_enable_warnings(${module})
endmacro()
