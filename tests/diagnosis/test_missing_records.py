import io
import shutil
import subprocess
import sys
from contextlib import redirect_stdout

import geopandas
import pytest

from ishigaki import diagnose_file, diagnose_walls
from ishigaki.engine.cli.main import main
from ishigaki.engine.inventory.geopackage import open_geopackage
from ishigaki.engine.inventory.inventory import Inventory
from ishigaki.engine.results.status import wall_statuses
from support.castles import stored
from support.edited_files import (
    VERDICTS,
    column,
    drop_tables,
    line,
    merge,
    redraw,
    rename_table,
    split,
    sql,
    write_edited_castle,
)
from support.last_release import check_out


def retype(old, new, table="walls", field="wall_id"):
    return [(f"UPDATE {table} SET {field} = ? WHERE {field} = ?", new, old)]


def rename(table, old, new):
    return [f"ALTER TABLE {table} RENAME COLUMN {old} TO {new}"]


# The edit, the wall that would turn ○, and a word that its message must have.
MENDABLE = {
    "wall id": (retype("SEC", "X"), "X", "SEC"),
    "wall id, with strata": (retype("SOIL", "X"), "X", "SOIL"),
    "section's wall id": (retype("SEC", "SEK", "sections"), "SEC", "SEK"),
    "section id": (retype("T", "U", "sections", "section_id"), "STONES", "“T”"),
    "soil": (retype("gravel_dense", "盛土", "soils", "soil_id"), "SOIL", "盛土"),
    "split": (split("SEC", 0, 12, 20), "NEW", "SEC"),
    "split, with strata": (split("SOIL", 80, 90, 100), "NEW", "SOIL"),
    "merge, by a section": (merge("SEC", "PLAIN", 0, 40), "PLAIN", "SEC"),
    "merge, by a field": (merge("STEEP", "LAST", 100, 140), "LAST", "STEEP"),
    "wall's field": (rename("walls", "surcharge_kpa", "櫓の荷重"), "LOAD", "櫓の荷重"),
    "section's field": (rename("sections", "batter_deg", "勾配"), "SEC", "勾配"),
    "course's field": (rename("courses", "stone_depth_m", "控え"), "STONES", "控え"),
    "course's section": (rename("courses", "section_id", "断面"), "STONES", "断面"),
    "table": (rename_table("sections", "断面 2024"), "SEC", "断面 2024"),
    "soils table": (rename_table("soils", "土"), "SOIL", "土"),
}
BEYOND_THE_FIRST_RELEASE = {
    "swapped ids": (
        [*retype("SEC", "_"), *retype("PLAIN", "SEC"), *retype("_", "PLAIN")],
        "PLAIN",
        "SEC",
    ),
    "merge, with strata": (merge("SOIL", "LAST", 80, 140), "LAST", "SOIL"),
    "part merged": ([redraw("STEEP", 100, 110), redraw("LAST", 110, 140)], "LAST", "STEEP"),
    "field of ids": (rename("walls", "wall_id", "番号"), None, "番号"),
}
UNMENDABLE = {
    "field": (["ALTER TABLE walls DROP COLUMN surcharge_kpa"], "LOAD", "surcharge_kpa"),
    "table": (drop_tables("strata"), "SOIL", "strata"),
    "every table of ours": (
        drop_tables("sections", "courses", "ishigaki_meta", "runs", "checks", "verdict_history")
        + drop_tables("wall_records", "strata", "soils"),
        "SEC",
        "sections",
    ),
}
ORDINARY = {
    "nothing": [],
    "a value": ["UPDATE walls SET batter_deg = 64 WHERE wall_id = 'PLAIN'"],
    "a plain wall's id": retype("PLAIN", "X"),
    "an id in every table": retype("SEC", "X") + retype("SEC", "X", "sections"),
    "a corner moved": [redraw("SEC", 0, 19), redraw("PLAIN", 19, 40)],
    "a plain wall split": split("PLAIN", 20, 30, 40),
    "a wall deleted": ["DELETE FROM walls WHERE wall_id IN ('SEC', 'STEEP')"],
    "a wall added": [("INSERT INTO walls (wall_id, geom) VALUES ('N', ?)", line(140, 150))],
    "rows numbered anew": [
        "UPDATE sections SET fid = fid + 9",
        "UPDATE sections SET fid = 12 - fid",
    ],
    "a field of the user's": rename("walls", "memo", "備考"),
    "a soil in both tables": retype("gravel_dense", "F", "soils", "soil_id")
    + retype("gravel_dense", "F", "strata", "soil_id"),
    "the castle moved": [redraw(name, 20 * n + 7, 20 * n + 27) for n, name in enumerate(VERDICTS)],
}


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    path = write_edited_castle(tmp_path_factory.mktemp("castle") / "castle.gpkg")
    with redirect_stdout(io.StringIO()):  # A test that reads the output may be the first to ask.
        main(["diagnose", str(path), "--lang", "en"])
    assert column(path, "verdict") == VERDICTS
    return path


