#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "homogenization/sweep/journal.hpp"
#include "homogenization/sweep/study.hpp"

namespace homogenization {

using Task = std::uint64_t;

/// A study cut into the pieces that workers take: one costly point, a run of formula points, or
/// the contrasts of one geometry. The cut depends on the study alone, so the numbers are the same
/// with any workers.
class Tasks {
 public:
  /// `statuses` says what earlier runs finished.
  Tasks(const Study& study, std::vector<Status> statuses);

  [[nodiscard]] Task size() const { return groups_.back().end; }

  [[nodiscard]] std::vector<Point> points(Task task) const { return points_of(task).first; }

  /// The task's points that are not finished.
  [[nodiscard]] std::vector<Point> pending(Task task) const;

  /// Computes and records those. Throws only if the journal cannot be written.
  void run(Task task, Journal& journal) const;

  /// Records them as failed.
  void give_up(Task task, const std::string& reason, Journal& journal) const;

 private:
  /// The tasks of one method. Each takes up to `length` steps along a line of `steps` points,
  /// `stride` apart.
  struct Group {
    Task end;
    Point stride;
    Point steps;
    Point length;
    bool is_family;
  };

  [[nodiscard]] std::pair<std::vector<Point>, bool> points_of(Task task) const;
  [[nodiscard]] Outcome outcome_of(Point point) const;
  void run_family(const std::vector<Point>& points,
                  const std::function<void(Point, const Outcome&)>& record) const;

  const Study& study_;
  std::vector<Status> statuses_;
  std::vector<Group> groups_;
};

}  // namespace homogenization
