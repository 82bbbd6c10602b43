file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
homogenize_library(asymptotics ${sources})
target_link_libraries(homogenize_asymptotics PUBLIC Eigen3::Eigen Boost::headers)
