import contextlib
import sys

import numpy as np
import pyproj
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from ishigaki.engine.cli.surfaces import open_surfaces
from ishigaki.engine.messages import IshigakiError
from ishigaki.engine.survey.terrain.measure import measure
from support.castles import CRS, STONES, castle, stored, write_castle
from support.terrain import Scene, screened_scan, write_dem, write_las

SCENE = Scene(bearing=20, length=6)


@pytest.fixture
def walls(tmp_path):
    def write(crs=CRS, line=None, **cells):
        rows = [{"wall_id": "A", **STONES, **cells}]
        return write_castle(tmp_path / "castle.gpkg", rows, [line or SCENE.line()], crs)

    return write


@pytest.fixture(scope="module")
def dem(tmp_path_factory):
    return write_dem(tmp_path_factory.mktemp("dem") / "地形.tif", *SCENE.dem())


def shapes(path):
    return [(row["height_m"], row["batter_deg"]) for row in stored(path, "sections")]


def assert_measured(path, height=8):
    ((found, batter),) = shapes(path)
    assert (found, batter) == (pytest.approx(height, abs=0.2), pytest.approx(65, abs=1.5))


def notes(printed):
    return {note["values"].get("what", note)["code"] for note in printed["warnings"]}


def moved(geometry, target):
    transformer = pyproj.Transformer.from_crs(CRS, target, always_xy=True)
    return shapely.transform(geometry, lambda xy: np.column_stack(transformer.transform(*xy.T)))


def test_a_wall_with_only_its_stones_is_measured_and_then_diagnosed(ishigaki, walls, dem):
    path = walls()
    assert ishigaki("measure", path, "--surface", dem)[0] == 0
    assert ishigaki("diagnose", path)[0] == 0
    (wall,) = stored(path, "walls")
    # The reference case of 8 m at 65°.
    assert wall["kh_critical"] == pytest.approx(0.263, abs=0.01)
    assert (wall["face_side"], wall["diagnosis_status"]) == ("right", "ok")


@pytest.mark.parametrize(("name", "point_format"), [("a.las", 1), ("a.LAZ", 6)])
def test_las_and_laz_are_read_less_plants_and_withheld_points(
    ishigaki, walls, tmp_path, name, point_format
):
    path, scan = walls(), screened_scan(tmp_path / name, SCENE, point_format)
    assert ishigaki("measure", path, "--surface", scan)[0] == 0
    assert_measured(path)


@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:3857", "EPSG:6690"])
def test_the_walls_may_be_in_another_system_than_the_surface(ishigaki, walls, dem, crs):
    path = walls(crs, moved(SCENE.line(), crs))
    assert ishigaki("measure", path, "--surface", dem)[0] == 0
    assert_measured(path)


def test_a_dem_in_degrees_is_measured_in_metres(ishigaki, walls, tmp_path):
    values, transform = SCENE.dem()
    corners = shapely.points(np.array([(0, 0, 1), (1, 0, 1), (0, 1, 1)]) @ transform.T)
    origin, *ends = shapely.get_coordinates(moved(corners, "EPSG:6668"))
    in_degrees = np.column_stack([*(end - origin for end in ends), origin])
    path, dem = walls(), write_dem(tmp_path / "a.tif", values, in_degrees, "EPSG:6668")
    assert ishigaki("measure", path, "--surface", dem)[0] == 0
    assert_measured(path)


@pytest.mark.parametrize("nodata", [-9999, None])
def test_cells_with_no_data_are_no_cliff(ishigaki, walls, tmp_path, nodata):
    values, transform = SCENE.dem()
    values[np.random.default_rng(0).random(values.shape) < 0.1] = -9999
    path, dem = walls(), write_dem(tmp_path / "a.tif", values, transform, nodata=nodata)
    assert ishigaki("measure", path, "--surface", dem)[0] == 0
    assert_measured(path)


