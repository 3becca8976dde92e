#include "ProcessGroup.h"

#include "Packing.h"
#include "System.h"
#include "idepth_helpers.h"

#include <vtkAlgorithm.h>
#include <vtkCommunicator.h>
#include <vtkMultiProcessController.h>

#include <algorithm>
#include <optional>

namespace inclusion {
namespace {

// In slices, since VTK has no reduction in place and MPI counts are ints. It allocates nothing,
// and so cannot fail on one rank alone.
template <typename T>
bool ReduceInPlace(vtkMultiProcessController* controller, T* values, int64_t count, int operation) {
  constexpr int64_t slice = 1 << 18;
  static T own[slice];
  for (int64_t begin = 0; controller && begin < count; begin += slice) {
    const int64_t length = std::min(slice, count - begin);
    std::copy_n(values + begin, length, own);
    if (!controller->AllReduce(own, values + begin, length, operation))
      return false;
  }
  return true;
}

// Nobody can be told of it any more, so it counts as known.
void RequireExchange(bool succeeded) {
  if (succeeded)
    return;
  Error error(Remedy("Check the cluster's network and MPI, and run the job again."),
              "An exchange between the MPI ranks has failed.");
  error.IsKnownToAll = true;
  throw Error(error);
}

std::optional<Error> FailureOf(const std::function<void()>& work) {
  try {
    work();
    return {};
  } catch (const Error& error) {
    return error;
  } catch (const std::bad_alloc&) {
    return Error(
        Remedy(
            "Use fewer or smaller members or more MPI ranks, or stream the members as time steps."),
        "There is not enough memory.");
  } catch (const std::exception& error) {
    return Error(Remedy("Check the input, and report this if it is sound."), error.what());
  }
}

double InDouble(uint64_t fingerprint) {
  return static_cast<double>(fingerprint >> 12);
}

} // namespace

ProcessGroup::ProcessGroup() : Controller(vtkMultiProcessController::GetGlobalController()) {
  if (this->Controller && this->Controller->GetNumberOfProcesses() < 2)
    this->Controller = nullptr;
}

ProcessGroup ProcessGroup::Alone() {
  ProcessGroup alone;
  alone.Controller = nullptr;
  return alone;
}

int ProcessGroup::Rank() const {
  return this->Controller ? this->Controller->GetLocalProcessId() : 0;
}

int ProcessGroup::Size() const {
  return this->Controller ? this->Controller->GetNumberOfProcesses() : 1;
}

// One number rides along, and comes back as the largest of all ranks.
double ProcessGroup::CallRoll(const Error* failure, double rider) const {
  double answers[2] = {failure ? 1.0 * (this->Size() - this->Rank()) : 0, rider};
  RequireExchange(this->ReduceWithoutRollCall(answers, 2, IDEPTH_MAX_FLOAT64));
  if (answers[0] == 0)
    return answers[1];
  const int teller = this->Size() - static_cast<int>(answers[0]);
  std::string told;
  if (failure && teller == this->Rank())
    told = Packed(std::vector{failure->Advice.Sentence, failure->Cause});
  auto size = static_cast<double>(told.size());
  RequireExchange(this->ReduceWithoutRollCall(&size, 1, IDEPTH_MAX_FLOAT64));
  told.resize(static_cast<size_t>(size));
  this->Pass(told, teller, -1);
  const auto parts = Unpacked<std::vector<std::string>>(told);
  Error error(Remedy(parts[0]), parts[1]);
  error.IsKnownToAll = this->Controller != nullptr;
  throw Error(error);
}

void ProcessGroup::CollectiveRun(const std::function<void()>& work) const {
  const std::optional<Error> failure = FailureOf(work);
  if (failure && failure->IsKnownToAll)
    throw Error(*failure);
  this->CallRoll(failure ? &*failure : nullptr, 0);
}

std::string ProcessGroup::CollectiveAttempt(vtkAlgorithm* filter,
                                            const std::function<void()>& work) const {
  const std::optional<Error> failure = FailureOf([&] { this->CollectiveRun(work); });
  if (!failure)
    return {};
  if (this->Rank() == 0 && !failure->Cause.empty())
    vtkErrorWithObjectMacro(filter, << failure->what());
  return failure->Cause.empty() ? "It was aborted, or its input has failed." : failure->what();
}

bool ProcessGroup::ReduceWithoutRollCall(void* values, int64_t count,
                                         idepth_reduction reduction) const {
  const int operation = reduction == IDEPTH_SUM_FLOAT64   ? vtkCommunicator::SUM_OP
                        : reduction == IDEPTH_MIN_FLOAT32 ? vtkCommunicator::MIN_OP
                                                          : vtkCommunicator::MAX_OP;
  if (reduction == IDEPTH_SUM_FLOAT64 || reduction == IDEPTH_MAX_FLOAT64)
    return ReduceInPlace(this->Controller, static_cast<double*>(values), count, operation);
  return ReduceInPlace(this->Controller, static_cast<float*>(values), count, operation);
}

void ProcessGroup::Reduce(std::vector<double>& values, idepth_reduction reduction) const {
  this->CollectiveRollCall();
  RequireExchange(
      this->ReduceWithoutRollCall(values.data(), static_cast<int64_t>(values.size()), reduction));
}

void ProcessGroup::CollectiveSum(std::vector<double>& values) const {
  this->Reduce(values, IDEPTH_SUM_FLOAT64);
}

void ProcessGroup::CollectiveMax(std::vector<double>& values) const {
  this->Reduce(values, IDEPTH_MAX_FLOAT64);
}

double ProcessGroup::CollectiveMax(double value) const {
  return this->CallRoll(nullptr, value);
}

bool ProcessGroup::CollectiveAgree(uint64_t fingerprint) const {
  const double own = InDouble(fingerprint);
  return !this->CollectiveAny(this->CollectiveMax(own) != own);
}

int ProcessGroup::CollectiveFirst(bool condition) const {
  const int first =
      -static_cast<int>(this->CollectiveMax(-(condition ? this->Rank() : this->Size())));
  return first < this->Size() ? first : -1;
}

// The receivers have made room. In parts, since MPI counts are ints.
void ProcessGroup::Pass(std::string& bytes, int source, int target) const {
  constexpr size_t partSize = 1 << 24;
  constexpr int tag = 73119;
  for (size_t begin = 0; this->Controller && begin < bytes.size(); begin += partSize) {
    char* part = bytes.data() + begin;
    const auto length = static_cast<vtkIdType>(std::min(partSize, bytes.size() - begin));
    if (target < 0)
      RequireExchange(this->Controller->Broadcast(part, length, source));
    else if (this->Rank() == source)
      RequireExchange(this->Controller->Send(part, length, target, tag));
    else if (this->Rank() == target)
      RequireExchange(this->Controller->Receive(part, length, source, tag));
  }
}

void ProcessGroup::CollectiveBroadcast(std::string& bytes, int source, int target) const {
  const double size =
      this->CollectiveMax(this->Rank() == source ? static_cast<double>(bytes.size()) : 0);
  if (target < 0 || this->Rank() == target)
    bytes.resize(static_cast<size_t>(size));
  this->CollectiveRollCall();
  if (source != target)
    this->Pass(bytes, source, target);
}

void ProcessGroup::CollectiveBroadcast(std::vector<std::string>& texts, int source) const {
  if (!this->Controller)
    return;
  std::string bytes = Packed(texts);
  this->CollectiveBroadcast(bytes, source);
  texts = Unpacked<std::vector<std::string>>(bytes);
}

ProcessGroup::NodeShare ProcessGroup::CollectiveNodeShare() const {
  if (!idepth_kernel_available(IDEPTH_KERNEL_BEST))
    throw Error(
        Remedy(
            "Unset the environment variable IDEPTH_KERNEL, or set it to portable, avx2 or avx512."),
        "It names no kernel that this processor can run.");
  const size_t own = 2 * static_cast<size_t>(this->Rank());
  std::vector<double> places(2 * static_cast<size_t>(this->Size())); // each rank's host and cores
  places[own] = InDouble(std::hash<std::string>()(os::HostName()));
  places[own + 1] = InDouble(idepth_cores_fingerprint());
  this->CollectiveSum(places);
  int sharers = 0, localRank = 0, localRanks = 0;
  for (size_t at = 0; at < places.size(); at += 2) {
    const bool isLocal = places[at] == places[own];
    sharers += isLocal && places[at + 1] == places[own + 1];
    localRank += isLocal && at < own;
    localRanks += isLocal;
  }
  return {idepth_shared_threads(sharers), localRank, localRanks};
}

} // namespace inclusion
