"""Which of a user's columns is which of our fields, and in what unit."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache

from ..inventory.field import Field
from ..inventory.schema import INPUTS
from ..inventory.values.spelling import MAX_LENGTH, narrow, word_key
from ..inventory.values.units import unit_named, units_of
from ..messages import IshigakiError, Message

_BRACKETS = re.compile(r"\(([^()]*)\)|<([^<>]*)>|[※*]\d*$")
_BEFORE_A_UNIT = re.compile(r"[ _/,]+|(?<=[^ -~])(?=[!-~°])|(?=度$)(?<=勾配)")
# Words beside a header that do not make it another thing: 築石寸法 is 築石, and 規模 is nothing.
_NEUTRAL = re.compile(
    r"の?(?:規模|寸法|法量|形状|諸元|基本|情報|概要|構造|現況|項目|データ|計測値?|実測値?|測量値?|調査)"
    r"|^石垣面?|^(?:位置|座標|平均|推定|必須|任意|mean|measured|required|dimensions|size|wall)$"
)
# Anything has a height and a slope, so under a group that we do not know they are not the wall's.
_OF_ANYTHING = ("height_m", "batter_deg")
_SHAPEFILE_NAME_LENGTH = 10
_BY_USER, _BY_NAME, _BY_WORDS, _UNDER_OTHER_WORDS = range(4)


@dataclass(frozen=True)
class Heading:
    """What stands over a column.

    Attributes:
        name: what the user calls the column, and its name if it is kept.
        parts: the cells of the header, from the top down.
    """

    name: str
    parts: tuple[str, ...]


@dataclass(frozen=True)
class Match:
    """A column that is read as a field. `unit` is that of its bare numbers, if not the field's."""

    column: int
    field: Field
    unit: str | None = None


@dataclass(frozen=True)
class Matching:
    """The matches, and the fields for which several columns are equally likely."""

    matches: Sequence[Match]
    rivals: Mapping[Field, Sequence[int]]

    def doubts(self, headings: Sequence[Heading]) -> list[Message]:
        return [
            Message("matching.rivals", field=f.mention, columns=[headings[c].name for c in found])
            for f, found in self.rivals.items()
        ]


@cache
def _vocabulary(fields: tuple[Field, ...]) -> dict[str, tuple[Field, int]]:
    """Each word's field, and its place among that field's words. Labels outrank spellings."""
    words: list[tuple[int, str, Field]] = []
    for field in fields:
        stem = field.name.rpartition("_")[0] if field.unit else ""
        names = (field.name, field.label.ja, field.label.en, *field.spellings, stem)
        words += [(place, word_key(name), field) for place, name in enumerate(names) if name]
    cut = [field.name[:_SHAPEFILE_NAME_LENGTH] for field in fields]
    words += [(99, word_key(n), f) for n, f in zip(cut, fields, strict=True) if cut.count(n) == 1]
    return {key: (field, place) for place, key, field in sorted(words, key=lambda w: -w[0])}


@lru_cache(maxsize=4096)
def split_unit(text: str) -> tuple[str, tuple[str, ...], str | None]:
    """One cell of a header as its words, the remarks in brackets, and its unit."""
    text = narrow(text[:MAX_LENGTH])
    remarks = [r.strip() for found in _BRACKETS.findall(text) for r in found if r.strip()]
    words = _BRACKETS.sub("", text).strip()
    units = {r: unit_named(re.sub("^(?:単位|unit|in) ?:?", "", r)) for r in (*remarks, words)}
    remaining = tuple(remark for remark in remarks if not units[remark])
    unit = next(filter(None, units.values()), None)
    if units[words]:
        return "", remaining, unit
    for gap in () if unit else _BEFORE_A_UNIT.finditer(words):
        if gap.start() and (unit := unit_named(words[gap.end() :])):
            return words[: gap.start()], remaining, unit
    return words, remaining, unit


def _essence(text: str) -> str:
    return _NEUTRAL.sub("", narrow(text))


def _readings(parts: tuple[str, ...]) -> Iterator[tuple[str, list[str]]]:
    """Each way to read a header, the fullest first: the words to look up, and those left over."""
    split = [split_unit(part) for part in parts]
    yield parts[-1], [words for words, _, _ in split[:-1]]
    *groups, last = [word for word, _, _ in split if word] or [""]
    words = [*(group for group in map(_essence, groups) if group), last]
    remarks = [remark for _, found, _ in split for remark in found]
    yield "".join([*groups, last]), remarks
    for tail in (remarks[-1:], []) if remarks else ([],):
        left = remarks[: len(remarks) - len(tail)]
        for start in range(len(words)):
            for ordered in ([*words[start:], *tail], [*words[start:], *tail][::-1]):
                yield "".join(ordered), [*words[:start], *left]
    if len(words) > 1:
        yield words[-2], [words[-1], *remarks]


def find_field(parts: tuple[str, ...], fields: tuple[Field, ...]) -> tuple[Field, int, int] | None:
    """The field that a header names, how surely (the least is surest), and by which word."""
    vocabulary, best = _vocabulary(fields), None
    above = {word_key(_essence(split_unit(part)[0])) for part in parts[:-1]}
    for words, left in _readings(parts) if parts else ():
        if (found := vocabulary.get(word_key(words))) is None:
            continue
        field, place = found
        unit = narrow(field.unit)
        same = {word_key(unit), word_key(unit[:-1] + "?")}  # CP932 saves ³ as a question mark.
        others = {word_key(_essence(text)) for text in left} - same - {""}
        others = {key for key in others if vocabulary.get(key, (None,))[0] is not field}
        is_measure = field.kind in ("real", "integer")
        if others - above and (is_measure or word_key(words) in above):
            continue  # 高さ（間） and 高さ over 左端 are not simply the height.
        if others and field.name in _OF_ANYTHING:
            continue
        sureness = _UNDER_OTHER_WORDS if others else _BY_WORDS
        if words.lower() == field.name:
            sureness = _BY_NAME
        if best is None or (sureness, -len(words)) < best[0]:
            best = (sureness, -len(words)), (field, sureness, place)
    return best[1] if best else None


