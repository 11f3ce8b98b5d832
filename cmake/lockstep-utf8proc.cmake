# Defines lockstep::utf8proc if it is found. Both the build and the installed package read this.
find_library(UTF8PROC_LIBRARY utf8proc)
find_path(UTF8PROC_INCLUDE_DIR utf8proc.h)

if(UTF8PROC_LIBRARY AND UTF8PROC_INCLUDE_DIR AND NOT TARGET lockstep::utf8proc)
  add_library(lockstep::utf8proc INTERFACE IMPORTED)
  target_link_libraries(lockstep::utf8proc INTERFACE "${UTF8PROC_LIBRARY}")
  target_include_directories(lockstep::utf8proc INTERFACE "${UTF8PROC_INCLUDE_DIR}")
endif()
