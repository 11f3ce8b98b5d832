"""The values of a column as text, which is equal where they are, whatever types the files have."""

import uuid
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import types

from ._arrow import storage_of
from ._labels import check_float_ids

UNITS = ["s", "ms", "us", "ns"]


def _decoded(kind: Any) -> Any:
    return kind.value_type if types.is_dictionary(kind) else kind


def _is_uuid(kind: Any) -> bool:
    return getattr(kind, "extension_name", "") == "arrow.uuid"


def _meaning(kind: Any) -> str | None:
    """None for text, which may spell any value."""
    if isinstance(kind, pa.BaseExtensionType) and not _is_uuid(kind):
        return repr((kind.extension_name, getattr(kind, "__arrow_ext_serialize__", str)()))
    if types.is_timestamp(kind) or types.is_date(kind):
        return "instant" if getattr(kind, "tz", None) else "local time"
    if types.is_time(kind) or types.is_duration(kind):
        return "time of day" if types.is_time(kind) else "duration"
    if types.is_primitive(kind) and not types.is_null(kind) or types.is_decimal(kind):
        return "number"
    return "nested" if types.is_nested(kind) else None


def comparable_types(schemas: Mapping[str, Any], on: str) -> list[Any]:
    """The distinct types that the column has in the files, which are given by their paths."""
    first_with: dict[str, tuple[str, Any]] = {}
    kinds = []
    for path, schema in schemas.items():
        if on not in schema.names:
            raise ValueError(f"{path} has no column {on!r}")
        kind = _decoded(schema.field(on).type)
        if kind not in kinds and not types.is_null(kind):
            kinds.append(kind)
        if meaning := _meaning(kind):
            first_with.setdefault(meaning, (path, kind))
    if len(first_with) > 1:
        (path, kind), (other_path, other), *_ = first_with.values()
        raise ValueError(
            f"the column {on!r} holds {kind} in {path}, but {other} in {other_path}, and those"
            " cannot be compared; write both with one type"
        )
    return kinds


def _each(column: Any, spell: Callable[[Any], str]) -> Any:
    spelt = [None if value is None else spell(value) for value in column.to_pylist()]
    return pa.array(spelt, pa.string())


def _spelt_bytes(value: bytes) -> str:
    try:
        return value.decode()
    except UnicodeDecodeError:
        return "\\x" + value.hex()


def _spelt_floats(column: Any) -> Any:
    """Whole ones as integers are, and NaN as missing."""
    values = column.to_numpy(zero_copy_only=False)
    is_whole = (np.abs(values) < 2.0**63) & (values == np.floor(values))
    integers = pa.array(np.where(is_whole, values, 0).astype(np.int64))
    floats = pa.array(values, from_pandas=True)
    return pc.if_else(is_whole, integers.cast(pa.string()), floats.cast(pa.string()))


def _without_trailing_zeros(text: Any) -> Any:
    for pattern, kept in (r"(\.\d*?)0+(Z?)$", r"\1\2"), (r"\.(Z?)$", r"\1"), (" 00:00:00$", ""):
        text = pc.replace_substring_regex(text, pattern, kept)
    return text


def _in_common_form(column: Any, kinds: list[Any]) -> Any:
    kind = column.type
    times = [other for other in kinds if types.is_timestamp(other)]
    if times and _meaning(kind) is None:
        column = column.cast(pa.timestamp("ns", times[0].tz))
    if getattr(column.type, "tz", None):
        column = column.cast(pa.timestamp(column.type.unit, "UTC"))
    if types.is_timestamp(column.type) or types.is_time(kind):
        return _without_trailing_zeros(column.cast(pa.string()))
    if types.is_duration(kind):
        units = [other.unit for other in kinds if types.is_duration(other)]
        return column.cast(pa.duration(max(units, key=UNITS.index)))
    if types.is_decimal(kind):
        return _without_trailing_zeros(_each(column, "{:f}".format))
    if types.is_boolean(kind) and all(map(_meaning, kinds)):
        return column.cast(pa.int8())
    return column


def as_text(column: Any, kinds: list[Any], place: str) -> Any:
    """`kinds` are from `comparable_types`."""
    if _is_uuid(column.type):
        return _each(column.cast(pa.binary(16)), lambda value: str(uuid.UUID(bytes=value)))
    column = column.cast(storage_of(_decoded(column.type)))
    if types.is_floating(column.type):
        if any(types.is_integer(kind) or types.is_decimal(kind) for kind in kinds):
            check_float_ids(column.to_numpy(zero_copy_only=False), place)
        return _spelt_floats(column)
    if types.is_nested(column.type):
        return _each(column, str)
    try:
        column = _in_common_form(column, kinds) if len(kinds) > 1 else column
    except pa.ArrowInvalid as error:
        raise ValueError(f"{place}: {error}") from None
    try:
        return column.cast(pa.string())
    except pa.ArrowInvalid:
        return _each(column, _spelt_bytes)