@pytest.fixture
def path(original, tmp_path):
    return shutil.copy(original, tmp_path / "castle.gpkg")


@pytest.fixture(scope="module")
def released(tmp_path_factory):
    folder = tmp_path_factory.mktemp("release")
    try:
        check_out(folder)
    except (OSError, subprocess.CalledProcessError):
        pytest.skip("needs git and the repository's history")
    path = write_edited_castle(folder / "castle.gpkg")
    subprocess.run([sys.executable, "-m", "ishigaki", "diagnose", path], cwd=folder, check=True)
    assert "rests_on" not in stored(path, "walls")[0]
    return path


@pytest.fixture(params=["original", pytest.param("released", marks=pytest.mark.slow)])
def either(request, tmp_path):
    """Last diagnosed by this release, or by the first, which kept no note of lines or rows."""
    return shutil.copy(request.getfixturevalue(request.param), tmp_path / "castle.gpkg")


@pytest.fixture
def diagnose(ishigaki):
    def run(path):
        assert ishigaki("diagnose", path, "--lang", "en")[0] < 2
        with open_geopackage(path) as store:
            assert all(status.is_current for status in wall_statuses(Inventory(store)))
        return column(path, "verdict"), column(path, "diagnosis_message")

    return run


def check_held(diagnose, path, wall, word):
    for _ in range(2):
        verdicts, messages = diagnose(path)
        assert verdicts[wall] != "○"
        assert word in messages[wall]
        assert "gets no ○" in messages[wall]


def check_mended(ishigaki, diagnose, path, wall):
    assert ishigaki("mend", path)[0] == 0
    verdicts, messages = diagnose(path)
    assert verdicts[wall] == "×"
    assert [name for name, said in messages.items() if "gets no ○" in (said or "")] == []


@pytest.mark.parametrize("case", MENDABLE)
def test_a_wall_gets_no_circle_until_its_record_is_mended(ishigaki, diagnose, either, case):
    edit, wall, word = MENDABLE[case]
    sql(either, *edit)
    check_held(diagnose, either, wall, word)
    check_mended(ishigaki, diagnose, either, wall)


@pytest.mark.parametrize("case", MENDABLE)
def test_it_can_be_mended_before_any_diagnosis(ishigaki, diagnose, path, case):
    sql(path, *MENDABLE[case][0])
    check_mended(ishigaki, diagnose, path, MENDABLE[case][1])


@pytest.mark.parametrize("case", BEYOND_THE_FIRST_RELEASE)
def test_walls_are_followed_by_their_lines(ishigaki, diagnose, path, case):
    edit, wall, word = BEYOND_THE_FIRST_RELEASE[case]
    sql(path, *edit)
    check_held(diagnose, path, wall or "W-0001", word)
    check_mended(ishigaki, diagnose, path, wall or "SEC")


