// The messages of a GRIB file, through ecCodes. Failures throw Damaged. Not every build of ecCodes
// is thread-safe; as a fragile format it has one thread to itself.
#pragma once

#include "Format.h"
#include "System.h"

#include <eccodes.h>

#include <algorithm>
#include <cmath>
#include <string_view>

namespace inclusion::reading::grib {

inline void Check(int status) {
  if (status != CODES_SUCCESS)
    throw Damaged("ecCodes: ", codes_get_error_message(status));
}

inline uint64_t BigEndian(std::string_view bytes) {
  uint64_t number = 0;
  for (const unsigned char byte : bytes)
    number = number << 8 | byte;
  return number;
}

class Message {
public:
  explicit Message(codes_handle* handle, std::shared_ptr<void> bytes = {})
      : Mapping(std::move(bytes)), Handle(handle, codes_handle_delete) {}
  explicit operator bool() const { return this->Handle != nullptr; }

  double Number(const char* key, double otherwise = 0) const {
    double value = 0;
    return codes_get_double(this->Handle.get(), key, &value) == CODES_SUCCESS &&
                   std::isfinite(value)
               ? value
               : otherwise;
  }

  std::string Word(const char* key) const {
    char text[256] = "";
    size_t length = sizeof text - 1;
    return codes_get_string(this->Handle.get(), key, text, &length) == CODES_SUCCESS ? text : "";
  }

  std::vector<double> Numbers(const char* key, size_t expected) const {
    std::vector<double> numbers;
    this->Fill(key, expected, numbers);
    return numbers;
  }

  void Decode(double missing, size_t expected, std::vector<double>& values) const {
    Check(codes_set_double(this->Handle.get(), "missingValue", missing));
    this->Fill("values", expected, values);
  }

  // A copy. Versions of ecCodes differ in whether its positions follow rows that alternate.
  Message WithRowsInOneDirection() const {
    Message copy(codes_handle_clone(this->Handle.get()));
    if (!copy)
      throw std::bad_alloc();
    if (this->Number("alternativeRowScanning") != 0)
      Check(codes_set_long(copy.Handle.get(), "alternativeRowScanning", 0));
    return copy;
  }

  // Of its headers.
  size_t Fingerprint() const { return std::hash<std::string_view>()(this->Bytes().substr(0, 256)); }

  // Its headers without the member's number, which are the same for all members of a product.
  std::string Product() const {
    const bool first = this->Number("edition") == 1;
    const double end = first ? this->Number("offsetSection1") + this->Number("section1Length")
                             : this->Number("offsetSection5");
    std::string headers(
        this->Bytes().substr(0, end > 0 ? static_cast<size_t>(end) : std::string::npos));
    const size_t lengthAt = first ? 4 : 8;
    headers.replace(lengthAt, first ? 3 : 8, first ? 3 : 8, '\0');
    if (size_t at = 0;
        grib_get_offset(this->Handle.get(), "perturbationNumber", &at) == CODES_SUCCESS &&
        at < headers.size())
      headers[at] = 0;
    return headers;
  }

  // A message of GRIB 2 may repeat its sections for more fields: then a message for each, else
  // none. ecCodes can split them only by a switch for the whole process, and then cannot seek.
  std::vector<Message> SplitFields() const {
    constexpr size_t head = 16, tail = 4, bitmap = 6, data = 7;
    const std::string_view all = this->Bytes();
    std::array<std::string_view, data + 1> latest;
    std::vector<decltype(latest)> fields;
    std::string_view lastBitmap;
    for (size_t at = head, size = 0; all.size() > head && all[7] == 2 && at + tail < all.size();
         at += size) {
      size = BigEndian(all.substr(at, 4));
      const size_t number = static_cast<unsigned char>(all[at + 4]);
      if (size < 5 || at + size + tail > all.size() || number > data)
        throw Damaged("the sections of a message do not add up");
      latest[number] = all.substr(at, size);
      if (number == bitmap && size > 5 && all[at + 5] == 0)
        lastBitmap = latest[bitmap];
      if (number == bitmap && size > 5 && all[at + 5] == '\xfe') // as before
        latest[bitmap] = lastBitmap;
      if (number == data)
        fields.push_back(latest);
    }
    std::vector<Message> messages;
    for (size_t k = 0; fields.size() > 1 && k < fields.size(); k++) {
      std::string one(all.substr(0, head));
      for (const std::string_view section : fields[k])
        one += section;
      one += "7777";
      for (size_t byte = 0; byte < 8; byte++)
        one[head - 1 - byte] = static_cast<char>(one.size() >> 8 * byte);
      if (!messages.emplace_back(
              codes_handle_new_from_message_copy(nullptr, one.data(), one.size())))
        throw Damaged("a field of a message is unreadable");
    }
    return messages;
  }

private:
  std::string_view Bytes() const {
    const void* bytes = nullptr;
    size_t size = 0;
    Check(codes_get_message(this->Handle.get(), &bytes, &size));
    return {static_cast<const char*>(bytes), size};
  }

