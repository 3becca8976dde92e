// One end of the socket between the reader and a worker.
#pragma once

#include "Packing.h"
#include "System.h"

#include <cstddef>
#include <functional>
#include <stdexcept>
#include <vector>

namespace inclusion::reading {

struct ChannelClosed : std::runtime_error {
  ChannelClosed() : std::runtime_error("the other process has gone") {}
};

class Channel final : public ByteChannel {
public:
  explicit Channel(int socket) : Socket(socket) {}
  ~Channel() override;
  Channel(const Channel&) = delete;
  void operator=(const Channel&) = delete;

  // Small writes wait for Flush. All three throw ChannelClosed.
  void Write(const void* bytes, size_t count) override;
  void Flush();
  void Read(void* bytes, size_t count) override;

  // Whether something comes within this time, or the other end closes.
  bool Await(int milliseconds) const;

  // Called many times a second while the other end keeps this one waiting. It may throw.
  std::function<void()> WhileWaiting;

  size_t Traffic = 0; // bytes, in both directions

private:
  void Send(const char* bytes, size_t count);
  size_t Receive(char* bytes, size_t most);
  size_t Count(std::optional<size_t> passed, os::Ready state);

  int Socket;
  std::vector<char> Outgoing, Incoming;
  size_t Taken = 0; // of Incoming
};

} // namespace inclusion::reading
