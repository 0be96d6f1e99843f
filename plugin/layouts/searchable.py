"""Makes the kanji of a PDF by Qt findable.

Japanese fonts draw 石 and the radical ⽯ with one glyph, and Qt tells readers that it is the
radical. The page looks right, but a search for 石垣 finds nothing.
"""

import re
import unicodedata

_KANJI = {
    **{chr(code): unicodedata.normalize("NFKC", chr(code)) for code in range(0x2F00, 0x2FD6)},
    # Unicode does not decompose these, the radicals in their Japanese forms.
    **dict(zip("⺟⺠⻄⻑⻘⻝⻤⻨⻩⻫⻭⻯⻲", "母民西長青食鬼麦黄斉歯竜亀", strict=True)),
}
_CODES = {b"<%04X>" % ord(radical): b"<%04X>" % ord(kanji) for radical, kanji in _KANJI.items()}


def with_kanji(pdf: bytes) -> bytes:
    """Every code is replaced by one of its own length, so the file's offsets stay right."""

    def in_list(found: re.Match[bytes]) -> bytes:
        return re.sub(rb"<\w{4}>", lambda code: _CODES.get(code[0].upper(), code[0]), found[0])

    def in_map(found: re.Match[bytes]) -> bytes:
        return re.sub(rb"\[[^\]]*\]", in_list, found[0])

    return re.sub(rb"beginbfrange.*?endbfrange", in_map, pdf, flags=re.DOTALL)
