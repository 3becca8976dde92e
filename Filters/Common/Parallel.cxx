#include "Parallel.h"

#include "Error.h"
#include "idepth_helpers.h"

#include <vtkAlgorithm.h>

#include <algorithm>
#include <atomic>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

namespace inclusion {

void ForEachInParallel(int64_t count, int threads, const std::function<void(int64_t)>& work,
                       vtkAlgorithm* reporter) {
  std::atomic<int64_t> next{0};
  std::mutex lock;
  std::exception_ptr failure;
  int64_t failedAt = count;
  const auto run = [&](bool reports) {
    int64_t percent = 0;
    for (int64_t index = next++; index < count; index = next++) {
      try {
        if (reports && 100 * index / count > percent) {
          percent = 100 * index / count;
          reporter->UpdateProgress(static_cast<double>(percent) / 100);
        }
        if (reports && reporter->GetAbortExecute())
          throw QuietStop();
        work(index);
      } catch (...) {
        const std::lock_guard<std::mutex> guard(lock);
        next = count;
        if (index < failedAt) {
          failedAt = index;
          failure = std::current_exception();
        }
      }
    }
  };
  std::vector<std::thread> helpers;
  for (int64_t k = 1; k < std::min<int64_t>(threads, count); k++) {
    try {
      helpers.emplace_back([&] {
        idepth_unbind(0);
        run(false);
      });
    } catch (const std::system_error&) { // at the limit of processes, fewer threads do the work
      break;
    }
  }
  run(reporter != nullptr);
  for (std::thread& helper : helpers)
    helper.join();
  if (failure)
    std::rethrow_exception(failure);
}

} // namespace inclusion
