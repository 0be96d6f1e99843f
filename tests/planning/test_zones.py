import math

import pytest
from shapely import LineString, Point

from support.castles import FAIR, GOOD, POOR
from support.ranked import Ranked, diagnosed, layer, named


def in_a_row(*starts):
    return [LineString([(start, 0), (start + 10, 0)]) for start in starts]


def face_area(wall):
    return 10 * wall["height_m"] / math.sin(math.radians(wall["batter_deg"]))


def members(ranked):
    return [row["wall_ids"] for row in ranked.rows("repair_zones")]


@pytest.fixture(scope="module")
def row():
    """△ and × touch; a ○ parts them from a △; another △ lies 5 m on; then one with no verdict."""
    inner, outer = {"bailey": "Inner"}, {"bailey": "Outer"}
    walls = named(
        A=FAIR | inner, B=POOR | inner, C=GOOD | inner, D=FAIR | inner, E=FAIR | outer, F=outer
    )
    return diagnosed(walls, in_a_row(0, 10, 20, 30, 45, 55))


def test_neighbours_that_need_action_merge_and_the_others_stay_out(row):
    ranked = Ranked(row)
    assert members(ranked) == ["B,A", "D", "E"]
    zones = ["Z-01", "Z-01", None, "Z-02", "Z-03", None]
    assert list(ranked.column("repair_zone_id").values()) == zones


def test_a_zone_has_its_size_verdict_step_and_rank(row):
    first, second, _ = Ranked(row).rows("repair_zones")
    names = ("priority_rank", "verdict", "next_step", "length_m", "bailey", "rough_cost")
    assert [first[name] for name in names] == [1, "×", "specialist", 20, "Inner", None]
    assert [second[name] for name in names] == [2, "△", "monitor", 10, "Inner", None]
    assert first["face_area_m2"] == pytest.approx(face_area(FAIR) + face_area(POOR), abs=0.05)
    assert first["shape"].is_valid and first["shape"].contains(LineString([(0, 0), (20, 0)]))
    assert not first["shape"].intersects(second["shape"])


def test_what_two_walls_of_a_zone_would_reach_counts_once(row):
    ranked = Ranked(row, layer("gates", Point(10, -3), weight=4))
    assert [ranked.walls[name]["exposure_score"] for name in "AB"] == [4, 4]
    first = ranked.rows("repair_zones")[0]
    assert (first["exposure_score"], first["exposed"]) == (4, "gates 1 point(s)")


def test_zones_follow_their_first_wall(row):
    assert members(Ranked(row, layer("gates", Point(50, -3)))) == ["B,A", "E", "D"]


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"zone_gap": 5}, ["B,A", "D,E"]),
        ({"zone_gap": 0}, ["B,A", "D", "E"]),
        ({"zone_length": 5}, ["B", "A", "D", "E"]),
        ({"specialist_only": True}, ["B"]),
    ],
)
def test_the_options_shape_the_zones(row, options, expected):
    ranked = Ranked(row, **options)
    assert members(ranked) == expected
    assert all(len(zone["shape"].geoms) == 1 for zone in ranked.rows("repair_zones"))


def test_a_zone_of_limited_length_grows_towards_the_worse_neighbour():
    walls = named(A=FAIR, B=POOR | {"batter_deg": 80.0}, C=POOR, D=FAIR)
    ranked = Ranked(diagnosed(walls, in_a_row(0, 10, 20, 30)), zone_length=20)
    assert members(ranked) == ["B,C", "A", "D"]


def test_baileys_are_totalled_and_costed_by_the_users_own_price(row):
    ranked = Ranked(row, unit_cost="300,000")
    inner, outer = ranked.rows("bailey_totals")
    names = ("bailey", "wall_count", "length_m", "walls_undiagnosed")
    assert [inner[name] for name in names] == ["Inner", 3, 30, 0]
    assert [outer[name] for name in names] == ["Outer", 1, 10, 1]
    area = 2 * face_area(FAIR) + face_area(POOR)
    assert inner["rough_cost"] == pytest.approx(300_000 * area, rel=1e-3)
    zones = ranked.rows("repair_zones")
    assert zones[1]["rough_cost"] == pytest.approx(300_000 * face_area(FAIR), rel=1e-3)
    assert sum(zone["rough_cost"] for zone in zones) == inner["rough_cost"] + outer["rough_cost"]


def test_a_sound_castle_has_no_zones():
    assert members(Ranked(diagnosed(named(A=GOOD)), layer("gates", Point(5, -3)))) == []
