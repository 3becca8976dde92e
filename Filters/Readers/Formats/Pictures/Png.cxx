// PNG, through libpng.
#include "Picture.h"

#include <vtk_png.h>

namespace inclusion::reading {
namespace {

class PngFile {
public:
  explicit PngFile(const std::string& path) : File(FileAt(path, 0)) {
    this->Png = png_create_read_struct(PNG_LIBPNG_VER_STRING, this, Fail,
                                       [](png_structp, png_const_charp) {});
    this->Info = png_create_info_struct(this->Png);
    if (!this->Info)
      throw std::bad_alloc();
    png_set_read_fn(this->Png, this, Fetch);
  }
  ~PngFile() { png_destroy_read_struct(&this->Png, &this->Info, nullptr); }
  PngFile(const PngFile&) = delete;
  void operator=(const PngFile&) = delete;

  Picture ReadHeader();
  void ReadRows(uint8_t* page, int64_t size);
  int Type() const {
    return png_get_bit_depth(this->Png, this->Info) == 16 ? VTK_UNSIGNED_SHORT : VTK_UNSIGNED_CHAR;
  }

private:
  // libpng leaves by a long jump, so the work must hold nothing with a destructor.
  template <typename Work>
  void Guarded(Work work) {
    if (setjmp(png_jmpbuf(this->Png)) != 0) // NOLINT(cert-err52-cpp)
      throw Damaged(this->Complaint);
    work();
  }

  static void Fail(png_structp png, png_const_charp text) {
    static_cast<PngFile*>(png_get_error_ptr(png))->Complaint = text;
    png_longjmp(png, 1);
  }

  static void Fetch(png_structp png, png_bytep bytes, size_t count) {
    if (!static_cast<PngFile*>(png_get_io_ptr(png))
             ->File.read(reinterpret_cast<char*>(bytes), static_cast<std::streamsize>(count)))
      png_error(png, "its data ends early");
  }

  std::ifstream File;
  png_structp Png = nullptr;
  png_infop Info = nullptr;
  std::string Complaint;
};

Picture PngFile::ReadHeader() {
  this->Guarded([this] {
    png_read_info(this->Png, this->Info);
    png_set_packing(this->Png);
    png_set_interlace_handling(this->Png);
  });
  Picture picture{png_get_image_width(this->Png, this->Info),
                  png_get_image_height(this->Png, this->Info),
                  png_get_channels(this->Png, this->Info)};
  picture.Colours = picture.Samples < 3 ? 1 : 3;
  png_colorp colours = nullptr;
  int count = 0;
  if (png_get_color_type(this->Png, this->Info) == PNG_COLOR_TYPE_PALETTE)
    png_get_PLTE(this->Png, this->Info, &colours, &count);
  for (int k = 0; k < count; k++)
    picture.Palette.push_back(colours[k].red << 16 | colours[k].green << 8 | colours[k].blue);
  return picture;
}

void PngFile::ReadRows(uint8_t* page, int64_t size) {
  this->Guarded([this] { png_read_update_info(this->Png, this->Info); });
  const size_t rowBytes = png_get_rowbytes(this->Png, this->Info);
  std::vector<png_bytep> rows(png_get_image_height(this->Png, this->Info));
  if (static_cast<int64_t>(rowBytes * rows.size()) != size)
    throw Changed();
  for (size_t y = 0; y < rows.size(); y++)
    rows[y] = page + y * rowBytes;
  this->Guarded([&] {
    png_read_image(this->Png, rows.data());
    png_read_end(this->Png, nullptr);
  });
}

class PngBytes : public PageBytes {
public:
  PngBytes(const VolumeLayout& layout, const DataPart& part)
      : PageBytes(static_cast<int64_t>(layout.StoredBytes()), 1), File(part.Path) {}

private:
  void Decode(int64_t, uint8_t* page) override {
    const Picture picture = this->File.ReadHeader();
    this->File.ReadRows(page, this->PageSize);
    ApplyIfGrey(picture.Palette, page, this->PageSize);
  }

  PngFile File;
};

} // namespace

Contents ListPng(const ListRequest& request) {
  PngFile file(request.Path);
  const Picture picture = file.ReadHeader();
  VolumeLayout layout = picture.Layout(request, file.Type());
  layout.Swap = !BigEndianMachine;
  Contents contents = ListVolume(layout);
  if (FileHead(request.Path, 41).find("acTL") == 37)
    contents.Caveat = "Save the frames as a TIFF stack to read them all. Of an animated PNG, only "
                      "the first is read.";
  return contents;
}

std::unique_ptr<Loader> OpenPng(const std::string&) {
  return NewVolumeLoader([](const VolumeLayout& layout, const DataPart& part) -> Stream {
    return std::make_unique<PngBytes>(layout, part);
  });
}

} // namespace inclusion::reading
