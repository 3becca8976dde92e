#!/usr/bin/env bash
# The packages work where they are unpacked, and refer to neither the checkout nor the build.
set -euo pipefail
source=$1 build=$2
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

cpack --config "$build/CPackConfig.cmake" -G TGZ -B packages
mkdir moved
tar -xzf packages/*.tar.gz -C moved --strip-components=1
if command -v dpkg-shlibdeps >/dev/null; then
  cpack --config "$build/CPackConfig.cmake" -G DEB -B packages
  dpkg-deb --field packages/*.deb Depends | tee depends
  for package in paraview libnetcdf; do grep -q "$package" depends; done
  apt-get install --simulate ./packages/*.deb >/dev/null
fi
cmake --install "$build" --prefix "$work/installed" >/dev/null
for prefix in moved installed; do
  ldd "$prefix"/lib/InclusionDepth/{InclusionDepth.so,inclusiondepth-read} >libraries
  grep -q "$work/$prefix/.*libidepth" libraries
  if grep -F -e "$build" -e "$source/" -e "not found" libraries ||
    grep -rIlF -e "$build" -e "$source/" "$prefix/lib" "$prefix/include"; then exit 1; fi
done

cat >use.py <<'PYTHON'
import os
from paraview.simple import *
if "ContourBoxplot" not in globals():
    LoadPlugin(os.path.abspath("installed/lib/InclusionDepth/InclusionDepth.so"), ns=globals())
boxplot = ContourBoxplot(Input=SyntheticEnsemble(Resolution=16))
boxplot.UpdatePipeline()
assert boxplot.GetDataInformation().GetNumberOfCells() > 100
PYTHON
PV_PLUGIN_PATH=$work/moved/lib/InclusionDepth pvpython --dr --no-mpi use.py
env -u PV_PLUGIN_PATH pvpython --dr --no-mpi use.py

# By the definition, the second mask has In = (2/3 + 1 + 1 + 0) / 4 and Out = (1 + 1 + 3/4 + 0) / 4.
expected="member 1: depth 0.6667, rank 1"
examples=$work/moved/share/doc/InclusionDepth/docs/examples
# shellcheck disable=SC2046
cc "$examples/rank.c" $(PKG_CONFIG_PATH=moved/lib/pkgconfig pkg-config --cflags --libs idepth) -o rank
LD_LIBRARY_PATH=moved/lib ./rank | grep "$expected"
cmake -S "$examples" -B examples -DCMAKE_PREFIX_PATH="$work/moved" --log-level=ERROR
cmake --build examples
examples/rank | grep "$expected"
# The outlier covers 11 rows and 11 columns, each of which its contour crosses twice.
examples/discs | grep "^4: 44 cells"
diff <(ls moved/include | grep '^idepth') <(ls "$source/CudaCore/include")
examples/boxplot "$source/Data/ellipsoids.nii.gz" >printed
grep -E "Median: [0-9]{3,4} triangles" printed
grep "Threshold: 0.4" printed
if examples/boxplot absent.nii >printed 2>/dev/null; then exit 1; fi
grep "No boxplot.*absent.nii" printed
