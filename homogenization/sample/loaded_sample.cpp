#include "homogenization/sample/loaded_sample.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <Eigen/Eigenvalues>
#include <boost/crc.hpp>
#include <cerrno>
#include <filesystem>
#include <fstream>
#include <set>

#include "homogenization/input/number.hpp"
#include "homogenization/input/words.hpp"
#include "homogenization/sample/image_source.hpp"

namespace homogenization {
namespace {

constexpr double max_contrast = 1e9;

/// "01" is the label 1, and a boolean image's labels may be called false and true.
bool names_label(const std::string& given, const std::string& label) {
  const std::string word = lower_case(given);
  const auto number =
      word == "true" || word == "false" ? (word == "true" ? 1 : 0) : parse_number(given);
  return given == label || (number && std::abs(*number) < 1e15 && number == parse_number(label));
}

Eigen::Matrix3d tensor_of(const Sample::Conductivity& given, int dimension) {
  const auto size = static_cast<int>(given.rows.size());
  if (size == 1) return given.rows[0][0] * Eigen::Matrix3d::Identity();
  if (size != dimension)
    throw InputError(fmt::format("{}: the cell has {} dimensions, so a tensor needs {} rows",
                                 given.origin, dimension, dimension));
  // In 2D the third axis carries nothing; any value among the principal ones leaves the contrast
  // alone.
  Eigen::Matrix3d k = given.rows[0][0] * Eigen::Matrix3d::Identity();
  for (int i = 0; i < size * size; ++i) k(i / size, i % size) = given.rows[i / size][i % size];
  return k;
}

InputError missing_phases(const Sample& sample, const LoadedSample& loaded,
                          const std::vector<std::string>& lacking) {
  if (!sample.is_mesh && lacking.size() > 32) {
    return file_error(
        sample.path,
        fmt::format(
            "{} of its {} values have no conductivity, so it seems to be a grey-scale image; {}",
            lacking.size(), loaded.phases.size(), not_segmented));
  }
  std::vector<std::string> found;
  for (const auto& phase : loaded.phases)
    found.push_back(on_one_line(fmt::format("{}", fmt::join(phase.labels, " = "))));
  return file_error(
      sample.path,
      on_one_line(fmt::format(
          "no conductivity for {}; give --phase LABEL=K for each. The labels found are: {}",
          fmt::join(lacking, ", "), fmt::join(found, ", "))));
}

void check_contrast(const fem::Conductivities& phases) {
  double least = HUGE_VAL;
  double most = 0;
  for (const Eigen::Matrix3d& k : phases) {
    if (k.trace() == 0) continue;
    const Eigen::Vector3d principal = k.selfadjointView<Eigen::Lower>().eigenvalues();
    least = std::min(least, principal[0]);
    most = std::max(most, principal[2]);
  }
  if (most > max_contrast * least || least < 1e-100) {
    throw InputError(fmt::format(
        "--phase: the conductivities range from {:.3g} to {:.3g}; the limit is a ratio of {:.0e}, "
        "from 1e-100 up (for an insulator give 0)",
        least, most, max_contrast));
  }
}

}  // namespace

std::string first_bytes(const std::string& path, std::size_t count) {
  std::ifstream file(path, std::ios::binary);
  if (!file) throw file_error(path, std::generic_category().message(errno));
  if (!std::filesystem::is_regular_file(path)) throw file_error(path, "it is not a plain file");
  std::string bytes(std::min<std::size_t>(count, std::filesystem::file_size(path)), '\0');
  file.read(bytes.data(), std::ssize(bytes));
  return bytes;
}

std::string file_checksum(const std::string& path) {
  (void)first_bytes(path, 0);
  std::ifstream file(path, std::ios::binary);
  std::vector<char> block(std::size_t{1} << 20U);
  boost::crc_32_type crc;
  while (file.read(block.data(), std::ssize(block)), file.gcount() > 0)
    crc.process_bytes(block.data(), file.gcount());
  return fmt::format("crc{:08x}-{}", crc.checksum(), std::filesystem::file_size(path));
}

void check_memory(double bytes, const Sample& sample, const std::string& what) {
  const char* neighbours =
      sample.on_all_ranks ? std::getenv("OMPI_COMM_WORLD_LOCAL_SIZE") : nullptr;
  bytes *= neighbours == nullptr ? 1 : parse_number(neighbours).value_or(1);
  const double memory =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  if (bytes <= memory) return;
  throw file_error(
      sample.path,
      fmt::format("{} would need about {:.3g} GB of memory, and this machine has {:.3g} GB", what,
                  bytes / 1e9, memory / 1e9));
}

std::shared_ptr<const LoadedSample> load_sample(const Sample& sample) {
  thread_local std::string last_key;
  thread_local std::shared_ptr<const LoadedSample> last;
  (void)first_bytes(sample.path, 0);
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

fem::Conductivities conductivities(const Sample& sample, const LoadedSample& loaded,
                                   std::vector<std::string>& warnings) {
  fem::Conductivities phases;
  std::vector<std::string> lacking;
  std::set<std::string> used;
  for (const auto& phase : loaded.phases) {
    const Sample::Conductivity* chosen = nullptr;
    for (const auto& entry : sample.phases) {
      if (std::ranges::none_of(phase.labels, [&](const std::string& label) {
            return names_label(entry.first, label);
          }))
        continue;
      if (chosen != nullptr)
        throw InputError(fmt::format("{} and {} name the same part of {}", chosen->origin,
                                     entry.second.origin, quote(sample.path)));
      chosen = &entry.second;
      used.insert(entry.first);
    }
    if (chosen == nullptr) {
      lacking.push_back(phase.labels[0]);
    } else {
      phases.push_back(tensor_of(*chosen, loaded.dimension));
    }
  }
  if (!lacking.empty()) throw missing_phases(sample, loaded, lacking);
  for (const auto& [label, given] : sample.phases) {
    if (!used.contains(label))
      warnings.push_back(
          fmt::format("the label {} does not occur in {}", quote(label), quote(sample.path)));
  }
  check_contrast(phases);
  return phases;
}

}  // namespace homogenization
