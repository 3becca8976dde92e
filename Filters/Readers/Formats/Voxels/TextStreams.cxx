// Voxels that are written as text.
#include "ByteStream.h"
#include "Format.h"

#include <vtkDataArray.h>

#include <algorithm>
#include <charconv>
#include <cstring>
#include <limits>

namespace inclusion::reading {
namespace {

class HexBytes : public ByteStream {
public:
  explicit HexBytes(std::ifstream file) : File(std::move(file)) {}

private:
  int64_t Produce(char* bytes, int64_t count) override {
    int64_t done = 0;
    for (char digits[2]; done < count && this->File >> digits[0] >> digits[1]; done++) {
      unsigned char byte = 0;
      if (std::from_chars(digits, digits + 2, byte, 16).ptr != digits + 2)
        throw Damaged("its data holds something that is no hexadecimal digit");
      bytes[done] = static_cast<char>(byte);
    }
    return done;
  }

  std::ifstream File;
};

template <typename T>
class NumberBytes : public ByteStream {
public:
  explicit NumberBytes(std::ifstream file) : File(std::move(file)) {
    this->Digits.imbue(std::locale::classic());
  }

  int64_t Finish() override { return 0; }

private:
  // A last number without a blank after it may have been cut, but editors do save files so.
  std::string NextWord() {
    std::string word;
    for (int letter = 0; (letter = this->File.rdbuf()->sbumpc()) != EOF && word.size() < 400;)
      if (letter > ' ' && letter != ',')
        word += static_cast<char>(letter);
      else if (!word.empty())
        break;
    return word;
  }

  double FloatIn(const std::string& word) {
    const std::string plain = Lowercase(word.substr(word[0] == '-' || word[0] == '+'));
    if (plain == "nan" || plain == "inf" || plain == "infinity")
      return plain == "nan" ? NAN : word[0] == '-' ? -HUGE_VAL : HUGE_VAL;
    this->Digits.clear();
    this->Digits.str(word);
    if (double number = 0; this->Digits >> number && this->Digits.eof())
      return number;
    throw Damaged("its data holds something that is not a number");
  }

  T ValueIn(const std::string& word) {
    if constexpr (std::is_integral_v<T>) {
      T whole = 0;
      const auto [end, failure] = std::from_chars(word.data(), word.data() + word.size(), whole);
      if (end == word.data() + word.size() && failure == std::errc())
        return whole;
    }
    const double number = this->FloatIn(word);
    if (std::is_integral_v<T> &&
        !(number >= static_cast<double>(std::numeric_limits<T>::lowest()) &&
          number < static_cast<double>(std::numeric_limits<T>::max()) + 1))
      throw Damaged("its data holds ", number, ", which does not fit its type");
    return static_cast<T>(number);
  }

  int64_t Produce(char* bytes, int64_t count) override {
    int64_t done = 0;
    for (std::string word; done + int64_t{sizeof(T)} <= count && !(word = this->NextWord()).empty();
         done += sizeof(T)) {
      const T value = this->ValueIn(word);
      std::memcpy(bytes + done, &value, sizeof value);
    }
    return done;
  }

  std::ifstream File;
  std::istringstream Digits;
};

} // namespace

Stream HexStream(std::ifstream file) {
  return std::make_unique<HexBytes>(std::move(file));
}

Stream NumberStream(std::ifstream file, int type) {
  switch (type) { vtkTemplateMacro(return std::make_unique<NumberBytes<VTK_TT>>(std::move(file))); }
  throw Damaged("its header gives no valid type");
}

} // namespace inclusion::reading
