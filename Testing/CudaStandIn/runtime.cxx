#include "cuda_runtime.h"

#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <deque>
#include <map>
#include <memory>
#include <set>

stand_in_controls stand_in = {1};

struct Queue {
  std::deque<std::function<void()>> Pending;
  int64_t Done = 0;

  int64_t End() const { return this->Done + static_cast<int64_t>(this->Pending.size()); }

  void RunUntil(int64_t position) {
    for (; this->Done < position; this->Done++) {
      this->Pending.front()();
      this->Pending.pop_front();
    }
  }
};

struct stand_in_stream {
  std::shared_ptr<Queue> Work = std::make_shared<Queue>();
};

struct stand_in_event {
  std::shared_ptr<Queue> Work;
  int64_t Position = 0;

  void Await() const {
    if (this->Work)
      this->Work->RunUntil(this->Position);
  }
};

namespace {

using Allocations = std::map<const char*, size_t>;
Allocations DeviceMemory, PinnedMemory;
std::set<cudaStream_t> Streams;
constexpr size_t DeviceSize = size_t{8} << 30;

void Require(bool condition, const char* misuse) {
  if (condition)
    return;
  (void)fprintf(stderr, "CUDA stand-in: %s\n", misuse);
  abort();
}

bool Holds(const Allocations& allocations, const void* start, size_t size) {
  auto after = allocations.upper_bound(static_cast<const char*>(start));
  return after != allocations.begin() &&
         (--after, static_cast<const char*>(start) + size <= after->first + after->second);
}

// Does the work, unless this is the call that is to fail.
cudaError_t Call(const std::function<void()>& work) {
  if (++stand_in.calls == stand_in.failing_call)
    return cudaErrorUnknown;
  work();
  return cudaSuccess;
}

// A release happens even if it reports a failure, which may stem from earlier work.
cudaError_t Release(const std::function<void()>& work) {
  work();
  return Call([] {});
}

void* Allocate(Allocations& allocations, size_t size) {
  void* memory = nullptr;
  Require(posix_memalign(&memory, 256, size) == 0, "the host is out of memory");
  std::memset(memory, 0xff, size); // NaN, if it is read before it is written
  allocations[static_cast<char*>(memory)] = size;
  stand_in.live_objects++;
  return memory;
}

// As in CUDA, freeing waits for the device.
size_t Free(Allocations& allocations, void* memory) {
  const auto found = allocations.find(static_cast<char*>(memory));
  if (found == allocations.end())
    return 0;
  for (cudaStream_t stream : Streams)
    stream->Work->RunUntil(stream->Work->End());
  const size_t size = found->second;
  allocations.erase(found);
  std::free(memory);
  stand_in.live_objects--;
  return size;
}

} // namespace

const char* cudaGetErrorString(cudaError_t) {
  return "injected failure";
}

cudaError_t cudaGetDeviceCount(int* count) {
  return stand_in.device_count == 0 ? cudaErrorInsufficientDriver
                                    : Call([&] { *count = stand_in.device_count; });
}

cudaError_t cudaDriverGetVersion(int* version) {
  *version = stand_in.device_count > 0 ? CUDART_VERSION : stand_in.driver;
  return cudaSuccess;
}

extern "C" double idepth_seconds() {
  static thread_local double now = 0;
  return now += stand_in.seconds_a_look;
}

cudaError_t cudaSetDevice(int device) {
  Require(device >= 0 && device < stand_in.device_count, "no such device");
  return Call([&] { stand_in.current_device = device; });
}

cudaError_t cudaMemGetInfo(size_t* free_bytes, size_t* total_bytes) {
  return Call([&] {
    *free_bytes = (*total_bytes = DeviceSize) - stand_in.device_bytes - stand_in.others_bytes;
  });
}

