# What every target of this project shares.
function(homogenize_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>
                             $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/homogenize>)
  # Eigen allocates by the compiler's options, so an instance of its templates from Gmsh or from a
  # user's program must never stand in for ours. A namespace of our own keeps them apart.
  target_compile_definitions(${target} PRIVATE Eigen=HomogenizeEigen)
  # Designated initialisers leave fields at their defaults on purpose.
  # GCC 12 gives false -Wrestrict warnings inside std::string (its bug 105329).
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow
                         -Wno-missing-field-initializers $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>
                         $<$<BOOL:${HOMOGENIZE_WARNINGS_AS_ERRORS}>:-Werror>)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF
                        RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
endfunction()

function(homogenize_library name)
  add_library(homogenize_${name} STATIC ${ARGN})
  add_library(Homogenize::${name} ALIAS homogenize_${name})
  homogenize_configure(homogenize_${name})
  set_target_properties(homogenize_${name} PROPERTIES EXPORT_NAME ${name})
endfunction()
