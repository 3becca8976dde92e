// CF's grid mappings in PROJ's words. PROJ itself reads only WKT, which few files have.
#include "CfConventions.h"
#include "Units.h"

namespace inclusion::reading::cf {

std::string ProjectionOf(const NetCdfHandle& file, const Variable& mapping,
                         const std::string& units) {
  static const std::map<std::string, std::string> names{
      {"albers_conical_equal_area", "aea"},
      {"azimuthal_equidistant", "aeqd"},
      {"lambert_azimuthal_equal_area", "laea"},
      {"lambert_conformal_conic", "lcc"},
      {"lambert_cylindrical_equal_area", "cea"},
      {"mercator", "merc"},
      {"orthographic", "ortho"},
      {"polar_stereographic", "stere"},
      {"sinusoidal", "sinu"},
      {"stereographic", "stere"},
      {"transverse_mercator", "tmerc"},
      {"rotated_latitude_longitude", "ob_tran +o_proj=longlat"}};
  const auto kind = names.find(file.TextAttribute(mapping, "grid_mapping_name"));
  if (kind == names.end())
    return {};
  std::ostringstream words;
  words.imbue(std::locale::classic());
  words.precision(15);
  words << "+proj=" << kind->second;
  const auto add = [&](const char* word, const char* attribute, double factor = 1,
                       double offset = 0) {
    const std::vector<double> numbers = file.NumberAttribute(mapping, attribute);
    if (!numbers.empty())
      words << " +" << word << "=" << numbers[0] * factor + offset;
    return !numbers.empty();
  };
  if (kind->first == "rotated_latitude_longitude") {
    add("o_lon_p", "north_pole_grid_longitude");
    return add("o_lat_p", "grid_north_pole_latitude") &&
                   add("lon_0", "grid_north_pole_longitude", 1, 180)
               ? words.str() + " +R=1"
               : "";
  }
  const std::string plain = PlainUnits(units);
  const double metres = plain == "km" || plain.rfind("kilomet", 0) == 0 ? 1000 : 1;
  if (metres == 1 && plain != "m" && !plain.empty())
    return {};
  words << " +to_meter=" << metres;
  add("x_0", "false_easting", metres);
  add("y_0", "false_northing", metres);
  add("lat_0", "latitude_of_projection_origin");
  for (const char* name : {"straight_vertical_longitude_from_pole", "longitude_of_central_meridian",
                           "longitude_of_projection_origin"})
    if (add("lon_0", name))
      break;
  if (!add("k_0", "scale_factor_at_projection_origin"))
    add("k_0", "scale_factor_at_central_meridian");
  const std::vector<double> parallels = file.NumberAttribute(mapping, "standard_parallel");
  if (!parallels.empty() && (kind->second == "lcc" || kind->second == "aea"))
    words << " +lat_1=" << parallels.front() << " +lat_2=" << parallels.back();
  else
    add("lat_ts", "standard_parallel");
  if (add("a", "semi_major_axis")) {
    if (!add("b", "semi_minor_axis") &&
        file.NumberAttribute(mapping, "inverse_flattening") != std::vector<double>{0})
      add("rf", "inverse_flattening");
  } else if (!add("R", "earth_radius")) {
    words << " +R=6371229";
  }
  return words.str();
}

} // namespace inclusion::reading::cf
