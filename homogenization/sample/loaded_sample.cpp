#include "homogenization/sample/loaded_sample.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "homogenization/input/words.hpp"
#include "homogenization/sample/sample_file.hpp"

namespace homogenization {

std::shared_ptr<const LoadedSample> load_sample(const Sample& sample) {
  thread_local std::string last_key;
  thread_local std::shared_ptr<const LoadedSample> last;
  open_plain_file(sample.path);  // So that a missing file gets its message.
  const std::string key = fmt::format(
      "{}\n{}\n{}\n{} {} {} {} {} {} {} {}", sample.path, sample.dataset, sample.checksum,
      sample.axes, fmt::join(sample.shape, ","), fmt::join(sample.voxel, ","), sample.is_periodic,
      sample.on_all_ranks, sample.is_mesh,
      std::filesystem::last_write_time(sample.path).time_since_epoch().count(),
      std::filesystem::file_size(sample.path));
  if (last && key == last_key) return last;
  last.reset();
  if (!sample.checksum.empty() && sample.checksum != file_checksum(sample.path)) {
    throw file_error(sample.path, "it has changed: its checksum is not " + quote(sample.checksum));
  }
  last =
      std::make_shared<const LoadedSample>(sample.is_mesh ? load_mesh(sample) : load_image(sample));
  last_key = key;
  return last;
}

}  // namespace homogenization
