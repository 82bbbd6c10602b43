#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <vector>

#include "homogenization/sweep/outcome.hpp"
#include "homogenization/sweep/study.hpp"

namespace homogenization {

/// What all journals in a folder say of a study: one record a point, however often it was written.
/// It keeps 17 bytes a point, and reads the records themselves when asked.
class Ledger {
 public:
  Ledger(const Study& study, std::filesystem::path journals);

  /// Reads what has been appended since.
  void update();

  [[nodiscard]] const std::vector<Status>& statuses() const { return statuses_; }
  [[nodiscard]] Point count(Status status) const;
  [[nodiscard]] Point unfinished() const { return count(Status::missing) + count(Status::failed); }

  /// Records of points that this study does not have.
  [[nodiscard]] Point outside() const { return outside_; }

  /// Visits the recorded points in order.
  void for_each(const std::function<void(Point, const Outcome&)>& visit) const;

 private:
  struct Place {
    std::uint64_t offset;
    std::uint32_t file;
    std::uint32_t length;
  };
  struct File {
    std::filesystem::path path;
    std::uint64_t read = 0;
  };
  void read(std::uint32_t file);

  const Study& study_;
  std::filesystem::path journals_;
  std::vector<File> files_;
  std::vector<Status> statuses_;
  std::vector<Place> places_;
  Point outside_ = 0;
};

}  // namespace homogenization
