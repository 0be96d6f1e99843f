"""The dock in the real QGIS program, which is started once for each language."""

import sys
from pathlib import Path

import pytest
from qgis.PyQt.QtGui import QColor, QImage

from support.castles import FAIR, GOOD, POOR, write_castle
from support.dock_scenes import JAPANESE_SCENES, ODD_NAME, SCENES
from support.qgis_desktop import run_in_qgis
from support.qgis_layers import diagnose

SCRIPT = """
import sys, types

for name in [name for name in sys.modules if name.startswith(tuple(without))] + without:
    sys.modules[name] = None
sys.path.append(tests)
from support import dock_scenes, dock_user

result = dock_user.play(types.SimpleNamespace(**globals()), getattr(dock_scenes, scenes), castle)
"""
SEEN = {"foundation_distress": "no", "weak_ground": "no"}
WALLS = [
    {"wall_id": "good", "name": ODD_NAME, "bailey": "本丸", **GOOD, **SEEN},
    {"wall_id": "fair", "bailey": "二の丸", **FAIR},
    {"wall_id": "poor", "bailey": "本丸", **POOR, **SEEN},
    {"wall_id": "typo", "name": ODD_NAME, **GOOD, "stone_depth_m": 70.0},
    {"wall_id": "two", **GOOD},
    {"wall_id": "laid", **GOOD},
    {"wall_id": "soft", **GOOD, "batter_deg": 76.0},
]
TABLES = {
    "sections": [{"wall_id": "two", "section_id": "B", "batter_deg": 70.0}],
    "courses": [{"wall_id": "laid", "course": n, "stone_depth_m": 1.3} for n in range(1, 16)],
    "strata": [{"wall_id": "soft", "stratum": 1, "soil_id": "mud"}],
    "soils": [{"soil_id": "mud", "unit_weight_kn_m3": 16, "cohesion_kpa": 5, "friction_deg": 10}],
    "observations": [
        {"wall_id": "good", "observed_on": "2024-01-10", "gauge": "G1", "reading_mm": 1.0},
        {"wall_id": "good", "observed_on": "2024-06-10", "gauge": "G1", "reading_mm": 1.1},
        {"wall_id": "good", "observed_on": "2024-06-10", "note": ODD_NAME, "photo": "gone.jpg"},
        {"wall_id": "good", "observed_on": "2024-01-10", "photo": "写真\\1.png"},
    ],
}


def play(folder, language, scenes, without=()):
    walls = [wall | {"batter_deg": int(wall["batter_deg"])} for wall in WALLS]
    castle = write_castle(folder / "castle.gpkg", walls, **TABLES)
    diagnose(castle)
    (folder / "写真").mkdir()
    photo = QImage(400, 300, QImage.Format.Format_RGB32)
    photo.fill(QColor("#00ff00"))
    assert photo.save(str(folder / "写真" / "1.png"))
    values = {"castle": castle, "scenes": scenes, "without": without, "python": sys.executable}
    return run_in_qgis(
        folder, SCRIPT, language, timeout=500, tests=Path(__file__).parents[1], **values
    )


@pytest.fixture(scope="module")
def in_english(tmp_path_factory):
    return play(tmp_path_factory.mktemp("en"), "en", "SCENES")


@pytest.fixture(scope="module")
def in_japanese(tmp_path_factory):
    return play(tmp_path_factory.mktemp("ja"), "ja", "JAPANESE_SCENES", without=["matplotlib"])


@pytest.mark.parametrize("scene", [scene.__name__ for scene in SCENES])
def test_in_english(in_english, scene):
    assert in_english[scene] is None, in_english[scene]


@pytest.mark.parametrize("scene", [scene.__name__ for scene in JAPANESE_SCENES])
def test_in_japanese(in_japanese, scene):
    assert in_japanese[scene] is None, in_japanese[scene]
