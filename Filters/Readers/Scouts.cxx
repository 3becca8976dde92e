#include "Scouts.h"

#include "MemberFile.h"

#include <cerrno>
#include <csignal>
#include <ctime>

#include <fcntl.h>
#include <poll.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

namespace inclusion {
namespace {

// Die quietly: no ParaView stack trace, no core file.
void Silence() {
  for (const int number : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGINT, SIGTERM, SIGPIPE})
    (void)signal(number, SIG_DFL);
  const rlimit none{0, 0};
  setrlimit(RLIMIT_CORE, &none);
  const int nowhere = open("/dev/null", O_WRONLY);
  dup2(nowhere, STDOUT_FILENO);
  dup2(nowhere, STDERR_FILENO);
  (void)std::atexit([] { _exit(1); }); // a library's exit() must not run ParaView's clean-up
}

// The real read must not meet known damage: HDF5 would keep the file open, and stay confused when
// it is mended. Other errors are left for the real read to report.
std::string DamageFound(const std::function<void(int64_t)>& task, int64_t index) {
  try {
    task(index);
  } catch (const Damaged& damage) {
    return damage.Cause.substr(0, damage.Cause.size() - 1); // Damaged adds the full stop
  } catch (...) {
    return {};
  }
  return {};
}

// Processor time, so that a slow file system is not taken for a hang.
double BusySeconds(pid_t process) {
  clockid_t clock{};
  timespec time{};
  if (clock_getcpuclockid(process, &clock) != 0 || clock_gettime(clock, &time) != 0)
    return 0;
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

} // namespace

Scouts::Scouts(int64_t count, int workers, const std::function<void(int64_t)>& task)
    : Children(std::min<int64_t>(workers, count)) {
  const auto stride = static_cast<int64_t>(this->Children.size());
  for (int64_t first = 0; first < stride; first++) {
    int ends[2];
    if (pipe(ends) != 0)
      continue;
    Child& child = this->Children[first];
    child.Pipe = ends[0];
    child.Process = fork();
    if (child.Process == 0) {
      close(ends[0]);
      Silence();
      for (int64_t index = first; index < count; index += stride) {
        const std::string damage = DamageFound(task, index);
        if (write(ends[1], damage.c_str(), damage.size() + 1) < 0)
          break;
      }
      _exit(0);
    }
    close(ends[1]);
  }
}

Scouts::~Scouts() {
  for (const Child& child : this->Children) {
    if (child.Pipe >= 0)
      close(child.Pipe);
    if (child.Process > 0) {
      kill(child.Process, SIGKILL);
      waitpid(child.Process, nullptr, 0);
    }
  }
}

void Scouts::Await(int64_t task, double bytes) {
  const auto stride = static_cast<int64_t>(this->Children.size());
  if (stride == 0 || this->Children[task % stride].Process < 0)
    return;
  Child& child = this->Children[task % stride];
  const std::lock_guard<std::mutex> guard(child.Lock);
  const double deadline = BusySeconds(child.Process) + 5 + bytes / 1e6;
  while (static_cast<int64_t>(child.Reports.size()) <= task / stride + 1) {
    pollfd pipe{child.Pipe, POLLIN, 0};
    if (poll(&pipe, 1, 200) <= 0) {
      if (BusySeconds(child.Process) > deadline)
        throw Damaged("reading it does not end");
      continue;
    }
    char letter = 0;
    const ssize_t received = read(child.Pipe, &letter, 1);
    if (received == 0 || (received < 0 && errno != EINTR))
      throw Damaged("it crashes the library that reads this format");
    if (received > 0 && letter == '\0')
      child.Reports.emplace_back();
    else if (received > 0)
      child.Reports.back() += letter;
  }
  if (!child.Reports[task / stride].empty())
    throw Damaged(child.Reports[task / stride]);
}

} // namespace inclusion
