import math

import numpy as np
import pytest

from ishigaki.engine.mechanics.dynamics.motion import GRAVITY, Motion
from ishigaki.engine.mechanics.dynamics.rocking import RockingWall, onset_kh, rotation_rad
from ishigaki.engine.mechanics.earth_pressure import slip_angle
from ishigaki.engine.mechanics.retaining.body import polygon_body
from support.motions import noise

PHI, PEAK = math.radians(30), math.radians(50)


def block(width, height, unit_weight=0.0):
    body = polygon_body([(0, 0), (width, 0), (width, height), (0, height)], 23)
    omega = float(slip_angle(PEAK, PEAK / 2, 0, 0))
    return RockingWall(*body, width, 0, 0, height, unit_weight, 0, 0, PHI, PHI / 2, omega)


def rotation(*arguments, **options):
    return rotation_rad(*arguments, **options)[0]


def half_sine(peak, seconds):
    return Motion(seconds / 200, peak * np.sin(np.linspace(0, np.pi, 201)))


@pytest.mark.parametrize(
    ("width", "seconds", "overturns_at"),
    [(0.4, 0.25, 0.62697), (0.4, 0.5, 0.3937), (0.4, 1.0, 0.28011), (1.0, 0.5, 1.01377)],
)
def test_a_free_block_overturns_at_the_reference_half_sine(width, seconds, overturns_at):
    wall = block(width, 2.0)
    assert onset_kh(wall, False) == pytest.approx(width / 2, abs=0.001)
    weaker, stronger = (half_sine(share * overturns_at, seconds) for share in (0.99, 1.01))
    assert 0 < rotation([wall], weaker, False) < math.atan(width / 2)
    assert rotation([wall], stronger, False) == np.inf


@pytest.mark.parametrize("modified", [False, True])
def test_a_wall_turns_only_above_its_threshold(modified):
    wall = block(1.4, 3, 19)
    onset = onset_kh(wall, modified)
    assert rotation([wall], half_sine(onset, 0.5), modified) == 0
    assert rotation([wall], half_sine(onset + 0.01, 0.5), modified) > 0
    assert rotation([wall], half_sine(-1, 0.5), modified) == 0


def test_a_wall_that_cannot_stand_overturns_in_any_motion():
    assert rotation([block(0.5, 3, 19)], half_sine(-0.01, 0.1), False) == np.inf


def by_the_paper(width, height, motion):
    """Equations 14 to 23 as printed, for a rectangular wall."""
    mass, delta = 23 * width * height / GRAVITY, PHI / 2
    radius, epsilon = math.hypot(width, height) / 2, math.atan(height / width)
    psi = 1.5 * PEAK
    root = math.sqrt(math.cos(PEAK / 2) * math.sin(psi) / math.sin(PEAK))
    omega = math.atan(math.cos(psi) / (root - math.sin(psi)))
    theta = speed = before = 0.0
    for ah, av in zip(motion.horizontal * GRAVITY, -motion.vertical * GRAVITY, strict=True):
        h = height - width * math.sin(theta)
        wedge = 19 / (2 * GRAVITY) * h**2 * (math.tan(theta) + 1 / math.tan(omega))
        push = (GRAVITY - av) * math.sin(omega - PHI) + ah * math.cos(omega - PHI)
        thrust = wedge * max(push, 0) / math.cos(omega - PHI - theta - delta)
        x, y = width * math.cos(theta) - h / 3 * math.tan(theta), height - 2 / 3 * h
        moment = mass * radius * ah * math.sin(epsilon + theta)
        moment -= mass * radius * (GRAVITY - av) * math.cos(epsilon + theta)
        moment += thrust * (y * math.cos(theta + delta) - x * math.sin(theta + delta))
        now = moment / (4 / 3 * mass * radius**2)
        new_speed = max(speed + (now + before) / 2 * motion.dt_s, 0)
        theta, speed, before = theta + (speed + new_speed) / 2 * motion.dt_s, new_speed, now
    return theta


def test_many_walls_turn_as_each_does_by_the_printed_equations():
    motion, widths = noise(with_vertical=True), (1.22, 1.3, 3.0, 1.5)
    expected = [by_the_paper(width, 3, motion.refined(0.0005)) for width in widths]
    assert expected[0] > math.radians(1)
    turned = rotation([block(width, 3, 19) for width in widths], motion, True)
    assert turned == pytest.approx(expected, rel=0.01, abs=1e-5)


@pytest.mark.parametrize("modified", [False, True])
def test_rocking_converges_with_the_time_step(modified):
    coarse, usual, fine = (
        rotation([block(1.4, 3, 19)], noise(), modified, longest_step_s=step)[0]
        for step in (0.02, 0.005, 0.0005)
    )
    assert abs(usual - fine) < abs(coarse - fine) / 3
    assert usual == pytest.approx(fine, rel=0.005)


def test_the_second_direction_is_the_motion_reversed():
    walls, ways = [block(1.3, 3, 19), block(1.5, 3, 19)], noise(with_vertical=True).directions()
    both = rotation_rad(walls, ways[0], True)
    assert both[1] == pytest.approx(rotation(walls, ways[1], True))
    assert both[1] != pytest.approx(both[0], rel=0.05)
