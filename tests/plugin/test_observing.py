"""Observations in the real program: recorded with the plugin, and then without it."""

import pytest

from support.castles import GOOD, stored, write_castle
from support.qgis_desktop import run_in_qgis
from support.survey_files import write_photo

FILL_IN = """
    from qgis.PyQt.QtWidgets import QPlainTextEdit, QToolButton

    def fill_in(name, note):
        def answer(dialog):
            dialog.findChild(QPlainTextEdit).setPlainText(note)
            buttons = dialog.findChildren(QToolButton)
            (browse,) = (b for b in buttons if b.isVisible() and b.text() == "…")
            save_as("写真/a.jpg")
            browse.click()
            screenshot(name, dialog)
            accept(dialog)

        on_dialog(answer)
"""


@pytest.fixture(scope="module")
def rows(tmp_path_factory):
    folder = tmp_path_factory.mktemp("observing")
    path = write_castle(folder / "城.gpkg", [{"wall_id": name, **GOOD} for name in "AB"])
    write_photo(folder / "写真" / "a.jpg")
    with_plugin = """
    from ishigaki.plugin.project import write_project

    project.read(str(write_project(folder / "城.gpkg")))
    session().current_walls().selectByExpression("wall_id = 'B'")
    fill_in("with", "first")
    click("observe")
    assert (folder / "with.png").exists() and project.write(), messages()
    """
    without = """
    project.read(str(folder / "城.qgz"))
    (layer,) = (l for l in project.mapLayers().values() if l.source().endswith("observations"))
    layer.startEditing()
    fill_in("without", "second")
    iface.vectorLayerTools().addFeature(layer, {layer.fields().indexOf("wall_id"): "A"})
    assert layer.commitChanges() and "ishigaki" not in sys.modules
    """
    run_in_qgis(folder, FILL_IN + with_plugin, "ja", timeout=100)
    run_in_qgis(folder, FILL_IN + without, "ja", checkout=False, timeout=100)
    return stored(path, "observations")


def test_the_selected_wall_gets_the_first_record_and_the_form_then_needs_no_plugin(rows):
    assert [(row["wall_id"], row["note"]) for row in rows] == [("B", "first"), ("A", "second")]


def test_each_record_has_a_date_an_id_of_its_own_and_a_relative_path(rows):
    assert all(row["observed_on"] for row in rows)
    assert len({row["uuid"] for row in rows}) == 2
    assert [row["photo"] for row in rows] == ["写真/a.jpg"] * 2
