// NumPy's .npz: a ZIP archive of .npy files. Select chooses among them as "array".
#include "Npy.h"

#include <zip.h>

#include <cstring>

#include <algorithm>

namespace inclusion::reading {
namespace {

using Archive = std::shared_ptr<zip_t>;

Archive OpenArchive(const std::string& path) {
  zip_t* archive = zip_open(path.c_str(), ZIP_RDONLY, nullptr);
  if (!archive)
    throw Damaged("it is no complete ZIP archive");
  return {archive, zip_discard};
}

class ZipEntryBytes : public ByteStream {
public:
  ZipEntryBytes(Archive archive, int64_t entry)
      : Owner(std::move(archive)), File(zip_fopen_index(this->Owner.get(), entry, 0), zip_fclose) {
    if (!this->File)
      throw Error(Remedy("Save it again with numpy.savez or numpy.savez_compressed."),
                  "an array cannot be opened: ", zip_strerror(this->Owner.get()), ".");
  }

  int64_t Finish() override {
    if (char more = 0; this->Produce(&more, 1) > 0)
      throw Damaged("its data goes on beyond what its header claims");
    return 0;
  }

private:
  int64_t Produce(char* bytes, int64_t count) override {
    const int64_t read = zip_fread(this->File.get(), bytes, count);
    if (read < 0)
      throw Damaged("an array cannot be unpacked: ", zip_file_strerror(this->File.get()));
    return read;
  }

  Archive Owner;
  std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> File;
};

struct NpzArray {
  std::string Name;
  int64_t Entry;
  NpyHeader Header;

  // As nnU-Net calls its output.
  bool IsSoftmax() const { return this->Name == "probabilities" || this->Name == "softmax"; }

  std::pair<bool, double> Weight() const {
    double size = 1;
    for (const int64_t length : this->Header.Shape)
      size *= static_cast<double>(length);
    return {this->IsSoftmax(), size};
  }
};

std::vector<NpzArray> ArraysIn(const ListRequest& request) {
  const Archive archive = OpenArchive(request.Path);
  const int64_t count = zip_get_num_entries(archive.get(), 0);
  RequireMemberCount(static_cast<double>(count));
  std::vector<NpzArray> arrays;
  std::vector<std::string> flaws;
  for (int64_t entry = 0; entry < count; entry++) {
    request.Pulse();
    const char* file = zip_get_name(archive.get(), entry, 0);
    if (!file || EndingOf(file) != ".npy")
      continue;
    ZipEntryBytes bytes(archive, entry);
    const NpzArray array{std::string(file, std::strlen(file) - 4), entry, NpyHeader(bytes)};
    if (array.Header.Flaw().empty())
      arrays.push_back(array);
    else
      flaws.push_back(Text("'", array.Name, "' ", array.Header.Flaw()));
  }
  if (arrays.empty())
    throw Error(SaveNumbers, "of its arrays, ", flaws.empty() ? "there is none" : Listed(flaws),
                ".");
  return arrays;
}

} // namespace

// Unless Select chooses, a softmax is read; else the largest array, and all of its shape.
Contents ListNpz(const ListRequest& request) {
  const std::vector<NpzArray> arrays = ArraysIn(request);
  const NpzArray& best = *std::max_element(
      arrays.begin(), arrays.end(), [](auto& a, auto& b) { return a.Weight() < b.Weight(); });
  const bool asked = std::count(request.Keys.begin(), request.Keys.end(), "array") > 0;
  Contents contents;
  std::vector<std::string> leftOut;
  for (const NpzArray& array : arrays) {
    if (!asked && (array.Header.Shape != best.Header.Shape || array.Weight() != best.Weight())) {
      leftOut.push_back(array.Name);
      continue;
    }
    VolumeLayout layout;
    layout.Parts = {{request.Path, 0, array.Header.Length}};
    layout.Stored = Encoding::Own;
    layout.Entry = array.Entry;
    const std::string doubt = array.Header.Describe(
        request.Keys, array.IsSoftmax() ? Role::Channel : Role::Series, layout);
    contents.Caveat = &array == &best ? doubt : contents.Caveat;
    AddVolume(layout, contents);
    contents.Records.back().Coordinates.push_back(
        contents.Add({"array", Role::MemberPart, {NAN}, {array.Name}}));
  }
  if (!leftOut.empty())
    contents.Caveat += Text(contents.Caveat.empty() ? "" : " ", "Select array=NAME to choose. '",
                            best.Name, "' is read, and these are not: ", Listed(leftOut), ".");
  return contents;
}

std::unique_ptr<Loader> OpenNpz(const std::string&) {
  return NewVolumeLoader([](const VolumeLayout& layout, const DataPart& part) -> Stream {
    return std::make_unique<ZipEntryBytes>(OpenArchive(part.Path), layout.Entry);
  });
}

} // namespace inclusion::reading
