#pragma once

#include <optional>
#include <string>
#include <vector>

#include "homogenization/input/measurements.hpp"
#include "homogenization/sweep/ledger.hpp"

namespace homogenization {

/// A sweep as curves against one of its parameters.
struct Report {
  struct Sample {
    Status status = Status::missing;
    double k = 0;
    double estimate = 0;  ///< NaN for a formula that has none.

    [[nodiscard]] bool has_value() const { return status >= Status::not_converged; }
  };

  struct Curve {
    std::string method;
    std::vector<Sample> samples;  ///< One for each x.
  };

  /// One combination of the other swept parameters.
  struct Panel {
    std::string name;           ///< Safe as a file's name.
    std::string caption;        ///< "lattice sc, inclusion 10"
    std::vector<double> x;      ///< Ascending; without cells that cannot exist.
    std::vector<Curve> curves;  ///< Of methods with any value; the reference first, if it has.
    bool has_reference = false;
    std::vector<Measurement> measurements;

    /// Of a curve against the reference, where both have a value.
    [[nodiscard]] std::optional<double> error(std::size_t curve, std::size_t i) const;
  };

  std::string title;
  std::string fixed;  ///< The parameters that do not vary.
  std::string x_name;
  std::string reference;  ///< The method that the others are compared with.
  std::vector<Panel> panels;
  std::vector<std::string> notes;  ///< What is missing or doubtful.
};

/// The swept number with the most values, unless --against names another. @throws InputError
[[nodiscard]] std::size_t choose_x_axis(const Study& study, const Settings& options);

[[nodiscard]] Report make_report(const Study& study, const Ledger& ledger, std::size_t x_axis,
                                 const std::vector<Measurement>& measurements);

/// Indices of at most `most` of `count` things, evenly spread, with both ends.
[[nodiscard]] std::vector<std::size_t> thinned(std::size_t count, std::size_t most);

}  // namespace homogenization