def test_typed_values_stay_unless_their_replacement_is_asked_for(ishigaki, walls, dem):
    path = walls(height_m=11.0, batter_deg=70.0, face_side="left")
    _, printed = ishigaki("measure", path, "--surface", dem)
    (wall,) = stored(path, "walls")
    assert (wall["height_m"], wall["batter_deg"], wall["face_side"]) == (11, 70, "left")
    assert {"terrain.kept", "terrain.other_side"} <= notes(printed)
    ishigaki("measure", path, "--surface", dem, "--replace")
    (wall,) = stored(path, "walls")
    assert (wall["height_m"], wall["face_side"]) == (pytest.approx(8, abs=0.2), "right")


@pytest.mark.parametrize("again_on", ["2024-04-01", "2025-04-01"])
def test_measuring_the_same_scan_again_changes_nothing(ishigaki, walls, dem, again_on):
    path = walls()
    ishigaki("measure", path, "--surface", dem, "--date", "令和6年4月1日")
    before = path.read_bytes()
    status, printed = ishigaki("measure", path, "--surface", dem, "--date", again_on)
    assert (status, printed["changed"], path.read_bytes() == before) == (0, False, True)


def test_a_later_scan_is_added_at_the_same_place_and_shows_a_growing_bulge(
    ishigaki, walls, dem, tmp_path
):
    path = walls()
    ishigaki("measure", path, "--surface", dem, "--date", "2020-04-01")
    ishigaki("diagnose", path)
    first = stored(path, "profiles")
    later = write_dem(tmp_path / "later.tif", *Scene(bearing=20, length=6, bulge=0.15).dem(1))
    ishigaki("measure", path, "--surface", later, "--date", "2024-04-01")
    assert stored(path, "profiles")[: len(first)] == first
    assert {row["surveyed_on"] for row in stored(path, "profiles")} == {"2020-04-01", "2024-04-01"}
    assert len(shapes(path)) == 1
    assert stored(path, "walls")[0]["diagnosis_status"] == "stale"
    ishigaki("diagnose", path)
    assert stored(path, "walls")[0]["moving"]


def test_a_later_scan_of_an_unchanged_wall_shows_no_movement(ishigaki, walls, dem, tmp_path):
    path, scan = walls(), write_las(tmp_path / "later.las", SCENE.points(plants=3))
    ishigaki("measure", path, "--surface", dem, "--date", "2020-04-01")
    ishigaki("measure", path, "--surface", scan, "--date", "2024-04-01")
    ishigaki("diagnose", path)
    assert not stored(path, "walls")[0]["moving"]


def test_another_scan_of_the_same_day_replaces_the_first_only_if_asked(
    ishigaki, walls, dem, tmp_path
):
    path = walls()
    other = write_dem(tmp_path / "other.tif", *Scene(height=7, bearing=20, length=6).dem())
    ishigaki("measure", path, "--surface", dem)
    assert "terrain.same_day" in notes(ishigaki("measure", path, "--surface", other)[1])
    assert_measured(path, 8)
    ishigaki("measure", path, "--surface", other, "--replace")
    assert_measured(path, 7)
    assert max(row["elevation_m"] for row in stored(path, "profiles")) < 27.2


def test_a_wall_that_shows_no_face_is_named_and_the_others_are_measured(ishigaki, tmp_path, dem):
    lines = [SCENE.line(), SCENE.line(12), SCENE.line(500), SCENE.line(), None]
    rows = [{"wall_id": name} for name in (None, "flat", "far", "gone", "lineless")]
    rows[3]["excluded_reason"] = "dismantled"
    path = write_castle(tmp_path / "castle.gpkg", rows, lines)
    status, printed = ishigaki("measure", path, "--surface", dem)
    assert (status, printed["outside"]) == (1, ["far"])
    assert [error["values"]["wall"] for error in printed["errors"]] == ["flat"]
    assert stored(path, "sections")[0]["wall_id"] == stored(path, "walls")[0]["wall_id"] == "W-0001"


def spoilt(tmp_path, kind):
    path, points = tmp_path / "scan.las", SCENE.points()
    if kind == "swapped":
        return write_las(path, points[:, [1, 0, 2]])
    if kind == "no_overlap":
        return write_las(path, points + 5000)
    content = write_las(path, points).read_bytes()
    path.write_bytes(
        content[: 30 * 1000 + len(content) % 30] if kind == "broken_cloud" else b"text"
    )
    return path