cudaError_t cudaMalloc(void** memory, size_t size) {
  if (size + stand_in.device_bytes + stand_in.others_bytes + stand_in.unseen_bytes > DeviceSize)
    return cudaErrorMemoryAllocation;
  return Call([&] {
    *memory = Allocate(DeviceMemory, size);
    stand_in.device_bytes += static_cast<int64_t>(size);
    stand_in.peak_device_bytes = std::max(stand_in.peak_device_bytes, stand_in.device_bytes);
  });
}

cudaError_t cudaFree(void* memory) {
  return Release(
      [&] { stand_in.device_bytes -= static_cast<int64_t>(Free(DeviceMemory, memory)); });
}

cudaError_t cudaMallocHost(void** memory, size_t size) {
  return Call([&] { *memory = Allocate(PinnedMemory, size); });
}

cudaError_t cudaFreeHost(void* memory) {
  return Release([&] { Free(PinnedMemory, memory); });
}

cudaError_t cudaStreamCreateWithFlags(cudaStream_t* stream, unsigned) {
  return Call([&] {
    Streams.insert(*stream = new stand_in_stream);
    stand_in.live_objects++;
  });
}

cudaError_t cudaStreamDestroy(cudaStream_t stream) {
  return Release([&] {
    stream->Work->RunUntil(stream->Work->End());
    Streams.erase(stream);
    delete stream;
    stand_in.live_objects--;
  });
}

cudaError_t cudaStreamSynchronize(cudaStream_t stream) {
  return Call([&] { stream->Work->RunUntil(stream->Work->End()); });
}

cudaError_t cudaStreamWaitEvent(cudaStream_t stream, cudaEvent_t event, unsigned) {
  return Call(
      [&] { stream->Work->Pending.emplace_back([recorded = *event] { recorded.Await(); }); });
}

cudaError_t cudaEventCreateWithFlags(cudaEvent_t* event, unsigned) {
  return Call([&] {
    *event = new stand_in_event;
    stand_in.live_objects++;
  });
}

cudaError_t cudaEventDestroy(cudaEvent_t event) {
  return Release([&] {
    delete event;
    stand_in.live_objects--;
  });
}

cudaError_t cudaEventRecord(cudaEvent_t event, cudaStream_t stream) {
  return Call([&] { *event = {stream->Work, stream->Work->End()}; });
}

cudaError_t cudaEventSynchronize(cudaEvent_t event) {
  return Call([&] { event->Await(); });
}

cudaError_t cudaMemcpyAsync(void* target, const void* source, size_t size, cudaMemcpyKind kind,
                            cudaStream_t stream) {
  const bool up = kind == cudaMemcpyHostToDevice;
  Require(Holds(DeviceMemory, up ? target : source, size), "a copy leaves device memory");
  Require(Holds(PinnedMemory, up ? source : target, size),
          "an asynchronous copy uses unpinned memory");
  return Call([&] {
    stand_in.uploaded_bytes += up ? static_cast<int64_t>(size) : 0;
    stream->Work->Pending.emplace_back([=] {
      std::memcpy(target, source, size);
      if (!up && stand_in.corrupts)
        std::memset(target, 0, size / 4);
    });
  });
}

cudaError_t cudaMemsetAsync(void* target, int value, size_t size, cudaStream_t stream) {
  Require(Holds(DeviceMemory, target, size), "a fill leaves device memory");
  return Call(
      [&] { stream->Work->Pending.emplace_back([=] { std::memset(target, value, size); }); });
}

cudaError_t QueueKernel(dim3 blocks, dim3 threads, cudaStream_t stream,
                        const std::function<void()>& kernel) {
  Require(blocks.x > 0 && blocks.x <= INT32_MAX && threads.x > 0 && threads.x <= 1024,
          "invalid launch size");
  stand_in.launches++;
  return Call([&] {
    stream->Work->Pending.emplace_back([=] {
      for (blockIdx.x = blocks.x; blockIdx.x-- > 0;) // backwards: nothing may rely on their order
        RunBlock(threads.x, kernel);
    });
  });
}
