// Takes the place of Grib.cxx in a build without ecCodes.
#include "MemberFile.h"

namespace inclusion {

std::unique_ptr<MemberFile> OpenGrib(const std::string&, const ReadOptions&) {
  throw Error(
      Remedy("Install ecCodes (libeccodes-dev) and build again, or convert the file to NetCDF."),
      "this plugin was built without ecCodes, which reads GRIB.");
}

std::vector<std::string> GribVariables(const std::string&) {
  return {};
}

} // namespace inclusion
