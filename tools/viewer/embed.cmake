# Joins the files of FOLDER into one page, and writes it to OUTPUT as a C++ string.
# The modules become one script, each after those that it imports. So their top-level names must
# differ, and they may use only `import { … } from "./FILE";` and `export` before a declaration.
cmake_minimum_required(VERSION 3.21)

function(append_module name)
  get_property(appended GLOBAL PROPERTY appended)
  if(name IN_LIST appended)
    return()
  endif()
  set_property(GLOBAL APPEND PROPERTY appended "${name}")
  file(READ "${FOLDER}/${name}" source)
  string(REGEX MATCHALL "} from \"\\./[^\"]+" imports "${source}")
  foreach(import ${imports})
    cmake_path(GET import FILENAME imported)
    append_module("${imported}")
  endforeach()
  string(REGEX REPLACE "\nimport {[^}]*} from \"[^\"]+\";" "" source "${source}")
  string(REPLACE "\nexport " "\n" source "${source}")
  set_property(GLOBAL APPEND_STRING PROPERTY script "${source}\n")
endfunction()

append_module(main.js)
get_property(script GLOBAL PROPERTY script)
file(READ "${FOLDER}/style.css" style)
file(READ "${FOLDER}/index.html" page)
string(REPLACE "<!-- style -->" "<style>\n${style}</style>" page "${page}")
string(REPLACE "<!-- script -->" "<script type=\"module\">\n${script}</script>" page "${page}")
file(WRITE "${OUTPUT}" "#include <string_view>
namespace lockstep::trace {
extern const std::string_view page_template = R\"page(${page})page\";
}
")
