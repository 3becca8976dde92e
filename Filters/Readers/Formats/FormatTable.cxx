// All that is known of each format, outside its own file.
#include "FormatTable.h"

namespace inclusion::reading {

ListFunction ListNifti, ListNiftiPair, ListMgh, ListNpy, ListNpz, ListPng, ListTiff, ListNrrd,
    ListMetaImage, ListVtk, ListNetCdf, ListGrib, ListVtkRun, ListExodus, ListOpenFoam, ListCgns,
    ListEnSight, ListXdmf, ListVtkHdf;
OpenFunction OpenVolume, OpenNrrd, OpenNpz, OpenPng, OpenTiff, OpenVtk, OpenNetCdf, OpenGrib,
    OpenVtkRun, OpenExodus, OpenOpenFoam, OpenCgns, OpenEnSight, OpenXdmf, OpenVtkHdf;
BaseFunction ExodusBaseOf;
bool HasNiftiHeaderFile(const std::string& path);

const std::vector<Format>& Formats() {
  // clang-format off
  static const std::vector<Format> formats{
    {"NIfTI", {".nii", ".nii.gz"}, {}, ListNifti, OpenVolume, Fragile::Nothing, Scope::Values, true},
    {"NRRD", {".nrrd", ".nhdr"}, {"NRRD"}, ListNrrd, OpenNrrd, Fragile::Listing, Scope::Values, true},
    {"MetaImage", {".mha", ".mhd"}, {"ObjectType", "NDims"}, ListMetaImage, OpenVolume, Fragile::Listing, Scope::Values, true},
    {"NIfTI pair", {".hdr", ".img", ".hdr.gz", ".img.gz"}, {}, ListNiftiPair, OpenVolume, Fragile::Nothing, Scope::Values, true, false, "field", nullptr, nullptr, HasNiftiHeaderFile},
    {"MGH", {".mgz", ".mgh", ".mgh.gz"}, {}, ListMgh, OpenVolume, Fragile::Nothing, Scope::Values, true},
    {"NumPy", {".npy"}, {}, ListNpy, OpenVolume, Fragile::Nothing, Scope::Loose},
    {"NumPy archive", {".npz"}, {}, ListNpz, OpenNpz, Fragile::Nothing, Scope::Loose, true},
    {"PNG", {".png"}, {}, ListPng, OpenPng, Fragile::Nothing, Scope::Loose, true},
    {"TIFF", {".tif", ".tiff"}, {}, ListTiff, OpenTiff, Fragile::Both, Scope::Loose, true},
    {"VTK", {".vtk", ".vti", ".vtr", ".vts", ".vtu", ".vtp", ".htg"}, {"# vtk", "<VTKFile", "<?xml"}, ListVtk, OpenVtk, Fragile::Loading, Scope::Grid},
    {"NetCDF", {".nc", ".nc4", ".cdf"}, {"CDF\x01", "CDF\x02", "CDF\x05", "\x89HDF"}, ListNetCdf, OpenNetCdf, Fragile::Both, Scope::Values, false, true},
    {"GRIB", {".grib", ".grb", ".grib1", ".grb1", ".grib2", ".grb2"}, {"GRIB"}, ListGrib, OpenGrib, Fragile::Both, Scope::Values, false, true, "message"},
    {"Parallel VTK", {".pvti", ".pvtr", ".pvts", ".pvtu", ".pvtp", ".phtg"}, {}, ListVtkRun, OpenVtkRun, Fragile::Loading, Scope::Pieces},
    {"VTK index", {".pvd", ".series", ".vtm", ".vtmb", ".vtpc", ".vtpd", ".vthb", ".vth"}, {}, ListVtkRun, OpenVtkRun, Fragile::Loading, Scope::Run},
    {"VTKHDF", {".vtkhdf", ".hdf"}, {}, ListVtkHdf, OpenVtkHdf, Fragile::Both, Scope::Run},
    {"Exodus", {".e", ".exo", ".ex2", ".exii", ".exoii"}, {}, ListExodus, OpenExodus, Fragile::Both, Scope::Run, false, false, "field", ExodusBaseOf},
    {"OpenFOAM", {".foam", ".openfoam"}, {}, ListOpenFoam, OpenOpenFoam, Fragile::Both, Scope::Run, false, false, "field", nullptr, "system/controlDict"},
    {"CGNS", {".cgns"}, {}, ListCgns, OpenCgns, Fragile::Both, Scope::Run},
    {"EnSight", {".case", ".encas"}, {}, ListEnSight, OpenEnSight, Fragile::Both, Scope::Run},
    {"XDMF", {".xmf", ".xdmf", ".xmf2", ".xdmf2", ".xmf3", ".xdmf3"}, {}, ListXdmf, OpenXdmf, Fragile::Both, Scope::Run},
  };
  // clang-format on
  return formats;
}

} // namespace inclusion::reading
