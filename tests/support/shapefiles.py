"""A shapefile of wall lines whose text is in a chosen encoding."""

import struct

import geopandas

from support.castles import CRS, lines


def write_shapefile(path, columns, encoding, stated=None):
    """The dBASE file is made here: once QGIS has run in a process, GDAL writes only UTF-8."""
    rows = list(zip(*columns.values(), strict=True))
    geopandas.GeoDataFrame(geometry=lines(len(rows)), crs=CRS).to_file(path)
    width, count = 24, len(columns)
    dbf = struct.pack("<4BIHH20x", 3, 124, 1, 1, len(rows), 33 + 32 * count, 1 + width * count)
    for name, cells in columns.items():
        kind, places = (b"C", 0) if isinstance(cells[0], str) else (b"N", 3)
        dbf += struct.pack("<11sc4xBB14x", name.encode(encoding), kind, width, places)
    dbf += b"\r"
    for row in rows:
        cells = ("" if cell is None else str(cell) for cell in row)
        dbf += b" " + b"".join(cell.encode(encoding).ljust(width) for cell in cells)
    path.with_suffix(".dbf").write_bytes(dbf)
    path.with_suffix(".cpg").unlink(missing_ok=True)
    if stated:
        path.with_suffix(".cpg").write_text(stated)
    return path
