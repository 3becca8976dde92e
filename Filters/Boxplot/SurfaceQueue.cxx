#include "SurfaceQueue.h"

#include "Finish.h"
#include "Parallel.h"

namespace inclusion {

// Members are streamed to save memory, of which each thread would take a field's worth.
SurfaceQueue::SurfaceQueue(const Core& core, const Contourer& contourer,
                           const BoxplotSettings& settings, double level, bool draws)
    : Ranks(core.Input.Ranks()), Contours(contourer), Chosen(settings), Level(level), Draws(draws),
      Threads(contourer.IsThreadSafe() && !core.Input.IsStreamed() ? std::min(core.Threads(), 8)
                                                                   : 1),
      Capacity(static_cast<size_t>(this->Ranks.Max(this->Threads))) {}

void SurfaceQueue::Add(Surface& result, const Field& outer, const std::optional<Field>& inner) {
  this->Orders.push_back({&result, outer, inner, {}});
  if (this->Orders.size() == this->Capacity)
    this->Run();
}

void SurfaceQueue::ForEachOrder(const std::function<void(Order&)>& work) {
  this->Ranks.Together([&] {
    ForEachInParallel(static_cast<int64_t>(this->Orders.size()), this->Threads,
                      [&](int64_t k) { work(this->Orders[k]); });
  });
}

void SurfaceQueue::Run() {
  const Grid& grid = *this->Contours.Shared;
  this->ForEachOrder([&](Order& order) {
    *order.Result = this->Draws
                        ? this->Contours.Extract(order.Outer, order.Inner ? &*order.Inner : nullptr,
                                                 this->Level)
                        : Surface::New();
  });
  const Team gatherers = NeedsWholeSurface(grid, this->Chosen) ? grid.Owners : Team::Alone();
  for (Order& order : this->Orders)
    if (!order.Inner)
      order.Parts = gatherers.Gather(*order.Result);
  this->ForEachOrder([&](Order& order) {
    if (!order.Inner)
      *order.Result = Polish(order.Parts, grid, this->Chosen);
  });
  this->Orders.clear();
}

} // namespace inclusion
