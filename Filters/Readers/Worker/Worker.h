// A process that reads fragile formats: see main.cxx. It is spawned, never forked, which is safe
// beside threads and under MPI.
#pragma once

#include "Error.h"
#include "Protocol.h"

#include <memory>

namespace inclusion::reading {

// No fault of the file, so another try may succeed.
struct WorkerKilled : Error {
  explicit WorkerKilled(int signal)
      : Error(Remedy("Use Reload Files; if memory ran out, turn on MembersAsTimeSteps or read one "
                     "Level."),
              "the process that read it was ended from outside, by signal ", signal, ".") {}
};

class Worker {
public:
  // One that was given back, or a new one. Null if none can start. `check` may throw to abort.
  static std::unique_ptr<Worker> Hire(const std::function<void()>& check);

  // For the next Hire. Not after a failure, which may have left its libraries confused.
  static void GiveBack(std::unique_ptr<Worker> worker);

  // Ends the process at once.
  ~Worker();
  Worker(const Worker&) = delete;
  void operator=(const Worker&) = delete;

  // Calls `take` for each result, to read it from the channel. Throws the worker's errors, and an
  // Error if it dies or stands still. `stepBytes` is the most that one result holds.
  void Run(const Task& task, double stepBytes, const std::function<void(Channel&)>& take,
           const std::function<void()>& check);

private:
  explicit Worker(os::Child child);
  static std::unique_ptr<Worker> Spawn();
  bool Greets(const std::function<void()>& check);
  [[noreturn]] void ExplainDeath();

  Channel Link;
  os::ProcessId Process, Parent;
};

} // namespace inclusion::reading
