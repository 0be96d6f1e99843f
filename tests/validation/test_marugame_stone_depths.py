"""丸亀城 石垣耐震検討【概要】 (2023), table 2-2: stone depths by radar on five lines.

The guideline says that stones taken one by one differ little from their mean.
"""

import math

import pytest

from ishigaki import diagnose_section

DEPTHS_CM = {
    "N1": "118 114 108 92 113 88 96 101 75 105 127 146 108 114 102 98 104",
    "N2": "114 115 105 109 117 109 88 111 109 95 91 115 120 82 121 93 128 99 119 110",
    "N3": "101 102 90 82 125 98 91 87 94 83 109 109 103 108 95 107 99 111 109 80 88 102 112 90 87",
    "N4": "108 70 99 88 95 86 102 93 95 125 109 110 107 114 112 96 84 115 114 95 99 89 112 109 "
    "105 92 89 85",
    "N5": "88 124 117 89 88 117 93 77 88 109 92 115 112 92 104 95 95 105 88 116 91 90 114 91 107 "
    "82 104 121 106 102 132",
}


@pytest.mark.parametrize("line", DEPTHS_CM)
@pytest.mark.parametrize("batter", [60, 65, 70])
@pytest.mark.parametrize("stone_height", [0.45, 0.55])
def test_measured_depths_come_close_to_their_mean(line, batter, stone_height):
    # The study's sections are not at hand, so the stone height and batter are trial values.
    depths = [int(depth) / 100 for depth in DEPTHS_CM[line].split()]
    height = len(depths) * stone_height * math.sin(math.radians(batter))
    wall = {"height_m": height, "batter_deg": batter, "masonry": "uchikomi"}
    measured = diagnose_section(**wall, courses=[(stone_height, depth) for depth in depths])
    mean = diagnose_section(
        **wall, stone_height_m=stone_height, stone_depth_m=sum(depths) / len(depths)
    )
    assert measured.kh_critical != mean.kh_critical or measured.checks != mean.checks
    assert measured.kh_critical == pytest.approx(mean.kh_critical, abs=0.015)
