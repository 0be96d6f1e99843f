"""Whether a GeoPackage is sound, by SQLite and by GDAL's validator."""

import sqlite3
from contextlib import closing


def assert_valid(path):
    from osgeo_utils.samples import validate_gpkg

    with closing(sqlite3.connect(path)) as connection:
        assert connection.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
    assert not validate_gpkg.check(str(path), abort_at_first_error=False, extra_checks=True)
