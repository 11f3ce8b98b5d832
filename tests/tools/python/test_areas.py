import pickle

import geopandas
import numpy as np
import pytest
import shapely
from numpy.testing import assert_allclose, assert_array_equal

import lockstep
import lockstep.dask

FIELD = shapely.box(0, 0, 9, 9)
WITH_POND = FIELD.difference(shapely.box(4, 4, 6, 6))
LAYER = [
    shapely.Polygon(),
    FIELD.exterior,
    WITH_POND,
    shapely.from_wkt("MULTIPOLYGON (EMPTY, ((10 0, 14 0, 14 4, 10 0)), EMPTY)"),
    shapely.LineString([(0, 0), (9, 0), (9, 9), (0, 0)]),
    shapely.GeometryCollection([shapely.Point(12, 8), WITH_POND, shapely.box(5, 5, 11, 7)]),
    None,
]
WELLS = shapely.points(np.random.default_rng(1).integers(0, 28, (300, 2)) / 2)


@pytest.mark.parametrize(
    "form", [lambda it: it, lambda it: it.wkt, lambda it: it.wkb, shapely.geometry.mapping]
)
def test_every_way_in_keeps_the_holes(form):
    found = lockstep.hausdorff(form(FIELD), form(WITH_POND), filled=True)
    assert (found.distance, found.a_to_b.from_) == (1, (5, 5))
    assert 'class="inside"' in found.svg()
    assert lockstep.hausdorff_within(form(FIELD), form(WITH_POND), 1, filled=True)


def test_from_a_point_it_is_shapelys_distance():
    expected = shapely.distance(WELLS[:, None], np.array(LAYER))
    options = {"directed": True, "filled": True}
    assert_allclose(lockstep.distance_matrix(WELLS, LAYER, **options), expected, atol=1e-13)
    mixed = [LAYER[0].wkt, *LAYER[1:]]
    assert_allclose(lockstep.distance_matrix(WELLS, mixed, **options), expected, atol=1e-13)
    assert_allclose(lockstep.hausdorff_distance(WELLS, WITH_POND, **options), expected[:, 2])
    nearest = lockstep.nearest(WELLS, LAYER, **options)[1]
    assert_allclose(nearest[:, 0], np.nanmin(expected, axis=1), atol=1e-13)


def test_a_closed_array_is_a_polygon_and_a_feature_keeps_its_rings(tmp_path):
    outline = lockstep.line(FIELD.exterior.coords)
    assert_array_equal(lockstep.hausdorff_distance([outline, FIELD], FIELD, filled=True), [0, 0])
    (path := tmp_path / "a.wkt").write_text(f"{FIELD.wkt}\n{WITH_POND.wkt}\n")
    assert lockstep.hausdorff(FIELD, lockstep.read(path).feature(1), filled=True).distance == 1


def test_areas_in_degrees_get_one_plane():
    county = shapely.box(10, 50, 10.1, 50.1)
    wells = [shapely.Point(10.05, 50.05), shapely.Point(10.05, 50.11)]
    found = lockstep.hausdorff_distance(
        wells, county, directed=True, filled=True, crs="auto", input_crs="EPSG:4326"
    )
    assert_allclose(found, [0, 1111], rtol=0.001)


def test_dask_fills_too(tmp_path):
    for name, geometries in ("a", WELLS[:20]), ("b", LAYER[1:6]):
        geopandas.GeoDataFrame(geometry=list(geometries)).to_parquet(tmp_path / name)
    options = {"directed": True, "filled": True}
    found = lockstep.dask.nearest(tmp_path / "a", tmp_path / "b", **options)
    expected = lockstep.nearest(WELLS[:20], LAYER[1:6], **options)[1][:, 0]
    assert_array_equal(found.compute(scheduler="sync")["distance"], expected)


def test_an_invalid_ring_is_named():
    bow = shapely.Polygon([(0, 0), (4, 4), (4, 0), (0, 4)])
    with pytest.raises(ValueError, match=r"position 1 of b, a ring crosses itself at \(2, 2\)"):
        lockstep.pairs([FIELD, FIELD], [FIELD, bow], filled=True)


def test_a_fault_in_a_series_is_named_by_its_label():
    good, bow = shapely.box(0, 0, 1, 1), shapely.Polygon([(0, 0), (4, 4), (4, 0), (0, 4)])
    a = geopandas.GeoSeries([bow, good, good], index=[*"zab"])
    b = geopandas.GeoSeries([good] * 3, index=[*"abz"])
    with pytest.raises(ValueError, match="labelled 'z' of a, a ring crosses"):
        lockstep.pairs(a, b, filled=True)
    a["z"] = shapely.MultiPoint([(0, 0), (1, 1)])
    with pytest.warns(lockstep.LockstepWarning, match="b: the feature labelled 'z' is not one"):
        lockstep.pairs(b, a, "frechet")


def test_signed_deviation():
    found = lockstep.deviation(
        lockstep.points([(2, 4), (10, 4)]), FIELD, directed=True, signed=True
    )
    assert found.a_to_b.signed == lockstep.SignedDeviation(-0.5, -2, 1)
    assert "from -2 to 1" in found.svg()
    assert lockstep.deviation(FIELD, FIELD).a_to_b.signed is None


def test_medial_axis_has_its_edges_as_features():
    axis = pickle.loads(pickle.dumps(lockstep.medial_axis(shapely.box(0, 0, 10, 2), prune=1)))
    assert (axis.edges, axis.radius, axis.feature) == (1, 1, 0)
    edge = geopandas.GeoDataFrame.from_features(axis).iloc[0]
    assert (edge.geometry.length, edge.from_radius, edge.to_radius) == (8, 1, 1)
    assert "Largest inscribed circle" in axis.svg()
