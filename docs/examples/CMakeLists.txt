# cmake -S docs/examples -B build-examples -DCMAKE_PREFIX_PATH=<where InclusionDepth is installed>
cmake_minimum_required(VERSION 3.23)
project(InclusionDepthExamples LANGUAGES C CXX)

find_package(idepth REQUIRED)
add_executable(discs discs.c)
target_link_libraries(discs PRIVATE idepth::idepth)
add_executable(rank rank.c)
target_link_libraries(rank PRIVATE idepth::idepth)

find_package(InclusionDepth REQUIRED)
add_executable(boxplot boxplot.cxx)
target_link_libraries(boxplot PRIVATE InclusionDepth::Filters)
