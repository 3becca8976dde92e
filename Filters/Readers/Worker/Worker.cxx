#include "Worker.h"

#include "Format.h"
#include "Watchdog.h"

#include <filesystem>
#include <mutex>
#include <thread>

namespace inclusion::reading {
namespace {

struct IdleWorkers {
  std::mutex Lock;
  std::vector<std::unique_ptr<Worker>> All;
} Idle;

std::string WorkerProgram() {
  const char* given = std::getenv("IDEPTH_READ_WORKER");
  return given ? given : os::OwnFolder() / WORKER_PROGRAM;
}

// Not for ever: a process cannot die while it waits for a file system.
std::optional<int> AwaitEnd(os::ProcessId process, int milliseconds) {
  std::optional<int> end;
  while (!(end = os::EndOf(process)) && milliseconds-- > 0)
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  return end;
}

} // namespace

Worker::Worker(os::Child child)
    : Link(child.Socket), Process(child.Process), Parent(os::ThisProcess()) {}

Worker::~Worker() {
  // It may be the parent's, after a fork; or have been waited for by the host, and its id reused.
  if (this->Process < 0 || this->Parent != os::ThisProcess() || os::EndOf(this->Process))
    return;
  os::Kill(this->Process);
  AwaitEnd(this->Process, 500);
}

std::unique_ptr<Worker> Worker::Spawn() {
  const auto child = os::Spawn(WorkerProgram());
  return std::unique_ptr<Worker>(child ? new Worker(*child) : nullptr);
}

bool Worker::Greets(const std::function<void()>& check) {
  std::string stamp;
  try {
    this->Run(
        {}, 0, [&](Channel& channel) { stamp = Take<std::string>(channel); }, check);
  } catch (const QuietStop&) {
    throw;
  } catch (const std::exception&) {
    return false;
  }
  return stamp == BuildStamp();
}

std::unique_ptr<Worker> Worker::Hire(const std::function<void()>& check) {
  for (;;) {
    std::unique_lock<std::mutex> guard(Idle.Lock);
    if (Idle.All.empty())
      break;
    auto worker = std::move(Idle.All.back());
    Idle.All.pop_back();
    guard.unlock();
    if (worker->Parent == os::ThisProcess() &&
        worker->Greets(check)) // it leaves when it is idle for long
      return worker;
  }
  auto worker = Spawn();
  return worker && worker->Greets(check) ? std::move(worker) : nullptr;
}

void Worker::GiveBack(std::unique_ptr<Worker> worker) {
  const std::lock_guard<std::mutex> guard(Idle.Lock);
  Idle.All.push_back(std::move(worker));
}

void Worker::Run(const Task& task, double stepBytes, const std::function<void(Channel&)>& take,
                 const std::function<void()>& check) {
  Watchdog watchdog(this->Process, task.Path, stepBytes);
  Channel& channel = this->Link;
  channel.WhileWaiting = [&] {
    check();
    watchdog.Check(channel.Traffic);
  };
  try {
    Put(channel, task);
    channel.Flush();
    for (Reply reply{}; (reply = Take<Reply>(channel)) != Reply::Done; check()) {
      if (reply == Reply::Result) {
        take(channel);
      } else if (reply == Reply::Failure) {
        const Remedy remedy(Take<std::string>(channel));
        throw Error(remedy, Take<std::string>(channel));
      } else if (reply != Reply::Pulse) {
        throw std::bad_alloc();
      }
    }
  } catch (const ChannelClosed&) {
    this->ExplainDeath();
  }
}

void Worker::ExplainDeath() {
  const auto end = this->Process >= 0 ? AwaitEnd(this->Process, 1000) : std::nullopt;
  if (end)
    this->Process = -1;
  if (const int signal = end.value_or(0))
    throw WorkerKilled(signal);
  throw Damaged("it crashes the library that reads this format");
}

} // namespace inclusion::reading
