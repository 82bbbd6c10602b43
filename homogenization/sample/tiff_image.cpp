#include <fmt/core.h>
#include <tiffio.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstring>
#include <memory>

#include "homogenization/sample/image_source.hpp"

namespace homogenization {
namespace {

thread_local std::string last_error;

void note_error(const char* /*module*/, const char* format, va_list arguments) {
  std::array<char, 300> text{};
  std::vsnprintf(text.data(), text.size(), format, arguments);
  last_error = text.data();
}

template <typename Number>
Number tag_of(TIFF* tiff, ttag_t tag) {
  Number value{};
  return TIFFGetFieldDefaulted(tiff, tag, &value) == 1 ? value : Number{};
}

class Stack {
 public:
  explicit Stack(const std::string& path) : path_(path), tiff_(nullptr, TIFFClose) {
    last_error.clear();
    TIFFSetErrorHandler(note_error);
    TIFFSetWarningHandler(nullptr);
    tiff_.reset(TIFFOpen(path.c_str(), "r"));
    check(tiff_ != nullptr);
    pages = TIFFNumberOfDirectories(tiff_.get());
    check(pages > 0);
    height = tag_of<std::uint32_t>(tiff_.get(), TIFFTAG_IMAGELENGTH);
    width = tag_of<std::uint32_t>(tiff_.get(), TIFFTAG_IMAGEWIDTH);
    // ImageJ says how many pages it meant; for a very large stack it lists only the first.
    const char* description = tag_of<const char*>(tiff_.get(), TIFFTAG_IMAGEDESCRIPTION);
    const char* images = description == nullptr ? nullptr : std::strstr(description, "\nimages=");
    if (images != nullptr && std::strtoll(images + 8, nullptr, 10) != pages) {
      throw file_error(
          path, "it has fewer pages than ImageJ's note in it says; save it as BigTIFF or .npy");
    }
  }

  /// The next page, row by row.
  void read_page(std::vector<std::int64_t>& labels) {
    TIFF* tiff = tiff_.get();
    if (pages_read_++ > 0) check(TIFFReadDirectory(tiff) == 1);
    check_page();
    const bool is_tiled = TIFFIsTiled(tiff) != 0;
    const std::int64_t across = is_tiled ? tag_of<std::uint32_t>(tiff, TIFFTAG_TILEWIDTH) : width;
    const std::int64_t down = is_tiled ? tag_of<std::uint32_t>(tiff, TIFFTAG_TILELENGTH) : 1;
    check(across > 0 && down > 0 && across <= std::max<std::int64_t>(width, 1 << 14) &&
          down <= 1 << 14);
    const tmsize_t row_bytes = is_tiled ? TIFFTileRowSize(tiff) : TIFFScanlineSize(tiff);
    std::vector<unsigned char> block(row_bytes * down);
    for (std::int64_t top = 0; top < height; top += down) {
      for (std::int64_t left = 0; left < width; left += across) {
        check((is_tiled ? TIFFReadTile(tiff, block.data(), left, top, 0, 0)
                        : TIFFReadScanline(tiff, block.data(), top, 0)) > 0);
        for (std::int64_t y = top; y < std::min(height, top + down); ++y) {
          decode(&block[(y - top) * row_bytes], std::min(across, width - left),
                 &labels[y * width + left]);
        }
      }
    }
  }

  std::int64_t pages = 0;
  std::int64_t height = 0;
  std::int64_t width = 0;

 private:
  void check(bool succeeded) const {
    if (!succeeded || !last_error.empty())
      throw file_error(path_, "it is truncated or damaged: " + last_error);
  }

  void check_page() {
    TIFF* tiff = tiff_.get();
    bits_ = tag_of<std::uint16_t>(tiff, TIFFTAG_BITSPERSAMPLE);
    const auto format = tag_of<std::uint16_t>(tiff, TIFFTAG_SAMPLEFORMAT);
    is_signed_ = format == SAMPLEFORMAT_INT;
    if (tag_of<std::uint32_t>(tiff, TIFFTAG_IMAGELENGTH) != height ||
        tag_of<std::uint32_t>(tiff, TIFFTAG_IMAGEWIDTH) != width) {
      throw file_error(path_, fmt::format("page {} has another size than the first", pages_read_));
    }
    if (tag_of<std::uint16_t>(tiff, TIFFTAG_SAMPLESPERPIXEL) != 1 ||
        format == SAMPLEFORMAT_IEEEFP || (bits_ != 1 && bits_ != 8 && bits_ != 16 && bits_ != 32)) {
      throw file_error(
          path_,
          fmt::format("it is not one channel of 1, 8, 16 or 32 bit integers; {}", not_segmented));
    }
  }

  void decode(const unsigned char* row, std::int64_t count, std::int64_t* labels) const {
    const auto copy = [&]<typename Number>(Number value) {
      for (std::int64_t x = 0; x < count; ++x) {
        std::memcpy(&value, row + x * sizeof value, sizeof value);
        labels[x] = +value;
      }
    };
    if (bits_ == 8) return is_signed_ ? copy(std::int8_t{}) : copy(std::uint8_t{});
    if (bits_ == 16) return is_signed_ ? copy(std::int16_t{}) : copy(std::uint16_t{});
    if (bits_ == 32) return is_signed_ ? copy(std::int32_t{}) : copy(std::uint32_t{});
    for (std::int64_t x = 0; x < count; ++x) labels[x] = row[x / 8] >> (7 - x % 8) & 1;
  }

  std::string path_;
  std::unique_ptr<TIFF, void (*)(TIFF*)> tiff_;
  std::int64_t pages_read_ = 0;
  int bits_ = 0;
  bool is_signed_ = false;
};

}  // namespace

ImageSource open_tiff(const std::string& path) {
  const auto stack = std::make_shared<Stack>(path);
  if (stack->pages > 1) {
    return {{stack->pages, stack->height, stack->width},
            false,
            [stack](std::int64_t /*slab*/, std::vector<std::int64_t>& labels) {
              stack->read_page(labels);
            }};
  }
  return {{stack->height, stack->width},
          false,
          [stack, page = std::vector<std::int64_t>()](std::int64_t row,
                                                      std::vector<std::int64_t>& labels) mutable {
            page.resize(stack->height * stack->width);
            if (row == 0) stack->read_page(page);
            std::copy_n(page.begin() + row * stack->width, stack->width, labels.begin());
          }};
}

}  // namespace homogenization
