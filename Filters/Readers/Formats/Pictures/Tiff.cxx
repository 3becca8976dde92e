// TIFF, through libtiff.
#include "CoreStatus.h"
#include "Memory.h"
#include "Picture.h"
#include "TiffStacks.h"
#include "idepth_voxels.h"

#include <vtk_tiff.h>

#include <cstring>
#include <map>

namespace inclusion::reading {
namespace {

class TiffFile {
public:
  // Not mapped: a file that shrinks would end the process.
  explicit TiffFile(const std::string& path) : File(TIFFOpen(path.c_str(), "rm"), TIFFClose) {
    if (!this->File)
      throw Damaged("it has no complete TIFF header");
    if (this->IsThumbnail() && !this->NextPage())
      throw Damaged("it holds only a thumbnail");
  }

  template <typename T>
  T Tag(uint32_t tag, T otherwise = {}) const {
    TIFFGetFieldDefaulted(this->File.get(), tag, &otherwise);
    return otherwise;
  }

  bool NextPage() {
    do {
      if (TIFFLastDirectory(this->File.get()))
        return false;
      if (!TIFFReadDirectory(this->File.get()))
        throw Damaged("its list of pages ends early");
    } while (this->IsThumbnail());
    return true;
  }

  int Bits() const { return this->Tag<uint16_t>(TIFFTAG_BITSPERSAMPLE); }
  int Type() const;
  Picture Describe() const;
  double PageSize() const;
  void ReadPage(uint8_t* page) const;

private:
  bool IsThumbnail() const {
    return this->Tag<uint32_t>(TIFFTAG_SUBFILETYPE) & (FILETYPE_REDUCEDIMAGE | FILETYPE_MASK);
  }

