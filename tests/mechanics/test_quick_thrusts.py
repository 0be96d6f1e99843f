"""Each quicker way to a thrust, against the general way that it stands in for."""

import random
from dataclasses import replace

import numpy as np
import pytest

from ishigaki.engine.mechanics.masonry.many_lines import ManyLines
from ishigaki.engine.mechanics.masonry.standing import cases_stood
from ishigaki.engine.mechanics.masonry.straight import has_like_wedges
from ishigaki.engine.mechanics.masonry.terraces import is_terraced
from ishigaki.engine.mechanics.masonry.thrust_line import stability
from ishigaki.engine.mechanics.masonry.thrust_model import build_in_closed_form, build_model, chunks
from ishigaki.engine.model.batches import batch_of
from ishigaki.engine.model.section import Tier
from support.plain_thrust_line import random_inputs
from support.sections import section

CONCRETE = {"height_m": 3, "batter_deg": 85, "top_width_m": 0.5, "base_width_m": 2.5}


def straight_sections():
    batch = batch_of([section(inputs) for inputs in random_inputs(400, seed=1)])
    batch = replace(batch, uniform_kpa=np.resize([0.0, 3.5, 20.0], len(batch)))
    return batch.take(np.flatnonzero(has_like_wedges(batch)))


def terraced_sections(count, seed):
    """Under one to three tiers, near and far, with roots, loads and water."""
    chance, walls = random.Random(seed), iter(random_inputs(4 * count, seed, tallest=10))
    sections = []
    for _ in range(count):
        above = None
        for _ in range(chance.choice([2, 2, 3, 4])):
            inputs = next(walls) | {"backfill_slope_deg": 0, "crowd": chance.random() < 0.3}
            if above is None and chance.random() < 0.2:
                inputs = CONCRETE | {"structure": chance.choice(["gravity", "l_wall"])}
            inputs["embedment_m"] = chance.choice([0, 0, 0.5, 2])
            if chance.random() < 0.3:
                inputs["water_level_m"] = chance.random() * inputs["height_m"]
            width = chance.uniform(0.5, chance.choice([5, 25]))
            above = replace(section(inputs), upper=above and Tier(above, width))
        sections.append(above)
    batch = batch_of(sections)
    return batch.take(np.flatnonzero([is_terraced(site) for site in batch.sites]))


@pytest.mark.parametrize("share_of_limit", [0, 0.3, 0.7, 1])
def test_one_wedge_gives_the_thrusts_behind_a_straight_face(share_of_limit):
    batch = straight_sections()
    (_, by_course), (_, by_one) = build_model(batch), build_in_closed_form(batch)
    assert by_one.top.tolist() == by_course.top.tolist()
    kh = share_of_limit * by_course.top / 10_000
    assert np.allclose(by_one.thrusts(kh), by_course.thrusts(kh), rtol=1e-9, atol=1e-9)


def test_a_straight_face_first_fails_one_step_above_its_critical_kh_course_by_course():
    batch = straight_sections()
    critical = stability(batch, np.zeros((1, len(batch)))).kh_critical
    model = build_model(batch)[1]
    fails = (critical > 0) & (np.rint(critical * 10_000) < model.top)
    assert fails.sum() > 100
    assert (model.forces(critical).margin.min(axis=0) >= 0)[fails].all()
    assert (model.forces(critical + fails * 1e-4).margin.min(axis=0) < 0)[fails].all()


@pytest.mark.parametrize("kh", [0.0, 0.16, 0.25])
def test_the_closed_form_under_terraces_is_what_the_trial_planes_come_near_to(kh):
    batch, misses = terraced_sections(200, seed=2), []
    for index in chunks(batch):
        (stack, planes), (_, closed) = (
            build(batch.take(index)) for build in (build_model, build_in_closed_form)
        )
        is_within, at = closed.computable(np.full(len(index), kh))
        tried, greatest = planes.thrusts(at).outward, closed.thrusts(at).outward
        is_served = is_within & ~stack.is_folded
        misses += ((greatest - tried) / (greatest + 0.01))[:, is_served].ravel().tolist()
    assert len(misses) > 2000
    assert min(misses) > -0.001
    assert max(misses) < 0.003


def test_screening_under_terraces_gives_the_verdicts_of_all_planes():
    batch = terraced_sections(120, seed=3)
    batch = batch.take(np.arange(len(batch)).repeat(8))
    batch = replace(batch, stone_depth_m=np.random.default_rng(3).uniform(0.8, 2.4, len(batch)))
    kh = np.outer([0, 0.16, 0.2], np.ones(len(batch)))
    plain = stability(batch, kh, search=False)
    stood = np.where(plain.is_folded, -1, np.logical_and.accumulate(plain.is_stable).sum(axis=0))
    assert {0, 1, 2, 3} <= set(stood)
    assert cases_stood(batch, kh).tolist() == stood.tolist()
    for row in np.arange(0, len(batch), 8)[:, None]:
        assert cases_stood(batch.take(row), kh[:, row]) == stood[row]


@pytest.mark.parametrize("bends", [0, 1, 3, 9])
def test_many_lines_are_read_as_each_would_be_alone(bends):
    chance = np.random.default_rng(bends)
    runs, slopes = chance.uniform(0.1, 2, (5, 12)), chance.uniform(-3, 3, (5, bends + 1))
    slopes[:, 1:2] = 0
    x, y = runs.cumsum(axis=1), (runs * slopes[:, np.arange(12) * (bends + 1) // 12]).cumsum(axis=1)
    places = chance.uniform(-2, 20, (5, 3, 40))
    alone = [np.interp(*each) for each in zip(places, x, y, strict=True)]
    assert np.allclose(ManyLines(x, y).level_at(places), alone, rtol=0, atol=1e-9)
