// Plain values as bytes, for a program of the same build to read back. A struct takes part by
// listing its members in `Fields`.
#pragma once

#include <cstring>
#include <stdexcept>
#include <string>
#include <tuple>
#include <type_traits>
#include <vector>

namespace inclusion {

template <typename T>
constexpr bool IsSequence = std::is_same_v<T, std::string>;
template <typename T>
constexpr bool IsSequence<std::vector<T>> = true;

template <typename Sink, typename T>
void Put(Sink& sink, const T& value) {
  if constexpr (std::is_trivially_copyable_v<T>) {
    sink.Write(&value, sizeof value);
  } else if constexpr (IsSequence<T>) {
    Put(sink, value.size());
    if constexpr (std::is_trivially_copyable_v<typename T::value_type>)
      sink.Write(value.data(), value.size() * sizeof value[0]);
    else
      for (const auto& item : value)
        Put(sink, item);
  } else {
    std::apply([&](const auto&... field) { (Put(sink, field), ...); }, T::Fields(value));
  }
}

template <typename T, typename Source>
T Take(Source& source) {
  T value{};
  if constexpr (std::is_trivially_copyable_v<T>) {
    source.Read(&value, sizeof value);
  } else if constexpr (IsSequence<T>) {
    value.resize(Take<size_t>(source));
    if constexpr (std::is_trivially_copyable_v<typename T::value_type>)
      source.Read(value.data(), value.size() * sizeof value[0]);
    else
      for (auto& item : value)
        item = Take<typename T::value_type>(source);
  } else {
    std::apply(
        [&](auto&... field) { ((field = Take<std::decay_t<decltype(field)>>(source)), ...); },
        T::Fields(value));
  }
  return value;
}

// Where bytes go to and come from.
struct ByteChannel {
  virtual ~ByteChannel() = default;
  virtual void Write(const void* bytes, size_t count) = 0;
  virtual void Read(void* bytes, size_t count) = 0;
};

// One in memory.
struct Bytes final : ByteChannel {
  explicit Bytes(std::string all = {}) : All(std::move(all)) {}

  void Write(const void* bytes, size_t count) override {
    this->All.append(static_cast<const char*>(bytes), count);
  }
  void Read(void* bytes, size_t count) override {
    this->At += this->All.copy(static_cast<char*>(bytes), count, this->At);
  }

  std::string All;
  size_t At = 0;
};

template <typename T>
std::string Packed(const T& value) {
  Bytes bytes;
  Put(bytes, value);
  return std::move(bytes.All);
}

template <typename T>
T Unpacked(std::string packed) {
  Bytes bytes{std::move(packed)};
  return Take<T>(bytes);
}

} // namespace inclusion
