import sqlite3
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, nullcontext

import numpy as np
import pytest
from qgis.core import QgsFeature, QgsGeometry, QgsRectangle, QgsVectorLayer
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QCoreApplication
from shapely import LineString, MultiLineString, Point

from ishigaki.engine.inventory.field import Field
from ishigaki.engine.inventory.geopackage import open_geopackage
from ishigaki.engine.inventory.inventory import Inventory, create_inventory
from ishigaki.engine.inventory.table import Change, Table
from ishigaki.engine.messages import IshigakiError, Words
from ishigaki.plugin.features import schema_of, table_of
from ishigaki.plugin.geopackage import QgisGeoPackage
from ishigaki.plugin.store import QgisStore, create_store
from support.castles import CRS, GOOD, POOR, stored, write_castle
from support.edited_files import sql, write_edited_castle
from support.qgis_layers import load, run_sql


def field(name, kind):
    return Field(name, kind, Words(name, name))


def code_of(failure):
    return failure.value.message.code


def set_heights(*heights):
    return Change("walls", update=Table({"height_m": heights}, range(1, len(heights) + 1)))


@pytest.fixture
def path(tmp_path):
    return write_castle(tmp_path / "丸亀 城's.gpkg", [GOOD, POOR])


def test_cells_come_out_as_sqlite_holds_them(path):
    run_sql(
        path,
        """ALTER TABLE walls ADD n INTEGER; ALTER TABLE walls ADD b BOOLEAN;
        ALTER TABLE walls ADD d DATE; ALTER TABLE walls ADD t DATETIME;
        UPDATE walls SET n = 3, b = 1, d = '2024-01-02', t = '2024-01-02T03:04:05.000Z' WHERE fid=1;
        UPDATE walls SET height_m = '約8', n = 1.5, b = 'あり', masonry = NULL WHERE fid = 2""",
    )
    table = QgisStore(path).read("walls")
    expected = [{name: row[name] for name in table.columns} for row in stored(path, "walls")]
    assert repr(list(table.rows())) == repr(expected)
    assert table.fids == [1, 2]
    assert "fid" not in table.columns


def test_opening_and_reading_write_nothing(path):
    before = path.read_bytes(), path.stat().st_mtime_ns
    assert len(Inventory(QgisStore(path)).walls) == 2
    assert (path.read_bytes(), path.stat().st_mtime_ns) == before
    assert list(path.parent.iterdir()) == [path]


def test_numpys_scalars_are_stored_as_numbers(path):
    fields = [field("count", "integer"), field("flag", "boolean"), field("day", "date")]
    columns = {
        "height_m": np.array([1.25, np.nan]),
        "count": np.array([1, 2**40]),
        "flag": np.array([True, False]),
        "day": ["2024-01-02", None],
    }
    QgisStore(path).commit([Change("walls", fields, update=Table(columns, np.array([1, 2])))])
    assert [[row[name] for name in columns] for row in stored(path, "walls")] == [
        [1.25, 1, 1, "2024-01-02"],
        [None, 2**40, 0, None],
    ]


def test_an_update_leaves_geometry_and_other_cells_as_they_were(tmp_path):
    path = write_castle(tmp_path / "z.gpkg", [GOOD], [LineString([(0, 0, 5), (9, 0, 6)])])
    run_sql(path, "UPDATE walls SET batter_deg = '五分'")
    (before,) = stored(path, "walls")
    QgisStore(path).commit([set_heights(3.0)])
    assert stored(path, "walls") == [before | {"height_m": 3.0}]


def test_inserted_geometry_takes_the_layers_type(tmp_path):
    path = write_castle(tmp_path / "z.gpkg", [GOOD], [MultiLineString([[(0, 0, 5), (9, 0, 6)]])])
    rows = Table({"height_m": [2.0, 3.0]}, geometry=[LineString([(1, 2), (3, 4)]), None])
    QgisStore(path).commit([Change("walls", insert=rows)])
    shapes = [feature.geometry().asWkt() for feature in load(path).getFeatures()]
    assert [shape.replace(" Z", "Z") for shape in shapes[1:]] == [
        "MultiLineStringZ ((1 2 0, 3 4 0))",
        "",
    ]


