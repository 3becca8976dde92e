// What the sources and filters share to fill their outputs: pieces, time and blocks.
#pragma once

#include "DataSets.h"
#include "Team.h"

#include <algorithm>

class vtkInformation;
class vtkMultiBlockDataSet;

namespace inclusion {

constexpr int64_t MostMembers = 1000000;

// The part of `count` things that the pipeline asks this rank for: [first, second).
std::pair<int64_t, int64_t> ShareOf(int64_t count, vtkInformation* output);

// This rank's slab of an extent, along the last axis that has cells. False if it gets none.
bool SlabOf(int extent[6], vtkInformation* output);

// No times make the output constant.
void DeclareTimes(const std::vector<double>& times, vtkInformation* output);

// The last step at or before the requested time.
size_t RequestedStep(vtkInformation* port);

// Has `make` fill the output. If that fails, reports it and leaves the output empty and marked.
void Produce(vtkAlgorithm* source, vtkMultiBlockDataSet* output, const std::function<void()>& make);

void AddBlock(vtkMultiBlockDataSet* blocks, const std::string& name, vtkDataObject* block);

// One block: with `whole` the only piece (or null), else a multipiece data set.
void AddPieces(vtkMultiBlockDataSet* blocks, const std::string& name, const DataSets& pieces,
               bool whole);

} // namespace inclusion
