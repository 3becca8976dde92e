// The field arrays in which a source tells the filters about its data. They are all that the depth
// filters know of the Ensemble Reader, and they pass through the filters in between.
#pragma once

#include <vtkDataObject.h>
#include <vtkFieldData.h>
#include <vtkStringArray.h>

#include <string>
#include <vector>

namespace inclusion {

// On the empty output of a source that has reported its own error.
constexpr const char* FailureMarker = "EnsembleError";

// On an ensemble from files with a calendar: "2026-01-01 12:00".
constexpr const char* ValidTimeArray = "ValidTime";

// On each step of a series of members.
constexpr const char* MemberNameArray = "MemberName";

// On grids whose x and y are degrees east and north.
constexpr const char* GeographicMarker = "LongitudeLatitude";

// On maps that are drawn in a projection: x, y, longitude and latitude of a coarse lattice.
constexpr const char* ProjectionArray = "MapProjection";

// The point or cell array with a map's true areas, and the field array with the type of data set
// that it was made for. On another, such as a slice, its values are no areas.
constexpr const char* MapWeightArray = "MapWeight";
constexpr const char* MapWeightMarker = "MapWeightGrid";

// On an ensemble: each array's name and then its units; and the level or the segments that were
// read.
constexpr const char* UnitsArray = "Units";
constexpr const char* SubjectArray = "Subject";

// On an ensemble whose top blocks are its members, whatever lies within them.
constexpr const char* RunsMarker = "TopBlocksAreMembers";

// The point or cell array in which VTK's probes leave 0 where they found no cell, as in the values.
constexpr const char* ValidPointMask = "vtkValidPointMask";

inline bool HasField(vtkDataObject* data, const char* name) {
  return data && data->GetFieldData() && data->GetFieldData()->HasArray(name);
}

inline void AddFieldTexts(vtkDataObject* data, const char* name,
                          const std::vector<std::string>& texts) {
  vtkNew<vtkStringArray> array;
  array->SetName(name);
  for (const std::string& text : texts)
    array->InsertNextValue(text);
  data->GetFieldData()->AddArray(array);
}

inline void AddFieldText(vtkDataObject* data, const char* name, const std::string& text) {
  AddFieldTexts(data, name, {text});
}

// Empty if there is none.
inline std::string FieldText(vtkDataObject* data, const char* name, vtkIdType index = 0) {
  vtkFieldData* fields = data ? data->GetFieldData() : nullptr;
  auto* array = vtkStringArray::SafeDownCast(fields ? fields->GetAbstractArray(name) : nullptr);
  return array && array->GetNumberOfValues() > index ? std::string(array->GetValue(index))
                                                     : std::string();
}

} // namespace inclusion
