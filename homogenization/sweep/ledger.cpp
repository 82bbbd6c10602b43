#include "homogenization/sweep/ledger.hpp"

#include <algorithm>
#include <fstream>
#include <map>
#include <set>
#include <stdexcept>
#include <utility>

#include "homogenization/input/words.hpp"
#include "homogenization/sweep/journal.hpp"

namespace homogenization {
namespace {

std::runtime_error unreadable(const std::filesystem::path& path) {
  return std::runtime_error("cannot read the journal " + quote(path.string()));
}

}  // namespace

Ledger::Ledger(const Study& study, std::filesystem::path journals)
    : study_(study),
      journals_(std::move(journals)),
      statuses_(study.size()),
      places_(study.size()) {
  update();
}

void Ledger::update() {
  if (!exists(journals_)) return;
  std::set<std::filesystem::path> found;
  for (const auto& entry : std::filesystem::directory_iterator(journals_)) {
    if (entry.path().extension() == ".log") found.insert(entry.path());
  }
  for (const File& file : files_) found.erase(file.path);
  for (const auto& path : found) files_.push_back({path});
  for (std::uint32_t file = 0; file < files_.size(); ++file) read(file);
}

void Ledger::read(std::uint32_t file) {
  std::uint64_t& offset = files_[file].read;
  std::ifstream in(files_[file].path, std::ios::binary);
  in.seekg(static_cast<std::streamoff>(offset));
  if (!in) throw unreadable(files_[file].path);
  // A last line without its end may still be growing.
  for (std::string line; std::getline(in, line) && !in.eof(); offset += line.size() + 1) {
    const auto entry = parse_journal_line(line);
    if (!entry) continue;
    const auto point = study_.find(entry->key);
    if (!point) {
      ++outside_;
    } else if (entry->outcome.status > statuses_[*point]) {
      statuses_[*point] = entry->outcome.status;
      places_[*point] = {offset, file, static_cast<std::uint32_t>(line.size())};
    }
  }
  if (in.bad()) throw unreadable(files_[file].path);
}

Point Ledger::count(Status status) const { return std::ranges::count(statuses_, status); }

void Ledger::for_each(const std::function<void(Point, const Outcome&)>& visit) const {
  constexpr std::size_t max_open_files = 256;
  std::map<std::uint32_t, std::ifstream> open;
  std::string line;
  for (Point point = 0; point < statuses_.size(); ++point) {
    if (statuses_[point] == Status::missing) continue;
    const Place& place = places_[point];
    if (!open.contains(place.file)) {
      if (open.size() == max_open_files) open.clear();
      open[place.file].rdbuf()->pubsetbuf(nullptr, 0);  // The reads jump about.
      open[place.file].open(files_[place.file].path, std::ios::binary);
    }
    line.resize(place.length);
    open[place.file]
        .seekg(static_cast<std::streamoff>(place.offset))
        .read(line.data(), place.length);
    const auto entry = open[place.file] ? parse_journal_line(line) : std::nullopt;
    if (!entry) throw unreadable(files_[place.file].path);
    visit(point, entry->outcome);
  }
}

}  // namespace homogenization
