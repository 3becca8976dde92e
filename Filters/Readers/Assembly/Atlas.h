// The maps of an ensemble. Each is loaded and drawn once, for all members and steps that lie on it.
#pragma once

#include "Assembly.h"
#include "DrawnMap.h"

namespace inclusion::reading {

class Atlas {
public:
  // `meshes`, if there is one, has been listed under MeshesKey.
  Atlas(FileAccess& access, const Assembly& ensemble, double centre,
        std::optional<ListedFile> meshes);

  // One for each plan; null for those of whole data sets. Those of the last call are kept.
  std::vector<std::shared_ptr<const DrawnMap>> MapsOf(const std::vector<MemberPlan>& plans);

  std::string Warning;

private:
  std::shared_ptr<const DrawnMap> Draw(const MemberPlan::Array& array);
  const MapGrid& MeshFor(const MapGrid& list, const ListedFile& file) const;
  double CentreFor(const MapGrid& grid) const;

  FileAccess& Access;
  MapView View;
  std::optional<ListedFile> Meshes;
  const MapGrid* First = nullptr; // of the first member, whose longitudes the others follow
  std::vector<std::pair<const MapGrid*, std::shared_ptr<const DrawnMap>>> Kept;
};

} // namespace inclusion::reading
