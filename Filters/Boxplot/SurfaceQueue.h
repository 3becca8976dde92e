// Makes the surfaces of a boxplot side by side, since VTK may give each just one thread.
#pragma once

#include "Contourer.h"
#include "Core.h"

#include <optional>

namespace inclusion {

// All methods are collective. A waiting surface holds on to its fields, so the queue runs as soon
// as each thread has one.
class SurfaceQueue {
public:
  // Without `draws`, this rank's surfaces stay empty.
  SurfaceQueue(const Core& core, const Contourer& contourer, const BoxplotSettings& settings,
               double level, bool draws);

  // `result` is set by the next Run. The fields are on points; see Contourer::Extract.
  void Add(Surface& result, const Field& outer, const std::optional<Field>& inner = {});
  void Run();

private:
  struct Order {
    Surface* Result;
    Field Outer;
    std::optional<Field> Inner;
    std::vector<vtkSmartPointer<vtkDataObject>> Parts;
  };

  void ForEachOrder(const std::function<void(Order&)>& work);

  const Team Ranks;
  const Contourer& Contours;
  const BoxplotSettings& Chosen;
  const double Level;
  const bool Draws;
  const int Threads;
  const size_t Capacity; // the same on all ranks
  std::vector<Order> Orders;
};

} // namespace inclusion
