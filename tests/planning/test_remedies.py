import re

import pytest

from support.castles import FAIR, GOOD, POOR
from support.modern_walls import L_WALL
from support.plain_thrust_line import PlainSection, random_inputs
from support.ranked import Ranked, diagnosed, named, on_clay

LOADED = GOOD | {"surcharge_kpa": 40.0}
FIELDS = (
    "remedy_depth_m",
    "remedy_unload_kpa",
    "remedy_restraint_kn_m",
    "remedy_slip_restraint_kn_m",
)


def remedies(wall, **tables):
    return Ranked(diagnosed(named(A=wall), **tables)).walls["A"]


def verdicts(*walls, **tables):
    """As a user would check: type the values in, and diagnose."""
    rows = [{"wall_id": "A" + "'" * number, **wall} for number, wall in enumerate(walls)]
    return list(diagnosed(rows, **tables).walls.column("verdict"))


@pytest.mark.parametrize(
    ("field", "step", "typed"),
    [
        ("remedy_depth_m", 0.01, lambda value: {"stone_depth_m": value}),
        ("remedy_unload_kpa", 0.1, lambda value: {"surcharge_kpa": 40 - value}),
        ("remedy_restraint_kn_m", 0.1, lambda value: {"face_restraint_kn_m": value}),
    ],
)
def test_each_remedy_makes_the_wall_stable_and_one_step_less_does_not(field, step, typed):
    value = remedies(LOADED)[field]
    assert verdicts(LOADED | typed(value), LOADED | typed(value - step)) == ["○", "△"]


def test_the_depth_holds_in_the_plain_calculation_too():
    depth = remedies(POOR)["remedy_depth_m"]
    assert PlainSection(POOR | {"stone_depth_m": depth + 0.001}).is_stable(0.2)
    assert not PlainSection(POOR | {"stone_depth_m": depth - 0.011}).is_stable(0.2)


def test_every_remedy_of_a_mixed_castle_is_borne_out():
    walls = {f"W{number}": inputs for number, inputs in enumerate(random_inputs(60, seed=5))}
    rows = Ranked(diagnosed(named(**walls))).walls
    typed = {"remedy_depth_m": "stone_depth_m", "remedy_restraint_kn_m": "face_restraint_kn_m"}
    mended = [
        walls[name] | {target: row[field]}
        for name, row in rows.items()
        for field, target in typed.items()
        if row[field]
    ]
    assert len(mended) > 30
    assert set(verdicts(*mended)) == {"○"}


def test_a_load_that_is_not_the_cause_is_no_remedy():
    assert remedies(POOR | {"surcharge_kpa": 5.0})["remedy_unload_kpa"] is None


def test_a_crowd_is_removed_whole():
    wall = GOOD | {"batter_deg": 69.0, "crowd": "yes"}
    assert verdicts(wall, wall | {"crowd": "no"}) == ["△", "○"]
    row = remedies(wall)
    assert row["remedy_unload_kpa"] == 3.5
    assert "no crowd on top" in row["remedy_note"]


def test_the_worst_section_sets_the_remedy_of_its_wall():
    sections = [{"wall_id": "A", "section_id": "1", "batter_deg": 75.0}]
    assert remedies(FAIR, sections=sections)["remedy_depth_m"] == remedies(POOR)["remedy_depth_m"]


def test_a_slip_circle_is_held_by_a_restraint_of_its_own():
    row = remedies(GOOD, **on_clay("A"))
    assert [field for field in FIELDS if row[field]] == ["remedy_slip_restraint_kn_m"]
    force = row["remedy_slip_restraint_kn_m"]
    assert verdicts(GOOD | {"restraint_kn_m": force}, **on_clay("A")) == ["○"]
    assert verdicts(GOOD | {"restraint_kn_m": 0.95 * force}, **on_clay("A")) == ["×"]


def test_where_two_things_are_needed_neither_is_stored_alone():
    row = remedies(POOR, **on_clay("A"))
    assert not any(row[field] for field in FIELDS)
    pair = re.search(r"([\d.]+) m deep together with a restraint of (\d+)", row["remedy_note"])
    both = {"stone_depth_m": float(pair[1]), "restraint_kn_m": float(pair[2])}
    assert verdicts(POOR | both, **on_clay("A")) == ["○"]


@pytest.mark.parametrize(
    ("wall", "note"),
    [
        (GOOD, None),
        (POOR | {"foundation_distress": "yes"}, "To be dealt with first"),
        (POOR | {"embedment_m": 0.0, "foundation_friction_deg": 5.0}, "Stability of the root"),
        (POOR | {"backfill_slope_deg": 30.0}, "was found that by itself makes it ○"),
        (GOOD | {"verdict_override": "×", "override_reason": "Fallen stones"}, "engineer's"),
        (L_WALL | {"surcharge_kpa": 200.0}, "not a dry stone wall"),
    ],
)
def test_a_wall_that_none_would_help_gets_no_figure_but_a_reason(wall, note):
    row = remedies(wall)
    assert not any(row[field] for field in FIELDS)
    assert note in row["remedy_note"] if note else row["remedy_note"] is None
