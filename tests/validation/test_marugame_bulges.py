"""The seven bulges of the Marugame study (丸亀城 石垣耐震検討【概要】, 2023)."""

import pytest

from support.castles import GOOD, STONES
from support.studied_walls import checks_of, face, profile_rows, result_of

each_bulge = pytest.mark.parametrize(
    ("depth_cm", "height_m", "index"),
    [
        (11.9, 4.771, 2.5),
        (15.2, 4.794, 3.2),
        (9.2, 3.454, 2.7),
        (7.5, 2.147, 3.5),
        (9.9, 2.818, 3.5),
        (6.6, 2.008, 3.3),
        (8.7, 1.575, 5.5),
    ],
)


@each_bulge
def test_typed_figures_give_the_printed_index(depth_cm, height_m, index):
    result = result_of(GOOD | {"bulge_depth_cm": depth_cm, "bulge_height_m": height_m})
    check = checks_of(result, "bulge")["typed"]
    assert (round(check.value, 1), check.required, check.outcome) == (index, 6, "pass")


@each_bulge
@pytest.mark.parametrize("curve", [0, 0.25])
def test_a_face_drawn_with_that_bulge_gives_it_by_every_reference(depth_cm, height_m, index, curve):
    sound, bulging = face(curve=curve), face(curve=curve, bulge=(depth_cm, height_m))
    rows = profile_rows(sound, "2010-04-01") + profile_rows(bulging, "2023-02-13")
    rows += profile_rows(sound, section="corner")
    checks = checks_of(result_of(STONES | {"standard_section": "corner"}, profiles=rows), "bulge")
    found = {variant: check.value for variant, check in checks.items()}
    expected = dict.fromkeys(("own_line", "earlier_survey", "standard_section"), index)
    assert found == pytest.approx(expected, rel=0.1)
