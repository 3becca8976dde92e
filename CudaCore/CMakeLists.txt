# libidepth. Builds alone: cmake -S CudaCore -B build-core
cmake_minimum_required(VERSION 3.23)
project(idepth VERSION 1.0.0 LANGUAGES C)

include(GNUInstallDirs)
include(../CMake/Warnings.cmake)
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
find_package(Threads REQUIRED)

# The settings of all code of the core, also for tests that compile it in another way.
function(idepth_core_settings target)
  set(root "${CMAKE_CURRENT_FUNCTION_LIST_DIR}")
  set_target_properties(${target} PROPERTIES
    C_STANDARD 11 C_EXTENSIONS OFF C_VISIBILITY_PRESET hidden POSITION_INDEPENDENT_CODE ON)
  target_include_directories(${target}
    PUBLIC "$<BUILD_INTERFACE:${root}/include>" "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
  foreach(folder boxplot cpu cuda geometry shim src src/job src/masks src/methods src/sums system)
    target_include_directories(${target} PRIVATE "${root}/${folder}")
  endforeach()
  # These allow vector selects and square roots without changing a result; -ffast-math would.
  target_compile_options(${target} PRIVATE
    "$<$<COMPILE_LANGUAGE:C>:-fno-trapping-math;-fno-math-errno;-ffp-contract=fast;-fopenmp-simd>")
  target_link_libraries(${target} PRIVATE Threads::Threads m ${CMAKE_DL_LIBS})
  target_compile_definitions(${target} PRIVATE IDEPTH_BUILDING)
  # "omp simd" permits vectors; Clang warns wherever it then makes none.
  target_compile_options(${target} PRIVATE $<$<C_COMPILER_ID:Clang,AppleClang>:$<$<COMPILE_LANGUAGE:C,CXX>:-Wno-pass-failed>>)
  # GCC cannot align Windows' stack for wide vectors.
  if(MINGW AND CMAKE_C_COMPILER_ID STREQUAL GNU)
    target_compile_options(${target} PRIVATE -Wa,-muse-unaligned-vector-move)
  endif()
  idepth_enable_warnings(${target})
endfunction()

function(idepth_add_kernels target table)
  add_library(${target} OBJECT "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/cpu/kernels.c")
  idepth_core_settings(${target})
  target_compile_definitions(${target} PRIVATE KERNEL_TABLE=${table})
  target_compile_options(${target} PRIVATE ${ARGN})
  # GCC interleaves independent chains of vector steps only if asked to, and slowly among a sanitizer's checks.
  if(CMAKE_C_COMPILER_ID STREQUAL GNU AND NOT CMAKE_C_FLAGS MATCHES "-fsanitize=")
    target_compile_options(${target} PRIVATE -fschedule-insns -fsched-pressure)
  endif()
endfunction()

file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" 
  boxplot/*.c cpu/*.c geometry/*.c maps/*.c src/*.c system/*.c transfer/*.c)
list(REMOVE_ITEM core_sources cpu/kernels.c)
add_library(idepth_objects OBJECT ${core_sources})
idepth_core_settings(idepth_objects)

idepth_add_kernels(idepth_portable idepth_portable_kernels)
set(cpu_objects $<TARGET_OBJECTS:idepth_objects> $<TARGET_OBJECTS:idepth_portable>)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  target_compile_definitions(idepth_objects PRIVATE IDEPTH_X86)
  idepth_add_kernels(idepth_avx2 idepth_avx2_kernels -DKERNEL_AVX2 -mavx2 -mfma)
  idepth_add_kernels(idepth_avx512 idepth_avx512_kernels
    -DKERNEL_AVX512 -mavx512f -mavx512bw -mavx512dq -mavx512vl -mfma)
  list(APPEND cpu_objects $<TARGET_OBJECTS:idepth_avx2> $<TARGET_OBJECTS:idepth_avx512>)
endif()

add_library(idepth SHARED ${cpu_objects})
add_library(idepth::idepth ALIAS idepth)
idepth_core_settings(idepth)
if(NOT SKBUILD) # a wheel holds no links
  set_target_properties(idepth PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
endif()
if(MINGW) # so that the DLL needs no other
  target_link_options(idepth PRIVATE -static)
endif()

# For our own front ends: the library with the headers that are not installed.
add_library(idepth_for_shims INTERFACE)
target_include_directories(idepth_for_shims INTERFACE shim)
target_link_libraries(idepth_for_shims INTERFACE idepth)

option(IDEPTH_CUDA "Build the CUDA back end, if nvcc is found" ON)
if(IDEPTH_CUDA)
  include(CheckLanguage)
  check_language(CUDA)
endif()
set(gpu_host_sources cuda/device.c cuda/gpu_sweep.c cuda/slabs.c)
if(IDEPTH_CUDA AND CMAKE_CUDA_COMPILER)
  # Machine code for each generation that the toolkit knows and for the consumer cards, and PTX for
  # later ones.
  execute_process(COMMAND "${CMAKE_CUDA_COMPILER}" --list-gpu-code OUTPUT_VARIABLE known)
  string(REGEX MATCHALL "sm_(75|86|89|[0-9]+0)\n" architectures "${known}")
  list(TRANSFORM architectures REPLACE "sm_([0-9]+)\n" "\\1-real")
  list(SORT architectures COMPARE NATURAL)
  list(TRANSFORM architectures REPLACE "-real" "" AT -1)
  set(CMAKE_CUDA_ARCHITECTURES "${architectures}" CACHE STRING "CUDA architectures")
  enable_language(CUDA)
  find_package(CUDAToolkit REQUIRED)
  add_library(idepth_cuda OBJECT cuda/kernels.cu ${gpu_host_sources})
  idepth_core_settings(idepth_cuda)
  set_target_properties(idepth_cuda PROPERTIES CUDA_STANDARD 17 CUDA_VISIBILITY_PRESET hidden)
  target_include_directories(idepth_cuda SYSTEM PRIVATE ${CUDAToolkit_INCLUDE_DIRS})
  target_compile_options(idepth_cuda PRIVATE
    "$<$<COMPILE_LANGUAGE:CUDA>:--threads=0;--ftz=true;-Xptxas=--warn-on-spills,--warn-on-local-memory-usage>")
  set_target_properties(idepth PROPERTIES CUDA_ARCHITECTURES "${CMAKE_CUDA_ARCHITECTURES}")
  # The static runtime lets the library load where there is no CUDA at all.
  target_sources(idepth PRIVATE $<TARGET_OBJECTS:idepth_cuda>)
  target_link_libraries(idepth PRIVATE CUDA::cudart_static stdc++)
  target_link_options(idepth PRIVATE LINKER:--exclude-libs,ALL)
  message(STATUS "CUDA back end: ON")
else()
  target_sources(idepth PRIVATE cuda/no_gpu.c)
  message(STATUS "CUDA back end: OFF")
endif()

if(SKBUILD)
  install(TARGETS idepth LIBRARY DESTINATION idepth RUNTIME DESTINATION idepth)
  return()
endif()

include(CMakePackageConfigHelpers)
set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/idepth")
file(RELATIVE_PATH to_prefix "/${CMAKE_INSTALL_LIBDIR}/pkgconfig" "/")
configure_file(idepth.pc.in idepth.pc @ONLY)
write_basic_package_version_file(idepthConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(TARGETS idepth EXPORT idepth)
install(EXPORT idepth NAMESPACE idepth:: FILE idepthConfig.cmake DESTINATION "${package_dir}")
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/idepthConfigVersion.cmake" DESTINATION "${package_dir}")
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/idepth.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
install(DIRECTORY include/ TYPE INCLUDE)

if(CMAKE_SOURCE_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR)
  include(CTest)
endif()
if(BUILD_TESTING)
  add_subdirectory(../Testing/Core Testing)
endif()
