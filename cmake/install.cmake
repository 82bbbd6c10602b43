# What `cmake --install` and CPack deliver.
include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/Homogenize)

# Installs these headers and those that they include. The others are internal.
function(install_public_headers)
  set(pending ${ARGN})
  while(pending)
    list(POP_FRONT pending header)
    if(NOT header IN_LIST done)
      list(APPEND done ${header})
      get_filename_component(folder ${header} DIRECTORY)
      install(FILES ${header} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/homogenize/${folder})
      file(STRINGS ${header} included REGEX "^#include \"")
      list(TRANSFORM included REPLACE "^#include \"(.*)\".*" "\\1")
      list(APPEND pending ${included})
    endif()
  endwhile()
endfunction()

function(install_part name)
  install(TARGETS ${ARGN} EXPORT ${name}_targets)
  install(EXPORT ${name}_targets NAMESPACE Homogenize:: DESTINATION ${package_folder})
  install(FILES cmake/${name}_dependencies.cmake DESTINATION ${package_folder})
endfunction()

write_basic_package_version_file(HomogenizeConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/HomogenizeConfig.cmake ${PROJECT_BINARY_DIR}/HomogenizeConfigVersion.cmake
        DESTINATION ${package_folder})
install_part(asymptotics homogenize_asymptotics)
install(DIRECTORY asymptotics DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/homogenize
        FILES_MATCHING PATTERN *.hpp
        REGEX "/(balanced|check_range|interaction|null_vector)\\.hpp$" EXCLUDE)
if(NOT HOMOGENIZE_SOLVER)
  return()
endif()

install_part(solver homogenize_fem homogenize_homogenization)
install_public_headers(
  fem/lattice/lattice_solver.hpp fem/membrane/membrane_solver.hpp fem/numerics/process_tuning.hpp
  homogenization/input/case_file.hpp homogenization/input/input_error.hpp
  homogenization/invert/inversion.hpp homogenization/methods/comparison.hpp
  homogenization/methods/method.hpp homogenization/version.hpp)
set_target_properties(homogenize PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS homogenize)
install(DIRECTORY cases DESTINATION ${CMAKE_INSTALL_DATADIR}/homogenize USE_SOURCE_PERMISSIONS
        PATTERN *.msh EXCLUDE)
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/homogenize)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/homogenize)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME homogenize)
set(CPACK_PACKAGE_CONTACT "The Homogenize developers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Programs that it runs: gnuplot for plots, and Open MPI's daemon for meshes.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "gnuplot-nox | gnuplot, openmpi-bin")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "gmsh, libeigen3-dev, libboost-dev, libdeal.ii-dev")
include(CPack)
