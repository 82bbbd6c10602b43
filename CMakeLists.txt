cmake_minimum_required(VERSION 3.22)
project(Homogenize VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Effective conductivity of composites")

option(HOMOGENIZE_WARNINGS_AS_ERRORS "Stop at the first compiler warning" OFF)
option(HOMOGENIZE_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})

include(cmake/targets.cmake)
include(cmake/dependencies.cmake)

add_subdirectory(asymptotics)
add_subdirectory(fem)
add_subdirectory(homogenization)

if(HOMOGENIZE_TESTS)
  enable_testing()
  add_subdirectory(examples)
  add_subdirectory(tests)
endif()
