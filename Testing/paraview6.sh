#!/usr/bin/env bash
# Builds the plugin against ParaView 6.0.1 from conda-forge, and runs the tests that use ParaView.
# That one has a GUI but no MPI. Needs micromamba and 5 GB. The FOLDER is kept for the next run.
#   Testing/paraview6.sh FOLDER [arguments for ctest]
set -euo pipefail
. "$(dirname "$0")/../Scripts/setup.sh"
folder=$(realpath -m "${1:?give a folder for ParaView 6 and the build}")
shift
prefix=$folder/paraview
build=$folder/build

package_address() {
  micromamba search -c conda-forge --json "$1" |
    "$prefix/bin/python" -c 'import json, sys; print(json.load(sys.stdin)["result"]["pkgs"][0]["url"])'
}

make_paraview() {
  step "Installing ParaView 6.0.1 in $prefix"
  micromamba create --quiet -y -p "$prefix" -c conda-forge python=3.13 qt6-main=6.10 \
    libprotobuf=6.31.1 libharu=2.4.5 fmt=12 jsoncpp=1.9.6 libnetcdf=4.9.3 proj=9.7 hdf5=1.14.6 \
    gl2ps=1.4.2 pugixml=1.15 libtheora=1.1.1 lz4-c=1.10 libglu libzip utfcpp nlohmann_json cli11 \
    wslink numpy matplotlib-base h5py netcdf4 eigen expat tbb-devel libboost-headers=1.88 \
    liblzma-devel libgl-devel libopengl-devel libegl-devel pip
  # By their addresses, since the solver fails on cgns, which neither of them links.
  micromamba install --quiet -y -p "$prefix" "$(package_address vtk-base=9.5.2=py313h0134e64_2)" \
    "$(package_address paraview=6.0.1=py313h2dafebf_5)"
  # ParaView's CMake files insist on these two, from a package that nothing here uses.
  touch "$prefix/lib/libvtkIOFFMPEG-9.5.so.9.5" \
    "$prefix/lib/python3.13/site-packages/vtkmodules/vtkIOFFMPEG.cpython-313-x86_64-linux-gnu.so"
  "$prefix/bin/python" -m pip install --quiet scipy nibabel tifffile eccodes==1.7.1 SimpleITK pynrrd
  touch "$prefix/complete"
}

install_packages build-essential cmake ninja-build libeccodes-dev libdeflate-dev libteem-dev \
  libbz2-dev xsltproc xvfb xauth libgl1-mesa-dri
[ -f "$prefix/complete" ] || make_paraview
export PATH=$prefix/bin:$PATH
cmake_options=(-DIDEPTH_CUDA=OFF -DIDEPTH_WERROR=ON "-DCMAKE_PREFIX_PATH=$prefix"
  "-DParaView_DIR=$prefix/lib/cmake/paraview-6.0" "-DCMAKE_EXE_LINKER_FLAGS=-L$prefix/lib"
  "-DCMAKE_BUILD_RPATH=$prefix/lib")
build_project
[ $# -gt 0 ] || set -- -L 'pipeline|gui' -LE slow
ctest --test-dir "$build" --parallel "$(nproc)" --output-on-failure --no-tests=error "$@"