@pytest.mark.parametrize("is_being_edited", [False, True])
def test_a_failure_in_the_last_change_undoes_them_all(path, is_being_edited):
    walls = load(path)
    if is_being_edited:
        walls.startEditing()
    before = stored(path, "walls"), stored(path, "gpkg_ogr_contents")
    changes = [
        set_heights(1.0, 2.0),
        Change("notes", [field("note", "text")], insert=Table({"note": ["a"]})),
        Change(
            "walls", [field("extra", "text")], insert=Table(geometry=[LineString([(0, 0)] * 2)])
        ),
        Change("walls", insert=Table(geometry=[Point(0, 0)])),
    ]
    with pytest.raises(IshigakiError) as failure:
        QgisStore(path).commit(changes)
    assert code_of(failure) == "plugin.geometry_misfit"
    assert (stored(path, "walls"), stored(path, "gpkg_ogr_contents")) == before
    assert list(QgisStore(path).schemas()) == ["walls"]


def test_a_write_under_a_loaded_layer_leaves_one_whole_file(path):
    walls = load(path)
    assert len(list(walls.getFeatures())) == 2
    QgisStore(path).commit([set_heights(1.0, 2.0)])
    assert [feature["height_m"] for feature in walls.getFeatures()] == [1.0, 2.0]
    assert list(path.parent.iterdir()) == [path]
    with closing(sqlite3.connect(path)) as connection:
        assert connection.execute("PRAGMA journal_mode").fetchone() == ("delete",)


@pytest.mark.parametrize(
    "intrusion", ["UPDATE walls SET batter_deg = 50 WHERE fid = 2", "ALTER TABLE walls ADD verdict"]
)
def test_a_second_writer_since_the_reading_stops_the_commit(path, intrusion):
    store = QgisStore(path)
    store.read("walls")
    run_sql(path, intrusion)
    with pytest.raises(IshigakiError) as failure:
        store.commit([set_heights(1.0)])
    assert code_of(failure) == "file.changed_meanwhile"
    assert stored(path, "walls")[0]["height_m"] == GOOD["height_m"]


def test_a_backup_has_the_edits_that_are_still_in_the_wal_file(path):
    walls = load(path)
    walls.startEditing()
    walls.changeAttributeValue(1, walls.fields().indexOf("height_m"), 12.0)
    assert walls.commitChanges(stopEditing=False)
    assert path.with_name(f"{path.name}-wal").stat().st_size
    backup = Inventory(QgisStore(path)).save([set_heights(1.0)])
    assert stored(backup, "walls")[0]["height_m"] == 12.0
    assert stored(path, "walls")[0]["height_m"] == 1.0


@pytest.mark.parametrize("crs", [CRS, None])
def test_a_new_file_has_the_wall_layer_in_its_crs(tmp_path, crs):
    with create_store(tmp_path / "new.gpkg") as store:
        create_inventory(store, crs)
    inventory = Inventory(QgisStore(tmp_path / "new.gpkg"))
    assert (inventory.wall_layer, inventory.crs, len(inventory.walls)) == ("walls", crs, 0)
    assert [file.name for file in tmp_path.iterdir()] == ["new.gpkg"]


def test_a_new_file_that_fails_leaves_nothing(tmp_path):
    with pytest.raises(IshigakiError) as failure, create_store(tmp_path / "new.gpkg") as store:
        create_inventory(store, CRS, [Change("walls", insert=Table(geometry=[Point(0, 0)]))])
    assert code_of(failure) == "plugin.geometry_misfit"
    assert not list(tmp_path.iterdir())


