# Defines lrrt::lrrt, the shared library, and lrrt::static.
if(TARGET lrrt::lrrt)
  return()
endif()
get_filename_component(_lrrt_prefix "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)

add_library(lrrt::lrrt SHARED IMPORTED)
set_target_properties(lrrt::lrrt PROPERTIES
  IMPORTED_LOCATION "${_lrrt_prefix}/lib/liblrrt_c.so.@VERSION@"
  IMPORTED_SONAME "@SONAME@"
  INTERFACE_INCLUDE_DIRECTORIES "${_lrrt_prefix}/include")

add_library(lrrt::static STATIC IMPORTED)
set_target_properties(lrrt::static PROPERTIES
  IMPORTED_LOCATION "${_lrrt_prefix}/lib/liblrrt_c.a"
  INTERFACE_INCLUDE_DIRECTORIES "${_lrrt_prefix}/include"
  INTERFACE_LINK_LIBRARIES "-Wl,--gc-sections;-pthread;${CMAKE_DL_LIBS};m")

unset(_lrrt_prefix)
