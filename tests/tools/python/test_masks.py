import math
import pickle
import re

import numpy as np
import pytest
import shapely
from test_front_ends import package

import lockstep

BLOB = np.array([[0, 1, 1, 0, 0], [1, 1, 1, 1, 0], [0, 1, 0, 0, 1]])
NONE = np.zeros_like(BLOB)


def area_of(shape):
    polygons = []
    for begin, end, is_hole in shape.rings:
        if not is_hole:
            polygons.append([])
        polygons[-1].append(shape.segments[begin:end, :2])
    return shapely.MultiPolygon([(shell, holes) for shell, *holes in polygons])


def test_the_polygons_are_valid_and_hold_just_the_set_pixels():
    random = np.random.default_rng(0)
    for _ in range(300):
        pixels = random.random(random.integers(1, 14, 2)) < random.random()
        spacing = random.uniform(0.1, 3, 2)
        shape = lockstep.mask(pixels, spacing)
        rows, columns = np.indices(pixels.shape)
        assert (area := area_of(shape)).is_valid
        assert (shapely.contains_xy(area, columns * spacing[1], rows * spacing[0]) == pixels).all()
        if pixels.any():
            assert lockstep.hausdorff(shape, area, filled=True).distance == 0


@pytest.mark.parametrize("kind", "? u1 i1 >i2 u4 i8 f2 >f2 f4 >f8 g".split())
def test_every_type_and_layout(kind, tmp_path):
    expected = lockstep.mask(BLOB.tolist(), (2, 3)).segments
    typed = BLOB.astype(kind)
    strided = np.repeat(typed, 2, axis=1)[:, ::2]
    for pixels in typed, np.asfortranarray(typed), strided, typed[None, None], typed[..., None]:
        assert np.array_equal(lockstep.mask(pixels, (2, 3)).segments, expected)
        if kind != "g":
            np.save(tmp_path / "a.npy", pixels)
            found = lockstep.read(tmp_path / "a.npy", mask=True, spacing=(2, 3))
            assert np.array_equal(found.segments, expected)


def test_every_half_float_has_its_value():
    values = np.arange(2**16, dtype=np.uint16).view(np.float16)
    pixels = np.where(np.isnan(values), np.float16(0), values).reshape(256, 256)
    for threshold in -3.3, 0, 1e-6, 0.5, 65504:
        expected = lockstep.mask(pixels.astype(float) > threshold).segments
        assert np.array_equal(lockstep.mask(pixels, threshold=threshold).segments, expected)


def test_labels():
    labels = BLOB * np.arange(1, 6)
    for label in 2, [2, 3], np.array([1, 5]), np.uint8(4):
        expected = lockstep.mask(np.isin(labels, label)).segments
        assert np.array_equal(lockstep.mask(labels, label=label).segments, expected)
    shape, (warning,) = package(lambda: lockstep.mask(labels))
    assert "as in label=1" in str(warning) and "lockstep.read" not in str(warning)
    assert np.array_equal(shape.segments, lockstep.mask(BLOB).segments)


@pytest.mark.parametrize(
    "pixels, options, cause",
    [
        (np.ones((2, 3, 4)), {}, "the shape (2, 3, 4)"),
        (np.ones(3), {}, "the shape (3)"),
        (np.ones((0, 3)), {}, "no elements"),
        (BLOB * 0.9, {}, "give threshold=0.5"),
        (BLOB * np.nan, {"threshold": 0.5}, "numpy.nan_to_num"),
        (BLOB, {"spacing": (1, 0)}, "must be positive"),
        (BLOB, {"spacing": (1, 1, 1)}, "for rows and columns"),
        (BLOB, {"spacing": ()}, "for rows and columns"),
        (BLOB, {"label": "liver"}, "not a number"),
        (BLOB * 1j, {}, "real numbers"),
        ("a.png", {}, "lockstep.read(path, mask=True)"),
        (np.ma.masked_equal(BLOB, 0), {}, "array.filled(0)"),
    ],
)
def test_refusals(pixels, options, cause):
    with pytest.raises((ValueError, TypeError), match=re.escape(cause)):
        lockstep.mask(pixels, **options)


def test_a_bare_array_is_told_the_way():
    with pytest.raises(TypeError, match=re.escape("lockstep.mask(a)")):
        lockstep.hausdorff(BLOB > 0, BLOB > 0)


def test_masks_of_different_extents():
    coarse, fine = lockstep.mask(BLOB), np.kron(BLOB, np.ones((2, 2)))
    for measure in lockstep.deviation, lockstep.hausdorff_distance:
        with pytest.warns(lockstep.LockstepWarning, match="a has 3 × 5 pixels of 1 × 1, but b"):
            measure(coarse, lockstep.mask(fine))
    assert lockstep.hausdorff(coarse, lockstep.mask(fine, 0.5)).distance < 1


@pytest.mark.parametrize(
    "a, b, distance, share, code",
    [
        (BLOB, NONE, math.inf, 0, "empty_mask"),
        (NONE, BLOB, math.inf, 0, "empty_mask"),
        (NONE, NONE, math.nan, math.nan, "empty_masks"),
    ],
)
def test_empty_masks(a, b, distance, share, code):
    a, b = lockstep.mask(a), pickle.loads(pickle.dumps(lockstep.mask(b)))
    found, (warning,) = package(lambda: lockstep.deviation(a, b, within=1, signed=True))
    figures = found.hd95, found.assd, found.b_to_a.percentiles[95], found.a_to_b.signed.mean
    np.testing.assert_equal(figures, (distance,) * 4)
    np.testing.assert_equal((found.surface_dice, found.a_to_b.share_within), (share, share))
    assert warning.code == code and "empty" in found.svg()
    found, _ = package(lambda: lockstep.hausdorff(a, b, filled=True, machine="crew"))
    np.testing.assert_equal((found.distance, found.a_to_b.distance), (distance, distance))
    assert found.a_to_b.from_ is None and "empty" in found.svg()
    assert package(lambda: lockstep.hausdorff_within(a, b, 9))[0] is False
    found, _ = package(lambda: lockstep.deviation(a, b, per_feature=True))
    np.testing.assert_equal(found.features["p95"], [distance])
    assert math.isnan(lockstep.hausdorff_distance(a, b))
    for refused in lockstep.frechet, lockstep.match:
        with pytest.raises(ValueError, match="the mask is empty"):
            refused(a, b)


def test_a_stack_of_slices():
    a, b = ([*map(lockstep.mask, stack)] for stack in ([BLOB, NONE, BLOB], [BLOB, NONE, NONE]))
    with pytest.warns(lockstep.LockstepWarning, match=r"[ab]\[1\]: a mask is empty"):
        found = (
            lockstep.hausdorff_distance(a, b, filled=True),
            lockstep.pairs(a, b, "deviation")["hd95"],
        )
    np.testing.assert_equal(found, [[0, np.nan, np.nan]] * 2)