@pytest.mark.parametrize("case", UNMENDABLE)
def test_confirming_lifts_the_hold_and_leaves_a_warning(ishigaki, diagnose, either, case):
    edit, wall, word = UNMENDABLE[case]
    sql(either, *edit)
    check_held(diagnose, either, wall, word)
    assert ishigaki("mend", either, "--wall", wall)[0] == 1
    assert ishigaki("confirm", either)[0] == 2
    assert ishigaki("confirm", either, "--wall", wall)[1]["confirmed"] == [wall]
    verdicts, messages = diagnose(either)
    assert (verdicts[wall], verdicts["PLAIN"]) == ("○", "○")
    assert "The verdict was ×" in messages[wall]
    assert "confirm" in [run["command"] for run in stored(either, "runs")]


def number(old, new):
    """The id of one wall, by its place among `VERDICTS`."""
    return "UPDATE walls SET wall_id = ? WHERE fid = ?", new, list(VERDICTS).index(old) + 1


@pytest.mark.parametrize("wall", ["PLAIN", "STONES"])
def test_a_wall_that_took_anothers_id_for_a_while_takes_none_of_its_rows(
    ishigaki, diagnose, path, wall
):
    before = column(path, "section_id", "sections")
    sql(path, number(wall, "SEC"))
    for _ in range(2):
        diagnose(path)
        ishigaki("mend", path)
    sql(path, number(wall, wall))
    assert diagnose(path)[0] == VERDICTS
    ishigaki("mend", path)
    assert column(path, "section_id", "sections") == before


def test_the_rows_follow_their_own_wall_if_that_is_the_twin_to_be_renamed(ishigaki, diagnose, path):
    sql(path, number("PLAIN", "SEC"))
    diagnose(path)
    sql(path, number("SEC", "X"))
    check_held(diagnose, path, "X", "SEC")
    check_mended(ishigaki, diagnose, path, "X")


@pytest.mark.parametrize("renamed", ["SEC", "PLAIN"])
def test_the_rows_of_an_id_that_was_always_shared_are_left_to_the_user(
    ishigaki, diagnose, tmp_path, renamed
):
    sql(path := write_edited_castle(tmp_path / "twins.gpkg"), number("PLAIN", "SEC"))
    diagnose(path)
    sql(path, number(renamed, "X"))
    check_held(diagnose, path, "X", "shared the id “SEC”")
    assert ishigaki("mend", path)[0] == 1
    assert column(path, "section_id", "sections")["SEC"] == "S"
    sql(path, *retype("SEC", "X", "sections"))
    verdicts, messages = diagnose(path)
    assert (verdicts["X"], "gets no ○" in messages["X"]) == ("×", False)


def test_no_run_id_of_the_history_is_used_again_once_the_runs_are_dropped(diagnose, path):
    sql(path, "UPDATE walls SET height_m = 7", *drop_tables("runs"))
    for run_id in ("R0002", "R0003"):
        diagnose(path)
        assert set(column(path, "run_id").values()) == {run_id}


def test_undoing_the_edit_by_hand_lifts_the_hold(diagnose, path):
    sql(path, *retype("SEC", "X"), *rename("walls", "surcharge_kpa", "荷重"))
    before = column(path, "diagnosis_message")
    diagnose(path)
    sql(path, *retype("X", "SEC"), *rename("walls", "荷重", "surcharge_kpa"))
    verdicts, messages = diagnose(path)
    assert verdicts == VERDICTS
    assert list(messages.values()) == list(before.values())


def test_a_wall_gets_no_circle_from_the_rows_of_the_wall_whose_id_it_took(ishigaki, diagnose, path):
    sql(path, "UPDATE courses SET stone_depth_m = 2.5, section_id = NULL", "DELETE FROM sections")
    diagnose(path)
    sql(path, *retype("STONES", "X"), *retype("STEEP", "STONES"))
    check_held(diagnose, path, "STONES", "“X”")
    check_mended(ishigaki, diagnose, path, "STONES")


def test_a_copy_without_our_note_stays_held(diagnose, path):
    sql(path, *rename("walls", "surcharge_kpa", "荷重"))
    diagnose(path)
    assert diagnose_walls(geopandas.read_file(path, layer="walls"))["verdict"][2] != "○"
    sql(path, *drop_tables("wall_records"))
    check_held(diagnose, path, "LOAD", "original file")


