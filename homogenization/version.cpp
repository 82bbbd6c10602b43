#include "homogenization/version.hpp"

namespace homogenization {

std::string version() { return HOMOGENIZE_VERSION; }

}  // namespace homogenization
