// The worker program. It lists and loads files for the Ensemble Reader, which starts it, so that a
// library that crashes or hangs on a damaged file does not take ParaView with it.
#include "FormatTable.h"
#include "Protocol.h"

#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <thread>

using namespace inclusion;
using namespace inclusion::reading;

namespace {

// Long enough to serve an animation, or the next Apply.
constexpr int IdleMilliseconds = 30000;

void List(Channel& channel, const Task& task) {
  using Clock = std::chrono::steady_clock;
  const auto pulse = [&, last = Clock::now()]() mutable {
    if (Clock::now() - last < std::chrono::milliseconds(20))
      return;
    Put(channel, Reply::Pulse);
    channel.Flush();
    last = Clock::now();
  };
  const Contents contents = Formats().at(task.Format).List({task.Path, task.Keys, pulse});
  Put(channel, Reply::Result);
  Put(channel, contents);
}

// Lists up to the first pulse, by which the library has loaded its tables.
void WarmUp(const Task& task) {
  try {
    Formats().at(task.Format).List({task.Path, task.Keys, [] { throw QuietStop(); }});
  } catch (const Error&) { // the listing itself tells of it
  }
}

void Load(Channel& channel, const Task& task) {
  const auto loader = Formats().at(task.Format).Open(task.Path);
  for (const LoadRequest& request : task.Requests) {
    const auto data = loader->Load(request);
    Put(channel, Reply::Result);
    PutBlocks(channel, data);
    channel.Flush();
  }
}

void Fail(Channel& channel, const Error& error) {
  Put(channel, Reply::Failure);
  Put(channel, error.Advice.Sentence);
  Put(channel, error.Cause);
}

void Serve(Channel& channel, const Task& task) {
  try {
    switch (task.Is) {
    case Task::Greet:
      Put(channel, Reply::Result);
      Put(channel, BuildStamp());
      break;
    case Task::List:
      List(channel, task);
      break;
    case Task::WarmUp:
      WarmUp(task);
      break;
    case Task::Load:
      Load(channel, task);
      break;
    }
    Put(channel, Reply::Done);
  } catch (const std::bad_alloc&) {
    Put(channel, Reply::OutOfMemory);
  } catch (const Error& error) {
    Fail(channel, error);
  } catch (const std::exception& error) {
    Fail(channel, Damaged(error.what()));
  }
  channel.Flush();
}

// Even if a library never returns.
void EndWithTheReader(int socket) {
  while (!os::Await(socket, os::Ready::Closed, -1))
    ;
  std::_Exit(0);
}

} // namespace

int main() {
  const std::optional<int> socket = os::SettleAsChild();
  if (!socket) {
    (void)std::fputs("This program is started by InclusionDepth's Ensemble Reader.\n", stderr);
    return 2;
  }
  try {
    std::thread(EndWithTheReader, *socket).detach();
    Channel channel(*socket);
    while (channel.Await(IdleMilliseconds))
      Serve(channel, Take<Task>(channel));
  } catch (const std::exception&) {
    std::_Exit(1);
  }
  std::_Exit(0);
}
