import geopandas
import pytest
from hypothesis import given
from hypothesis import strategies as st
from shapely import LineString

from ishigaki.engine.survey.exif import read_exposure
from support.castles import stored, write_castle
from support.survey_files import write_photo


@pytest.fixture
def path(tmp_path):
    """Two walls that face each other across a moat of 40 m."""
    lines = [LineString([(0, 0), (50, 0)]), LineString([(0, -40), (50, -40)])]
    rows = [{"wall_id": "north", "face_side": "right"}, {"wall_id": "south", "face_side": "left"}]
    return write_castle(tmp_path / "castle.gpkg", rows, lines)


def codes(messages):
    return [message["values"].get("what", message)["code"] for message in messages]


def test_a_photograph_is_placed_dated_and_linked_by_a_relative_path(ishigaki, path, tmp_path):
    write_photo(tmp_path / "写真" / "5月" / "a.JPG", (20, -5))
    assert ishigaki("photos", path, tmp_path / "写真")[0] == 0
    (row,) = stored(path, "observations")
    assert (row["wall_id"], row["observed_on"]) == ("north", "2024-05-06")
    assert row["photo"] == "写真/5月/a.JPG"
    (point,) = geopandas.read_file(path, layer="observations").geometry
    assert (point.x, point.y) == pytest.approx((20, -5), abs=0.05)


def test_placing_twice_adds_nothing(ishigaki, path, tmp_path):
    photo = write_photo(tmp_path / "a.jpg", (20, -5))
    ishigaki("photos", path, photo)
    assert ishigaki("photos", path, tmp_path)[1]["photos"] == []
    assert len(stored(path, "observations")) == 1


def test_a_camera_on_one_wall_that_looks_across_the_moat_shows_the_other(ishigaki, path, tmp_path):
    photo = write_photo(tmp_path / "a.jpg", (20, -42), direction=5)
    assert ishigaki("photos", path, photo)[1]["photos"][0]["wall_id"] == "north"


def test_a_doubtful_wall_is_said_to_be_so(ishigaki, path, tmp_path):
    write_photo(tmp_path / "a.jpg", (20, -19))
    write_photo(tmp_path / "b.jpg", (20, 200))
    _, printed = ishigaki("photos", path, tmp_path)
    assert codes(printed["warnings"]) == ["photo.between", "photo.no_wall"]
    assert [row["wall_id"] for row in printed["photos"]] == ["north", None]


def test_what_cannot_be_placed_is_named_and_the_rest_is_added(ishigaki, path, tmp_path):
    write_photo(tmp_path / "a.jpg", (20, -5))
    write_photo(tmp_path / "b.jpg")
    write_photo(tmp_path / "c.jpg", (9000, 0))
    (tmp_path / "d.heic").write_bytes(b"ftyp")
    (tmp_path / "._a.jpg").write_bytes(b"")
    status, printed = ishigaki("photos", path, tmp_path)
    assert (status, len(printed["photos"])) == (1, 1)
    assert codes(printed["errors"]) == ["photo.no_position", "placement.far", "photo.not_jpeg"]


def test_a_photograph_with_no_position_is_added_to_the_wall_that_is_named(ishigaki, path, tmp_path):
    photo = write_photo(tmp_path / "a.jpg", taken="0000:00:00 00:00:00")
    assert ishigaki("photos", path, photo, "--wall", "west")[0] == 2
    assert ishigaki("photos", path, photo, "--wall", "ｓｏｕｔｈ")[0] == 0
    (row,) = stored(path, "observations")
    assert (row["wall_id"], row["observed_on"]) == ("south", None)


@given(st.dictionaries(st.integers(0, 280), st.integers(0, 255), min_size=1, max_size=6))
def test_damaged_exif_gives_a_place_on_earth_or_none(tmp_path, damage):
    photo = write_photo(tmp_path / "a.jpg", (0, 0), direction=90)
    content = bytearray(photo.read_bytes())
    for place, value in damage.items():
        content[place] = value
    photo.write_bytes(content)
    if (exposure := read_exposure(photo)) and exposure.longitude_latitude:
        longitude, latitude = exposure.longitude_latitude
        assert abs(longitude) <= 180 and abs(latitude) <= 90
