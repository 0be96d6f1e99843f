import json
import shutil
import sqlite3
import subprocess
from contextlib import closing

import pytest
from qgis import processing
from qgis.core import (
    QgsApplication,
    QgsFeature,
    QgsField,
    QgsGeometry,
    QgsProcessingException,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelChildParameterSource,
    QgsVectorFileWriter,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QMetaType

from support.castles import CRS, FAIR, GOOD, POOR, stored, write_castle
from support.qgis_desktop import desktop
from support.qgis_layers import diagnose, edit, load, run_sql
from support.qgis_writers import assert_sound, contents


@pytest.fixture
def path(tmp_path):
    return write_castle(tmp_path / "丸亀 城.gpkg", [GOOD, FAIR, POOR])


def verdicts(path, table="walls"):
    return [row.get("verdict") for row in stored(path, table)]


def test_the_plugin_stores_what_the_command_line_stores(tmp_path, ishigaki, speak):
    ours, theirs = tmp_path / "plugin.gpkg", tmp_path / "command.gpkg"
    speak("ja")
    processing.run("ishigaki:example", {"OUTPUT": str(ours)})
    ishigaki("example", theirs, "--lang", "ja")
    outputs = diagnose(ours)
    _, printed = ishigaki("diagnose", theirs, "--lang", "ja")
    found, expected = contents(ours), contents(theirs)
    assert found.keys() == expected.keys()
    for name in expected:
        assert found[name] == expected[name], name
    assert outputs["ERRORS"] == len(printed["errors"]) > 0
    assert_sound(ours)


def test_other_criteria_are_recorded(path):
    diagnose(path, CRITERIA=1)
    assert {(row["criteria"], row["kh_design"]) for row in stored(path, "walls")} == {
        ("marugame", 0.16)
    }


def test_a_null_height_is_an_error_on_that_row_alone(tmp_path):
    path = write_castle(tmp_path / "null.gpkg", [GOOD | {"height_m": None}, POOR])
    assert diagnose(path)["ERRORS"] == 1
    assert verdicts(path) == [None, "×"]


def test_a_filter_and_a_selection_hide_no_wall(path):
    walls = load(path)
    walls.setSubsetString("batter_deg < 66")
    walls.selectAll()
    diagnose(walls)
    assert verdicts(path) == ["○", "△", "×"]
    assert [feature["verdict"] for feature in walls.getFeatures()] == ["○"]
    assert walls.selectedFeatureIds() == [1]


def test_a_bare_path_means_the_walls_and_not_the_first_layer(tmp_path):
    path = write_castle(tmp_path / "two.gpkg", [{"depth": 3}], layer="moats")
    write_castle(path, [POOR], layer="石垣")
    assert diagnose(path)["OUTPUT"].endswith("|layername=石垣")
    assert (verdicts(path, "moats"), verdicts(path, "石垣")) == ([None], ["×"])


def test_a_layer_loaded_by_its_bare_path_shows_the_results(path, project):
    walls = project.addMapLayer(QgsVectorLayer(str(path), "bare"))
    diagnose(walls)
    assert [feature["verdict"] for feature in walls.getFeatures()] == ["○", "△", "×"]


def test_arcs_heights_and_feature_ids_stay_as_they_were(tmp_path, project):
    fields = "".join(f"&field={name}:string" for name in GOOD)
    drawing = QgsVectorLayer(f"MultiCurveZ?crs={CRS}&field=fid:integer{fields}", "cad", "memory")
    for fid, wkt in [(7, "MultiCurveZ(CircularStringZ(0 0 5, 9 9 6, 18 0 7))"), (40, "")]:
        feature = QgsFeature(drawing.fields())
        feature.setAttributes([fid, *map(str, GOOD.values())])
        feature.setGeometry(QgsGeometry.fromWkt(wkt))
        drawing.dataProvider().addFeature(feature)
    path, options = tmp_path / "cad.gpkg", QgsVectorFileWriter.SaveVectorOptions()
    QgsVectorFileWriter.writeAsVectorFormatV3(
        drawing, str(path), project.transformContext(), options
    )
    before = stored(path, "cad")
    diagnose(path)
    assert [{name: row[name] for name in before[0]} for row in stored(path, "cad")] == before
    assert verdicts(path, "cad") == ["○", "○"]


def test_a_copied_wall_id_is_an_error_on_both_rows(tmp_path):
    rows = [GOOD | {"wall_id": name} for name in "AAB"]
    diagnose(path := write_castle(tmp_path / "copied.gpkg", rows))
    assert verdicts(path) == [None, None, "○"]


def test_a_table_that_a_script_left_unregistered_is_named_and_never_passed_over(tmp_path):
    path = write_castle(tmp_path / "script.gpkg", [GOOD | {"wall_id": "A"}], notes=[{"a": 1}])
    with closing(sqlite3.connect(path)) as connection, connection:
        connection.execute("CREATE TABLE sections (wall_id TEXT, section_id TEXT, batter_deg REAL)")
        connection.execute("INSERT INTO sections VALUES ('A', 'S1', 75)")
    with pytest.raises(QgsProcessingException, match="cannot open the table “sections”"):
        diagnose(path)
    assert verdicts(path) == [None]


@pytest.mark.parametrize(
    "change",
    [
        lambda layer: edit(layer, 1, height_m=9.0),
        lambda layer: layer.addFeature(QgsFeature(layer.fields())),
        lambda layer: layer.addAttribute(QgsField("memo", QMetaType.Type.QString)),
        lambda layer: layer.deleteAttribute(2),
    ],
)
def test_unsaved_edits_in_any_layer_of_the_file_stop_the_run_and_stay(tmp_path, change, speak):
    path = write_castle(tmp_path / "edited.gpkg", [GOOD], sections=[GOOD])
    sections = load(path, "sections")
    sections.setName("北側の断面")
    sections.startEditing()
    change(sections)
    speak("ja")
    with pytest.raises(QgsProcessingException, match=r"^レイヤ「北側の断面」に保存していない"):
        diagnose(load(path))
    assert sections.isModified()
    assert verdicts(path) == [None]


def test_a_layer_in_edit_mode_with_all_saved_is_diagnosed_and_not_marked_stale(path):
    walls = load(path)
    diagnose(walls)
    edit(walls, 1, batter_deg=75.0)
    assert walls.commitChanges(stopEditing=False)
    assert walls.getFeature(1)["diagnosis_status"] == "stale"
    diagnose(walls)
    assert [walls.getFeature(1)[name] for name in ("verdict", "diagnosis_status")] == ["×", "ok"]
    assert walls.isEditable()
    assert not walls.isModified()


def test_a_users_field_with_a_results_name_is_named_and_kept(path):
    run_sql(path, "ALTER TABLE walls ADD Verdict TEXT; UPDATE walls SET Verdict = 'mine'")
    before = path.read_bytes()
    with pytest.raises(QgsProcessingException, match="Verdict"):
        diagnose(load(path))
    assert path.read_bytes() == before


def test_a_layer_outside_a_geopackage_is_pointed_to_adopt():
    with pytest.raises(QgsProcessingException, match=r"“survey”.*ishigaki:adopt"):
        diagnose(QgsVectorLayer("LineString", "survey", "memory"))


def test_a_model_chains_the_example_the_diagnosis_and_a_filter(tmp_path):
    source = QgsProcessingModelChildParameterSource
    steps = {
        "ishigaki:example": {"OUTPUT": source.fromStaticValue(str(tmp_path / "model.gpkg"))},
        "ishigaki:diagnose": {"WALLS": source.fromChildOutput("example", "WALLS")},
        "native:extractbyexpression": {
            "INPUT": source.fromChildOutput("diagnose", "OUTPUT"),
            "EXPRESSION": source.fromStaticValue("verdict = '×'"),
        },
    }
    model = QgsProcessingModelAlgorithm()
    for algorithm, inputs in steps.items():
        child = QgsProcessingModelChildAlgorithm(algorithm)
        child.setChildId(algorithm.split(":")[1])
        for name, value in inputs.items():
            child.addParameterSources(name, [value])
        model.addChildAlgorithm(child)
    context = processing.createContext()
    children = processing.run(model, {}, context=context)["CHILD_RESULTS"]
    extracted = context.getMapLayer(children["extractbyexpression"]["OUTPUT"])
    assert extracted.featureCount() == verdicts(tmp_path / "model.gpkg").count("×") > 0


def test_qgis_process_loads_the_plugin_and_diagnoses(path, tmp_path):
    desktop.new_profile(tmp_path / "qgis")
    variables = desktop.variables() | {
        "QGIS_CUSTOM_CONFIG_PATH": str(tmp_path / "qgis"),
        "QT_QPA_PLATFORM": "offscreen",
    }
    command = [shutil.which("qgis_process"), "--json", "run", "ishigaki:diagnose"]
    done = subprocess.run([*command, f"--WALLS={path}"], env=variables, capture_output=True)
    assert done.returncode == 0, done.stderr
    assert json.loads(done.stdout)["results"]["ERRORS"] == 0
    assert verdicts(path) == ["○", "△", "×"]


@pytest.mark.parametrize("language", ["ja", "en"])
def test_every_algorithm_has_a_name_and_help_in_the_language(provider, speak, language):
    speak(language)
    assert provider.algorithms()
    for algorithm in provider.algorithms():
        made = QgsApplication.processingRegistry().createAlgorithmById(algorithm.id())
        for text in (made.displayName(), made.shortHelpString()):
            assert text
            assert any("ぁ" <= letter <= "ん" for letter in text) <= (language == "ja"), text
        assert any("ぁ" <= letter <= "ん" for letter in text) == (language == "ja")
