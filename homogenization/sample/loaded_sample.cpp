#include "homogenization/sample/loaded_sample.hpp"

#include <filesystem>

#include "homogenization/image/image_source.hpp"
#include "homogenization/input/words.hpp"

namespace homogenization {

std::vector<std::string> files_of(const std::string& path, bool is_mesh) {
  return is_mesh ? std::vector{path} : files_of_image(path);
}

std::shared_ptr<const LoadedSample> load_sample(const Sample& sample) {
  thread_local Record last_key;
  thread_local std::shared_ptr<const LoadedSample> last;
  // The phases' labels sort an image's values; their conductivities do not matter yet.
  Sample geometry = sample;
  for (auto& phase : geometry.phases) phase.second.rows = {{0}};
  Record key = without(describe(geometry, 1), {"estimate_error", "bounds", "refine", "direction"});
  key.push_back({"on_all_ranks", sample.on_all_ranks});
  const std::vector<std::string> files = files_of(sample.path, sample.is_mesh);
  for (const std::string& file : files) {
    open_plain_file(file);  // So that a missing file gets its message.
    key.push_back(
        {std::to_string(std::filesystem::last_write_time(file).time_since_epoch().count()),
         static_cast<double>(std::filesystem::file_size(file))});
  }
  if (last && key == last_key) return last;
  last.reset();
  if (!sample.checksum.empty() && sample.checksum != files_checksum(files))
    throw file_error(sample.path, "it has changed: its checksum is not " + quote(sample.checksum));
  last =
      std::make_shared<const LoadedSample>(sample.is_mesh ? load_mesh(sample) : load_image(sample));
  last_key = key;
  return last;
}

}  // namespace homogenization
