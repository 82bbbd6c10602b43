#pragma once

#include <string>
#include <vector>

#include "homogenization/report/report.hpp"

namespace homogenization {

/// Its texts for readers may have the symbols of symbols.hpp.
struct Table {
  struct Cell {
    Value exact;         ///< For CSV.
    std::string shown;   ///< For readers: only the digits that mean something.
    std::string mark{};  ///< "*" or "†", as the caption explains.
  };

  struct Column {
    std::string name;   ///< In CSV.
    std::string title;  ///< For readers, who do not see a column without one.
    std::vector<Cell> cells;
    bool holds_words = false;
  };

  std::string name;  ///< Of its files.
  std::string caption;
  std::vector<Column> columns;
};

/// k by every method.
[[nodiscard]] Table values_table(const Report& report, const Report::Panel& panel);

/// The reference's k, and each other method's error against it.
[[nodiscard]] Table errors_table(const Report& report, const Report::Panel& panel);

/// Each measurement, and each method's k there with its relative difference.
[[nodiscard]] Table measurements_table(const Report& report, const Report::Panel& panel);

/// Each method's largest error, and where it is within 1% and 0.1%.
[[nodiscard]] Table summary_table(const Report& report);

}  // namespace homogenization
