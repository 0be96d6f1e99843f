"""A file that is diagnosed in parts comes out as it does when it is taken whole."""

import shutil
from itertools import count

import geopandas
import numpy as np
import pyogrio
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from shapely import LineString, Point

from ishigaki.engine.inventory.geopackage import open_geopackage
from ishigaki.engine.inventory.inventory import Inventory
from ishigaki.engine.inventory.schema import tables
from ishigaki.engine.reading.tier_lines import Feet, Segments, lines_behind, neighbours
from ishigaki.engine.results import parts, run
from ishigaki.engine.results.groups import connected
from support.castles import CRS, GOOD, POOR, STONES, stored, write_castle
from support.edited_files import sql
from support.studied_walls import face, profile_rows

LOW = GOOD | {"height_m": 2.0}
# Each id, with the west end of its line and its cells. A kilometre lies between the groups.
WALLS = [
    ("UNDER", (0, 0), POOR),
    ("NAMING", (1000, 0), GOOD | {"upper_wall_id": "NAMED", "terrace_width_m": 1.0}),
    ("TWIN", (2000, 0), GOOD),
    ("TALL-SECTION", (3000, 0), LOW),
    ("TALL-SURVEY", (4000, 0), LOW),
    ("UNSIZED", (5000, 0), {}),
    ("ALONE", (6000, 0), GOOD),
    ("STANDARD", (7000, 0), STONES),
    ("OVER", (0, 4), GOOD),
    ("NAMED", (8000, 0), GOOD),
    ("ＴＷＩＮ", (9000, 0), GOOD),
    ("BEHIND-SECTION", (3000, 20), LOW),
    ("BEHIND-SURVEY", (4000, 20), LOW),
    ("OVER-UNSIZED", (5000, 5), GOOD),
    ("COMPARED", (10000, 0), STONES | {"standard_section": "STANDARD"}),
    ("FALLEN", (11000, 0), GOOD),
    ("EMPTY", (12000, 0), {}),
]
GROUPS = [
    {"UNDER", "OVER"},
    {"NAMING", "NAMED"},
    {"TWIN", "ＴＷＩＮ"},
    {"TALL-SECTION", "BEHIND-SECTION"},
    {"TALL-SURVEY", "BEHIND-SURVEY"},
    {"UNSIZED", "OVER-UNSIZED"},
    {"ALONE"},
    {"STANDARD", "COMPARED"},
    {"FALLEN"},
    {"EMPTY"},
]


def line(x, y):
    return LineString([(x, y), (x + 20, y)])


def typed(table, cell, wall):
    return f"UPDATE {table} SET {cell} WHERE wall_id = '{wall}'"


TIDY = [
    typed("walls", "height_m = 3", "UNDER"),
    typed("walls", "height_m = 'tall'", "OVER"),
    typed("walls", "upper_wall_id = NULL", "NAMING"),
    typed("walls", "upper_wall_id = 'ALONE'", "NAMING"),
    typed("walls", "upper_wall_id = 'nowhere'", "ALONE"),
    typed("walls", "standard_section = 'TALL-SURVEY'", "COMPARED"),
    typed("sections", "wall_id = 'ALONE', geom = NULL", "TALL-SECTION"),
    typed("inspections", "wall_id = 'UNDER'", "FALLEN"),
    typed("profiles", "wall_id = 'ALONE'", "TALL-SURVEY"),
    "DELETE FROM inspections",
    "DROP TABLE checks",
    ("INSERT INTO walls (wall_id, geom) VALUES ('NEW', ?)", line(6000, -6)),
]
ADRIFT = [
    typed("walls", "wall_id = NULL", "ALONE"),
    typed("walls", "wall_id = 'RENAMED'", "ALONE"),
    typed("sections", "wall_id = 'tall-section'", "TALL-SECTION"),
    typed("sections", "wall_id = 'ALONE'", "TALL-SECTION"),
    typed("inspections", "wall_id = 'fallen'", "FALLEN"),
    (typed("walls", "geom = ?", "EMPTY"), line(6010, 0)),
    "DELETE FROM walls WHERE wall_id = 'EMPTY'",
    "DELETE FROM wall_records",
    "ALTER TABLE walls RENAME COLUMN masonry TO kind",
    "ALTER TABLE profiles RENAME TO points",
]


def write_castles(path, crs=CRS):
    walls = [{"wall_id": name, "face_side": "right", **cells} for name, _, cells in WALLS]
    lines = geopandas.GeoSeries([line(*place) for _, place, _ in WALLS], crs=CRS).to_crs(crs)
    bulges = {"TALL-SURVEY": 0, "STANDARD": 0, "COMPARED": 30}
    write_castle(
        path,
        walls,
        list(lines),
        crs,
        profiles=[
            row
            for name, bulge in bulges.items()
            for row in profile_rows(face(bulge=(bulge, 4), step=0.5), wall=name)
        ],
        inspections=[{"wall_id": "FALLEN", "inspected_on": "2024-01-02", "collapsed_length_m": 5}],
    )
    sections = [{"wall_id": "TALL-SECTION", "section_id": "1", "height_m": 9.0}]
    frame = geopandas.GeoDataFrame(sections, geometry=[Point(3010, 0)], crs=CRS)
    pyogrio.write_dataframe(frame, path, layer="sections")
    return path