def test_a_package_is_read_under_its_layers_titles(path):
    titles = {"walls": "石垣", "sections": "断面", "strata": "castle — strata", "runs": "実行履歴"}
    sql(path, *drop_tables("ishigaki_meta", "checks"))
    sql(path, *(step for names in titles.items() for step in rename_table(*names)))
    assert main(["diagnose", str(path)]) == 0
    assert column(path, "verdict", "石垣") == VERDICTS
    assert [run["run_id"] for run in stored(path, "実行履歴")] == ["R0001", "R0002"]


def test_an_empty_field_of_the_same_name_is_not_the_record(ishigaki, diagnose, path):
    sql(path, *rename("walls", "surcharge_kpa", "荷重"))
    diagnose(path)
    sql(path, "ALTER TABLE walls ADD COLUMN surcharge_kpa REAL")
    check_held(diagnose, path, "LOAD", "荷重")
    check_mended(ishigaki, diagnose, path, "LOAD")


def test_a_section_with_no_place_holds_the_new_part_and_is_not_moved(ishigaki, diagnose, path):
    sql(path, "UPDATE sections SET geom = NULL", *split("SEC", 0, 12, 20))
    check_held(diagnose, path, "NEW", "no position tells")
    assert ishigaki("mend", path)[1]["left"] == ["NEW"]


def test_the_part_that_has_no_section_is_free_but_says_why_it_improved(diagnose, path):
    sql(path, *split("SEC", 20, 12, 0))
    verdicts, messages = diagnose(path)
    assert (verdicts["SEC"], verdicts["NEW"]) == ("×", "○")
    assert "The verdict was ×" in messages["NEW"]


@pytest.mark.parametrize(
    ("edit", "wall", "word"),
    [
        ("DELETE FROM sections WHERE wall_id = 'SEC'", "SEC", "section “S”"),
        ("UPDATE sections SET batter_deg = NULL", "SEC", "batter_deg"),
        ("UPDATE walls SET surcharge_kpa = NULL", "LOAD", "surcharge_kpa"),
        ("DELETE FROM courses", "STONES", "Courses"),
        ("DELETE FROM strata", "SOIL", "Strata"),
    ],
)
def test_a_deletion_is_an_edit_with_a_warning_until_the_next(diagnose, either, edit, wall, word):
    sql(either, edit)
    for _ in range(2):
        verdicts, messages = diagnose(either)
        assert (verdicts[wall], column(either, "diagnosis_status")[wall]) == ("○", "warning")
        assert "The verdict was ×" in messages[wall]
        assert word in messages[wall]
    sql(either, "UPDATE walls SET batter_deg = 64")
    assert "The verdict was" not in diagnose(either)[1][wall]


def test_a_deletion_that_improves_nothing_is_not_mentioned(diagnose, path):
    sql(path, "UPDATE walls SET masonry = NULL WHERE wall_id = 'STEEP'")
    assert "The verdict was" not in diagnose(path)[1]["STEEP"]


@pytest.mark.parametrize("case", ORDINARY)
def test_ordinary_edits_raise_no_alarm(diagnose, either, case):
    sql(either, *ORDINARY[case])
    said = " ".join(filter(None, diagnose(either)[1].values()))
    assert "gets no ○" not in said
    assert "The verdict was" not in said


def test_a_frame_gets_no_circle_without_the_tables_that_it_rests_on(either):
    walls = geopandas.read_file(either, layer="walls")
    once = diagnose_walls(walls)
    for result in (once, diagnose_walls(once)):
        assert result["verdict"].fillna("-").tolist() == list("-○×--×○")
    names = ("sections", "courses", "strata", "soils")
    others = {name: geopandas.read_file(either, layer=name) for name in names}
    assert diagnose_walls(once, **others)["verdict"].tolist() == list(VERDICTS.values())
    del others["soils"]
    said = diagnose_walls(walls, **others).set_index("wall_id")["diagnosis_message"]
    assert said.index[said.str.contains("gets no ○")].tolist() == ["SOIL"]
    assert diagnose_file(either)["verdict"].tolist() == list(VERDICTS.values())
