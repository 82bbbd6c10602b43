#pragma once

#include <string>
#include <vector>

#include "homogenization/report/report.hpp"

namespace homogenization {

struct Table {
  struct Cell {
    Value exact;        ///< For CSV.
    std::string shown;  ///< For readers: only the digits that mean something.
  };

  std::string name;  ///< Of its files.
  std::string caption;
  std::vector<std::string> header;
  std::vector<std::vector<Cell>> rows;
  std::size_t text_columns = 0;  ///< The first so many hold words, and the others numbers.
};

/// k by every method.
[[nodiscard]] Table values_table(const Report& report, const Report::Panel& panel);

/// The reference's k, and each other method's error against it.
[[nodiscard]] Table errors_table(const Report& report, const Report::Panel& panel);

/// Each method's largest error, and where it is within 1% and 0.1%.
[[nodiscard]] Table summary_table(const Report& report);

}  // namespace homogenization
