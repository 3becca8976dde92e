#include "Marshalling.h"

#include "CellStorage.h"
#include "Locations.h"
#include "Memory.h"
#include "Structured.h"

#include <vtkDataObjectTypes.h>
#include <vtkExplicitStructuredGrid.h>
#include <vtkInformation.h>
#include <vtkInformationStringKey.h>
#include <vtkMatrix3x3.h>
#include <vtkPolyData.h>
#include <vtkVariant.h>

namespace inclusion {
namespace {

using Extent = std::array<int, 6>;

struct ArrayHead {
  int Type = VTK_VOID, Components = 1;
  vtkIdType Tuples = 0;
  std::vector<std::string> Name, ComponentNames, Units; // the first and last have one or none

  size_t ByteCount() const {
    const auto count = static_cast<size_t>(this->Tuples) * this->Components;
    return this->Type == VTK_BIT ? (count + 7) / 8
                                 : count * vtkDataArray::GetDataTypeSize(this->Type);
  }

  template <typename Self>
  static auto Fields(Self& s) {
    return std::tie(s.Type, s.Components, s.Tuples, s.Name, s.ComponentNames, s.Units);
  }
};

void PutArray(ByteChannel& channel, vtkAbstractArray* array) {
  if (!array)
    return Put(channel, ArrayHead());
  ArrayHead head{array->GetDataType(), array->GetNumberOfComponents(), array->GetNumberOfTuples()};
  if (array->GetName())
    head.Name = {array->GetName()};
  for (int k = 0; array->HasAComponentName() && k < head.Components; k++)
    head.ComponentNames.emplace_back(array->GetComponentName(k) ? array->GetComponentName(k) : "");
  if (array->HasInformation() && array->GetInformation()->Has(vtkDataArray::UNITS_LABEL()))
    head.Units = {array->GetInformation()->Get(vtkDataArray::UNITS_LABEL())};
  Put(channel, head);
  if (array->IsNumeric() && !array->HasStandardMemoryLayout()) {
    const auto plain = vtk::TakeSmartPointer(vtkAbstractArray::CreateArray(head.Type));
    plain->DeepCopy(array);
    return channel.Write(plain->GetVoidPointer(0), head.ByteCount());
  }
  if (array->IsNumeric())
    return channel.Write(array->GetVoidPointer(0), head.ByteCount());
  for (vtkIdType k = 0; k < head.Tuples * head.Components; k++)
    Put<ByteChannel, std::string>(channel, array->GetVariantValue(k).ToString());
}

vtkSmartPointer<vtkAbstractArray> TakeArray(ByteChannel& channel) {
  const auto head = Take<ArrayHead>(channel);
  if (head.Type == VTK_VOID)
    return nullptr;
  auto array = vtk::TakeSmartPointer(vtkAbstractArray::CreateArray(head.Type));
  if (array->IsNumeric() && head.Type != VTK_BIT) {
    array = ZeroArray(head.Type, head.Tuples, head.Components);
  } else {
    array->SetNumberOfComponents(head.Components);
    array->SetNumberOfTuples(head.Tuples);
  }
  if (array->IsNumeric())
    channel.Read(array->GetVoidPointer(0), head.ByteCount());
  for (vtkIdType k = 0; !array->IsNumeric() && k < head.Tuples * head.Components; k++)
    array->SetVariantValue(k, vtkVariant(Take<std::string>(channel)));
  for (const std::string& name : head.Name)
    array->SetName(name.c_str());
  for (size_t k = 0; k < head.ComponentNames.size(); k++)
    if (!head.ComponentNames[k].empty())
      array->SetComponentName(static_cast<vtkIdType>(k), head.ComponentNames[k].c_str());
  for (const std::string& units : head.Units)
    array->GetInformation()->Set(vtkDataArray::UNITS_LABEL(), units);
  return array;
}

vtkSmartPointer<vtkDataArray> TakeNumbers(ByteChannel& channel) {
  return vtkDataArray::SafeDownCast(TakeArray(channel));
}

void PutCells(ByteChannel& channel, vtkCellArray* cells) {
  PutArray(channel, cells ? cells->GetOffsetsArray() : nullptr);
  PutArray(channel, cells ? cells->GetConnectivityArray() : nullptr);
}

vtkSmartPointer<vtkCellArray> TakeCells(ByteChannel& channel) {
  const auto offsets = TakeNumbers(channel), connectivity = TakeNumbers(channel);
  return offsets ? CellArrayOf(offsets, connectivity) : nullptr;
}

template <typename Grid>
void PutExtent(ByteChannel& channel, vtkDataSet* data) {
  if (auto* grid = Grid::SafeDownCast(data))
    channel.Write(grid->GetExtent(), sizeof(Extent));
}

template <typename Grid>
void TakeExtent(ByteChannel& channel, vtkDataSet* data) {
  if (auto* grid = Grid::SafeDownCast(data))
    grid->SetExtent(Take<Extent>(channel).data());
}

void PutStructure(ByteChannel& channel, vtkDataSet* data) {
  PutExtent<vtkImageData>(channel, data);
  PutExtent<vtkRectilinearGrid>(channel, data);
  PutExtent<vtkStructuredGrid>(channel, data);
  PutExtent<vtkExplicitStructuredGrid>(channel, data);
  if (auto* image = vtkImageData::SafeDownCast(data)) {
    channel.Write(image->GetOrigin(), sizeof(Point3));
    channel.Write(image->GetSpacing(), sizeof(Point3));
    channel.Write(image->GetDirectionMatrix()->GetData(), 3 * sizeof(Point3));
  }
  if (auto* rectilinear = vtkRectilinearGrid::SafeDownCast(data))
    for (vtkDataArray* axis : AxesOf(rectilinear))
      PutArray(channel, axis);
  if (auto* points = vtkPointSet::SafeDownCast(data))
    PutArray(channel, points->GetPoints()->GetData());
  if (auto* surface = vtkPolyData::SafeDownCast(data))
    for (vtkCellArray* cells :
         {surface->GetVerts(), surface->GetLines(), surface->GetPolys(), surface->GetStrips()})
      PutCells(channel, cells);
  if (auto* hexahedra = vtkExplicitStructuredGrid::SafeDownCast(data))
    PutCells(channel, hexahedra->GetCells());
  if (auto* mesh = vtkUnstructuredGrid::SafeDownCast(data)) {
    PutCells(channel, mesh->GetCells());
    PutArray(channel, CellTypesOf(mesh));
    for (vtkDataArray* faces : FaceArraysOf(mesh))
      PutArray(channel, faces);
    PutArray(channel, nullptr);
  }
}

void TakeMesh(ByteChannel& channel, vtkUnstructuredGrid* mesh) {
  const auto cells = TakeCells(channel);
  const auto types = TakeNumbers(channel);
  std::vector<vtkSmartPointer<vtkDataArray>> faces;
  while (const auto more = TakeNumbers(channel))
    faces.push_back(more);
  auto* bytes = vtkUnsignedCharArray::SafeDownCast(types);
  if (cells && bytes && faces.empty())
    SetCellsWithoutFaces(mesh, bytes, cells);
  else if (cells && bytes)
    SetCellsAndFaces(mesh, bytes, cells, faces);
}

void TakeStructure(ByteChannel& channel, vtkDataSet* data) {
  TakeExtent<vtkImageData>(channel, data);
  TakeExtent<vtkRectilinearGrid>(channel, data);
  TakeExtent<vtkStructuredGrid>(channel, data);
  TakeExtent<vtkExplicitStructuredGrid>(channel, data);
  if (auto* image = vtkImageData::SafeDownCast(data)) {
    image->SetOrigin(Take<Point3>(channel).data());
    image->SetSpacing(Take<Point3>(channel).data());
    image->SetDirectionMatrix(Take<std::array<double, 9>>(channel).data());
  }
  if (auto* rectilinear = vtkRectilinearGrid::SafeDownCast(data)) {
    rectilinear->SetXCoordinates(TakeNumbers(channel));
    rectilinear->SetYCoordinates(TakeNumbers(channel));
    rectilinear->SetZCoordinates(TakeNumbers(channel));
  }
  if (auto* pointSet = vtkPointSet::SafeDownCast(data)) {
    vtkNew<vtkPoints> points;
    points->SetData(TakeNumbers(channel));
    pointSet->SetPoints(points);
  }
  if (auto* surface = vtkPolyData::SafeDownCast(data)) {
    surface->SetVerts(TakeCells(channel));
    surface->SetLines(TakeCells(channel));
    surface->SetPolys(TakeCells(channel));
    surface->SetStrips(TakeCells(channel));
  }
  if (auto* hexahedra = vtkExplicitStructuredGrid::SafeDownCast(data))
    hexahedra->SetCells(TakeCells(channel));
  if (auto* mesh = vtkUnstructuredGrid::SafeDownCast(data))
    TakeMesh(channel, mesh);
}

std::array<vtkFieldData*, 3> ArrayListsOf(vtkDataSet* data) {
  return {AttributesOf(data, false), AttributesOf(data, true), data->GetFieldData()};
}

using ActiveArrays = std::array<int, vtkDataSetAttributes::NUM_ATTRIBUTES>;

void PutDataSet(ByteChannel& channel, vtkDataSet* data) {
  Put(channel, data->GetDataObjectType());
  PutStructure(channel, data);
  for (vtkFieldData* arrays : ArrayListsOf(data)) {
    for (int k = 0; k < arrays->GetNumberOfArrays(); k++)
      PutArray(channel, arrays->GetAbstractArray(k));
    PutArray(channel, nullptr);
  }
  for (const bool onCells : {false, true}) {
    ActiveArrays active{};
    AttributesOf(data, onCells)->GetAttributeIndices(active.data());
    Put(channel, active);
  }
}

vtkSmartPointer<vtkDataSet> TakeDataSet(ByteChannel& channel) {
  auto data = vtk::TakeSmartPointer(
      vtkDataSet::SafeDownCast(vtkDataObjectTypes::NewDataObject(Take<int>(channel))));
  if (!data)
    throw std::runtime_error("A grid has arrived damaged from another process.");
  TakeStructure(channel, data);
  for (vtkFieldData* arrays : ArrayListsOf(data))
    while (const auto array = TakeArray(channel))
      arrays->AddArray(array);
  for (const bool onCells : {false, true}) {
    const auto active = Take<ActiveArrays>(channel);
    for (size_t kind = 0; kind < active.size(); kind++)
      if (active[kind] >= 0)
        AttributesOf(data, onCells)->SetActiveAttribute(active[kind], static_cast<int>(kind));
  }
  return data;
}

} // namespace

void PutDataSets(ByteChannel& channel, const DataSets& pieces) {
  Put(channel, pieces.size());
  for (const auto& piece : pieces)
    PutDataSet(channel, piece);
}

DataSets TakeDataSets(ByteChannel& channel) {
  DataSets pieces(Take<size_t>(channel));
  for (auto& piece : pieces)
    piece = TakeDataSet(channel);
  return pieces;
}

void BroadcastCollectively(DataSets& pieces, int source, const ProcessGroup& group) {
  SendCollectively(pieces, source, -1, group);
}

void SendCollectively(DataSets& pieces, int source, int target, const ProcessGroup& group) {
  Bytes bytes;
  if (group.Rank() == source)
    PutDataSets(bytes, pieces);
  group.CollectiveBroadcast(bytes.All, source, target);
  if (group.Rank() != source && (target < 0 || group.Rank() == target))
    pieces = TakeDataSets(bytes);
}

} // namespace inclusion