@pytest.mark.filterwarnings("ignore:GPKG. bad application_id")
@pytest.mark.parametrize("content", [b"", b"wall_id,height_m\n1,8\n", b"SQLite format 3\0" * 99])
def test_a_file_that_is_no_geopackage_is_refused_and_kept(tmp_path, content):
    path = tmp_path / "not.gpkg"
    path.write_bytes(content)
    with pytest.raises(IshigakiError) as failure:
        QgisStore(path)
    assert code_of(failure) == "file.not_geopackage"
    assert path.read_bytes() == content


def test_lengths_in_degrees_become_metres(tmp_path):
    meridian = LineString([(135, 35), (135, 35.001)])
    path = write_castle(tmp_path / "degrees.gpkg", [GOOD], [meridian], crs="EPSG:6668")
    # A degree of latitude at 35° N is 110,941 m on GRS80.
    assert Inventory(QgisStore(path)).lengths_m == pytest.approx([110.941], abs=0.002)


def test_any_layer_reads_as_a_table_with_arcs_made_flat_segments():
    layer = QgsVectorLayer("CompoundCurveZ?crs=EPSG:6674&field=高さ:double", "cad", "memory")
    arc = QgsFeature(layer.fields())
    arc.setGeometry(QgsGeometry.fromWkt("CompoundCurveZ(CircularStringZ(-1 0 5, 0 1 5, 1 0 5))"))
    layer.dataProvider().addFeatures([arc, QgsFeature(layer.fields())])
    table, schema = table_of(layer), schema_of(layer)
    assert (schema.kinds, schema.geometry, schema.crs) == ({"高さ": "real"}, "line", CRS)
    assert table.columns == {"高さ": [None, None]}
    assert table.geometry[0].length == pytest.approx(np.pi, rel=1e-4)
    assert not table.geometry[0].has_z
    assert table.geometry[1] is None


def test_a_workers_open_layer_outlives_the_news_of_those_it_has_closed(tmp_path):
    file = QgisGeoPackage(path := write_castle(tmp_path / "a.gpkg", [GOOD]), path)
    is_open, is_delivered = threading.Event(), threading.Event()

    def work():
        for _ in range(5):
            with file.layer("walls"):
                pass
        with ExitStack() as stack:
            providers = [stack.enter_context(file.layer("walls")).dataProvider() for _ in range(5)]
            is_open.set()
            is_delivered.wait(60)
            return [sip.isdeleted(provider) for provider in providers]

    with ThreadPoolExecutor() as pool:
        found = pool.submit(work)
        is_open.wait(60)
        QCoreApplication.processEvents()
        is_delivered.set()
    assert found.result() == [False] * 5


def test_a_shortened_line_keeps_its_z_values(tmp_path):
    path = write_castle(tmp_path / "z.gpkg", [GOOD], [LineString([(0, 0, 10), (10, 0, 20)])])
    shorter = Table({}, [1], [LineString([(0, 0), (4, 0)])])
    Inventory(QgisStore(path)).save([Change("walls", update=shorter)])
    (feature,) = load(path).getFeatures()
    assert [vertex.z() for vertex in feature.geometry().vertices()] == [10, 14]


@pytest.mark.filterwarnings("ignore:Table/view sections is referenced")
@pytest.mark.parametrize("is_qgis", [True, False])
def test_a_table_that_was_dropped_with_plain_sql_is_made_anew(tmp_path, is_qgis):
    path = write_edited_castle(tmp_path / "castle.gpkg")
    sql(path, "DROP TABLE sections")
    rows = Table({"name": ["new"]}, geometry=[Point(500, 500)])
    change = Change("sections", [field("name", "text")], "Point", CRS, insert=rows)
    with nullcontext(QgisStore(path)) if is_qgis else open_geopackage(path, write=True) as store:
        store.commit([change])
    layer = load(path, "sections")
    found = layer.getFeatures(QgsRectangle(499, 499, 501, 501))
    assert (layer.featureCount(), [feature["name"] for feature in found]) == (1, ["new"])
