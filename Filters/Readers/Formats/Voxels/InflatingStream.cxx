#include "ByteStream.h"
#include "Format.h"
#include "Memory.h"

#include <vtk_zlib.h>

#ifdef HAVE_LIBDEFLATE
#include <libdeflate.h>
#endif

#include <algorithm>
#include <cstring>

namespace inclusion::reading {
namespace {

class InflatedBytes : public ByteStream {
public:
  explicit InflatedBytes(std::ifstream file) : File(std::move(file)), Input(BlockBytes) {
    constexpr int zlibOrGzip = 15 + 32;
    if (inflateInit2(&this->Inflater, zlibOrGzip) != Z_OK)
      throw std::bad_alloc();
  }
  ~InflatedBytes() override { inflateEnd(&this->Inflater); }
  InflatedBytes(const InflatedBytes&) = delete;
  void operator=(const InflatedBytes&) = delete;

  void Expect(int64_t count) override;

private:
  int64_t Produce(char* bytes, int64_t count) override;
  bool HasNextMember();

  std::ifstream File;
  z_stream Inflater{};
  bool Ended = false;
  std::vector<unsigned char> Input;
  vtkSmartPointer<vtkDataArray> Whole; // if it was inflated at once
  int64_t WholeSize = 0, Taken = 0;
};

// libdeflate is several times faster than zlib, but cannot stream. What it fails on is left to
// zlib.
void InflatedBytes::Expect([[maybe_unused]] int64_t count) {
#ifdef HAVE_LIBDEFLATE
  constexpr int64_t largest = 1 << 30; // it takes the member's memory a second time
  const std::unique_ptr<libdeflate_decompressor, void (*)(libdeflate_decompressor*)> inflater(
      libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
  if (!inflater || count > largest)
    return;
  const std::streamoff start = this->File.tellg(),
                       length = this->File.seekg(0, std::ios::end).tellg() - start;
  std::vector<char> packed(std::clamp<int64_t>(length, 1, largest));
  this->File.seekg(start).read(packed.data(), static_cast<std::streamsize>(packed.size()));
  this->File.clear();
  this->File.seekg(start);
  const auto bytes = ZeroArray(VTK_CHAR, count + BlockBytes);
  const auto inflateAll =
      packed[0] == 0x1f ? libdeflate_gzip_decompress : libdeflate_zlib_decompress;
  size_t size = 0;
  if (inflateAll(inflater.get(), packed.data(), packed.size(), bytes->GetVoidPointer(0),
                 count + BlockBytes, &size) == LIBDEFLATE_SUCCESS &&
      static_cast<int64_t>(size) >= count) {
    this->Whole = bytes;
    this->WholeSize = static_cast<int64_t>(size);
  }
#endif
}

// Parallel compressors write several streams in a row.
bool InflatedBytes::HasNextMember() {
  return (this->Inflater.avail_in > 0 ? *this->Inflater.next_in : this->File.peek()) == 0x1f;
}

int64_t InflatedBytes::Produce(char* bytes, int64_t count) {
  if (this->Whole) {
    count = std::min(count, this->WholeSize - this->Taken);
    std::memcpy(bytes, this->Whole->GetVoidPointer(this->Taken), count);
    this->Taken += count;
    return count;
  }
  z_stream& z = this->Inflater;
  z.next_out = reinterpret_cast<Bytef*>(bytes);
  z.avail_out = static_cast<uInt>(count);
  while (z.avail_out == count && (!this->Ended || this->HasNextMember())) {
    if (this->Ended)
      inflateReset(&z);
    if (z.avail_in == 0) {
      this->File.read(reinterpret_cast<char*>(this->Input.data()), BlockBytes);
      z.next_in = this->Input.data();
      z.avail_in = static_cast<uInt>(this->File.gcount());
    }
    const int status = inflate(&z, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END)
      throw Damaged(status == Z_BUF_ERROR ? "its compressed data ends early"
                                          : "its compressed data is corrupt");
    this->Ended = status == Z_STREAM_END;
  }
  return count - z.avail_out;
}

} // namespace

Stream InflatingStream(std::ifstream file) {
  return std::make_unique<InflatedBytes>(std::move(file));
}

bool IsGzip(const std::string& path) {
  return FileHead(path, 2) == "\x1f\x8b";
}

Stream PlainOrInflating(const std::string& path) {
  return (IsGzip(path) ? InflatingStream : RawStream)(FileAt(path, 0));
}

} // namespace inclusion::reading
