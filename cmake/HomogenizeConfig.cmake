# find_package(Homogenize [COMPONENTS asymptotics fem homogenization])
# Without components it gives all three where deal.II is found, and asymptotics alone elsewhere.
include(${CMAKE_CURRENT_LIST_DIR}/asymptotics_dependencies.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/asymptotics_targets.cmake)

if(NOT "${Homogenize_FIND_COMPONENTS}" STREQUAL "asymptotics"
   AND EXISTS ${CMAKE_CURRENT_LIST_DIR}/solver_targets.cmake)
  find_package(deal.II 9.4 QUIET HINTS ${DEAL_II_DIR} $ENV{DEAL_II_DIR})
  if(deal.II_FOUND)
    include(${CMAKE_CURRENT_LIST_DIR}/solver_dependencies.cmake)
    include(${CMAKE_CURRENT_LIST_DIR}/solver_targets.cmake)
  endif()
endif()

foreach(component ${Homogenize_FIND_COMPONENTS})
  if(TARGET Homogenize::${component})
    set(Homogenize_${component}_FOUND TRUE)
  elseif(Homogenize_FIND_REQUIRED_${component})
    set(Homogenize_FOUND FALSE)
    set(Homogenize_NOT_FOUND_MESSAGE
        "No component ${component}: there is asymptotics, and with deal.II fem and homogenization.")
  endif()
endforeach()
