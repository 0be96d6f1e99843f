"""The ZIP in a new profile of a QGIS that cannot see the checkout, and has few packages."""

import openpyxl
import pytest

from support.castles import stored
from support.qgis_desktop import build_zip, run_in_qgis

INSTALL_AND_USE = """
    import gc, sys, sysconfig, qgis.utils, pyplugin_installer

    class Without:
        "The finder of site-packages, less what some builds of QGIS lack."
        def __init__(self, finder): self.finder = finder
        def __getattr__(self, name): return getattr(self.finder, name)
        def find_spec(self, name, target=None):
            return None if name in absent else self.finder.find_spec(name, target)

    for name in [name for name in sys.modules if name.split(".")[0] in absent]:
        del sys.modules[name]
    for place, finder in list(sys.path_importer_cache.items()):
        if place.endswith("site-packages") and finder:
            sys.path_importer_cache[place] = Without(finder)

    result = {"before": "ishigaki" in qgis.utils.available_plugins}
    pyplugin_installer.instance().installFromZipFile(archive)
    save_as("城.gpkg")
    click("example")
    click("diagnose")
    result["said"] = messages()
    result["renderer"] = iface.activeLayer().renderer().type()
    session().run("blank_register", {"OUTPUT": str(folder / "blank.xlsx")})
    wait()
    from ishigaki.engine.survey.decoding import decoded
    result["decoded"] = decoded("髙石垣".encode("cp932"))
    names = ("ishigaki", "openpyxl", "charset_normalizer")
    result["from"] = {name: sys.modules[name].__file__ for name in names}
    click("help")
    gc.collect()  # It must not take the window's Python half along.
    from ishigaki.plugin.gui.manual.window import ManualWindow
    manual = iface.mainWindow().findChild(ManualWindow).browser
    result["manual"] = manual.source().toLocalFile(), manual.toPlainText()
    project.clear()

    sys.modules["shapely"].__version__ = "1.7.1"
    qgis.utils.reloadPlugin("ishigaki")
    result["too_old"] = messages()[0]
"""
ABSENT = ["pandas", "geopandas", "pyproj", "matplotlib", "jinja2", "scipy"]
BUNDLED = ["openpyxl", "et_xmlfile", "charset_normalizer"]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("installed")


@pytest.fixture(scope="module")
def seen(folder):
    archive, absent = build_zip(folder), ABSENT + BUNDLED
    return run_in_qgis(folder, INSTALL_AND_USE, checkout=False, archive=archive, absent=absent)


def test_it_installs_and_runs_the_main_job_with_numpy_and_shapely_alone(seen, folder):
    assert not seen["before"]
    assert seen["from"]["ishigaki"].startswith(str(folder))
    assert seen["said"][0].startswith("○ Broadly stable: ")
    assert seen["renderer"] == "RuleRenderer"
    assert {"○", "△", "×"} < {row["verdict"] for row in stored(folder / "城.gpkg", "walls")}


def test_help_opens_the_manual_that_the_zip_brought(seen, folder):
    path, text = seen["manual"]
    assert path.startswith(str(folder)) and path.endswith("ishigaki/docs/index.md")
    assert "Ishigaki" in text


def test_the_bundled_openpyxl_stands_in_for_a_missing_one(seen, folder):
    assert seen["from"]["openpyxl"].endswith("ishigaki/bundled/openpyxl/__init__.py")
    assert openpyxl.load_workbook(folder / "blank.xlsx").active.max_column > 4


def test_the_bundled_charset_normalizer_works_without_its_compiled_parts(seen):
    assert "ishigaki/bundled/" in seen["from"]["charset_normalizer"]
    assert seen["decoded"] == "髙石垣"


def test_a_qgis_that_is_too_old_is_told_so(seen):
    assert "update to QGIS 3.44" in seen["too_old"]
