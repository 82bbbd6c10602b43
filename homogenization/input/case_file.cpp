#include "homogenization/input/case_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "homogenization/input/lenient_toml.hpp"
#include "homogenization/input/parameters.hpp"
#include "homogenization/input/text_file.hpp"
#include "homogenization/input/words.hpp"

namespace homogenization {
namespace {

constexpr std::size_t max_case_bytes = std::size_t{4} << 20U;

std::vector<std::string> keys_starting_with(const std::string& prefix) {
  std::vector<std::string> keys;
  for (const Parameter& declared : parameters()) {
    if (declared.key.starts_with(prefix)) keys.emplace_back(declared.key);
  }
  return keys;
}

InputError unknown_key(const std::string& place, const std::string& key) {
  std::vector<std::string> allowed = keys_starting_with(key.substr(0, key.find('.') + 1));
  if (allowed.empty()) allowed = keys_starting_with("");
  return InputError{fmt::format("{}: unknown key {}{}; allowed: {}", place, quote(key),
                                suggestion(key, keys_starting_with("")), fmt::join(allowed, ", "))};
}

class CaseReader {
 public:
  explicit CaseReader(std::filesystem::path path) : path_(std::move(path)) {}

  Settings read(const toml::table& table) && {
    for (const auto& [name, node] : table) {
      const std::string key = lower_case(name.str());
      const toml::table* section = node.as_table();
      if (section == nullptr || (section->empty() && keys_starting_with(key + ".").empty())) {
        add(key, node);
        continue;
      }
      for (const auto& [inner, value] : *section) add(key + "." + lower_case(inner.str()), value);
    }
    return std::move(settings_);
  }

 private:
  void add(const std::string& key, const toml::node& node) {
    const std::string place = fmt::format("{}:{}", path_.string(), node.source().begin.line);
    const auto table = parameters();
    const auto declared = std::ranges::find(table, key, &Parameter::key);
    if (declared == table.end()) throw unknown_key(place, key);
    const std::string origin = fmt::format("{}: {}", place, key);
    if (settings_.has(declared->name)) {
      throw InputError(fmt::format("{} is given twice; see also {}", origin,
                                   settings_.describe(declared->name)));
    }
    settings_.set(declared->name, {text_of(*declared, node, origin), origin});
  }

  [[nodiscard]] std::string text_of(const Parameter& declared, const toml::node& node,
                                    const std::string& origin) const {
    if (const auto* integer = node.as_integer()) return fmt::format("{}", integer->get());
    if (const auto* real = node.as_floating_point()) return fmt::format("{}", real->get());
    if (const auto* truth = node.as_boolean()) return fmt::format("{}", truth->get());
    if (!node.is_string()) {
      const bool is_several = node.is_array() || node.is_table();
      throw InputError(fmt::format("{} is {}; it must be {}", origin,
                                   is_several ? "a list or a range" : "a date", declared.allowed));
    }
    const std::string& text = node.as_string()->get();
    if (text.find(undecodable) != std::string::npos) {
      throw InputError(
          fmt::format("{} = {} is in an unknown encoding; save it as UTF-8", origin, quote(text)));
    }
    return declared.kind == Parameter::Kind::path ? (path_.parent_path() / text).string() : text;
  }

  std::filesystem::path path_;
  Settings settings_;
};

}  // namespace

Settings parse_case(const std::string& text, const std::filesystem::path& path) {
  return CaseReader(path).read(parse_lenient_toml(text, path.string()));
}

Settings read_case_file(const std::filesystem::path& path) {
  return parse_case(read_text_file(path, max_case_bytes), path);
}

}  // namespace homogenization