  void Fill(const char* key, size_t expected, std::vector<double>& numbers) const {
    size_t count = 0;
    Check(codes_get_size(this->Handle.get(), key, &count));
    if (count != expected)
      throw Damaged("a message has ", count, " ", key, " for ", expected, " points");
    numbers.resize(count);
    Check(codes_get_double_array(this->Handle.get(), key, numbers.data(), &count));
  }

  std::shared_ptr<void> Mapping; // of the file, if the handle reads that in place
  std::unique_ptr<codes_handle, int (*)(codes_handle*)> Handle;
};

class Messages {
public:
  explicit Messages(const std::string& path) : File(fopen(path.c_str(), "rb"), fclose) {
    if (!this->File)
      throw Error(Remedy("Check the file's permissions."), "it cannot be opened.");
    [[maybe_unused]] static const bool prepared = Prepare();
  }

  Message Next() {
    if (Message large = this->MapNext())
      return large;
    int status = 0;
    Message message(codes_handle_new_from_file(nullptr, this->File.get(), PRODUCT_GRIB, &status));
    Check(status);
    this->Start = message ? static_cast<int64_t>(message.Number("offset")) : this->Position();
    return message;
  }

  Message At(int64_t offset, size_t field, size_t fingerprint) {
    Message message = os::Seek(this->File.get(), offset) ? this->Next() : Message(nullptr);
    if (!message || message.Fingerprint() != fingerprint)
      throw Changed();
    std::vector<Message> fields = message.SplitFields();
    return std::move(fields.empty() ? message : fields.at(field));
  }

  // ecCodes passes over a message whose start is damaged; padding and bulletin headers are fine.
  void RequireNoMessageBetween(int64_t begin, int64_t end) {
    const int64_t position = this->Position();
    std::string gap(std::clamp<int64_t>(end - begin, 0, 1 << 12), '\0');
    os::Seek(this->File.get(), end - static_cast<int64_t>(gap.size()));
    gap.resize(fread(gap.data(), 1, gap.size(), this->File.get()));
    os::Seek(this->File.get(), position);
    if (gap.find("7777") != std::string::npos)
      throw Damaged("the message at byte ", begin, " is unreadable");
  }

  int64_t Position() { return os::Tell(this->File.get()); }

  int64_t Start = 0; // of the last message

private:
  // An archive carries ecCodes with its own tables.
  static bool Prepare() {
    codes_context* context = codes_context_get_default();
    codes_context_set_logging_proc(context, [](const codes_context*, int, const char*) {});
    static const std::string tables = os::OwnFolder() / "carried/definitions";
    if (std::error_code ignored;
        !std::getenv("ECCODES_DEFINITION_PATH") && std::filesystem::exists(tables, ignored))
      codes_context_set_definitions_path(context, tables.c_str());
    return true;
  }

  // ecCodes would read all of a message to tell its headers. Mapped, only they are fetched.
  // Whatever is unusual is left to ecCodes, as is the second way in which GRIB 1 gives a length.
  Message MapNext() {
    FILE* file = this->File.get();
    const int64_t start = this->Position();
    char head[16] = "", tail[4] = "";
    if (!os::ReadAt(file, start, head, sizeof head) || std::string_view(head, 4) != "GRIB")
      return Message(nullptr);
    const uint64_t length = head[7] == 2                            ? BigEndian({head + 8, 8})
                            : head[7] == 1 && (head[4] & 0x80) == 0 ? BigEndian({head + 4, 3})
                                                                    : 0;
    if (length < 1 << 16 || length > 1U << 31 ||
        !os::ReadAt(file, start + static_cast<int64_t>(length) - 4, tail, 4) ||
        std::string_view(tail, 4) != "7777")
      return Message(nullptr);
    const std::shared_ptr<char> mapping = os::MapPart(file, start, length);
    if (!mapping)
      return Message(nullptr);
    Message message(codes_handle_new_from_message(nullptr, mapping.get(), length), mapping);
    if (message && !os::Seek(file, start + static_cast<int64_t>(length)))
      return Message(nullptr);
    this->Start = start;
    return message;
  }

  std::unique_ptr<FILE, int (*)(FILE*)> File;
};

} // namespace inclusion::reading::grib
