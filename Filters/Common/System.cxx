#include "System.h"

#include "idepth_helpers.h"

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <ctime>
#include <fstream>

#include <dlfcn.h>
#include <fcntl.h>
#include <glob.h>
#include <poll.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

extern char** environ;

namespace inclusion::os {
namespace {

constexpr int ChildSocket = 3;

// Taken on loading, since the path may be relative.
const std::filesystem::path FolderAtLoading = [] {
  Dl_info library{};
  std::error_code ignored;
  return dladdr(&FolderAtLoading, &library)
             ? std::filesystem::canonical(library.dli_fname, ignored).parent_path()
             : "";
}();

std::optional<size_t> Passed(ssize_t result) {
  if (result > 0)
    return result;
  return result < 0 && (errno == EAGAIN || errno == EINTR) ? std::optional<size_t>(0)
                                                           : std::nullopt;
}

} // namespace

std::string HostName() {
  char host[256] = "";
  gethostname(host, sizeof host - 1);
  return host;
}

std::optional<double> SecondsOf(const std::string& date, const char* format) {
  std::tm parts{};
  if (!strptime(date.c_str(), format, &parts))
    return {};
  return static_cast<double>(timegm(&parts));
}

std::optional<FileFacts> FactsOf(const std::string& path) {
  struct stat facts {};
  if (stat(path.c_str(), &facts) != 0)
    return {};
  return FileFacts{
      {facts.st_dev, facts.st_ino}, facts.st_size, facts.st_ctim.tv_sec, facts.st_ctim.tv_nsec};
}

bool MayRead(const std::string& path) {
  return access(path.c_str(), R_OK) == 0;
}

std::vector<std::string> Matches(const std::string& pattern) {
  glob_t found{};
  glob(pattern.c_str(), GLOB_TILDE, nullptr, &found);
  std::vector<std::string> matches(found.gl_pathv, found.gl_pathv + found.gl_pathc);
  globfree(&found);
  return matches;
}

bool Seek(FILE* file, int64_t offset) {
  return fseeko(file, offset, SEEK_SET) == 0;
}

int64_t Tell(FILE* file) {
  return ftello(file);
}

bool ReadAt(FILE* file, int64_t offset, char* bytes, size_t count) {
  return pread(fileno(file), bytes, count, offset) == static_cast<ssize_t>(count);
}

std::shared_ptr<char> MapPart(FILE* file, int64_t offset, size_t count) {
  const int64_t lead = offset % sysconf(_SC_PAGESIZE);
  void* pages =
      mmap(nullptr, lead + count, PROT_READ | PROT_WRITE, MAP_PRIVATE, fileno(file), offset - lead);
  if (pages == MAP_FAILED)
    return nullptr;
  return {static_cast<char*>(pages) + lead, [=](char*) { munmap(pages, lead + count); }};
}

const std::filesystem::path& OwnFolder() {
  return FolderAtLoading;
}

void* OpenModule(const std::filesystem::path& path) {
  return dlopen(path.c_str(), RTLD_LAZY);
}

void* SymbolIn(void* module, const char* name) {
  return dlsym(module ? module : RTLD_DEFAULT, name);
}

bool Await(int socket, Ready state, int milliseconds) {
  const int events = state == Ready::ToReceive ? POLLIN : state == Ready::ToSend ? POLLOUT : 0;
  pollfd watched{socket, static_cast<short>(events), 0};
  return poll(&watched, 1, milliseconds) > 0;
}

std::optional<size_t> Send(int socket, const char* bytes, size_t count) {
  return Passed(send(socket, bytes, count, MSG_NOSIGNAL | MSG_DONTWAIT));
}

std::optional<size_t> Receive(int socket, char* bytes, size_t most) {
  return Passed(recv(socket, bytes, most, MSG_DONTWAIT));
}

void Close(int socket) {
  close(socket);
}

ProcessId ThisProcess() {
  return getpid();
}

std::optional<Child> Spawn(std::string program) {
  int ends[2];
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
    return {};
  const int room = 1 << 22; // so that the child can go on while its last result is taken
  setsockopt(ends[1], SOL_SOCKET, SO_SNDBUF, &room, sizeof room);
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_adddup2(&files, ends[1], ChildSocket);
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
    posix_spawn_file_actions_addopen(&files, stream, "/dev/null", O_RDWR, 0);
  char* const arguments[] = {program.data(), nullptr};
  pid_t process = -1;
  const int failure = posix_spawn(&process, program.c_str(), &files, nullptr, arguments, environ);
  posix_spawn_file_actions_destroy(&files);
  close(ends[1]);
  if (!failure) {
    idepth_unbind(process);
    return Child{process, ends[0]};
  }
  close(ends[0]);
  return {};
}

std::optional<int> SettleAsChild() {
  if (struct stat socket{}; fstat(ChildSocket, &socket) != 0 || !S_ISSOCK(socket.st_mode))
    return {};
  // ParaView's sockets and files must close when it closes them.
  for (int inherited = ChildSocket + 1; inherited < 4096; inherited++)
    close(inherited);
  const rlimit noCoreFile{0, 0};
  setrlimit(RLIMIT_CORE, &noCoreFile);
#ifdef __GLIBC__ // memory that is given back after each member must be cleared for the next
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 64 << 20);
#endif
  return ChildSocket;
}

std::optional<int> EndOf(ProcessId child) {
  int status = 0;
  if (waitpid(child, &status, WNOHANG) == 0)
    return {};
  for (const int signal : {SIGKILL, SIGTERM, SIGINT, SIGHUP, SIGXCPU})
    if (WIFSIGNALED(status) && WTERMSIG(status) == signal)
      return signal;
  return 0;
}

void Kill(ProcessId child) {
  kill(child, SIGKILL);
}

double BusySeconds(ProcessId process) {
  clockid_t clock{};
  timespec time{};
  if (clock_getcpuclockid(process, &clock) != 0 || clock_gettime(clock, &time) != 0)
    return 0;
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

double BytesRead(ProcessId process) {
  std::string key;
  double bytes = 0;
  std::ifstream("/proc/" + std::to_string(process) + "/io") >> key >> bytes;
  return bytes;
}

} // namespace inclusion::os
