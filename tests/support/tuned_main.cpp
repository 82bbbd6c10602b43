#include <gmock/gmock.h>

#include "fem/numerics/process_tuning.hpp"

int main(int argc, char** argv) {
  fem::tune_process();
  testing::InitGoogleMock(&argc, argv);
  return RUN_ALL_TESTS();
}
