// An open NetCDF file. libnetcdf is not thread-safe, so only one is open at a time.
#pragma once

#include <mutex>
#include <string>
#include <vector>

namespace inclusion {

// Failures throw Damaged.
class NetCdfHandle {
public:
  struct Dimension {
    std::string Name;
    size_t Length;
  };

  struct Variable {
    int Id, Type;
    std::string Name;
    std::vector<int> Dimensions;

    bool IsNumeric() const;
  };

  explicit NetCdfHandle(const std::string& path);
  ~NetCdfHandle();
  NetCdfHandle(const NetCdfHandle&) = delete;
  void operator=(const NetCdfHandle&) = delete;

  const Variable* Find(const std::string& name) const;
  std::string TextAttribute(const Variable& variable, const char* name) const;

  // The VTK type that holds the variable once it is unpacked and its missing values are NaN.
  int UnpackedType(const Variable& variable) const;

  // Unpacked, with NaN for missing values. The second form reads all.
  std::vector<double> Read(const Variable& variable, const std::vector<size_t>& start,
                           const std::vector<size_t>& count) const;
  std::vector<double> Read(const Variable& variable) const;

  // libnetcdf reads the missing end of a classic file as zeros, without an error.
  void RequireComplete(const std::string& path) const;

  std::vector<Dimension> Dimensions; // by id
  std::vector<Variable> Variables;

private:
  std::vector<double> NumberAttribute(const Variable& variable, const char* name) const;
  void ReadHeader();

  std::unique_lock<std::mutex> Exclusive;
  int Id = -1;
};

} // namespace inclusion
