#pragma once

#include <cmath>
#include <fstream>
#include <limits>
#include <map>
#include <random>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

namespace support {

inline constexpr double inf = std::numeric_limits<double>::infinity();

/// In the order of every Lattice enumeration.
inline const std::vector<std::string> lattice_names{"sc", "bcc", "fcc", "square", "hexagonal"};

using Row = std::map<std::string, std::string>;

/// CSV with a header and no quoting.
inline std::vector<Row> read_rows(std::istream&& in) {
  const auto cells = [](const std::string& line) {
    std::vector<std::string> parts;
    std::istringstream stream(line + ",");
    for (std::string part; std::getline(stream, part, ',');) parts.push_back(part);
    return parts;
  };
  std::string line;
  std::getline(in, line);
  const auto header = cells(line);
  std::vector<Row> rows;
  while (std::getline(in, line)) {
    const auto values = cells(line);
    Row& row = rows.emplace_back();
    for (std::size_t i = 0; i < header.size(); ++i) row[header[i]] = values.at(i);
  }
  return rows;
}

/// The rows of a file in tests/data, or those of one lattice.
inline std::vector<Row> reference(const std::string& file, const std::string& lattice = "") {
  std::vector<Row> rows = read_rows(std::ifstream(SOURCE_DIR "/tests/data/" + file));
  std::erase_if(rows,
                [&](const Row& row) { return !lattice.empty() && row.at("lattice") != lattice; });
  if (rows.empty()) throw std::runtime_error("no reference rows in " + file);
  return rows;
}

inline double number(const Row& row, const std::string& column) {
  return std::stod(row.at(column));
}

inline std::string label(const Row& row) {
  std::ostringstream text;
  for (const auto& [name, value] : row) text << name << '=' << value << ' ';
  return text.str();
}

inline double relative_error(double value, double exact) { return std::abs(value / exact - 1); }

/// Seeded, so that a failure can be repeated.
class Random {
 public:
  explicit Random(unsigned seed) : engine_(seed) {}
  double uniform(double from, double to) {
    return std::uniform_real_distribution<double>(from, to)(engine_);
  }
  double log_uniform(double from, double to) {
    return std::exp(uniform(std::log(from), std::log(to)));
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace support
