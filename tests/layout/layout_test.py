import graphlib
import re
import unittest
from pathlib import Path

import layout

SOURCES = layout.read_sources(Path(__file__).resolve().parents[2])


def faults_added_by(path, text, *other_files):
    changed = {**SOURCES, **dict.fromkeys(other_files, ""), path: text}
    return sorted(set(layout.faults(changed)) - set(layout.faults(SOURCES)))


class Layout(unittest.TestCase):
    def test_no_include_runs_against_the_table(self):
        self.assertIn("pram/native.hpp", layout.included_by("pram/machine.hpp", SOURCES))
        self.assertEqual(layout.faults(SOURCES), [])

    def test_the_table_has_no_cycle_and_names_only_headers_that_exist(self):
        order = graphlib.TopologicalSorter(layout.BUILDS_ON).static_order()
        self.assertCountEqual(order, layout.BUILDS_ON)
        self.assertEqual(set(layout.PUBLIC_HEADERS) - set(SOURCES), set())

    def test_no_two_types_share_a_name(self):
        self.assertEqual(layout.shared_type_names(SOURCES), [])
        self.assertEqual(layout.shared_type_names({**SOURCES, "pram/new.hpp": "struct Box {};"}),
                         ["Box"])

    def test_the_library_names_no_flag(self):
        flag = re.compile(r'^[^/\n]*"[^"\n]*(?<![\w(-])--[a-z]', re.MULTILINE)
        self.assertTrue(flag.search(SOURCES["tools/cli/main.cpp"]))
        self.assertEqual([path for path, text in SOURCES.items()
                          if path.startswith("geometry/") and flag.search(text)], [])

    def test_finds_each_kind_of_wrong_include(self):
        for folder, header in [
            ("pram/detail", "algorithms/scan.hpp"),
            ("pram/detail", "pram/verify.hpp"),
            ("pram/verdicts", "pram/trace.hpp"),
            ("algorithms", "geometry/segment.hpp"),
            ("geometry/numbers", "geometry/orientation.hpp"),
            ("geometry/curves", "geometry/index/new.hpp"),
            ("geometry/index", "geometry/voronoi/new.hpp"),
            ("geometry/voronoi", "geometry/directed_distance.hpp"),
            ("geometry/frechet", "geometry/hausdorff.hpp"),
            ("tools/cli", "geometry/formats/common/text.hpp"),
            ("tools/python/binding", "pram/detail/borrow.hpp"),
            ("geometry/matching", "geometry/hausdorff/pruning_engine/engine.hpp"),
            ("geometry/hausdorff/engine", "geometry/matching/new.hpp"),
            ("geometry/formats/dispatch", "geometry/hausdorff.hpp"),
            ("geometry/formats/common", "geometry/formats/gis/gdal.hpp"),
            ("geometry/formats/gis/module", "geometry/formats/gis/gdal.hpp"),
        ]:
            with self.subTest(folder=folder, header=header):
                path = f"{folder}/wrong.hpp"
                new_files = [] if header in SOURCES else [header]
                self.assertEqual(faults_added_by(path, f"#include <lockstep/{header}>", *new_files),
                                 [f"{path} may not include {header}"])

    def test_finds_it_in_any_spelling(self):
        for line, header in [('#include "../geometry/segment.hpp"', "geometry/segment.hpp"),
                             ('  # include "command/arguments.hpp"', "tools/command/arguments.hpp"),
                             ('#include "support/command.hpp"', "tests/support/command.hpp")]:
            self.assertEqual(faults_added_by("algorithms/wrong.hpp", line),
                             [f"algorithms/wrong.hpp may not include {header}"])

    def test_finds_a_file_without_a_place(self):
        for path in ["geometry/new.hpp", "geometry/new/a.hpp", "geometry/formats/new.hpp",
                     "pram/new/a.hpp", "pram/new.cpp"]:
            self.assertEqual(len(faults_added_by(path, "")), 1, path)

    def test_lets_an_include_pass_that_follows_the_table(self):
        line = "#include <lockstep/geometry/orientation.hpp>"
        self.assertEqual(faults_added_by("geometry/frechet/a.cpp", line), [])


if __name__ == "__main__":
    unittest.main()
