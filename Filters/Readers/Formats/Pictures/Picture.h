// What PNG and TIFF have in common. VTK's readers turn a palette's indices into colours, and so
// lose the labels.
#pragma once

#include "Volume.h"

namespace inclusion::reading {

// Of a picture that is decoded a page at a time.
class PageBytes : public ByteStream {
public:
  void Skip(int64_t count) override;
  int64_t Finish() override { return 0; }

protected:
  PageBytes(int64_t pageBytes, int64_t pages) : PageSize(pageBytes), Pages(pages) {}

  // A byte or more for each sample. `page` is zeroed.
  virtual void Decode(int64_t number, uint8_t* page) = 0;

  // Where a palette starts with white or grey and has no colour, its indices mean nothing.
  static void ApplyIfGrey(const std::vector<uint32_t>& palette, uint8_t* bytes, int64_t count);

  const int64_t PageSize;

private:
  int64_t Produce(char* bytes, int64_t count) override;

  const int64_t Pages;
  int64_t Position = 0, Decoded = -1;
  vtkSmartPointer<vtkDataArray> Page;
};

struct Picture {
  int64_t Width = 1, Height = 1, Samples = 1;
  int Colours = 0; // 1 or 3; 0 if the samples are no colours
  bool InPlanes = false;
  std::vector<uint32_t> Palette;

  // Upright, with its rows from the top down.
  VolumeLayout Layout(const ListRequest& request, int type) const;
};

} // namespace inclusion::reading
