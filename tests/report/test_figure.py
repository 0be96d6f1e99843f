import shutil
import warnings

import pytest

from ishigaki.engine.diagnosis.method import Shape
from ishigaki.engine.messages import IshigakiError, Words
from ishigaki.engine.report import fonts
from ishigaki.engine.report.figure import draw_section, new_figure


def stone(label="", size=(1, 8)):
    width, height = size
    corners = [(0, 0), (width, 0), (width, height), (0, height)]
    return Shape("stone", corners, Words(label, label) if label else None)


def texts(figure):
    with warnings.catch_warnings():
        warnings.simplefilter("error")  # matplotlib only warns of a missing glyph.
        figure.canvas.draw()
    return [text.get_text() for text in figure.axes[0].texts]


@pytest.mark.parametrize("size", [(1, 8), (40, 3)])
def test_the_whole_section_is_shown_at_one_scale_across_and_up(size):
    figure = new_figure(6, 4)
    axes = draw_section(figure, [stone("Stone", size)], "en")
    figure.canvas.draw()
    origin, corner = axes.transData.transform([(0, 0), size])
    across, up = (corner - origin) / size
    assert across == pytest.approx(up)
    assert axes.bbox.contains(*origin) and axes.bbox.contains(*corner)


def test_a_redraw_leaves_nothing_of_the_last_section():
    figure = new_figure(6, 4)
    draw_section(figure, [stone("first")], "en")
    draw_section(figure, [stone("second")], "en")
    assert texts(figure) == ["second", "1 m"]


@pytest.mark.parametrize(
    ("label", "shown"),
    [("盛土 φ", "盛土 φ"), (r"$\x^$", r"$\x^$"), ("土\U000f0000", "土[U+F0000]")],
)
def test_a_label_is_plain_text_and_never_a_box(label, shown):
    figure = new_figure(6, 4)
    draw_section(figure, [stone(label)], "ja")
    assert texts(figure)[0] == shown


def test_a_font_is_found_by_its_glyphs_whatever_its_name(tmp_path, monkeypatch):
    japanese, latin = fonts.japanese_font().path, fonts.font_for("a").path
    monkeypatch.delenv(fonts.FONT_VARIABLE, raising=False)
    monkeypatch.setattr(fonts, "font_folders", lambda: [tmp_path])
    shutil.copy(latin, tmp_path / "meiryo.ttc")
    (tmp_path / "msgothic.ttc").write_text("no font")
    with pytest.raises(IshigakiError, match="No Japanese font"):
        fonts.japanese_font()
    monkeypatch.setenv(fonts.FONT_VARIABLE, str(japanese))
    assert fonts.japanese_font().path == japanese
    monkeypatch.delenv(fonts.FONT_VARIABLE)
    shutil.copy(japanese, tmp_path / "unheard-of.ttf")
    assert fonts.japanese_font().path == tmp_path / "unheard-of.ttf"
