import math

import numpy as np
import pytest

from ishigaki import diagnose_section
from ishigaki.engine.mechanics.masonry.root import Foundation, bearing_capacity, passive_resistance
from support.castles import GOOD

ROOTED = GOOD | {"height_m": 5, "batter_deg": 70, "embedment_m": 1.8, "foundation_friction_deg": 35}


def factors(load_case="seismic", **inputs):
    checks = diagnose_section(**ROOTED | inputs).checks
    return {
        c["check_name"]: c["value"]
        for c in checks
        if (c["method"], c["load_case"]) == ("root", load_case)
    }


def ground(friction=30, cohesion=0, water=math.inf, share=1):
    return Foundation(
        *np.array([[3], [friction], [cohesion], [18], [0.6], [0], [water], [share]], float)
    )


def test_passive_resistance_at_rest_is_rankines_below_the_first_metre():
    force, moment = passive_resistance(ground(cohesion=10), np.zeros(1))
    soil, cohesion = 3 * 18 * 2**2 / 2, 2 * 10 * math.sqrt(3) * 2
    assert (force[0], moment[0]) == pytest.approx((soil + cohesion, soil * 2 / 3 + cohesion))


def test_soil_under_water_resists_with_9_kn_m3_less():
    assert passive_resistance(ground(water=0), np.zeros(1))[0] == pytest.approx(3 * 9 * 2**2 / 2)
    capacity = bearing_capacity(ground(water=0), np.ones(1), np.zeros(1))
    assert capacity == pytest.approx(0.5 * 9 * 1 * 15.7 + 9 * 3 * 18.4)


def test_clay_bears_by_its_cohesion_less_for_an_inclined_load():
    capacity = bearing_capacity(ground(friction=0, cohesion=50), np.ones(1), np.array([9.0]))
    assert capacity == pytest.approx(0.9**2 * (50 * 5.1 + 18 * 3))


def test_repair_halves_the_passive_resistance_and_an_exposed_front_removes_it():
    full, half, none = (
        factors(**c)["root_sliding"] for c in ({}, {"repaired": True}, {"front_exposed": True})
    )
    assert full > none
    assert half == pytest.approx((full + none) / 2)


def test_adhesion_helps_sliding_and_ground_water_harms_bearing():
    assert factors(base_adhesion_kpa=20)["root_sliding"] > factors()["root_sliding"]
    assert factors(foundation_water_depth_m=0)["root_bearing"] < factors()["root_bearing"]
    assert factors(foundation_water_depth_m=10) == factors()


def test_courses_of_the_mean_stone_give_the_mean_stones_root():
    assert factors(courses=[(0.6, 1.0)] * 9) == pytest.approx(factors(), rel=0.01)


def test_a_root_that_fails_makes_a_stable_wall_unstable_and_says_why():
    result = diagnose_section(**ROOTED | {"foundation_friction_deg": 22})
    assert (result.verdict, diagnose_section(**ROOTED).verdict) == ("×", "○")
    assert "Root: bearing" in result.diagnosis_message


def test_the_medium_earthquake_has_a_limit_for_bearing_alone():
    checks = [
        c
        for c in diagnose_section(**ROOTED).checks
        if (c["method"], c["load_case"]) == ("root", "medium")
    ]
    assert [c["required"] for c in checks] == [None, None, 1.5]


def test_half_of_the_data_is_not_checked_and_never_passed():
    result = diagnose_section(**GOOD, embedment_m=1)
    assert not [check for check in result.checks if check["method"] == "root"]
    assert "foundation_friction_deg" in result.diagnosis_message
    assert result.diagnosis_status == "warning"
