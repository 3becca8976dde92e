set(worker inclusiondepth-read)
idepth_add_folder(DEPENDS Formats OPTIONAL OFF main.cxx)
target_compile_definitions(${folder} PRIVATE "WORKER_PROGRAM=\"${worker}\"")

# The reader and its worker must be built from the same sources, whose bytes they exchange.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS ../*.cxx ../*.h ../../Grids/Marshalling.cxx ../../Common/Packing.h)
add_custom_command(OUTPUT SourceDigest.h
  COMMAND "${CMAKE_COMMAND}" -P "${PROJECT_SOURCE_DIR}/CMake/WriteDigest.cmake" SourceDigest.h ${sources}
  DEPENDS ${sources} VERBATIM)
target_sources(${folder} PRIVATE SourceDigest.h)
target_include_directories(${folder} PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")

# It lies beside the module's library, which looks for it there.
add_executable(${worker} main.cxx)
target_link_libraries(${worker} PRIVATE ${folder})
idepth_enable_warnings(${worker})
set_target_properties(${worker} PROPERTIES
  RUNTIME_OUTPUT_DIRECTORY "${CMAKE_BINARY_DIR}/lib/InclusionDepth" INSTALL_RPATH "${CMAKE_INSTALL_RPATH};$ORIGIN/..")
install(TARGETS ${worker} DESTINATION lib/InclusionDepth)
