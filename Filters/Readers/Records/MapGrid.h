// The grid of one level of a variable: two axes, or where to load its chart from.
#pragma once

#include "Chart.h"
#include "Structured.h"
#include "idepth.h"

namespace inclusion::reading {

struct MapGrid {
  MapGrid() = default;

  // Axes in the file's order, where they may descend or wrap.
  MapGrid(std::vector<double> xs, std::vector<double> ys, bool geographic);

  // Whatever the order of the axes in the files.
  bool operator==(const MapGrid& other) const {
    return this->Size == other.Size && this->Xs == other.Xs && this->Ys == other.Ys &&
           this->Geographic == other.Geographic && this->Fingerprint == other.Fingerprint;
  }

  std::array<int64_t, 2> Size{1, 1};
  std::array<bool, 2> Flipped{}; // against the file, so that the axes ascend
  std::vector<double> Xs, Ys;    // if it has axes
  bool Geographic = false;

  std::string Address; // of its chart, if it needs one
  size_t Fingerprint = 0;

  bool IsList = false;  // so that another file can give its mesh
  std::string Lack;     // why one must
  std::string Identity; // optional: the mesh's UUID

  template <typename Self>
  static auto Fields(Self& s) {
    return std::tie(s.Size, s.Flipped, s.Xs, s.Ys, s.Geographic, s.Address, s.Fingerprint, s.IsList,
                    s.Lack, s.Identity);
  }
};

// Among the keys of a listing, it asks for no records, but for all meshes of the file as its grids.
constexpr const char* MeshesKey = "(meshes)";

// Unwraps longitudes, and throws unless the ticks then ascend or descend. Returns whether they were
// reversed.
bool MakeAscending(std::vector<double>& ticks, char axis, bool areLongitudes);

// Whether ascending ticks are those of an image.
bool AreEven(const std::vector<double>& ticks);

// Only its hexadecimal digits.
std::string PlainUuid(const std::string& text);

// Unpacks one level of a file into level `z` of the array. `block` describes the file's order.
void UnpackLevel(idepth_block block, int64_t valueSize, std::array<bool, 2> flipped,
                 vtkDataArray* array, int64_t z);

// Not cleared, and from the heap: a worker then uses the same memory for member after member.
vtkSmartPointer<vtkDataArray> NewArray(int type, vtkIdType count);

// How a Loader hands over the values of a variable, and a chart.
vtkSmartPointer<vtkDataSet> NewValues(vtkDataArray* array);
vtkDataArray* ValuesOf(vtkDataSet* loaded);
vtkSmartPointer<vtkDataSet> NewValues(const Chart& chart);
Chart ChartIn(vtkDataSet* loaded);

} // namespace inclusion::reading