def diagnose(path, walls_in_a_part):
    """All that the file then holds, the summary, and the ids that were last read together."""
    read, read_castle = [], run.read_castle

    def noted(inventory):
        castle = read_castle(inventory)
        read.append({wall.wall_id for wall in castle.walls})
        return castle

    with pytest.MonkeyPatch.context() as patch, open_geopackage(path, write=True) as store:
        patch.setattr(parts, "WALLS_IN_A_PART", walls_in_a_part)
        patch.setattr(run, "read_castle", noted)
        inventory = Inventory(store)
        found = run.diagnose(inventory)
        inventory.save(found.changes)
        names = [name for name in (*tables(), "layer_styles") if name in store.schemas()]
    unsaid = ("fid", "diagnosed_at", "run_at", "update_time")
    rows = {
        name: sorted(repr([c for c in r.items() if c[0] not in unsaid]) for r in stored(path, name))
        for name in names
    }
    return rows, found.summary, read


@pytest.fixture(scope="module")
def done(tmp_path_factory):
    path = write_castles(tmp_path_factory.mktemp("parts") / "castles.gpkg")
    diagnose(path, 1000)
    return path


@pytest.fixture
def copy_of(tmp_path):
    numbers = count()
    return lambda path: shutil.copy(path, tmp_path / f"copy{next(numbers)}.gpkg")


def compared(path, copy_of, walls_in_a_part=1):
    """The ids of each part, once the result has been found the same."""
    *whole, _ = diagnose(copy_of(path), 1000)
    *in_parts, read = diagnose(path, walls_in_a_part)
    assert in_parts == whole
    return read


@pytest.mark.parametrize("crs", [CRS, "EPSG:4326"])
def test_walls_that_bear_on_each_other_stay_together(tmp_path, copy_of, crs):
    assert compared(write_castles(tmp_path / "castles.gpkg", crs), copy_of) == GROUPS


def test_small_groups_share_a_part(done, copy_of):
    assert list(map(len, compared(copy_of(done), copy_of, 6))) == [6, 6, 5]


@pytest.mark.slow
@pytest.mark.parametrize("edit", TIDY)
def test_an_edit_that_sets_nothing_adrift_is_diagnosed_in_parts(done, copy_of, edit):
    sql(path := copy_of(done), edit)
    assert max(map(len, compared(path, copy_of))) <= 4


@pytest.mark.slow
@pytest.mark.parametrize("edit", ADRIFT)
def test_a_file_with_something_adrift_is_taken_whole(done, copy_of, edit):
    sql(path := copy_of(done), edit)
    assert {"UNDER", "FALLEN"} <= compared(path, copy_of)[-1]


@pytest.mark.slow
@settings(max_examples=12)
@given(st.lists(st.sampled_from([*TIDY, *ADRIFT[:-1]]), min_size=2, max_size=3, unique=True))
def test_edits_with_a_diagnosis_after_each_come_out_the_same(done, copy_of, edits):
    path = copy_of(done)
    for edit in edits:
        sql(path, edit)
        compared(path, copy_of)


def test_the_results_of_a_file_in_parts_can_still_be_asked_for(done, monkeypatch):
    monkeypatch.setattr(parts, "WALLS_IN_A_PART", 1)
    with open_geopackage(done) as store:
        found = run.diagnose(Inventory(store)).walls
    assert [each.result.verdict for each in found] == [r["verdict"] for r in stored(done, "walls")]


@given(st.integers(0, 10**6))
def test_neighbours_take_in_every_tier(seed):
    random, size = np.random.default_rng(seed), 25
    points = np.cumsum(random.normal(0, 8, (size, 3, 2)), axis=1) + random.uniform(
        0, 90, (size, 1, 2)
    )
    height = np.where(random.random(size) < 0.3, np.nan, random.uniform(1, 9, size))
    setback, sides = height * random.uniform(0, 2, size), random.integers(-1, 2, size)
    feet = Feet(np.array(list(map(LineString, points))), sides, height, setback)
    found = neighbours(Segments.of(feet.lines, 0 * sides), 5 * np.nan_to_num(height))
    tiers = lines_behind(feet, np.arange(size), height, setback)
    assert {frozenset(tier[:2]) for tier in tiers} <= set(map(frozenset, found.T.tolist()))


@given(st.lists(st.tuples(st.integers(0, 11), st.integers(0, 11)), max_size=14))
def test_linked_things_get_the_lowest_that_they_lead_to(links):
    expected = list(range(12))
    for one, other in links:
        low, high = sorted((expected[one], expected[other]))
        expected = [low if each == high else each for each in expected]
    assert connected(12, np.array(links, int).reshape(-1, 2).T).tolist() == expected
