from itertools import pairwise

import numpy as np
import pytest

from ishigaki.engine.mechanics.dynamics.motion import GRAVITY, Motion
from ishigaki.engine.mechanics.dynamics.newmark import sliding_m
from ishigaki.engine.survey.motions.record import read_record
from support.motions import noise


def pulse(amplitude, seconds, dt=0.001, rest=0.01):
    steps = round(seconds / dt)
    return Motion(dt, np.concatenate([[0], np.full(steps, amplitude), np.zeros(round(rest / dt))]))


@pytest.mark.parametrize("rest", [0.01, 5], ids=["ends while it slides", "ends at rest"])
@pytest.mark.parametrize(
    ("amplitude", "seconds", "ky", "expected"),
    [(0.5, 0.5, 0.2, 0.919373), (0.3, 1, 0.1, 2.941995), (0.8, 0.2, 0.4, 0.156906)],
)
def test_a_rectangular_pulse_gives_the_closed_form(amplitude, seconds, ky, expected, rest):
    assert sliding_m(pulse(amplitude, seconds, rest=rest), [ky]) == pytest.approx(expected, 0.01)


def test_nothing_slides_below_its_yield_coefficient_or_into_the_fill():
    assert sliding_m(pulse(0.15, 1), [0.2, 0.15]).tolist() == [0, 0]
    assert sliding_m(pulse(0.5, 1).directions()[1], [0.1]) == 0


def test_a_block_that_cannot_stand_slides_without_end():
    assert sliding_m(noise(), [0.0]) == np.inf


def test_many_blocks_slide_as_each_does_in_a_plain_loop():
    motion, yields = noise(dt=0.005, with_vertical=True), np.linspace(0.6, 0.02, 60)
    expected = []
    for ky in yields:
        excess = (GRAVITY * (motion.horizontal - ky * (1 + motion.vertical))).tolist()
        speed = distance = 0.0
        for before, now in pairwise(excess):
            new_speed = max(0.0, speed + (before + now) / 2 * motion.dt_s)
            speed, distance = new_speed, distance + (speed + new_speed) / 2 * motion.dt_s
        expected.append(distance)
    assert max(expected) > 0.1
    assert sliding_m(motion, yields) == pytest.approx(expected, abs=1e-9)


def test_sliding_converges_with_the_time_step():
    coarse, usual, fine = (
        sliding_m(noise(), [0.2], longest_step_s=step)[0] for step in (0.02, 0.005, 0.0002)
    )
    assert abs(usual - fine) < abs(coarse - fine) / 4
    assert usual == pytest.approx(fine, rel=0.002)


@pytest.mark.parametrize("ky", [0.05, 0.1, 0.2, 0.3])
def test_the_kobe_record_gives_pyslammers_values(outside_file, ky):
    pyslammer = pytest.importorskip("pyslammer")
    kobe = read_record(outside_file("files/motion/RSN1106_KOBE_KJM000.AT2")).motion
    for motion in kobe.directions():
        peer = pyslammer.RigidAnalysis(ky, pyslammer.GroundMotion(motion.horizontal, motion.dt_s))
        assert sliding_m(motion, [ky]) == pytest.approx(peer.max_sliding_disp, rel=0.01)


def test_peaks_are_crests_above_zero_and_troughs_below_it():
    motion = Motion(0.01, np.array([0, 1, 3, 2, 4, 4, -1, -2, -1, -5, 0, 2.0]))
    assert motion.peaks().tolist() == [3, 4, -2, -5, 2]
