"""The same cases through the command, the package and Dask: one answer, and one diagnosis."""

import json
import subprocess
import sys
import warnings
from pathlib import Path

import geopandas
import numpy as np
import pytest
import shapely

import lockstep
import lockstep.dask

COMMAND = Path(lockstep.__file__).parent / "bin/lockstep"


def command(*words, **options):
    """The JSON, or else the message of the refusal."""
    flags = [
        f"--{key.replace('_', '-')}" + ("" if value is True else f"={value}")
        for key, value in options.items()
    ]
    done = subprocess.run([COMMAND, *words, *flags, "--json"], capture_output=True, text=True)
    return json.loads(done.stdout) if done.stdout else done.stderr


def package(call):
    """The result or the refusal, and the warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            result = call()
        except ValueError as error:
            result = error
    return result, [one.message for one in caught if one.category is lockstep.LockstepWarning]


def write_map(folder, name, keys, lines, crs):
    """As a series, as GeoJSON and as GeoParquet."""
    frame = geopandas.GeoDataFrame({"key": keys}, geometry=lines, crs=crs)
    frame.to_parquet(folder / f"{name}.parquet", row_group_size=7)
    features = json.loads(frame.to_json(drop_id=True))
    features["crs"] = crs and {"type": "name", "properties": {"name": f"EPSG:{crs}"}}
    (folder / f"{name}.json").write_text(json.dumps(features))
    return frame.set_index("key").geometry, folder / f"{name}.json", folder / f"{name}.parquet"


def random_map(folder, name, crs=32632, shift=(500_000, 0), count=30):
    random = np.random.default_rng(ord(name))
    lines = shapely.linestrings(random.integers(0, 9, (count, 3, 2)) + shift)
    return write_map(folder, name, [f"k{key}" for key in random.integers(0, 20, count)], lines, crs)


def by_key(rows):
    return sorted((key, -1 if value is None or np.isnan(value) else value) for key, value in rows)


@pytest.mark.parametrize(
    "options",
    [
        {"repeats": "merge"},
        {"repeats": "merge", "directed": True},
        {"repeats": "combine"},
        {"repeats": "combine", "measure": "frechet"},
    ],
)
def test_pairs_by_a_key_that_repeats(tmp_path, options):
    series, files, tables = zip(*(random_map(tmp_path, name) for name in "ab"), strict=True)
    printed = command("pairs", *files, on="key", **options)
    alone = [(key, None) for key in printed["unmatched_a"] + printed["unmatched_b"]]
    wanted = by_key([(row["a"], row["distance"]) for row in printed["matches"]] + alone)
    assert alone and len(wanted) > len(alone) + 5

    distances, said = package(lambda: lockstep.pairs(*series, **options))
    assert by_key(distances.items()) == wanted
    assert [(one.code, one.facts | {"shape": ""}) for one in said] == [
        (one["code"], one["facts"] | {"shape": ""}) for one in printed["warnings"]
    ]
    frame = lockstep.dask.pairs(*tables, on="key", **options).compute(scheduler="synchronous")
    assert by_key(zip(frame["key"], frame["distance"], strict=True)) == wanted


def test_each_front_end_keeps_its_way_with_a_repeated_key(tmp_path):
    lines = shapely.points([[0, 0], [3, 4]])
    series, file, table = write_map(tmp_path, "a", ["k", "k"], lines, None)
    assert len(command("pairs", file, file, on="key")["matches"]) == 1
    assert len(lockstep.dask.pairs(table, table, on="key").compute(scheduler="synchronous")) == 4
    assert len(lockstep.pairs(series, series[:1])) == 2


@pytest.mark.parametrize(
    "first, second, codes, refusal",
    [
        ({}, {}, [], None),
        ({"crs": 4326, "shift": 0}, {"crs": 4326, "shift": 0}, ["degrees", "degrees"], None),
        ({}, {"crs": 32633}, [], ("different_systems", "EPSG:32632 and EPSG:32633")),
        (
            {"crs": 4326, "shift": 0},
            {"crs": None, "shift": (0, 100)},
            ["degrees"],
            ("not_degrees", "cannot be degrees"),
        ),
    ],
)
def test_reference_systems(tmp_path, first, second, codes, refusal):
    maps = random_map(tmp_path, "a", **first), random_map(tmp_path, "b", **second)
    series, files, tables = zip(*maps, strict=True)
    printed = command("nearest", *files)
    outcomes = [
        package(lambda: lockstep.nearest(*files)[1][:, 0]),
        package(lambda: lockstep.nearest(*series)[1][0]),
        package(lambda: lockstep.dask.nearest(*tables).compute(scheduler="synchronous").distance),
    ]
    for result, said in outcomes:
        assert [one.code for one in said] == codes
        assert not any("--" in str(one) for one in [*said, result])
        if refusal:
            assert result.code == refusal[0] and refusal[1] in str(result) and refusal[1] in printed
        else:
            assert list(result) == [row["distance"] for row in printed["matches"]]
            assert [one["code"] for one in printed.get("warnings", [])] == codes


def test_a_system_is_known_by_its_definition_and_not_by_its_code():
    line = geopandas.GeoSeries([shapely.from_wkt(ROAD)], crs=32633)
    other = line.crs.to_wkt().replace('"False easting",500000', '"False easting",0')
    with pytest.raises(ValueError, match="though both are called EPSG:32633"):
        lockstep.hausdorff(line, line.set_crs(other, allow_override=True))


def test_an_empty_text_is_a_key_and_a_missing_one_is_none(tmp_path):
    series, _, table = write_map(tmp_path, "a", ["", None], shapely.points([[0, 0], [3, 4]]), None)
    frame = lockstep.dask.pairs(table, table, on="key").compute(scheduler="synchronous")
    merged, _ = package(lambda: lockstep.pairs(series, series, repeats="merge"))
    for distances in frame["distance"], merged:
        assert sorted(distances.fillna(-1)) == [-1, -1, 0]


def drawing(size):
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{size}" height="{size}" viewBox="0 0 9 9">'
        '<path stroke="red" d="M 0 0 L 8 1"/></svg>'
    )


ROAD = "LINESTRING (0 0, 8 0)"
MIXED = "GEOMETRYCOLLECTION (POINT (9 9), LINESTRING (0 1, 1 1))"
IN_UTM = '{"type":"Point","coordinates":[1,2],"crs":{"type":"name","properties":{"name":"32632"}}}'


@pytest.mark.parametrize(
    "measure, a, b, options, codes",
    [
        ("hausdorff", drawing("9mm"), drawing("9in"), {}, ["different_units"]),
        ("hausdorff", IN_UTM, ROAD, {"engine": "voronoi", "seed": 7}, ["assumed_system"]),
        (
            "hausdorff",
            "1.5 2 3\n4.5 5 6\n",
            ROAD,
            {"machine": "crew"},
            ["guessed_columns", "heights"],
        ),
        ("frechet", "MULTILINESTRING ((0 1, 8 1), (0 2, 8 3))", ROAD, {"line": 2}, []),
        ("deviation", MIXED, "POINT (1 2)", {}, ["weightless_points", "points_alone"]),
        ("match", "LINESTRING (0 0, 3 2, 8 0)", ROAD, {"budget": 10}, ["budget"]),
        ("match", "LINESTRING (1 1, 9 1)", ROAD, {"gap": 1e-300}, ["gap_too_fine"]),
        ("match", ROAD, ROAD, {"fit": "rms", "trim": 5, "budget": 9000}, ["budget"]),
    ],
)
def test_one_pair_of_files(tmp_path, measure, a, b, options, codes):
    files = tmp_path / "a", tmp_path / "b"
    for file, content in zip(files, (a, b), strict=True):
        file.write_text(content)
    printed = command(measure, *files, **options)
    result, said = package(lambda: getattr(lockstep, measure)(*files, **options))
    told = printed.get("warnings", [])
    assert [(one.code, one.facts) for one in said] == [(one["code"], one["facts"]) for one in told]
    assert [one.code for one in said] == codes
    key = "hd95" if measure == "deviation" else "distance"
    assert getattr(result, key) == printed[key] and result.cost == printed.get("cost")


def test_a_remedy_is_in_each_front_ends_terms_and_a_name_stays_text(tmp_path):
    file = tmp_path / "`crs=auto` {shape}.csv"
    file.write_text("1 2 3\n4 5 6\n")
    assert f"{file}:1:1: " in command("voronoi", file)
    assert "as in --columns -,x,y" in command("voronoi", file)
    error, _ = package(lambda: lockstep.read(file))
    assert str(error).startswith(f"{file}:1:1: ") and 'as in columns="-,x,y"' in str(error)
    assert error.code == "unclear_columns"
    assert error.facts == {"count": 3, "shape": str(file), "line": 1, "column": 1}


def test_every_option_of_the_table_is_a_flag_and_no_other_is_a_keyword():
    for question, table in lockstep._core.options.items():
        asked = "pairs" if question == "read" else question
        text = subprocess.check_output(
            [sys.executable, "-m", "lockstep", asked, "--help"], text=True
        )
        assert all(f"--{name.replace('_', '-')} " in text for name in table)
    assert "seed: Of the Voronoi" in lockstep.hausdorff.__doc__
    for keyword in "colour", "svg", "within":
        with pytest.raises(TypeError, match=keyword):
            lockstep.hausdorff(ROAD, ROAD, **{keyword: 1})
