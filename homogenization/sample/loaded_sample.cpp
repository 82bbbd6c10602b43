#include "homogenization/sample/loaded_sample.hpp"

#include <filesystem>
#include <tuple>

#include "homogenization/input/words.hpp"
#include "homogenization/sample/sample_file.hpp"

namespace homogenization {

std::shared_ptr<const LoadedSample> load_sample(const Sample& sample) {
  thread_local std::tuple<Record, bool, std::filesystem::file_time_type, std::uintmax_t> last_key;
  thread_local std::shared_ptr<const LoadedSample> last;
  open_plain_file(sample.path);  // So that a missing file gets its message.
  Sample geometry = sample;
  geometry.phases.clear();
  const std::tuple key(
      without(describe(geometry, 1), {"estimate_error", "bounds", "refine", "direction"}),
      sample.on_all_ranks, std::filesystem::last_write_time(sample.path),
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
