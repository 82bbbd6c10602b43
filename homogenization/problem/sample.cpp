#include "homogenization/problem/sample.hpp"

#include <fmt/format.h>

#include <Eigen/Cholesky>
#include <algorithm>
#include <array>
#include <cmath>

#include "homogenization/input/number.hpp"
#include "homogenization/input/parameters.hpp"
#include "homogenization/input/words.hpp"

namespace homogenization {
namespace {

using Rows = std::vector<std::vector<double>>;

/// Between commas, spaces or x's. What is no number gives NaN.
std::vector<double> numbers_in(std::string text) {
  std::ranges::replace_if(
      text, [](char c) { return c == ',' || c == 'x' || c == 'X' || c == '['; }, ' ');
  std::vector<double> numbers;
  for (const std::string_view part : split(text, ' ')) {
    if (!part.empty()) numbers.push_back(parse_number(part).value_or(NAN));
  }
  return numbers;
}

std::vector<double> sizes_of(const Settings& settings, std::string_view name, bool whole) {
  if (!settings.has(name)) return {};
  std::vector<double> sizes = numbers_in(*settings.text(name));
  const auto is_allowed = [&](double size) {
    return size >= 1e-100 && size <= 1e100 && (!whole || size == std::floor(size));
  };
  const bool is_balanced =
      whole || sizes.empty() || std::ranges::max(sizes) <= 1e6 * std::ranges::min(sizes);
  if (sizes.size() >= (whole ? 2 : 1) && sizes.size() <= 3 &&
      std::ranges::all_of(sizes, is_allowed) && is_balanced)
    return sizes;
  throw settings.error(name, fmt::format("must be {}", parameter(name).allowed));
}

bool is_positive_definite(const Rows& rows) {
  Eigen::Matrix3d k = Eigen::Matrix3d::Identity();
  for (Eigen::Index i = 0; i < std::ssize(rows); ++i) std::ranges::copy(rows[i], k.col(i).begin());
  return k.allFinite() && k.maxCoeff() <= 1e100 && k.llt().info() == Eigen::Success;
}

Rows conductivity_of(const Settings& settings, const std::string& name) {
  const std::string text = *settings.text(name);
  if (!text.starts_with('[')) return {{settings.required_number(name)}};
  Rows rows;
  for (const std::string_view part : split(text, ']')) {
    if (auto row = numbers_in(std::string(part)); !row.empty()) rows.push_back(std::move(row));
  }
  if (rows.size() < 2 || rows.size() > 3 ||
      std::ranges::any_of(rows, [&](const auto& row) { return row.size() != rows.size(); })) {
    throw settings.error(name, "a tensor must have 2 rows of 2, or 3 rows of 3");
  }
  for (std::size_t i = 0; i < rows.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      if (!(std::abs(rows[i][j] - rows[j][i]) <=
            1e-12 * (std::abs(rows[i][i]) + std::abs(rows[j][j])))) {
        throw settings.error(name, "the tensor must be symmetric");
      }
      rows[i][j] = rows[j][i];
    }
  }
  if (!is_positive_definite(rows))
    throw settings.error(name, "the tensor must be positive definite; for an insulator give 0");
  return rows;
}

}  // namespace

std::vector<std::string_view> sample_parameters(const Settings& settings) {
  std::vector<std::string_view> names{settings.has("mesh") ? "mesh" : "image", "boundary",
                                      "estimate_error", "checksum"};
  if (settings.has("image")) names.insert(names.end(), {"dataset", "shape", "voxel", "axes"});
  for (const std::string& name : settings.names()) {
    if (name.starts_with(phase_prefix)) names.push_back(parameter(name).name);
  }
  return names;
}

Sample resolve_sample(const Settings& settings) {
  Sample sample{.is_mesh = settings.has("mesh"),
                .path = *settings.text(settings.has("mesh") ? "mesh" : "image"),
                .is_periodic = settings.choice("boundary", {"periodic", "insulated"}) == 0,
                .estimate_error = settings.choice("estimate_error", {"false", "true"}) == 1,
                .checksum = settings.text("checksum").value_or(""),
                .dataset = settings.text("dataset").value_or(""),
                .shape = sizes_of(settings, "shape", true),
                .voxel = sizes_of(settings, "voxel", false)};
  if (settings.has("axes")) {
    const std::vector<std::string> orders{"zyx", "zxy", "yzx", "yxz", "xzy", "xyz", "yx", "xy"};
    sample.axes = orders[settings.choice("axes", orders)];
  }
  for (const std::string& name : settings.names()) {
    if (!name.starts_with(phase_prefix)) continue;
    sample.phases[name.substr(phase_prefix.size())] = {
        conductivity_of(settings, name), settings.describe(name), *settings.text(name)};
  }
  return sample;
}

Record describe(const Sample& sample, double /*matrix*/) {
  Record record{{sample.is_mesh ? "mesh" : "image", sample.path},
                {"boundary", std::string(sample.is_periodic ? "periodic" : "insulated")}};
  const std::array<std::pair<const char*, std::string>, 5> texts{
      {{"dataset", sample.dataset},
       {"shape", fmt::format("{}", fmt::join(sample.shape, ","))},
       {"voxel", fmt::format("{}", fmt::join(sample.voxel, ","))},
       {"axes", sample.axes},
       {"checksum", sample.checksum}}};
  for (const auto& [name, text] : texts) {
    if (!text.empty()) record.push_back({name, text});
  }
  for (const auto& [label, k] : sample.phases) {
    record.push_back({std::string(phase_prefix) + label,
                      k.rows.size() == 1 ? Value(k.rows[0][0]) : Value(k.text)});
  }
  record.push_back({"estimate_error", sample.estimate_error});
  return record;
}

}  // namespace homogenization