@pytest.mark.parametrize("kind", ["swapped", "no_overlap", "broken_cloud", "unreadable"])
def test_a_scan_that_cannot_be_used_is_refused_by_its_cause(ishigaki, walls, tmp_path, kind):
    path = walls()
    before = path.read_bytes()
    status, printed = ishigaki("measure", path, "--surface", spoilt(tmp_path, kind))
    assert (status, printed["error"]["code"]) == (2, f"terrain.{kind}")
    assert path.read_bytes() == before


def test_a_cloud_past_the_limit_is_refused_by_its_header(ishigaki, walls, tmp_path):
    content = bytearray(write_las(path := tmp_path / "a.las", SCENE.points(density=5)).read_bytes())
    content[247:255] = (6 * 10**9).to_bytes(8, "little")
    path.write_bytes(content)
    error = ishigaki("measure", walls(), "--surface", path)[1]["error"]
    assert error["code"] == "terrain.too_many_points"


def test_a_dem_past_the_limit_is_refused(ishigaki, walls, tmp_path):
    dem = write_dem(tmp_path / "a.tif", np.zeros((1, 1_000_001)), SCENE.dem()[1])
    error = ishigaki("measure", walls(), "--surface", dem)[1]["error"]
    assert error["code"] == "terrain.too_many_cells"


def test_a_missing_package_is_named(ishigaki, walls, dem, monkeypatch):
    monkeypatch.setitem(sys.modules, "rasterio", None)
    error = ishigaki("measure", walls(), "--surface", dem)[1]["error"]
    assert (error["code"], error["values"]) == ("file.needs_package", {"package": "rasterio"})


@pytest.fixture(scope="module")
def small_scan(tmp_path_factory):
    folder = tmp_path_factory.mktemp("scan")
    return write_las(folder / "a.las", SCENE.points(density=20), None, 1).read_bytes()


@settings(max_examples=30)
@given(st.dictionaries(st.integers(24, 260), st.integers(0, 255), min_size=1, max_size=3))
def test_a_damaged_header_gives_a_result_or_our_own_error(tmp_path, small_scan, damage):
    content = bytearray(small_scan)
    for place, value in damage.items():
        content[place] = value
    (path := tmp_path / "a.las").write_bytes(content)
    with contextlib.suppress(IshigakiError), open_surfaces([path]) as surfaces:
        assert measure(castle([{"wall_id": "A"}], [SCENE.line()]), surfaces).sections


@settings(max_examples=40)
@given(st.dictionaries(st.integers(4, 400), st.integers(0, 255), min_size=1, max_size=3))
def test_a_damaged_geotiff_gives_a_result_or_our_own_error(tmp_path, dem, damage):
    content = bytearray(dem.read_bytes())
    for place, value in damage.items():
        content[place] = value
    (path := tmp_path / "a.tif").write_bytes(content)
    with contextlib.suppress(IshigakiError), open_surfaces([path]) as surfaces:
        assert measure(castle([{"wall_id": "A"}], [SCENE.line()]), surfaces).sections


def test_the_tower_of_a_real_scan_is_measured_to_its_ledge_and_said_to_go_on(outside_file):
    # Read off a plot of the points: ground at 24.5 m, a sheer face up to a ledge at 32.1 m, and
    # the top of a hollow chimney at 39.6 m.
    line = shapely.LineString([(42156.4, -106444.9), (42155.5, -106440.1)])
    with open_surfaces([outside_file("files/nirayama.las")]) as surfaces:
        found = measure(castle([{"wall_id": "A"}], [line]), surfaces)
    tallest, doubts = found.sections[0], (note.values.get("what", note) for note in found.warnings)
    (above,) = (doubt.values["height"] for doubt in doubts if doubt.code == "terrain.goes_on")
    assert above == pytest.approx(7.5, abs=0.5)
    assert tallest["height_m"] == pytest.approx(7.6, abs=0.2)
    assert tallest["batter_deg"] > 88.5
