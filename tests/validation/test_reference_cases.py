"""Sections computed apart from the product, polygon by polygon, under the same choices."""

import json

import pytest

from ishigaki import diagnose_section
from support.sections import stability_of


@pytest.fixture
def cases(outside_file):
    return lambda name: json.loads(outside_file(f"cases/{name}").read_text("utf-8"))


def near(expected, share):
    """A factor with nothing driving it is `None`."""
    return expected and pytest.approx(expected, rel=share)


def values(result, load_case):
    return {c["check_name"]: c["value"] for c in result.checks if c["load_case"] == load_case}


@pytest.mark.parametrize("number", range(20))
def test_thrust_line(cases, number):
    case = cases("thrust-line.json")[number]
    result = diagnose_section(**case["inputs"])
    assert (result.verdict, result.kh_design) == (case["verdict"], case["kh_design"])
    assert result.kh_critical == pytest.approx(case["kh_critical"], abs=0.002)
    assert result.failure_mode == case["failure_mode"]
    assert result.failure_height_m == pytest.approx(case["failure_height_m"], abs=0.005)
    totals = stability_of([case["inputs"]], case["kh_design"]).total_thrust_kn_m[:, 0]
    for name, total in zip(("static", "seismic"), totals, strict=True):
        assert total == pytest.approx(case[name]["total_thrust_kn_m"], rel=0.005)
        assert values(result, name)["overturning"] == pytest.approx(
            case[name]["overturning"], abs=0.005
        )
        assert values(result, name)["sliding"] == near(case[name]["sliding"], 0.005)


@pytest.mark.parametrize("number", range(6))
def test_root(cases, number):
    case = cases("root.json")[number]
    result = diagnose_section(**case["inputs"])
    for name in ("static", "seismic"):
        found = {check: values(result, name)[check] for check in case[name]}
        assert found == {check: near(fs, 0.02) for check, fs in case[name].items()}


@pytest.mark.parametrize(
    ("height", "batter", "kh_critical"),
    [(5, 70, 0.328), (8, 65, 0.263), (8, 75, 0.126), (12, 65, 0.169)],
)
def test_the_four_walls_of_the_method_page(height, batter, kh_critical):
    stones = {"stone_height_m": 0.6, "stone_depth_m": 1.0, "masonry": "uchikomi"}
    result = diagnose_section(height_m=height, batter_deg=batter, **stones)
    assert result.kh_critical == pytest.approx(kh_critical, abs=0.001)
