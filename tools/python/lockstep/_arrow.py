"""The column of geometries in Arrow data, and what GeoParquet or GeoArrow declare of it."""

import json
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray


@dataclass(frozen=True)
class Column:
    name: str
    crs: str | None = None
    diagonal: tuple[float, ...] = ()
    """Of the box around all geometries, if that is known."""
    has_heights: bool = False


def storage_of(kind: Any) -> Any:
    return getattr(kind, "storage_type", kind)


def _as_text(crs: Any) -> str | None:
    text = json.dumps(crs) if isinstance(crs, dict) else str(crs or "")
    number = text.removeprefix("srid:")
    if number.isdecimal():
        return f"EPSG:{number}" if int(number) else None
    return text or None


def in_geoarrow(field: Any) -> Column | None:
    """Only a registered extension type has its metadata in the type, and not in the field."""
    metadata = field.metadata or {}
    name = metadata.get(b"ARROW:extension:name", b"").decode()
    described = metadata.get(b"ARROW:extension:metadata")
    if isinstance(field.type, pa.ExtensionType):
        name, described = field.type.extension_name, field.type.__arrow_ext_serialize__()
    if not name.startswith("geoarrow."):
        return None
    return Column(field.name, _as_text(json.loads(described or "{}").get("crs")))


def _in_geoparquet(schema: Any) -> Column | None:
    described = json.loads((schema.metadata or {}).get(b"geo", "{}"))
    present = [name for name in described.get("columns", ()) if name in schema.names]
    if not present:
        return None
    name = described["primary_column"] if described["primary_column"] in present else present[0]
    column = described["columns"][name]
    box = column.get("bbox") or []
    diagonal = box[:2] + box[len(box) // 2 :][:2]
    return Column(
        name,
        _as_text(column.get("crs", "OGC:CRS84")),
        tuple(diagonal) if np.isfinite(diagonal).all() else (),
        any(kind.endswith((" Z", " ZM")) for kind in column.get("geometry_types", ())),
    )


def _of_parquets_types(footer: Any) -> list[Column]:
    columns = []
    for column in map(footer.schema.column, range(footer.num_columns)):
        described = json.loads(column.logical_type.to_json())
        if described.get("Type") in ("Geometry", "Geography"):
            crs = described.get("crs", "OGC:CRS84")
            if isinstance(crs, str) and crs.startswith("projjson:"):
                crs = footer.metadata[crs.removeprefix("projjson:").encode()].decode()
            columns.append(Column(column.path, _as_text(crs)))
    return columns


def geometry_column(schema: Any, place: str, footer: Any = None) -> Column:
    """`footer` is that of a Parquet file, which may have a type of its own for geometries."""
    if column := _in_geoparquet(schema):
        return column
    marked = [column for field in schema if (column := in_geoarrow(field))]
    if not marked and footer is not None:
        marked = _of_parquets_types(footer)
    if "geometry" in schema.names:
        return next((column for column in marked if column.name == "geometry"), Column("geometry"))
    if len(marked) == 1:
        return marked[0]
    if len(schema) == 1:
        return Column(schema.names[0])
    raise ValueError(f"{place} is not GeoParquet, and has no column 'geometry'")


def from_arrow(value: Any, name: str) -> tuple[NDArray[Any], str | None]:
    """The WKB or WKT of an array or a table, and its reference system."""
    if isinstance(value, pa.Array | pa.ChunkedArray):
        array, field = value, pa.field(name, value.type)
    elif hasattr(value, "__arrow_c_array__"):
        # Importing the array itself drops its field's metadata.
        array, field = (
            pa.array(value),
            pa.Field._import_from_c_capsule(value.__arrow_c_array__()[0]),
        )
    else:
        array = pa.chunked_array(value)
        field = pa.field(
            value if hasattr(value, "__arrow_c_schema__") else pa.field(name, array.type)
        )
    column = in_geoarrow(field)
    if column is None and pa.types.is_struct(array.type):
        is_table = isinstance(value, pa.Table | pa.RecordBatch | pa.RecordBatchReader)
        schema = value.schema if is_table else pa.schema(array.type, field.metadata)
        column = geometry_column(schema, name)
        array = array.flatten()[array.type.get_field_index(column.name)]
    if column is not None and pa.types.is_nested(storage_of(array.type)):
        raise TypeError(
            f"{name} holds neither WKB nor WKT: convert GeoArrow's other encodings with"
            " GeoPandas' from_arrow"
        )
    items = array.cast(storage_of(array.type)).to_numpy(zero_copy_only=False)
    return items, column.crs if column else None
