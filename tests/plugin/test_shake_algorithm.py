import pytest
from qgis import processing
from qgis.core import QgsProcessingException

from ishigaki.plugin.styling import show_style
from support.castles import FAIR, GOOD, POOR, stored, write_castle
from support.legends import legend_entries
from support.modern_walls import KENCHI, L_WALL
from support.motions import columns_text, noise, write_record
from support.qgis_layers import load

WALLS = [
    {"wall_id": name, **wall}
    for name, wall in zip("ABCD", (GOOD, FAIR, POOR | {"batter_deg": 86.0}, L_WALL), strict=True)
]
MOTION = noise(0.3, seconds=4)


def test_the_algorithm_writes_what_the_command_does(project, ishigaki, tmp_path):
    ours, theirs = (write_castle(tmp_path / name, WALLS) for name in ("a.gpkg", "b.gpkg"))
    (record := tmp_path / "r.csv").write_text(columns_text(MOTION, "t,a"))
    options = {"RECORD": str(record), "UNIT": 2, "PGA": 0.5}
    processing.run("ishigaki:shake", {"WALLS": load(ours, "walls"), **options})
    ishigaki("shake", theirs, "--record", record, "--unit", "gal", "--pga", 0.5)
    first, second = (
        [(row["shake_record"], row["shake_displacement_m"]) for row in stored(path, "walls")]
        for path in (ours, theirs)
    )
    assert first == second
    assert first[1][1] > 0
    assert [row["value"] for row in stored(ours, "checks")] == [
        row["value"] for row in stored(theirs, "checks")
    ]


def test_a_record_with_no_unit_is_refused_in_the_users_words(project, tmp_path):
    (record := tmp_path / "r.csv").write_text(columns_text(MOTION, "t,a"))
    walls = load(write_castle(tmp_path / "a.gpkg", WALLS), "walls")
    with pytest.raises(QgsProcessingException, match="unit is unknown"):
        processing.run("ishigaki:shake", {"WALLS": walls, "RECORD": str(record)})


def test_the_map_drops_the_figure_of_a_wall_as_soon_as_it_is_edited(project, ishigaki, tmp_path):
    path = write_castle(tmp_path / "a.gpkg", WALLS)
    ishigaki("shake", path, "--record", write_record(tmp_path / "r.csv", MOTION))
    walls = load(path, "walls")
    show_style(walls, "displacement")
    assert legend_entries(walls) == [{"least"}, {"least"}, {"collapse"}, {"least"}]
    walls.startEditing()
    walls.changeAttributeValue(1, walls.fields().indexOf("height_m"), 12.0)
    walls.commitChanges()
    assert legend_entries(walls) == [{"none"}, {"least"}, {"collapse"}, {"least"}]


def test_a_wall_in_error_stays_on_the_map_with_no_figure(project, ishigaki, tmp_path):
    path = write_castle(tmp_path / "a.gpkg", WALLS)
    ishigaki("shake", path, "--record", write_record(tmp_path / "r.csv", MOTION))
    walls = load(path, "walls")
    status = {walls.fields().indexOf("diagnosis_status"): "error"}
    assert walls.dataProvider().changeAttributeValues({1: status, 3: status})
    show_style(walls, "displacement")
    assert legend_entries(walls) == [{"none"}, {"least"}, {"collapse"}, {"least"}]


def test_the_algorithm_draws_the_charts(project, tmp_path):
    walls = load(write_castle(tmp_path / "a.gpkg", [{"wall_id": "K", **KENCHI}]), "walls")
    record, charts = write_record(tmp_path / "r.csv", MOTION), tmp_path / "charts.pdf"
    parameters = {"WALLS": walls, "RECORD": str(record), "CHARTS": str(charts)}
    assert processing.run("ishigaki:shake", parameters)["CHARTS"] == str(charts)
    assert charts.read_bytes().startswith(b"%PDF")
