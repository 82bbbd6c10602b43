#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>
#include <iterator>

#include "tests/fuzz/parsers.hpp"

namespace homogenization {
namespace {

TEST(Fuzz, EachKeptInputIsReadOrRefusedWithACause) {
  int accepted = 0;
  for (const auto& entry : std::filesystem::directory_iterator(SOURCE_DIR "/tests/fuzz/inputs")) {
    std::ifstream file(entry.path(), std::ios::binary);
    const std::string bytes(std::istreambuf_iterator<char>(file), {});
    EXPECT_NO_THROW(accepted += parsers_accepting(bytes)) << entry.path();
  }
  EXPECT_GT(accepted, 0);
}

}  // namespace
}  // namespace homogenization
