#include "homogenization/sweep/mpi_workers.hpp"

#include <mpi.h>

#include <atomic>
#include <functional>
#include <ostream>
#include <thread>

#include "homogenization/input/environment.hpp"
#include "homogenization/sweep/progress.hpp"

namespace homogenization {
namespace {

enum class Tag { wants_task, has_finished, has_failed };

/// Runs the tasks whose places `take` gives, given the points just done. Returns the complaint.
std::optional<std::string> work_through(const WorkList& work,
                                        const std::function<std::int64_t(Point)>& take) {
  try {
    Journal journal(work.journals);
    Point done = 0;
    for (std::int64_t place = 0; (place = take(done)) < std::ssize(work.pending);) {
      work.tasks.run(work.pending[place], journal);
      done = work.tasks.pending(work.pending[place]).size();
    }
    journal.close();
    return std::nullopt;
  } catch (const std::exception& error) {
    return error.what();
  }
}

void send_to_root(Point done, Tag tag) {
  MPI_Send(&done, 1, MPI_UINT64_T, 0, static_cast<int>(tag), MPI_COMM_WORLD);
}

struct Queue {
  std::atomic<std::int64_t> next{0};
  std::atomic<Point> done{0};
  std::atomic<bool> root_is_busy{true};
  bool has_failure = false;
};

/// Polls, since a blocking receive would spin on the core that the root computes with.
void serve(Queue& queue, int others, Progress& progress) {
  while (others > 0 || queue.root_is_busy) {
    int has_message = 0;
    MPI_Status status;
    MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &has_message, &status);
    if (has_message == 0) {
      progress.show(queue.done);
      std::this_thread::sleep_for(std::chrono::microseconds(300));
      continue;
    }
    Point done = 0;
    MPI_Recv(&done, 1, MPI_UINT64_T, status.MPI_SOURCE, status.MPI_TAG, MPI_COMM_WORLD,
             MPI_STATUS_IGNORE);
    queue.done += done;
    if (static_cast<Tag>(status.MPI_TAG) == Tag::wants_task) {
      const std::int64_t place = queue.next++;
      MPI_Send(&place, 1, MPI_INT64_T, status.MPI_SOURCE, 0, MPI_COMM_WORLD);
    } else {
      queue.has_failure = queue.has_failure || static_cast<Tag>(status.MPI_TAG) == Tag::has_failed;
      --others;
    }
  }
}

}  // namespace

std::optional<Shard> srun_shard() {
  const double count = from_environment("SLURM_STEP_NUM_TASKS", 1);
  if (count <= 1 || launched_with_mpi() || is_in_slurm_shell()) return std::nullopt;
  return Shard{static_cast<std::uint64_t>(from_environment("SLURM_PROCID", 0)),
               static_cast<std::uint64_t>(count)};
}

std::optional<std::string> run_with_mpi(const WorkList& work, const Ranks& ranks,
                                        std::ostream& log) {
  if (work.pending.empty()) return std::nullopt;
  if (!ranks.is_root()) {
    const auto complaint = work_through(work, [](Point done) {
      send_to_root(done, Tag::wants_task);
      std::int64_t place = 0;
      MPI_Recv(&place, 1, MPI_INT64_T, 0, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
      return place;
    });
    if (complaint) log << "homogenize: rank " << ranks.rank() << ": " << *complaint << '\n';
    send_to_root(0, complaint ? Tag::has_failed : Tag::has_finished);
    return std::nullopt;
  }
  Queue queue;
  Progress progress(log, work.points);
  std::thread server(serve, std::ref(queue), ranks.size() - 1, std::ref(progress));
  auto complaint = work_through(work, [&](Point done) {
    queue.done += done;
    return queue.next++;
  });
  queue.root_is_busy = false;
  server.join();
  progress.finish(queue.done);
  if (!complaint && queue.has_failure) complaint = "a rank could not write its journal";
  return complaint;
}

}  // namespace homogenization
