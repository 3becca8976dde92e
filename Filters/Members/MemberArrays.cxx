#include "MemberArrays.h"

#include "ArrayView.h"
#include "Error.h"
#include "FieldArrays.h"
#include "Locations.h"
#include "Parts.h"
#include "idepth_helpers.h"

#include <algorithm>
#include <optional>

namespace inclusion {
namespace {

using Names = std::vector<std::string>;

bool Contains(const Names& names, const std::string& name) {
  return std::find(names.begin(), names.end(), name) != names.end();
}

const char* Kind(bool onCells) {
  return onCells ? "cell" : "point";
}

// The arrays that can hold values: not VTK's bookkeeping, the cells' shape or the weights.
Names ValueArrays(vtkDataSet* grid, bool onCells, const MemberChoice& settings) {
  static const Names bookkeeping{"vtkGhostType", "vtkValidPointMask", "vtkOriginalPointIds",
                                 "vtkOriginalCellIds", MapWeightArray};
  vtkDataSetAttributes* attributes = AttributesOf(grid, onCells);
  Names names;
  for (int k = 0; k < attributes->GetNumberOfArrays(); k++) {
    vtkDataArray* array = attributes->GetArray(k);
    const std::string name = array && array->GetName() ? array->GetName() : "";
    if (array && array != ShapeArrayOf(grid, onCells) && !Contains(bookkeeping, name) &&
        (name.empty() || name != settings.WeightArray.Name))
      names.push_back(name);
  }
  return names;
}

std::string Inventory(vtkDataSet* grid, const MemberChoice& settings) {
  return Text("Its point arrays: ", Listed(ValueArrays(grid, false, settings)),
              ". Its cell arrays: ", Listed(ValueArrays(grid, true, settings)), ".");
}

ArrayChoice DefaultArray(const Member& member, const MemberChoice& settings) {
  vtkDataSet* grid = member.Pieces.front();
  const auto hasValues = [&](bool onCells) {
    vtkDataSetAttributes* arrays = AttributesOf(grid, onCells);
    return ValueArrays(grid, onCells, settings).size() >
           size_t{arrays->GetNormals() != nullptr} + size_t{arrays->GetTCoords() != nullptr};
  };
  if (grid->IsA("vtkPolyData") && !hasValues(false) && !hasValues(true))
    throw Error(Remedy(SurfaceToMask().Sentence, " Else load or compute an array."), "Member '",
                member.Name, "' is a surface, and has no point or cell array to rank.");
  for (const bool onCells : {false, true}) {
    vtkDataArray* active = AttributesOf(grid, onCells)->GetScalars();
    if (active && active->GetName() &&
        Contains(ValueArrays(grid, onCells, settings), active->GetName()))
      return {active->GetName(), onCells};
  }
  for (const bool onCells : {false, true})
    if (const Names names = ValueArrays(grid, onCells, settings); !names.empty())
      return {names.front(), onCells};
  throw Error(Remedy("Load or compute an array first."), "Member '", member.Name,
              "' has no point or cell array.");
}

// The scalar arrays, or else all: a velocity beside the members is not one of them.
Names ArrayMembers(const Member& whole, const MemberChoice& settings, bool& onCells) {
  vtkDataSet* grid = whole.Pieces.front();
  if (!settings.MemberArrays.empty()) {
    const std::string& first = settings.MemberArrays.front();
    if (!Contains(ValueArrays(grid, onCells, settings), first) &&
        Contains(ValueArrays(grid, !onCells, settings), first))
      onCells = !onCells;
    return settings.MemberArrays;
  }
  Names all = ValueArrays(grid, onCells, settings), scalars;
  for (const std::string& name : all) {
    vtkDataArray* array = AttributesOf(grid, onCells)->GetArray(name.c_str());
    if (array && array->GetNumberOfComponents() == 1)
      scalars.push_back(name);
  }
  if (all.size() < 2)
    throw Error(Remedy("For a file series set Members to Time Steps; for separate files use the "
                       "Ensemble Reader or Group Datasets."),
                "The input is one data set with fewer than two ", Kind(onCells),
                " arrays, so it is no ensemble.");
  return scalars.size() > 1 && settings.Component == 0 ? scalars : all;
}

// Members that hold one array each need not agree on its name, as long as one has the chosen name.
bool NamesMayDifferCollectively(const MemberList& list, const std::string& chosen,
                                const MemberChoice& settings, const ProcessGroup& group) {
  bool several = false, found = settings.Members == TimeStepsLayout;
  for (const Member& member : list.Members)
    for (const auto& piece : member.Pieces) {
      const Names names = ValueArrays(piece, list.OnCells, settings);
      several = several || names.size() != 1;
      found = found || Contains(names, chosen);
    }
  several = group.CollectiveAny(several);
  return group.CollectiveAny(found) && !several;
}

// ", in its block 'solid'"
std::string PlaceOf(const Member& member, vtkDataSet* piece) {
  for (const Part& part : member.Parts)
    if (!part.Path.empty() && std::count(part.Pieces.begin(), part.Pieces.end(), piece) > 0)
      return Text(" in its block '", part.Path, "'");
  return {};
}

void CheckArray(const Member& member, const MemberList& list, const MemberChoice& settings) {
  const bool onCells = list.OnCells;
  for (const auto& piece : member.Pieces) {
    vtkDataArray* array = AttributesOf(piece, onCells)->GetArray(member.Array.c_str());
    if (member.Array.empty())
      throw Error(Remedy("Give the array a name."), "The array of member '", member.Name,
                  "' has no name.");
    if (!array)
      throw Error(Remedy("Choose an array that every member has",
                         list.MayBeParts
                             ? "; or, if nested blocks are parts, set Members to Top Blocks."
                             : "."),
                  "Member '", member.Name, "' has no ", Kind(onCells), " array '", member.Array,
                  "'", PlaceOf(member, piece), ". ", Inventory(piece, settings));
    if (list.Component < Magnitude || list.Component >= array->GetNumberOfComponents())
      throw Error(Remedy("Set Component between 0 and ", array->GetNumberOfComponents() - 1,
                         ", or to -1 for the magnitude."),
                  "Array '", member.Array, "' of member '", member.Name, "' has no component ",
                  list.Component, ".");
    if (array->GetNumberOfTuples() != LocationCount(piece, onCells))
      throw Error(Remedy("Write the member again: its source is damaged."), "Array '", member.Array,
                  "' of member '", member.Name, "' has ", array->GetNumberOfTuples(),
                  " values for ", LocationCount(piece, onCells), " ", Kind(onCells), "s.");
  }
}

// As ParaView calls it; -1 is the magnitude. `own` is the array's name for it, or null.
std::string ComponentName(int component, int count, const char* own) {
  static const char* const axes[] = {"X", "Y", "Z"};
  static const char* const pairs[] = {"XX", "YY", "ZZ", "XY", "YZ", "XZ"};
  return component < 0 ? "Magnitude"
         : own && *own ? own
         : count <= 3  ? axes[component]
         : count == 6  ? pairs[component]
                       : std::to_string(component);
}

// ParaView's lists offer a vector U as U_Magnitude, U_X and so on.
std::optional<int> TakeComponentFromName(ArrayChoice& choice, const Member& member) {
  const auto arrayCalled = [&](const std::string& name) -> vtkDataArray* {
    for (const auto& piece : member.Pieces)
      if (vtkDataArray* array = AttributesOf(piece, choice.OnCells)->GetArray(name.c_str()))
        return array;
    return nullptr;
  };
  for (size_t at = 0; !arrayCalled(choice.Name) && at < choice.Name.size(); at++) {
    vtkDataArray* array = choice.Name[at] == '_' ? arrayCalled(choice.Name.substr(0, at)) : nullptr;
    const int count = array ? array->GetNumberOfComponents() : 0;
    for (int c = Magnitude; count > 1 && c < count; c++)
      if (const std::string suffix = choice.Name.substr(at + 1);
          suffix == Text(c) ||
          suffix == ComponentName(c, count, c < 0 ? nullptr : array->GetComponentName(c))) {
        choice.Name.resize(at);
        return c;
      }
  }
  return {};
}

bool StartsWithBackground(vtkDataArray* array) {
  std::vector<vtkSmartPointer<vtkDataArray>> owners;
  return idepth_starts_with_background(ComponentsOf(array, owners).data(),
                                       array->GetNumberOfComponents(), array->GetNumberOfTuples());
}

// Empty if there is no choice.
std::string DefaultComponentWarningCollectively(MemberList& list, const ProcessGroup& group) {
  const Member& first = list.Members.front();
  const int teller = group.CollectiveFirst(!first.Pieces.empty());
  std::string warning;
  bool background = false;
  if (teller == group.Rank())
    if (vtkDataArray* array =
            AttributesOf(first.Pieces[0], list.OnCells)->GetArray(first.Array.c_str());
        array->GetNumberOfComponents() > 1) {
      const int count = array->GetNumberOfComponents();
      background = StartsWithBackground(array);
      warning = background
                    ? Text("Set Component to the class to rank, such as 1. Of the ", count,
                           " channels of '", first.Array,
                           "', component 0 is ranked, and it looks like the background.")
                    : Text("Set Component to choose; -1 is the magnitude. Of the ", count,
                           " components of '", first.Array, "', component 0 (",
                           ComponentName(0, count, array->GetComponentName(0)), ") is ranked.");
    }
  list.StartsWithBackground = group.CollectiveAny(background);
  group.CollectiveBroadcast(warning, teller);
  return warning;
}

} // namespace

void ChooseArraysCollectively(MemberList& list, const MemberChoice& settings,
                              const ProcessGroup& group) {
  const bool choosesParts = settings.BlockNames.empty();
  if (choosesParts && settings.Scalars.Name.empty())
    KeepBestPartsCollectively(list.Members, group, DimensionOf);
  const int chooser = group.CollectiveFirst(!list.Members.front().Pieces.empty());
  if (chooser < 0) { // The core refuses the first member, so the others need no arrays.
    for (Member& member : list.Members)
      member.Pieces.clear();
    return;
  }
  Names chosen; // the names, then the kind, then the component if a name gave it
  if (group.Rank() == chooser) {
    const Member& first = list.Members.front();
    ArrayChoice choice =
        settings.Scalars.Name.empty() ? DefaultArray(first, settings) : settings.Scalars;
    const auto component = list.FromArrays ? std::nullopt : TakeComponentFromName(choice, first);
    chosen = list.FromArrays ? ArrayMembers(first, settings, choice.OnCells) : Names{choice.Name};
    chosen.insert(chosen.end(), {Kind(choice.OnCells), component ? Text(*component) : ""});
  }
  group.CollectiveBroadcast(chosen, chooser);
  const bool named = !chosen.back().empty();
  list.Component = named ? std::stoi(chosen.back()) : settings.Component;
  list.OnCells = chosen.end()[-2] == Kind(true);
  chosen.resize(chosen.size() - 2);
  if (choosesParts)
    KeepBestPartsCollectively(list.Members, group, [&](vtkDataSet* piece) {
      return 4 * AttributesOf(piece, list.OnCells)->HasArray(chosen.front().c_str()) +
             DimensionOf(piece);
    });

  bool absent = false;
  if (list.FromArrays) {
    const Member whole = list.Members.front();
    list.Members.clear();
    for (const std::string& name : chosen)
      list.Members.push_back({name, whole.Pieces, name});
  } else {
    for (Member& member : list.Members) {
      member.Array = chosen.front();
      absent = absent ||
               (!member.Pieces.empty() &&
                !AttributesOf(member.Pieces.front(), list.OnCells)->HasArray(member.Array.c_str()));
    }
  }
  if (group.CollectiveAny(absent) &&
      NamesMayDifferCollectively(list, chosen.front(), settings, group))
    for (Member& member : list.Members)
      if (!member.Pieces.empty())
        member.Array = ValueArrays(member.Pieces.front(), list.OnCells, settings).front();
  for (const Member& member : list.Members)
    CheckArray(member, list, settings);
  if (list.Component == 0)
    if (const std::string warning = DefaultComponentWarningCollectively(list, group);
        !warning.empty() && !named && !settings.ComponentIsGiven)
      list.Warnings.push_back(warning);
}

} // namespace inclusion
