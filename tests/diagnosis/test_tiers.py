"""Tiers, as found on the map or named. Distances follow from a face of 8 m at 65°."""

import math

import numpy as np
import pytest
from shapely import LineString, affinity

from ishigaki.engine.reading.castle import read_walls
from ishigaki.engine.results.run import diagnose
from ishigaki.engine.results.status import STALE, wall_statuses
from support.castles import GOOD, POOR, castle, diagnosed, edited

SETBACK = 8 / math.tan(math.radians(65))
SOUTH = {"face_side": "right"}  # The lines run east, so behind is north.


def line(terrace=None, start=0, end=20):
    y = 0 if terrace is None else SETBACK + terrace
    return LineString([(start, y), (end, y)])


def pair(terrace=2, lower=GOOD | SOUTH, upper=GOOD | SOUTH, upper_line=None, **tables):
    walls = [{"wall_id": "low", **lower}, {"wall_id": "up", **upper}]
    return castle(walls, [line(), upper_line or line(terrace)], **tables)


def results(inventory):
    return [wall.result for wall in diagnose(inventory).walls]


def lowest(inventory):
    return read_walls(inventory)[0].section_rows[0]


def codes(result):
    return [message.code for message in result.messages]


@pytest.mark.parametrize(("terrace", "width"), [(2, 2), (23.9, 23.9), (-0.45, 0), (24.1, None)])
def test_a_terrace_is_measured_from_the_crest_up_to_three_heights(terrace, width):
    tier = lowest(pair(terrace)).section.upper
    assert (tier and tier.terrace_width_m) == width


def test_a_line_on_our_own_face_only_warns():
    row = lowest(pair(-0.6))
    assert (row.section.upper, [w.code for w in row.warnings]) == (None, ["tier.on_the_face"])


@pytest.mark.parametrize(
    ("other", "side", "is_tier"),
    [
        (line(2, 17.9, 40), "right", True),
        (line(2, 18.1, 40), "right", False),  # A jog.
        (line(2).reverse(), "left", True),
        (line(2), "left", False),  # The other face of a rampart.
        (line(-12), "right", False),  # In front.
        (affinity.rotate(line(2), 29, origin=line(2).coords[0]), "right", True),
        (affinity.rotate(line(2), 31, origin=line(2).coords[0]), "right", False),
        (LineString([(n / 50, 6 + 0.02 * (-1) ** n) for n in range(1000)]), "right", True),
    ],
)
def test_a_tier_lies_behind_is_parallel_overlaps_and_looks_the_same_way(other, side, is_tier):
    section = lowest(pair(upper=GOOD | {"face_side": side}, upper_line=other)).section
    assert (section.upper is not None, section.other_uppers) == (is_tier, ())


def test_the_lower_wall_carries_the_upper_which_stands_on_its_wedge():
    low, up = results(pair())
    assert (low.verdict, up.verdict) == ("×", "△")
    assert up.kh_critical == pytest.approx(0.262, abs=0.001)
    assert up.warnings[0].values == {"other": "low"}


def test_a_far_tier_changes_no_verdict():
    found = results(pair(23))
    assert [(r.verdict, round(r.kh_critical, 2)) for r in found] == [("○", 0.26)] * 2


@pytest.mark.parametrize(
    ("lower", "upper"), [(GOOD, GOOD), (GOOD | SOUTH, GOOD), (GOOD | SOUTH, SOUTH), (GOOD, {})]
)
def test_a_wall_that_may_be_a_tier_makes_the_circle_provisional_and_is_named(lower, upper):
    seen = {"foundation_distress": False, "weak_ground": False}
    low, _ = results(pair(lower=lower | seen, upper=upper))
    assert (low.verdict, low.is_provisional) == ("○", True)
    assert low.doubts[0].values == {"other": "up", "terrace": 2, "verdict": "×"}


def test_a_wall_over_one_that_is_not_surveyed_is_provisional():
    _, up = results(pair(lower=SOUTH))
    assert (up.verdict, up.doubts[0].code) == ("○", "tier.over_unsurveyed")