  std::unique_ptr<TIFF, void (*)(TIFF*)> File;
};

int TiffFile::Type() const {
  static const std::map<std::pair<int, int>, int> types{
      {{SAMPLEFORMAT_UINT, 1}, VTK_UNSIGNED_CHAR},
      {{SAMPLEFORMAT_UINT, 2}, VTK_UNSIGNED_CHAR},
      {{SAMPLEFORMAT_UINT, 4}, VTK_UNSIGNED_CHAR},
      {{SAMPLEFORMAT_UINT, 8}, VTK_UNSIGNED_CHAR},
      {{SAMPLEFORMAT_UINT, 16}, VTK_UNSIGNED_SHORT},
      {{SAMPLEFORMAT_UINT, 32}, VTK_UNSIGNED_INT},
      {{SAMPLEFORMAT_UINT, 64}, VTK_UNSIGNED_LONG_LONG},
      {{SAMPLEFORMAT_INT, 8}, VTK_SIGNED_CHAR},
      {{SAMPLEFORMAT_INT, 16}, VTK_SHORT},
      {{SAMPLEFORMAT_INT, 32}, VTK_INT},
      {{SAMPLEFORMAT_INT, 64}, VTK_LONG_LONG},
      {{SAMPLEFORMAT_IEEEFP, 16}, VTK_UNSIGNED_SHORT},
      {{SAMPLEFORMAT_IEEEFP, 32}, VTK_FLOAT},
      {{SAMPLEFORMAT_IEEEFP, 64}, VTK_DOUBLE}};
  const auto found = types.find({this->Tag<uint16_t>(TIFFTAG_SAMPLEFORMAT), this->Bits()});
  if (found == types.end())
    throw Error(Remedy("Save it with real numbers of 8, 16 or 32 bits."), "its samples of ",
                this->Bits(), " bits are of a type that the reader does not know.");
  return found->second;
}

// The values are those stored, also where 0 is shown as white: ImageJ and tifffile save masks so.
Picture TiffFile::Describe() const {
  TIFF* file = this->File.get();
  const int compression = this->Tag<uint16_t>(TIFFTAG_COMPRESSION),
            photometric = this->Tag<uint16_t>(TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK),
            orientation = this->Tag<uint16_t>(TIFFTAG_ORIENTATION);
  const bool isJpeg = compression == COMPRESSION_JPEG && photometric == PHOTOMETRIC_YCBCR;
  if (isJpeg)
    TIFFSetField(file, TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB);
  const Remedy plain("Save it as a plain grey TIFF, or as PNG.");
  if (!TIFFIsCODECConfigured(compression))
    throw Error(plain, "libtiff does not know its compression, number ", compression, ".");
  if (photometric > PHOTOMETRIC_MASK && !isJpeg)
    throw Error(plain, "it is neither grey, RGB nor with a palette.");
  if (orientation != ORIENTATION_TOPLEFT && orientation != ORIENTATION_BOTLEFT)
    throw Error(plain, "it is stored turned or mirrored.");
  if (this->Tag<uint32_t>(TIFFTAG_IMAGEDEPTH, 1) > 1)
    throw Error(plain, "it has a volume in one page.");
  Picture picture{this->Tag<uint32_t>(TIFFTAG_IMAGEWIDTH), this->Tag<uint32_t>(TIFFTAG_IMAGELENGTH),
                  this->Tag<uint16_t>(TIFFTAG_SAMPLESPERPIXEL)};
  uint16_t extraCount = 0, *extras = nullptr, *red = nullptr, *green = nullptr, *blue = nullptr;
  TIFFGetField(file, TIFFTAG_EXTRASAMPLES, &extraCount, &extras);
  const bool hasAlpha = extraCount == 1 && extras[0] != EXTRASAMPLE_UNSPECIFIED;
  picture.Colours =
      (photometric == PHOTOMETRIC_RGB || isJpeg) && picture.Samples >= 3 ? 3 : hasAlpha;
  picture.InPlanes = this->Tag<uint16_t>(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE;
  if (photometric == PHOTOMETRIC_PALETTE && this->Bits() <= 8 && picture.Samples == 1 &&
      TIFFGetField(file, TIFFTAG_COLORMAP, &red, &green, &blue))
    for (int k = 0; k < 1 << this->Bits(); k++)
      picture.Palette.push_back(red[k] >> 8 << 16 | green[k] >> 8 << 8 | blue[k] >> 8);
  return picture;
}

double TiffFile::PageSize() const {
  const Picture picture = this->Describe();
  return static_cast<double>(picture.Width) *
         static_cast<double>(picture.Height * picture.Samples) * std::max(1, this->Bits() / 8);
}

// A strip is a tile as wide as the page.
void TiffFile::ReadPage(uint8_t* page) const {
  TIFF* file = this->File.get();
  const Picture picture = this->Describe();
  const bool tiled = TIFFIsTiled(file),
             upwards = this->Tag<uint16_t>(TIFFTAG_ORIENTATION) == ORIENTATION_BOTLEFT;
  const int64_t width = tiled ? this->Tag<uint32_t>(TIFFTAG_TILEWIDTH) : picture.Width,
                height = this->Tag<uint32_t>(tiled ? TIFFTAG_TILELENGTH : TIFFTAG_ROWSPERSTRIP),
                planes = picture.InPlanes ? picture.Samples : 1, samples = picture.Samples / planes,
                bits = this->Bits(), pixelBytes = samples * std::max<int64_t>(1, bits / 8),
                rowBytes = (width * samples * bits + 7) / 8,
                size = tiled ? TIFFTileSize(file) : TIFFStripSize(file);
  if (width < 1 || height < 1 || size < 1)
    throw Damaged("its tiles or strips have no valid size");
  RequireMemory(static_cast<double>(size), "its header claims, for one tile,", "Check the header.");
  const auto buffer = ZeroArray(VTK_UNSIGNED_CHAR, size);
  auto* tile = static_cast<uint8_t*>(buffer->GetVoidPointer(0));
  uint32_t number = 0;
  for (int64_t plane = 0; plane < planes; plane++)
    for (int64_t top = 0; top < picture.Height; top += height)
      for (int64_t left = 0; left < picture.Width; left += width) {
        const int64_t rows = std::min(height, picture.Height - top),
                      columns = std::min(width, picture.Width - left);
        if ((tiled ? TIFFReadEncodedTile : TIFFReadEncodedStrip)(file, number++, tile, size) <
            rows * rowBytes)
          throw Damaged("its data ends early or is corrupt");
        for (int64_t row = 0; row < rows; row++) {
          const int64_t y = upwards ? picture.Height - 1 - top - row : top + row;
          uint8_t* to = page + ((plane * picture.Height + y) * picture.Width + left) * pixelBytes;
          if (bits < 8)
            Require(idepth_spread_bits(tile + row * rowBytes, static_cast<int>(bits),
                                       columns * samples, to));
          else
            std::memcpy(to, tile + row * rowBytes, columns * pixelBytes);
        }
      }
}

class TiffBytes : public PageBytes {
public:
  TiffBytes(const VolumeLayout& layout, const DataPart& part)
      : PageBytes(static_cast<int64_t>(layout.StoredBytes()) / layout.Entry, layout.Entry),
        File(part.Path) {}

private:
  void Decode(int64_t number, uint8_t* page) override {
    for (; this->Current < number; this->Current++)
      if (!this->File.NextPage())
        throw Changed();
    if (this->File.PageSize() != static_cast<double>(this->PageSize))
      throw Changed();
    this->File.ReadPage(page);
    ApplyIfGrey(this->File.Describe().Palette, page, this->PageSize);
  }

  TiffFile File;
  int64_t Current = 0;
};

} // namespace

Contents ListTiff(const ListRequest& request) {
  TiffFile file(request.Path);
  const Picture first = file.Describe();
  VolumeLayout layout = first.Layout(request, file.Type());
  layout.Halves =
      file.Bits() == 16 && file.Tag<uint16_t>(TIFFTAG_SAMPLEFORMAT) == SAMPLEFORMAT_IEEEFP;
  const std::string description = file.Tag<const char*>(TIFFTAG_IMAGEDESCRIPTION, "");
  const std::array<double, 2> resolution{file.Tag<float>(TIFFTAG_XRESOLUTION),
                                         file.Tag<float>(TIFFTAG_YRESOLUTION)};
  const auto kind = [](const Picture& p) {
    return std::tie(p.Width, p.Height, p.Samples, p.InPlanes);
  };
  for (layout.Entry = 1; file.NextPage(); layout.Entry++) { // it counts the pages
    request.Pulse();
    RequireMemberCount(static_cast<double>(layout.Entry));
    if (const Picture page = file.Describe();
        kind(page) != kind(first) || file.Type() != layout.Type)
      throw Error(Remedy("Save only pages of one size and type in a file."), "its page ",
                  layout.Entry, " differs in size or type from the first.");
  }
  DescribePages(description, layout.Entry, resolution, layout);
  return ListVolume(layout);
}

std::unique_ptr<Loader> OpenTiff(const std::string&) {
  return NewVolumeLoader([](const VolumeLayout& layout, const DataPart& part) -> Stream {
    return std::make_unique<TiffBytes>(layout, part);
  });
}

} // namespace inclusion::reading
