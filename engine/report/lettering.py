"""A figure's labels as outlines, put together from glyphs that are read only once.

matplotlib reads a font again for every label of every file, which is most of a sheet's time.
"""

from functools import lru_cache
from typing import TYPE_CHECKING, Any

from .fonts import font_for

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_EM = 100


def outline_labels(axes: "Axes") -> None:
    """Replace each text that starts at its anchor. Call it after `set_font`."""
    from matplotlib.patches import PathPatch
    from matplotlib.path import Path
    from matplotlib.transforms import Affine2D, ScaledTranslation

    font = font_for("".join(text.get_text() for text in axes.texts))
    for text in [text for text in axes.texts if text.get_horizontalalignment() == "left"]:
        glyphs, x, size = [], 0.0, float(text.get_fontsize())
        for character in " ".join(text.get_text().split()):
            outline, advance = _glyph(str(font.path), character)
            glyphs += [outline.transformed(Affine2D().translate(x, 0))] if outline else []
            x += advance
        to_page = Affine2D().scale(size / _EM / 72) + axes.figure.dpi_scale_trans
        anchor = ScaledTranslation(*text.get_position(), text.get_transform())  # type: ignore[arg-type]
        letters = PathPatch(
            Path.make_compound_path(*glyphs),
            transform=to_page + anchor,
            color="black",
            linewidth=0.04 * size * font.is_thin,
            zorder=text.get_zorder(),
            clip_on=False,
            snap=False,
        )
        axes.add_artist(letters)
        text.remove()


@lru_cache(maxsize=4096)
def _glyph(file: str, character: str) -> tuple[Any, float]:
    """Its outline, `None` for a space, and how far it advances."""
    from matplotlib.font_manager import FontProperties
    from matplotlib.ft2font import FT2Font
    from matplotlib.path import Path
    from matplotlib.textpath import TextPath

    face = FT2Font(file)
    face.set_size(_EM, 72)
    advance = face.load_char(ord(character)).linearHoriAdvance / 65536
    if character == " ":
        return None, advance
    outline = TextPath((0, 0), character, _EM, FontProperties(fname=file))
    return Path(outline.vertices, outline.codes), advance
