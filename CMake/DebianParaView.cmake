# Debian 13's CMake files for ParaView name each Python module X.so, while the package has
# X.cpython-*.so, so find_package fails its check of the files. We use none of them. Marking them as
# frameworks skips that check, without writing links into the system's ParaView.
file(GLOB _idepth_python_targets
  /usr/lib/*/cmake/paraview-*/*Python*-targets.cmake /usr/lib/*/cmake/paraview-*/vtk/*Python*-targets.cmake)
foreach(_idepth_file IN LISTS _idepth_python_targets)
  file(STRINGS "${_idepth_file}" _idepth_lines REGEX "^add_library\\(.* MODULE IMPORTED")
  foreach(_idepth_line IN LISTS _idepth_lines)
    string(REGEX REPLACE "^add_library\\(([^ ]+) .*" "\\1" _idepth_target "${_idepth_line}")
    set("_cmake_import_check_xcframework_for_${_idepth_target}" "/")
  endforeach()
endforeach()
