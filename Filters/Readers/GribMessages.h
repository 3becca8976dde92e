// The messages of a GRIB file, through ecCodes. Failures throw Damaged.
#pragma once

#include "MemberFile.h"

#include <eccodes.h>

#include <algorithm>
#include <cmath>
#include <mutex>

namespace inclusion::grib {

inline std::mutex Library; // not every build of ecCodes is thread-safe

inline void Check(int status) {
  if (status != CODES_SUCCESS)
    throw Damaged("ecCodes: ", codes_get_error_message(status));
}

class Message {
public:
  explicit Message(codes_handle* handle) : Handle(handle, codes_handle_delete) {}
  explicit operator bool() const { return this->Handle != nullptr; }

  double Number(const char* key, double otherwise = 0) const {
    double value = 0;
    return codes_get_double(this->Handle.get(), key, &value) == CODES_SUCCESS ? value : otherwise;
  }

  std::string Word(const char* key) const {
    char text[256] = "";
    size_t length = sizeof text - 1;
    return codes_get_string(this->Handle.get(), key, text, &length) == CODES_SUCCESS ? text : "";
  }

  std::vector<double> Numbers(const char* key, size_t expected) const {
    size_t count = 0;
    Check(codes_get_size(this->Handle.get(), key, &count));
    if (count != expected)
      throw Damaged("a message has ", count, " ", key, " for ", expected, " points");
    std::vector<double> numbers(count);
    Check(codes_get_double_array(this->Handle.get(), key, numbers.data(), &count));
    return numbers;
  }

  std::vector<double> Values(size_t expected) const {
    constexpr double marker = 1e300; // the default, 9999, can be a real value
    Check(codes_set_double(this->Handle.get(), "missingValue", marker));
    std::vector<double> values = this->Numbers("values", expected);
    std::replace(values.begin(), values.end(), marker, static_cast<double>(NAN));
    return values;
  }

private:
  std::unique_ptr<codes_handle, int (*)(codes_handle*)> Handle;
};

class Messages {
public:
  explicit Messages(const std::string& path)
      : Exclusive(Library), File(fopen(path.c_str(), "rb"), fclose) {
    if (!this->File)
      throw Error(Remedy("Check the file's permissions."), "it cannot be opened.");
    codes_context_set_logging_proc(codes_context_get_default(),
                                   [](const codes_context*, int, const char*) {});
  }

  Message Next() {
    int status = 0;
    Message message(codes_handle_new_from_file(nullptr, this->File.get(), PRODUCT_GRIB, &status));
    Check(status);
    return message;
  }

  Message At(int64_t offset) {
    Message message =
        fseeko(this->File.get(), offset, SEEK_SET) == 0 ? this->Next() : Message(nullptr);
    if (!message)
      throw Damaged("it has changed since it was opened");
    return message;
  }

  // ecCodes passes over a message whose start is damaged; padding and bulletin headers are fine.
  void RequireNoMessageBetween(int64_t begin, int64_t end) {
    const off_t position = ftello(this->File.get());
    std::string gap(std::clamp<int64_t>(end - begin, 0, 1 << 12), '\0');
    (void)fseeko(this->File.get(), end - static_cast<int64_t>(gap.size()), SEEK_SET);
    gap.resize(fread(gap.data(), 1, gap.size(), this->File.get()));
    (void)fseeko(this->File.get(), position, SEEK_SET);
    if (gap.find("7777") != std::string::npos)
      throw Damaged("the message at byte ", begin, " is unreadable");
  }

  int64_t Position() { return ftello(this->File.get()); }

private:
  std::lock_guard<std::mutex> Exclusive;
  std::unique_ptr<FILE, int (*)(FILE*)> File;
};

} // namespace inclusion::grib
