#include <png.h>

#include <csetjmp>
#include <cstdio>
#include <memory>

#include "homogenization/image/binary_array.hpp"

namespace homogenization {
namespace {

/// With the stored values: no gamma, no scaling, and a palette's indices.
struct PngFile {
  explicit PngFile(const std::string& path) : file(std::fopen(path.c_str(), "rb"), std::fclose) {
    const auto fail = [](png_structp own, png_const_charp message) {
      static_cast<PngFile*>(png_get_error_ptr(own))->complaint = message;
      png_longjmp(own, 1);
    };
    png = png_create_read_struct(PNG_LIBPNG_VER_STRING, this, fail,
                                 [](png_structp, png_const_charp) {});
    info = png_create_info_struct(png);
  }
  ~PngFile() { png_destroy_read_struct(&png, &info, nullptr); }
  PngFile(const PngFile&) = delete;
  PngFile& operator=(const PngFile&) = delete;

  [[nodiscard]] bool read() const {
    if (!file || info == nullptr) return false;
    if (setjmp(png_jmpbuf(png)) != 0) return false;
    png_init_io(png, file.get());
    png_set_user_limits(png, 65536, 65536);
    png_read_png(png, info, PNG_TRANSFORM_PACKING, nullptr);
    return true;
  }

  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file;
  png_structp png;
  png_infop info;
  std::string complaint;
};

}  // namespace

ImageSource open_png(const Sample& sample) {
  const auto image = std::make_shared<PngFile>(sample.path);
  if (!image->read())
    throw file_error(sample.path, "it is truncated or damaged: " + image->complaint);
  png_structp png = image->png;
  png_infop info = image->info;
  const std::int64_t width = png_get_image_width(png, info);
  const std::int64_t channels = png_get_channels(png, info);
  const NumberType type{'u', png_get_bit_depth(png, info) == 16 ? 2 : 1, true};
  ImageSource source{.shape = {png_get_image_height(png, info), width},
                     .read =
                         [image, type, count = width * channels,
                          row = png_get_rows(png, info)](std::vector<double>& values) mutable {
                           values.resize(count);
                           type.decode(reinterpret_cast<const char*>(*row++), values);
                         },
                     .channels = channels,
                     .has_alpha = (png_get_color_type(png, info) & PNG_COLOR_MASK_ALPHA) != 0};
  png_uint_32 across = 0;
  png_uint_32 down = 0;
  png_get_pHYs(png, info, &across, &down, nullptr);
  if (across != down) source.voxel = {1.0 / across, 1.0 / down};
  return source;
}

}  // namespace homogenization
