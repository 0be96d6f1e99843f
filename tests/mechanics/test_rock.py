import math

import numpy as np
import pytest

from ishigaki.engine.mechanics.masonry.course_table import course_table
from support.castles import GOOD
from support.sections import batch, stability_of

TALL = GOOD | {"height_m": 15, "batter_deg": 68}


def behind(distance, slope=65):
    return TALL | {"rock_distance_m": distance, "rock_slope_deg": slope}


def test_the_nearer_the_rock_the_less_the_thrust():
    result = stability_of([TALL, behind(4), behind(2), behind(1), behind(0.3)], 0.2)
    assert (np.diff(result.total_thrust_kn_m[1]) < 0).all()
    assert (np.diff(result.kh_critical) >= 0).all()


@pytest.mark.parametrize("rock", [behind(40), behind(1, 20) | {"backfill_slope_deg": 21}])
def test_rock_that_no_wedge_reaches_changes_nothing(rock):
    without = {name: value for name, value in rock.items() if not name.startswith("rock")}
    free, limited = stability_of([without, rock], 0.1).total_thrust_kn_m.T
    assert limited == pytest.approx(free)


@pytest.mark.parametrize("width", [0.5, 1, 2])
def test_a_narrow_vertical_fill_presses_as_in_a_silo(width):
    # Janssen: σh = γb/(2 tan δ) · (1 − exp(−2Kz tan δ/b)), here with Coulomb's horizontal K.
    height, phi = 15, math.radians(35)
    k = math.cos(phi) ** 2 / (1 + math.sqrt(2) * math.sin(phi)) ** 2
    rate = 2 * k * math.tan(phi) / width
    silo = 18 * width / (2 * math.tan(phi)) * (height - (1 - math.exp(-rate * height)) / rate)
    table = course_table(batch(behind(width, 90) | {"batter_deg": 90}), 0)
    assert table.thrust.sum() * math.cos(phi) == pytest.approx(silo, rel=0.1)


def test_rock_steeper_than_a_wall_that_leans_over_it_cuts_the_wall():
    result = stability_of([behind(1, 85), behind(6, 85), behind(0, 68)])
    assert result.rock_cuts_wall.tolist() == [True, False, False]
