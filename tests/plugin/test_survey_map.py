from qgis.core import QgsExpressionContext, QgsExpressionContextUtils, QgsRenderContext

from ishigaki.plugin.project import add_inventory
from ishigaki.plugin.styling import show_style
from support.castles import GOOD, STONES, write_castle

SEEN = {"ground_type": "II", "foundation_distress": False}


def marks(path, project):
    """The keys of the legend that each wall is drawn with."""
    layer = add_inventory(path, project)
    show_style(layer, "survey")
    context, renderer = QgsRenderContext(), layer.renderer().clone()
    scopes = QgsExpressionContextUtils.globalProjectLayerScopes(layer)
    context.setExpressionContext(QgsExpressionContext(scopes))
    renderer.startRender(context, layer.fields())
    found = {}
    for feature in layer.getFeatures():
        context.expressionContext().setFeature(feature)
        keys = renderer.legendKeysForFeature(feature, context)
        found[feature["wall_id"]] = set(keys) - {"root", "required", "assumed"}
    renderer.stopRender(context)
    return found


def test_a_layer_with_no_inputs_lacks_them_all(tmp_path, project):
    path = write_castle(tmp_path / "a.gpkg", [{"wall_id": "A"}])
    required = {"height", "batter", "stone_height", "stone_depth"}
    assert marks(path, project) == {"A": required | {"masonry", "ground_type", "foot"}}


def test_each_wall_is_marked_with_what_neither_it_nor_its_sections_give(tmp_path, project):
    walls = {
        "whole": GOOD | SEEN,
        "assumed": GOOD | SEEN | {"ground_type": " "},
        "shallow": GOOD | SEEN | {"stone_depth_m": None},
        "sectioned": STONES | SEEN,
        "half sectioned": STONES | SEEN,
        "surveyed": STONES | SEEN,
        "excluded": {"excluded_reason": "dismantled"},
    }
    shape = {"height_m": 5, "batter_deg": 70}
    sections = [
        {"wall_id": "sectioned", "section_id": "1", **shape},
        {"wall_id": "half sectioned", "section_id": "1", **shape},
        {"wall_id": "half sectioned", "section_id": "2", "height_m": 6},
    ]
    path = write_castle(
        tmp_path / "a.gpkg",
        [{"wall_id": name, **cells} for name, cells in walls.items()],
        sections=sections,
        profiles=[{"wall_id": "surveyed", "offset_m": 0, "elevation_m": 0}],
    )
    assert marks(path, project) == {
        "whole": {"complete"},
        "assumed": {"complete", "ground_type"},
        "shallow": {"stone_depth"},
        "sectioned": {"complete"},
        "half sectioned": {"batter"},
        "surveyed": {"complete"},
        "excluded": {"excluded"},
    }
