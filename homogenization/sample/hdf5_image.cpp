#include <fmt/format.h>
#include <hdf5.h>

#include <algorithm>
#include <memory>

#include "homogenization/input/words.hpp"
#include "homogenization/sample/image_source.hpp"

namespace homogenization {
namespace {

/// Releases an HDF5 object of any kind with its last copy.
std::shared_ptr<const hid_t> owned(hid_t id) {
  return {new hid_t(id), [](const hid_t* held) {
            if (*held >= 0) H5Idec_ref(*held);
            delete held;
          }};
}

std::vector<std::string> datasets_in(hid_t file) {
  std::vector<std::string> names;
  const auto note = [](hid_t group, const char* name, const H5L_info_t* link,
                       void* list) -> herr_t {
    if (link->type == H5L_TYPE_HARD && *owned(H5Dopen2(group, name, H5P_DEFAULT)) >= 0) {
      static_cast<std::vector<std::string>*>(list)->emplace_back(name);
    }
    return 0;
  };
  H5Lvisit(file, H5_INDEX_NAME, H5_ITER_INC, note, &names);
  return names;
}

}  // namespace

ImageSource open_hdf5(const std::string& path, const std::string& dataset) {
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  const auto file = owned(H5Fopen(path.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT));
  if (*file < 0)
    throw file_error(path, "it is truncated or damaged, or another program is writing it");
  std::vector<std::string> names = datasets_in(*file);
  const std::string name = dataset.empty() && names.size() == 1 ? names[0] : dataset;

  // The cache must hold a layer of chunks, or each would be unpacked again for every slab.
  const auto access = owned(H5Pcreate(H5P_DATASET_ACCESS));
  H5Pset_chunk_cache(*access, 65521, std::size_t{256} << 20U, 1);
  const auto data = owned(H5Dopen2(*file, name.c_str(), *access));
  if (*data < 0) {
    names.resize(std::min<std::size_t>(names.size(), 20));
    std::ranges::transform(names, names.begin(),
                           [](const std::string& found) { return quote(found); });
    throw file_error(path,
                     fmt::format("--dataset{} must name one of its data sets: {}",
                                 name.empty() ? "" : " = " + quote(name), fmt::join(names, ", ")));
  }
  const H5T_class_t kind = H5Tget_class(*owned(H5Dget_type(*data)));
  if (kind != H5T_INTEGER && kind != H5T_ENUM)
    throw file_error(path, fmt::format("its values are not integers; {}", not_segmented));

  const auto space = owned(H5Dget_space(*data));
  std::vector<hsize_t> shape(std::max(0, H5Sget_simple_extent_ndims(*space)));
  H5Sget_simple_extent_dims(*space, shape.data(), nullptr);
  return {{shape.begin(), shape.end()},
          false,
          [path, file, data, space, shape](std::int64_t slab, std::vector<std::int64_t>& labels) {
            std::vector<hsize_t> start(shape.size());
            std::vector<hsize_t> count = shape;
            start[0] = slab;
            count[0] = 1;
            H5Sselect_hyperslab(*space, H5S_SELECT_SET, start.data(), nullptr, count.data(),
                                nullptr);
            const auto memory =
                owned(H5Screate_simple(static_cast<int>(count.size()), count.data(), nullptr));
            if (H5Dread(*data, H5T_NATIVE_INT64, *memory, *space, H5P_DEFAULT, labels.data()) < 0) {
              throw file_error(
                  path, "its data are damaged, or packed with a filter that is not installed");
            }
          }};
}

}  // namespace homogenization