def test_of_two_walls_above_along_its_length_the_worse_counts():
    step = GOOD | SOUTH | {"height_m": 0.6}
    walls = [GOOD | SOUTH, step, GOOD | SOUTH | {"height_m": 3.0, "surcharge_kpa": 200.0}]
    lines = [line(), line(0.2, 0, 8), line(3, 12, 20)]
    alone = [results(castle([walls[0], walls[n]], [lines[0], lines[n]]))[0] for n in (1, 2)]
    assert alone[0].kh_critical > alone[1].kh_critical
    assert results(castle(walls, lines))[0].kh_critical == alone[1].kh_critical


def test_the_tallest_section_of_the_upper_wall_counts():
    sections = [{"wall_id": "up", "section_id": h, "height_m": float(h)} for h in "493"]
    upper = GOOD | SOUTH | {"height_m": None}
    assert lowest(pair(upper=upper, sections=sections)).section.upper.section["height_m"] == 9


def test_a_named_tier_needs_no_face_side_and_a_typed_terrace_no_line():
    on_the_map = results(pair())[0].kh_critical
    named = GOOD | {"upper_wall_id": "ｕｐ"}
    assert results(pair(lower=named, upper=GOOD))[0].kh_critical == on_the_map
    typed = pair(500, named | {"terrace_width_m": 2.0}, GOOD)
    assert [r.verdict for r in results(typed)] == ["×", "△"]
    assert results(typed)[0].kh_critical == on_the_map


@pytest.mark.parametrize("word", ["none", "なし", "None"])
def test_none_leaves_the_tier_out_and_says_that_the_map_has_one(word):
    low, up = results(pair(lower=GOOD | SOUTH | {"upper_wall_id": word}))
    assert (low.verdict, up.verdict, codes(low)[0]) == ("○", "○", "tier.denied")


@pytest.mark.parametrize("name", ["gone", "low"])
def test_a_name_of_no_other_wall_is_an_error(name):
    low, _ = results(pair(lower=GOOD | {"upper_wall_id": name}))
    assert (low.verdict, low.errors[0].values["value"]) == (None, name)


def test_a_terrace_with_no_wall_above_is_tried_with_our_own_wall():
    (low,) = results(castle([GOOD | {"terrace_width_m": 2.0}]))
    assert {"tier.terrace_to_nothing", "tier.unconfirmed"} <= set(codes(low))


def test_walls_that_name_each_other_come_to_an_end():
    lower, upper = (GOOD | {"upper_wall_id": n, "terrace_width_m": 2.0} for n in ("up", "low"))
    assert [result.verdict for result in results(pair(2, lower, upper))] == ["×", "×"]


@pytest.mark.parametrize("row", [0, 1])
def test_an_edit_to_either_tier_makes_both_stale(row):
    inventory = diagnosed(pair())
    assert STALE not in [each.state for each in wall_statuses(inventory)]
    after = edited(inventory, row=row, stone_depth_m=1.5)
    assert [each.state for each in wall_statuses(after)] == [STALE, STALE]


@pytest.mark.slow
def test_a_doubt_gives_the_verdict_that_the_wall_gets_once_the_tier_is_confirmed():
    random, pairs = np.random.default_rng(0), 150
    inputs = [
        {"wall_id": str(n), **GOOD, "height_m": random.uniform(2, 8)} for n in range(2 * pairs)
    ]
    lines = [
        affinity.translate(each, 1000 * n)
        for n in range(pairs)
        for each in (line(), line(random.uniform(0, 4)))
    ]
    unsure = results(castle(inputs, lines))[::2]
    sure = results(castle([cells | SOUTH for cells in inputs], lines))[::2]
    told = [
        (
            next((d.values["verdict"] for d in one.doubts if "verdict" in d.values), "○"),
            other.verdict,
        )
        for one, other in zip(unsure, sure, strict=True)
        if other.governing.section.upper and one.governing.section.other_uppers
    ]
    assert set(told) == {("○", "○"), ("△", "△"), ("×", "×")}


SEEN = {"foundation_distress": False, "weak_ground": False}


def is_firm(result):
    return result.verdict == "○" and not result.is_provisional


