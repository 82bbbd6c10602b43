#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "homogenization/input/words.hpp"
#include "homogenization/sample/image_source.hpp"
#include "homogenization/sample/loaded_sample.hpp"

namespace homogenization {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t max_labels = 65536;

ImageSource open_image(const Sample& sample) {
  const std::string start = first_bytes(sample.path, 1024);
  const bool is_npy = start.starts_with("\x93NUMPY");
  const bool is_tiff = start.starts_with("II*\0"sv) || start.starts_with("MM\0*"sv) ||
                       start.starts_with("II+\0"sv) || start.starts_with("MM\0+"sv);
  const std::size_t hdf5_mark = start.find("\x89HDF\r\n");
  const bool is_hdf5 = hdf5_mark == 0 || hdf5_mark == 512;
  if (!sample.dataset.empty() && !is_hdf5)
    throw file_error(sample.path, "it is not HDF5, so --dataset does not belong");
  if (!sample.shape.empty() && (is_npy || is_tiff || is_hdf5))
    throw file_error(sample.path, "it has its own shape; --shape is for raw files");
  if (is_npy) return open_npy(sample.path);
  if (is_tiff) return open_tiff(sample.path);
  if (is_hdf5) return open_hdf5(sample.path, sample.dataset);
  if (sample.shape.empty()) {
    throw file_error(
        sample.path,
        "it is not a .npy, TIFF or HDF5 file; for raw voxels give --shape, slowest axis first");
  }
  return open_raw(sample.path, sample.shape);
}

/// The grid keeps the file's order, so that each rank reads one stretch of it. A 2D image has its
/// rows as planes, and z as the middle axis.
LoadedSample::Image lay_out(const Sample& sample, const ImageSource& source) {
  std::vector<std::int64_t> shape = source.shape;
  const std::size_t dimension = shape.size();
  if (dimension < 2 || dimension > 3 || std::ranges::min(shape) < 1) {
    throw file_error(sample.path,
                     fmt::format("its shape is ({}); it must have 2 or 3 axes, none empty",
                                 fmt::join(shape, ", ")));
  }
  std::string axes = sample.axes.empty() ? std::string("zyx").substr(3 - dimension) : sample.axes;
  if (axes.size() != dimension || (sample.voxel.size() > 1 && sample.voxel.size() != dimension)) {
    throw file_error(
        sample.path,
        fmt::format("it has {0} axes, so --axes and --voxel need {0} entries", dimension));
  }
  if (!source.is_fortran_order) {
    std::ranges::reverse(shape);
    std::ranges::reverse(axes);
  }
  if (dimension == 2) {
    shape.insert(shape.begin() + 1, 1);
    axes.insert(1, "z");
  }
  const double unit = sample.voxel.empty() ? 1 : std::ranges::max(sample.voxel);
  LoadedSample::Image image{
      {.boundary = boundary_of(sample), .is_plane = dimension == 2, .unit = unit}, {}};
  for (int a = 0; a < 3; ++a) {
    image.in_space[a] = axes[a] - 'x';
    image.grid.size[a] = shape[a];
    image.grid.spacing[a] =
        sample.voxel.empty() ? 1 : sample.voxel[image.in_space[a] % sample.voxel.size()] / unit;
  }
  // With more ranks than layers, each solves it alone.
  if (sample.on_all_ranks && fem::Communicator::world().size() <= shape[2])
    image.grid.communicator = fem::Communicator::world();
  return image;
}

}  // namespace

LoadedSample load_image(const Sample& sample) {
  const ImageSource source = open_image(sample);
  LoadedSample::Image image = lay_out(sample, source);
  fem::VoxelGrid& grid = image.grid;
  check_memory(16 * grid.own_voxels(), sample,
               fmt::format("its shape ({})", fmt::join(source.shape, ", ")));

  // Every rank counts all labels, so that all come to the same verdict; each keeps its own layers.
  struct Tally {
    std::uint16_t index;
    std::int64_t count = 0;
  };
  std::map<std::int64_t, Tally> tallies;
  std::vector<std::int64_t> labels(grid.size[0] * grid.size[1]);
  grid.phases.reserve(labels.size() * grid.own_layers());
  const std::int64_t first = grid.first_plane(grid.communicator.rank());
  for (std::int64_t slab = 0; slab < grid.size[2]; ++slab) {
    source.read(slab, labels);
    auto current = tallies.end();
    for (const std::int64_t label : labels) {
      if (current == tallies.end() || current->first != label) {
        current =
            tallies.try_emplace(label, Tally{static_cast<std::uint16_t>(tallies.size())}).first;
        if (tallies.size() > max_labels) {
          throw file_error(
              sample.path,
              fmt::format("it has over {} values, so it seems to be a grey-scale image; {}",
                          max_labels, not_segmented));
        }
      }
      ++current->second.count;
      if (slab >= first && slab < first + grid.own_layers())
        grid.phases.push_back(current->second.index);
    }
  }

  LoadedSample loaded{.dimension = static_cast<int>(source.shape.size())};
  std::vector<std::uint16_t> ranks(tallies.size());
  for (const auto& [label, tally] : tallies) {
    ranks[tally.index] = static_cast<std::uint16_t>(loaded.phases.size());
    loaded.phases.push_back(
        {{std::to_string(label)}, static_cast<double>(tally.count) / grid.voxel_count()});
  }
  for (std::uint16_t& phase : grid.phases) phase = ranks[phase];
  for (int axis = 0; axis < loaded.dimension; ++axis) {
    const auto own = std::ranges::find(image.in_space, axis) - image.in_space.begin();
    loaded.size.push_back({std::string(1, "xyz"[axis]), static_cast<int>(grid.size[own])});
  }
  loaded.geometry = std::move(image);
  return loaded;
}

}  // namespace homogenization
