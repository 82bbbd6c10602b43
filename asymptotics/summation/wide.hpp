#pragma once

#include <boost/multiprecision/cpp_bin_float.hpp>

namespace asymptotics {

/// The library's multiprecision type. Templates on `Real` are compiled for it and for double.
using Wide = boost::multiprecision::number<boost::multiprecision::cpp_bin_float<120>,
                                           boost::multiprecision::et_off>;

}  // namespace asymptotics
