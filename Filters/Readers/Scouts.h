// HDF5, ecCodes and VTK's readers can crash or hang on a damaged file, and would take ParaView with
// them. So each read is first tried in a child process, which runs ahead of the real reads.
#pragma once

#include <functional>
#include <mutex>
#include <string>
#include <vector>

#include <sys/types.h>

namespace inclusion {

class Scouts {
public:
  // Starts `workers` children that try task(0) to task(count - 1); with 0 workers, all tasks pass.
  // No other thread may be inside the libraries that the tasks use.
  Scouts(int64_t count, int workers, const std::function<void(int64_t)>& task);
  ~Scouts();
  Scouts(const Scouts&) = delete;
  void operator=(const Scouts&) = delete;

  // Returns once the task has ended, even with an error. Throws if it found damage, crashed, or
  // spun for longer than reading `bytes` could take.
  void Await(int64_t task, double bytes);

private:
  struct Child {
    pid_t Process = -1;
    int Pipe = -1;
    std::vector<std::string> Reports{""}; // the damage that each task found; the last is unfinished
    std::mutex Lock;
  };
  std::vector<Child> Children;
};

} // namespace inclusion