def match_columns(
    headings: Sequence[Heading], fields: tuple[Field, ...], stated: Mapping[str, str]
) -> Matching:
    """Match each field to its likeliest column. `stated` gives a field's name by header."""
    candidates = defaultdict(list)
    for column, heading in enumerate(headings):
        name = stated_for(heading, stated)
        if name is None:
            found = find_field(heading.parts, fields)
        else:
            named = _vocabulary(fields).get(word_key(name))
            found = (named[0], _BY_USER, 0) if named else None
        if found:
            field, sureness, place = found
            # 石垣番号 beats a running 番号, but between 高さ and 最大高さ the user must choose.
            is_name = field.kind == "text" and not field.choices
            candidates[field].append(((sureness, place if is_name else 0), column))
    matches, rivals = [], {}
    for field, ranked in candidates.items():
        columns = [column for rank, column in ranked if rank == min(ranked)[0]]
        if len(columns) > 1:
            rivals[field] = columns
        else:
            matches.append(Match(columns[0], field, unit_in(headings[columns[0]], field)))
    return Matching(sorted(matches, key=lambda match: match.column), rivals)


def unit_in(heading: Heading, field: Field) -> str | None:
    """The column's own unit, or else that of its group if the field can have it."""
    *groups, own = [None, *(split_unit(part)[2] for part in heading.parts)]
    unit = own or next((u for u in reversed(groups) if u in units_of(field)), None)
    return unit if field.unit else None


def stated_for(heading: Heading, stated: Mapping[str, str]) -> str | None:
    """What the user has said of a column, whom they may name with or without its unit."""
    if not stated or heading.name in stated:
        return stated.get(heading.name)
    names = [word_key(heading.name), word_key(split_unit(heading.name)[0])]
    by_key = {word_key(header): value for header, value in stated.items() if header}
    return next((by_key[name] for name in names if name in by_key), None)


def with_stated_unit(match: Match, heading: Heading, units: Mapping[str, str]) -> Match:
    """The match with the user's unit for its header or field, else with theirs for the file."""
    stated = stated_for(heading, units) or units.get(match.field.name)
    known = units_of(match.field)
    if stated is None:
        general = unit_named(units.get("", ""))
        return replace(match, unit=general) if general in known and not match.unit else match
    unit = unit_named(stated) or stated
    if unit not in known:
        field = match.field.mention
        raise IshigakiError("matching.wrong_unit", field=field, unit=stated, known=known or "-")
    return replace(match, unit=unit)


def check_stated(
    columns: Mapping[str, str],
    units: Mapping[str, str],
    headings: Sequence[Heading],
    fields: tuple[Field, ...],
) -> None:
    """Refuses an option that names no column or field, since it would be passed over unseen."""
    names = [heading.name for heading in headings]
    for header in (*columns, *(h for h in units if h and h not in {f.name for f in fields})):
        if not any(stated_for(heading, {header: ""}) is not None for heading in headings):
            raise IshigakiError("matching.no_such_column", column=header, columns=names)
    for name in columns.values():
        if name and word_key(name) not in _vocabulary(fields):
            raise IshigakiError("matching.no_such_field", field=name)
    if "" in units and not unit_named(units[""]):
        raise IshigakiError("matching.unknown_unit", unit=units[""])


def describe(match: Match, heading: Heading) -> Message:
    """A match, for the summary."""
    column, field = heading.name, match.field.mention
    if unit := match.unit or match.field.unit:
        return Message("matching.match_in_unit", column=column, field=field, unit=unit)
    return Message("matching.match", column=column, field=field)


def near_misses(
    kept: Sequence[Heading], matches: Sequence[Match], fields: tuple[Field, ...]
) -> list[Message]:
    """Of the columns that are only kept, those that resemble an input which no column gives."""
    matched = {match.field for match in matches}
    wanted = {
        key: field
        for key, (field, _) in _vocabulary(fields).items()
        if field.name in INPUTS and field not in matched
    }
    misses = []
    for heading in kept:
        words = [word_key(split_unit(part)[0]) for part in heading.parts]
        within = (key for key in wanted if len(key) > 1 and key in word_key(heading.name))
        key = next((word for word in words if word in wanted), max(within, key=len, default=""))
        if key:
            field = wanted[key]
            values = {"column": heading.name, "field": field.mention, "name": field.name}
            misses.append(Message("matching.near_miss", **values))
    return misses


def kept_name(name: str, ours: Collection[str]) -> str:
    """The name under which a column of the user's is kept clear of those that have a meaning."""
    is_taken = name.lower() in ours or name.lower() in ("fid", "geom", "geometry")
    return f"{name}_original" if is_taken else name


def read_pairs(pairs: Sequence[str]) -> dict[str, str]:
    """Options typed as `header=value`. A value alone stands under the empty name."""
    split = (pair.replace("＝", "=").rpartition("=") for pair in pairs if pair.strip())
    return {header.strip(): value.strip() for header, _, value in split}
