// All that the filters and the reader ask of the operating system. Only System.cxx is POSIX.
#pragma once

#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace inclusion::os {

// ---- The machine

std::string HostName();

// Since 1970, of a date in UTC in a format of strptime.
std::optional<double> SecondsOf(const std::string& date, const char* format);

// ---- Files

struct FileFacts {
  std::pair<uint64_t, uint64_t> Identity; // the same for all links to the file
  int64_t Size, ChangeSeconds, ChangeNanoseconds;
};
std::optional<FileFacts> FactsOf(const std::string& path);

bool MayRead(const std::string& path); // errno says why not

// What a pattern with *, ?, [] and ~ matches.
std::vector<std::string> Matches(const std::string& pattern);

bool Seek(FILE* file, int64_t offset);
int64_t Tell(FILE* file);

// These two leave the position. Changes to a mapping stay private; it is null on failure.
bool ReadAt(FILE* file, int64_t offset, char* bytes, size_t count);
std::shared_ptr<char> MapPart(FILE* file, int64_t offset, size_t count);

// ---- Libraries

// That of the library or program that this is part of.
const std::filesystem::path& OwnFolder();

// Null on failure. A null module stands for all that are loaded.
void* OpenModule(const std::filesystem::path& path);
void* SymbolIn(void* module, const char* name);

// ---- Sockets

enum class Ready { ToReceive, ToSend, Closed };

// False if the time runs out, or on a signal. -1 waits without end.
bool Await(int socket, Ready state, int milliseconds);

// The bytes that passed without waiting, or nothing if the other end has gone.
std::optional<size_t> Send(int socket, const char* bytes, size_t count);
std::optional<size_t> Receive(int socket, char* bytes, size_t most);
void Close(int socket);

// ---- Processes

using ProcessId = int;
ProcessId ThisProcess();

// Starts a program that prints nothing, with a socket to it.
struct Child {
  ProcessId Process;
  int Socket;
};
std::optional<Child> Spawn(std::string program);

// For such a program: lets go of all else that it inherited. Nothing if it was started otherwise.
std::optional<int> SettleAsChild();

// Nothing while it runs. Else the signal with which it was ended from outside, or 0.
std::optional<int> EndOf(ProcessId child);
void Kill(ProcessId child);

// Both are 0 where the system does not tell.
double BusySeconds(ProcessId process);
double BytesRead(ProcessId process);

} // namespace inclusion::os
