import json
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ishigaki.engine.cli.main import main
from ishigaki.engine.survey.slope_file import MAX_MEGABYTES

SOIL = {"unit_weight": 20, "cohesion_kpa": 3, "friction_deg": 19.6}
ACADS = {"surface": [[20, 25], [30, 25], [50, 35], [70, 35]], "layers": [SOIL], "base_y": 20}
FULL = ACADS | {
    "layers": [SOIL, SOIL | {"top": [[20, 24], [70, 28]], "undrained_strength_kpa": 30}],
    "water": [[20, 26], [70, 30]],
    "loads": [{"from_x": 50, "to_x": 60, "kpa": 10}],
    "kh": 0.1,
    "restraint_kn_m": 20,
}


@pytest.fixture
def slip(ishigaki, tmp_path):
    def run(content, *options):
        path = tmp_path / "斜面 1.json"
        path.write_bytes(content if isinstance(content, bytes) else json.dumps(content).encode())
        return ishigaki("slip", path, "--lang", "en", *options)

    return run


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp932"])
def test_acads_gives_its_published_factor_however_the_file_is_saved(slip, encoding):
    text = json.dumps(ACADS | {"name": "本丸の斜面"}, ensure_ascii=False, indent=1)
    status, printed = slip(text.replace("\n", "\r\n").encode(encoding), "--method", "bishop")
    assert (status, printed["warnings"]) == (0, [])
    assert printed["fs"] == pytest.approx(0.987, rel=0.005)


def test_the_circle_that_it_prints_gives_the_same_factor_again(slip):
    found = slip(FULL)[1]
    again = slip(FULL | {"circle": found["circle"]})[1]
    assert (again["fs"], again["circles"]) == (pytest.approx(found["fs"]), 1)


def test_it_speaks_japanese_and_rounds_the_factor_down(tmp_path, capsys, slip):
    fs = slip(ACADS)[1]["fs"]
    assert main(["slip", str(tmp_path / "斜面 1.json"), "--lang", "ja"]) == 0
    printed = capsys.readouterr().out
    assert f"{math.floor(1000 * fs) / 1000:.3f}" in printed
    assert "修正フェレニウス法" in printed


def test_a_misspelt_key_is_named(slip):
    (warning,) = slip(ACADS | {"Kh": 0.2, "layers": [SOIL | {"cu": 9}]})[1]["warnings"]
    assert "Kh, cu" in warning["text"]


def test_a_minimum_on_the_edge_is_said_in_words(slip):
    printed = slip(ACADS | {"layers": [SOIL | {"cohesion_kpa": 30, "friction_deg": 0}]})[1]
    assert printed["edges"] == ["bottom"]
    assert "edge of the model (the bottom)" in printed["warnings"][0]["text"]


def layered(*tops):
    return {"layers": [SOIL, *(SOIL | {"top": top} for top in tops)]}


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"surface": None}, "surface must be a list"),
        ({"surface": [[0, 0], [9, 0]]}, "a difference in level"),
        ({"surface": [[0, 30], [9, 35], [5, 36], [20, 36]]}, "x of surface turns back"),
        ({"surface": [[0, 30], [9, "35"]]}, "surface[1].y must be a number from -1e+06 to 1e+06"),
        ({"surface": [[x, x] for x in range(201)]}, "2 to 200 items"),
        ({"layers": [SOIL] * 31}, "1 to 30 items"),
        ({"layers": [SOIL | {"unit_weight": 1.9}]}, "layers[0].unit_weight"),
        ({"layers": [SOIL | {"friction_deg": math.nan}]}, "not NaN"),
        ({"layers": [SOIL | {"top": [[20, 25], [70, 25]]}]}, "soil above it is unknown"),
        (layered([[20, 23], [70, 23]], [[20, 21], [70, 27]]), "The layers cross"),
        ({"kh": 20}, "kh must be a number from 0 to 1, not 20"),
        ({"base_y": 26}, "base_y must not lie above"),
        ({"circle": {"x": 40, "y": 90, "r": 5}}, "does not run underground"),
        ({"circle": {"x": 40, "y": 40}}, "circle.r"),
    ],
)
def test_a_bad_slope_is_refused_with_its_cause(slip, changes, said):
    status, printed = slip(ACADS | changes)
    assert status == 2
    assert said in printed["error"]["text"]


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (b"", "slope.not_json"),
        (b'{"surface": [1,]}', "slope.not_json"),
        (b"[" * 200_000, "slope.not_json"),
        (b"\x81\xff\x81", "slope.not_json"),
        (b"[{}, {}]", "slope.not_an_object"),
        (b" " * (MAX_MEGABYTES * 2**20 + 1), "slope.too_large"),
    ],
    ids=range(6),
)
def test_a_file_that_is_no_slope_is_refused(slip, content, code):
    status, printed = slip(content)
    assert (status, printed["error"]["code"]) == (2, code)


def test_a_missing_file_and_a_wild_number_of_slices_are_refused(ishigaki, slip, tmp_path):
    assert ishigaki("slip", tmp_path / "none.json")[1]["error"]["code"] == "file.missing"
    assert slip(ACADS, "--slices", 10**6)[1]["error"]["code"] == "slope.bad_slices"


def places(value, path=()):
    children = value.items() if isinstance(value, dict) else ()
    for key, child in enumerate(value) if isinstance(value, list) else children:
        yield (*path, key)
        yield from places(child, (*path, key))


ANYTHING = st.one_of(
    st.integers(0, 70),
    st.floats(0, 70),
    st.floats(-1e6, 1e6),
    st.sampled_from([None, True, "", "3", [], {}, [[0, 0], [0, 0]], math.inf, 10**400]),
)


@settings(max_examples=150)
@given(st.sampled_from(list(places(FULL))), ANYTHING, st.sampled_from(["fellenius", "bishop"]))
def test_any_change_gives_a_factor_or_our_own_error(slip, place, value, method):
    changed = holder = json.loads(json.dumps(FULL))
    for key in place[:-1]:
        holder = holder[key]
    holder[place[-1]] = value
    status, printed = slip(changed, "--method", method)
    assert math.isfinite(printed["fs"]) if status == 0 else printed["error"]["text"]
