#include "ByteStream.h"

#include "Format.h"

#include <algorithm>
#include <cstring>

namespace inclusion::reading {
namespace {

class RawBytes : public ByteStream {
public:
  explicit RawBytes(std::ifstream file) : File(std::move(file)) {}

  void Skip(int64_t count) override { this->File.seekg(count, std::ios::cur); }
  int64_t Finish() override { return 0; }

private:
  int64_t Produce(char* bytes, int64_t count) override {
    return this->File.read(bytes, count).gcount();
  }

  std::ifstream File;
};

} // namespace

void ByteStream::Read(char* bytes, int64_t count) {
  for (int64_t done = 0, more = 0; done < count; done += more)
    if (more = this->Produce(bytes + done, std::min(BlockBytes, count - done)); more == 0)
      throw Damaged("its data ends early");
}

void ByteStream::ReadSparse(char* zeros, int64_t count) {
  constexpr int64_t page = 1 << 12;
  static const char blank[page] = {};
  std::vector<char> block(std::min(BlockBytes, count));
  for (int64_t done = 0; done < count; done += BlockBytes) {
    const int64_t length = std::min(BlockBytes, count - done);
    this->Read(block.data(), length);
    for (int64_t at = 0; at < length; at += page)
      if (const size_t size = std::min(page, length - at);
          std::memcmp(&block[at], blank, size) != 0)
        std::memcpy(zeros + done + at, &block[at], size);
  }
}

void ByteStream::Skip(int64_t count) {
  std::vector<char> discarded(std::min(BlockBytes, count));
  for (; count > 0; count -= BlockBytes)
    this->Read(discarded.data(), std::min(BlockBytes, count));
}

int64_t ByteStream::Finish() {
  char discarded[1 << 12];
  int64_t left = 0;
  while (const int64_t more = this->Produce(discarded, sizeof discarded))
    if ((left += more) > LargestFooter)
      throw Damaged("its data goes on far beyond what its header claims");
  return left;
}

std::ifstream FileAt(const std::string& path, int64_t offset) {
  std::ifstream file(path, std::ios::binary);
  if (!file.seekg(offset))
    throw Error(Remedy("Check that the data file exists and may be read."), "its data file '", path,
                "' cannot be opened.");
  return file;
}

Stream RawStream(std::ifstream file) {
  return std::make_unique<RawBytes>(std::move(file));
}

} // namespace inclusion::reading