def stacks(count, seed):
    """Cells and lines of `count` hillsides, each with four walls that are drawn either way."""
    random, walls, lines, sides = np.random.default_rng(seed), [], [], []
    for x in range(0, 1000 * count, 1000):
        y = 0
        for _ in range(4):
            height, batter, depth = random.uniform((2, 60, 1), (11, 72, 2))
            walls.append(GOOD | SEEN | {"height_m": height, "batter_deg": batter})
            walls[-1] |= {"wall_id": str(len(walls)), "stone_depth_m": depth}
            way = random.choice([1, -1])
            lines.append(LineString([(x, y), (x + 20, y)][::way]))
            sides.append({"face_side": "right" if way > 0 else "left"})
            y += height * (1 / math.tan(math.radians(batter)) + random.uniform(0.1, 2.5))
    return walls, lines, sides


@pytest.mark.slow
@pytest.mark.parametrize("share_known", [0, 0.6])
def test_no_firm_circle_is_lost_by_filling_in_the_faces_sides(share_known):
    walls, lines, sides = stacks(300, seed=1)
    is_known = np.random.default_rng(2).random(len(walls)) < share_known
    whole = [cells | side for cells, side in zip(walls, sides, strict=True)]
    partly = [(bare, full)[int(k)] for bare, full, k in zip(walls, whole, is_known, strict=True)]
    before, after = (results(castle(each, lines)) for each in (partly, whole))
    verdicts = [then.verdict for now, then in zip(before, after, strict=True) if is_firm(now)]
    assert len(verdicts) > 100
    assert set(verdicts) == {"○"}
    said = {doubt.code for result in before for doubt in result.doubts}
    assert {"tier.unconfirmed_stack", "tier.perhaps_fails_below"} <= said
    assert ("tier.unconfirmed_beyond" in said) == bool(share_known)


def test_a_wall_on_our_own_side_of_the_one_behind_is_not_stacked_on_it():
    lines = [line(None, 0, 9), line(2), line(None, 11, 20)]
    (tier,) = lowest(castle([GOOD] * 3, lines)).section.other_uppers
    assert len(tier.stack) == 1


def test_a_wall_that_may_lie_below_is_tried_as_the_ground_in_front():
    ground = {
        "soils": [
            {"soil_id": "s", "unit_weight_kn_m3": 19, "cohesion_kpa": 18, "friction_deg": 30}
        ],
        "strata": [{"wall_id": "up", "stratum": 1, "soil_id": "s"}],
    }
    low, up = GOOD | {"stone_depth_m": 2.5}, GOOD | SEEN | {"height_m": 3.0}
    unsure, sure = (results(pair(2, low | s, up | s, **ground))[1] for s in ({}, SOUTH))
    assert (unsure.verdict, sure.verdict) == ("○", "×")
    assert [d.values for d in unsure.doubts if d.code == "tier.unconfirmed_below"] == [
        {"other": "low", "verdict": "×"}
    ]


@pytest.mark.parametrize("sides", [SOUTH, {}])
@pytest.mark.parametrize(
    "typo",
    [
        {"upper_wall_id": "upp"},
        {"stone_depth_m": 120},
        {"masonry": "x"},
        {"backfill_slope_deg": 40},
    ],
)
def test_a_typo_on_the_lower_wall_gives_the_upper_no_firm_circle(typo, sides):
    low, up = results(pair(lower=POOR | sides | typo, upper=GOOD | SEEN | sides))
    assert (low.verdict, up.verdict, up.is_provisional) == (None, "○", True)
    assert "tier.over_error" in codes(up)


def test_a_wall_that_has_lost_its_sections_leaves_the_tier_that_it_had_provisional():
    sections = [{"wall_id": "low", "section_id": "1", **GOOD}]
    upper = GOOD | SEEN | SOUTH | {"height_m": 2.0}
    done = diagnosed(pair(20, SOUTH, upper, sections=sections))
    assert is_firm(results(done)[1])
    retyped = edited(done, wall_id="lower")
    for inventory in (retyped, diagnosed(retyped)):
        assert [doubt.code for doubt in results(inventory)[1].doubts] == ["missing.of_tier"]
