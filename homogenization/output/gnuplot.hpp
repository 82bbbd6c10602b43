#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace homogenization {

struct Plot {
  struct Axis {
    std::string label;
    bool logarithmic = false;
    std::optional<std::array<double, 2>> range{};
  };

  struct Series {
    enum class Style { line, circles, crosses, error_bars };
    std::string name;
    Style style;
    int colour;  ///< Equal numbers give equal colours and dashes; 0 is black.
    std::vector<std::array<double, 3>> points;  ///< x, y, and y's error. NaN breaks a line.
  };

  std::string title;
  Axis x;
  Axis y;
  std::vector<Series> series;
};

/// A script with its data that draws NAME.svg and NAME.pdf in the folder where it runs. All text
/// in it stays text.
[[nodiscard]] std::string gnuplot_script(const Plot& plot, const std::string& name);

/// Whether any point can be drawn on its axes.
[[nodiscard]] bool has_points(const Plot& plot);

/// Runs gnuplot on a script, in the script's folder. @throws std::runtime_error
void run_gnuplot(const std::filesystem::path& script);

}  // namespace homogenization
