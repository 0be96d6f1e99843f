"""Which entries of a layer's legend draw each of its features."""

from qgis.core import QgsRenderContext


def legend_entries(layer):
    """The keys of the rules that each feature meets, in order of feature id."""
    context, renderer = QgsRenderContext(), layer.renderer().clone()
    context.setExpressionContext(layer.createExpressionContext())
    renderer.startRender(context, layer.fields())
    entries = []
    for feature in layer.getFeatures():
        context.expressionContext().setFeature(feature)
        entries.append(set(renderer.legendKeysForFeature(feature, context)) - {"root"})
    renderer.stopRender(context)
    return entries
