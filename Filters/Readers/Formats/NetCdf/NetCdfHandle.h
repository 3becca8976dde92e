// An open NetCDF file. libnetcdf is not thread-safe, and as a fragile format has one thread to
// itself.
#pragma once

#include "idepth.h"

#include <vtkDataArray.h>
#include <vtkSmartPointer.h>

#include <array>
#include <map>
#include <string>
#include <vector>

namespace inclusion::reading {

// Failures throw Damaged.
class NetCdfHandle {
public:
  struct Dimension {
    std::string Name;
    size_t Length;
  };

  struct Variable {
    int Group, Id, Type;
    std::string Name, Path; // "v" and "forecast/v"
    std::vector<int> Dimensions;

    bool IsNumeric() const;
    bool IsWhole() const;
    bool Has(int dimension) const;

    // "forecast/"; empty outside groups.
    std::string Folder() const { return Path.substr(0, Path.size() - Name.size()); }

    // Whether it has one number or text for each index of the dimension.
    bool ListsAlong(int dimension) const;
  };

  using Picks = std::map<int, std::vector<int64_t>>; // indices by dimension

  explicit NetCdfHandle(const std::string& path);
  ~NetCdfHandle();
  NetCdfHandle(const NetCdfHandle&) = delete;
  void operator=(const NetCdfHandle&) = delete;

  // By its path, which may start at the group of another variable or at any around that.
  const Variable* Find(const std::string& path, const Variable* from = nullptr) const;

  // The one that lists along a dimension under its name, or null.
  const Variable* NamedAfter(int dimension) const;

  std::string TextAttribute(const Variable& variable, const char* name) const;
  std::vector<double> NumberAttribute(const Variable& variable, const char* name) const;

  // Stands for the file, whose attributes it has.
  Variable Global() const;

  int64_t Length(int dimension) const {
    return dimension < 0 ? 1 : static_cast<int64_t>(this->Dimensions[dimension].Length);
  }

  // The VTK type that holds the variable once it is unpacked and its missing values are NaN.
  int UnpackedType(const Variable& variable) const;

  // Unpacked, with NaN for missing values: a plane, x fastest, at these indices of the other
  // dimensions, or at their first. One of those may have several, and gives a level for each.
  vtkSmartPointer<vtkDataArray> ReadLevels(const Variable& variable, std::array<int, 2> plane,
                                           std::array<bool, 2> flipped, const Picks& indices,
                                           int type, bool bounded = true) const;

  // The same for coordinates. Their valid range is passed over, since files often misstate it.
  std::vector<double> Read(const Variable& variable, std::array<int, 2> plane,
                           const Picks& indices = {}) const;

  // All of a variable of no or one dimension.
  std::vector<double> Read(const Variable& variable) const;
  std::vector<std::string> ReadTexts(const Variable& variable) const;

  // libnetcdf reads the missing end of a classic file as zeros, without an error.
  void RequireComplete(const std::string& path) const;

  std::vector<Dimension> Dimensions; // by id
  std::vector<Variable> Variables;

private:
  // NetCdfPacking.cxx
  idepth_block PackingOf(const Variable& variable, std::vector<double>& missing) const;
  std::vector<double> ValidRangeOf(const Variable& variable, const idepth_block& packing) const;

  void CacheChunks(const Variable& variable, const std::vector<size_t>& count) const;
  void ReadGroup(int group, const std::string& folder);

  int Id = -1;
  mutable std::vector<char> Stored; // kept from read to read, which spares its page faults
};

} // namespace inclusion::reading
