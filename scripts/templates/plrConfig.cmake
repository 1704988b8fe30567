# Defines plr::plr, the shared library, and plr::static.
if(NOT TARGET plr::plr)
  get_filename_component(_plr_prefix "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)
  separate_arguments(_plr_system_libraries UNIX_COMMAND "@SYSTEM_LIBRARIES@")

  add_library(plr::plr SHARED IMPORTED)
  set_target_properties(plr::plr PROPERTIES
    IMPORTED_LOCATION "${_plr_prefix}/lib/libplr.so.@VERSION@"
    IMPORTED_SONAME "libplr.so.@MAJOR@"
    INTERFACE_INCLUDE_DIRECTORIES "${_plr_prefix}/include")

  add_library(plr::static STATIC IMPORTED)
  set_target_properties(plr::static PROPERTIES
    IMPORTED_LOCATION "${_plr_prefix}/lib/libplr.a"
    INTERFACE_INCLUDE_DIRECTORIES "${_plr_prefix}/include"
    INTERFACE_LINK_LIBRARIES "${_plr_system_libraries}")

  unset(_plr_prefix)
  unset(_plr_system_libraries)
endif()
