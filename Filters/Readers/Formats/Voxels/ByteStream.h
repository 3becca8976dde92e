// The bytes of a file's voxels, front to back, whatever their encoding.
#pragma once

#include <cstdint>
#include <fstream>
#include <memory>
#include <string>

namespace inclusion::reading {

// Throws Damaged if the data ends early or does not decode.
class ByteStream {
public:
  virtual ~ByteStream() = default;

  // Says that all of the next `count` bytes will be read, and no more.
  virtual void Expect(int64_t /*count*/) {}

  void Read(char* bytes, int64_t count);

  // The same into memory that is zero: blocks of zeros are left untouched, and so cost no memory.
  void ReadSparse(char* zeros, int64_t count);

  virtual void Skip(int64_t count);

  // Reads on to the end, where a checksum is, and returns how many bytes were left. Throws if those
  // are far more than any footer has.
  virtual int64_t Finish();

protected:
  // Beyond the voxels, FreeSurfer and others put notes and colour tables.
  static constexpr int64_t LargestFooter = 16 << 20;
  static constexpr int64_t BlockBytes = 1 << 17;

  // Up to `count` bytes, and none only at the end.
  virtual int64_t Produce(char* bytes, int64_t count) = 0;
};

using Stream = std::unique_ptr<ByteStream>;

// Throws if it cannot be opened.
std::ifstream FileAt(const std::string& path, int64_t offset);

Stream RawStream(std::ifstream file);

// Of zlib or gzip.
Stream InflatingStream(std::ifstream file);

bool IsGzip(const std::string& path);

// A whole file, by whether it is under gzip.
Stream PlainOrInflating(const std::string& path);

Stream HexStream(std::ifstream file);

// Numbers, as values of a VTK type.
Stream NumberStream(std::ifstream file, int type);

} // namespace inclusion::reading
