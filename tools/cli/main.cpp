// The command `lockstep`. Its programs and its geometric subcommands add themselves.
#include "cli/sources.hpp"
#include "command/command_line.hpp"
#include "command/trace_options.hpp"

// NOLINTNEXTLINE(bugprone-exception-escape): only if these few strings find no memory.
int main(int argc, char** argv) {
  using namespace lockstep::tools;
  RecordingOptions::source_of = built_in_source;
  return run_command_line(
      argc, argv,
      {"lockstep",
       "Step programs on a checked PRAM or on all cores, and the Hausdorff distance.",
       {{"run",
         {"lockstep run prefix-sum --values 3,1,4,1",
          "lockstep run quicksort --n 16 --html sort.html",
          "lockstep run first-last --n 4096 --input grid",
          "lockstep run sort --n 1000 --processors 16", "lockstep run racy-histogram --n 64"}},
        {"verify",
         {"lockstep verify --plot bounds.svg", "lockstep verify cole-sort sort --max-n 262144"}},
        {"list", {"lockstep list"}},
        {"trace",
         {"lockstep trace traces/sort.jsonl --html sort.html",
          "lockstep trace traces/prefix-min.jsonl --step 1:2",
          "lockstep trace traces/write-conflict.jsonl --cell 'bins[6]'"}}}});
}
