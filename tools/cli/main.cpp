// The command `lockstep`. Its programs add themselves.
#include "cli/shape_commands.hpp"
#include "cli/sources.hpp"
#include "command/trace_options.hpp"

// NOLINTNEXTLINE(bugprone-exception-escape): only if these few strings find no memory.
int main(int argc, char** argv) {
  using namespace lockstep::tools;
  RecordingOptions::source_of = built_in_source;
  const About about{
      "lockstep",
      "Step programs on a checked PRAM or on all cores, and the Hausdorff distance.",
      {{"run",
        {"lockstep run prefix-sum --values 3,1,4,1",
         "lockstep run quicksort --n 16 --html sort.html",
         "lockstep run first-last --n 4096 --input grid",
         "lockstep run sort --n 1000 --processors 16", "lockstep run racy-histogram --n 64"}},
       {"verify",
        {"lockstep verify --plot bounds.svg", "lockstep verify cole-sort sort --max-n 262144"}},
       {"race",
        {"lockstep race sort fft --plot race.svg",
         "lockstep race quicksort --n 1000000 --input sorted"}},
       {"list", {"lockstep list"}},
       {"trace",
        {"lockstep trace traces/sort.jsonl --html sort.html",
         "lockstep trace traces/prefix-min.jsonl --step 1:2",
         "lockstep trace traces/write-conflict.jsonl --cell 'bins[6]'"}},
       {"hausdorff",
        {"lockstep hausdorff a.wkt b.wkt", "lockstep hausdorff a.wkt b.wkt --within 0.5",
         "lockstep hausdorff old.geojson new.geojson --filled",
         "lockstep hausdorff a.wkt b.wkt --engine voronoi --machine crew"}},
       {"frechet",
        {"lockstep frechet a.gpx b.gpx --crs auto", "lockstep frechet a.wkt b.wkt --within 0.5",
         "lockstep frechet a.wkt b.wkt --engine parallel --machine crew"}},
       {"match",
        {"lockstep match scan.svg drawing.dxf --motion rigid",
         "lockstep match a.wkt b.wkt --motion similarity --geojson moved.geojson",
         "lockstep match scan.csv part.dxf --rows points --directed --fit rms --trim 2",
         "lockstep match part.wkt whole.wkt --directed --gap 0.01"}},
       {"deviation",
        {"lockstep deviation a.wkt b.wkt --percentile 50 --percentile 95",
         "lockstep deviation a.wkt b.wkt --within 0.5 --geojson beyond.geojson",
         "lockstep deviation a.wkt b.wkt --within 0.5 --require-share 0.95",
         "lockstep deviation roads.gpkg survey.gpkg --per-feature --on ref --within 5",
         "lockstep deviation scan.csv part.dxf --rows points --directed --signed",
         "lockstep deviation predicted.png truth.npy --mask --spacing 0.5,0.8 --within 1",
         "lockstep deviation a.wkt b.wkt --directed --svg deviation.svg"}},
       {"pairs",
        {"lockstep pairs old.geojson new.geojson --on road_id",
         "lockstep pairs a.wkt b.wkt --measure frechet"}},
       {"nearest",
        {"lockstep nearest old.geojson new.geojson --k 3",
         "lockstep nearest stops.csv routes.geojson --directed --crs auto --within 50"}},
       {"voronoi",
        {"lockstep voronoi a.wkt --svg a.svg", "lockstep voronoi a.wkt --geojson diagram.geojson",
         "lockstep voronoi a.wkt --machine crew --seed 7"}},
       {"medial-axis",
        {"lockstep medial-axis lake.wkt --svg lake.svg",
         "lockstep medial-axis river.geojson --prune 5 --geojson centre.geojson"}},
       {"first-last",
        {"lockstep first-last red.wkt blue.wkt",
         "lockstep first-last red.wkt blue.wkt --machine crew --json"}}}};
  add_shape_commands(about);
  return run_command_line(argc, argv, about);
}
