import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ishigaki.engine.mechanics.dynamics import spring_model as model
from ishigaki.engine.mechanics.dynamics.spring_chain import Bilinear, Chain, permanent_set
from support.motions import noise

WALL = model.Masonry(3, 73.3, 0.42, 0.45, 0.5, 520, 0.15, 0.00052, 0.1, 0.02, 0.005, 0, 22000)
PEAKS = noise(0.8).peaks()


def settlement(wall, *grouting):
    return model.settlement_m(wall, model.movement_m(wall, PEAKS, *grouting))


def test_the_friction_spring_follows_the_shear_tests():
    spring = model.friction_spring(np.array([2000.0]), WALL)  # 100 kPa
    assert spring.limit == pytest.approx(0.1301e-3)
    assert spring.first * spring.limit == pytest.approx(63.1e3 * 0.02)
    assert spring.first * spring.limit + spring.second * 0.005 == pytest.approx(153.3e3 * 0.02)


def test_a_bare_wall_pushed_outward_moves_as_statics_says():
    kh, count, angle = 0.8, 7, math.radians(WALL.batter_deg)
    rise, expected = 3 / count, np.zeros(count)
    for joint in range(count):
        heights = (np.arange(count - joint) + 0.5) * rise
        holding = 520 * (heights / math.tan(angle) + 0.15 * math.sin(angle)).sum()
        turning = 520 * kh * (heights - 0.15 * math.cos(angle)).sum()
        turn = 0.00052 * max(turning / holding - 1, 0) * (1 / 0.1 - 1)
        first, second, limit = model.friction_spring(520.0 * len(heights), WALL)
        slip = max(520 * kh * len(heights) - first * limit, 0) * (1 / second - 1 / first)
        expected[joint:] += turn * heights + slip
    once, reversed_ = model.residual_m(model.vertical_chain(WALL), np.array([kh]))
    assert once == pytest.approx(expected)
    assert not reversed_.any()
    twenty = model.residual_m(model.vertical_chain(WALL), np.full(20, kh))[0]
    assert twenty == pytest.approx(20 * expected)


def test_a_clamped_row_yields_at_the_end_moment_of_a_clamped_beam():
    count, ones = 30, np.ones(31)
    joints = np.linspace(0, 3, count + 1)
    middles = joints[:-1] + 0.05
    rigid = Bilinear(1e12 * ones, 1e12 * ones, np.inf * ones)
    first = np.concatenate([[2e5], 1e5 * ones[2:], [2e5]])  # Half a stone bends at each end.
    turning = Bilinear(first, first / 10, 100 / first)
    row = Chain(ones[1:] * 100, joints, middles, middles, rigid, turning, (0, 0), is_clamped=True)
    assert permanent_set(row, 1, 1.0)[0][1] == pytest.approx(100 / (3000 * 3 / 12), rel=0.005)


def test_weak_shaking_leaves_nothing():
    assert model.movement_m(WALL, noise(0.3).peaks()) == pytest.approx(0, abs=1e-9)


def test_the_ground_springs_hold_a_wall_that_is_pushed_inward():
    outward, inward = (permanent_set(model.vertical_chain(WALL), way, 0.8)[1] for way in (1, -1))
    assert np.abs(inward[-1]).max() < outward[-1].max() / 100


def test_settlement_is_the_swept_area_over_the_rubbles_thickness():
    tilted = 0.06 * (np.arange(7) + 0.5) / 7
    assert model.settlement_m(WALL, tilted) == pytest.approx(0.06 * 3 / 2 / 0.5)


def test_higher_and_steeper_walls_settle_more():
    assert settlement(replace(WALL, height_m=6)) > settlement(WALL) > 0
    assert settlement(replace(WALL, batter_deg=80)) > settlement(WALL)


def test_anchors_do_more_than_grout_and_close_ones_more_than_wide_ones():
    wall = replace(WALL, height_m=6)
    assert settlement(wall, 4, True) < settlement(wall, 4, False) < settlement(wall)
    assert settlement(wall, 4, True) < settlement(wall, 5, True) < settlement(wall, 7, True)


def test_the_widest_spacing_meets_the_limit_and_the_next_does_not():
    limit = (settlement(WALL, 5, True) + settlement(WALL, 6, True)) / 2
    assert model.widest_spacing(WALL, PEAKS, True, limit) == 5
    assert model.widest_spacing(WALL, PEAKS, False, 1e-6) is None


@settings(max_examples=40)
@given(
    height=st.floats(0.3, 8),
    batter=st.floats(30, 90),
    hardening=st.floats(0.005, 1),
    tension=st.floats(0, 1),
    spacing=st.sampled_from([None, *model.SPACINGS]),
    anchored=st.booleans(),
)
def test_any_wall_gives_a_finite_settlement(height, batter, hardening, tension, spacing, anchored):
    wall = replace(
        WALL, height_m=height, batter_deg=batter, hardening=hardening, ground_tension=tension
    )
    assert 0 <= settlement(wall, spacing, anchored) < math.inf
