"""A date, by the Western calendar or by era."""

import re
from datetime import date, datetime, timedelta

from ..field import Field
from .reading import Reading, note, refusal
from .spelling import MAX_LENGTH, narrow, with_digits

# The year before each era's first, and the era's length.
_ERAS = {"明治m": (1867, 45), "大正t": (1911, 15), "昭和s": (1925, 64), "平成h": (1988, 40)}
_ERAS["令和r"] = (2018, 99)
_ERA_NAMED = {name: era for key, era in _ERAS.items() for name in (key[:2], key[0], key[2])}
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")

_AFTER_THE_DAY = re.compile(
    r" ?\([月火水木金土日](?:曜日?)?\)|[月火水木金土日]曜日"
    r"|(?:[ t]|(?<=日))\d{1,2}[:時]\d\d[\d:.分秒]*(?: ?[ap]m|z|[+-]\d\d:?\d\d)?$"
)
_MONTH_DAY = r"[年./-](\d{1,2})[月./-](\d{1,2})[日.]?"
_WESTERN = re.compile(rf"(?:西暦)?(\d{{4}})(?:{_MONTH_DAY}|(\d\d)(\d\d))")
_BY_ERA = re.compile(rf"(\D{{1,2}}?)\.?(\d{{1,2}}|元)(?:{_MONTH_DAY}|(\d\d)(\d\d))")
_YEAR_LAST = re.compile(r"(\d{1,2})[./-](\d{1,2})[./-](\d{4})")
_MONTH_IN_WORDS = re.compile(r"(\d{1,2})?-?([a-z]{3})[a-z]*\.?(\d{1,2})?[,-]?(\d{4})")
_SERIAL = re.compile(r"[2-6]\d{4}(?:\.\d+)?")  # Excel's count of days, from 1954 to 2091.


def read_date(field: Field, text: str) -> Reading:
    """The date as ISO text. A field of date and time keeps a time that is in ISO form."""
    if field.kind == "datetime":
        try:
            datetime.fromisoformat(text)
            return Reading(text)
        except ValueError:
            pass
    typed = _AFTER_THE_DAY.sub("", with_digits(narrow(text[:MAX_LENGTH]))).replace(" ", "")
    if _SERIAL.fullmatch(typed):
        day = (date(1899, 12, 30) + timedelta(int(float(typed)))).isoformat()
        return Reading(day, note("value.read_as", field, text, read=day))
    if found := _YEAR_LAST.fullmatch(typed):
        first, second, year = map(int, found.groups())
        if first != second and max(first, second) <= 12:
            raise refusal("value.day_or_month", field, text)
        typed = f"{year}-{min(first, second)}-{max(first, second)}"
    try:
        return Reading(_day_in(typed).isoformat())
    except ValueError:
        raise refusal("value.not_a_date", field, text) from None


def _day_in(typed: str) -> date:
    if found := _WESTERN.fullmatch(typed):
        return date(*(int(part) for part in found.groups() if part))
    if (found := _BY_ERA.fullmatch(typed)) and found[1] in _ERA_NAMED:
        before, length = _ERA_NAMED[found[1]]
        year, month, day = (int(part.replace("元", "1")) for part in found.groups()[1:] if part)
        if 1 <= year <= length:
            return date(before + year, month, day)
    if found := _MONTH_IN_WORDS.fullmatch(typed):
        return date(int(found[4]), _MONTHS.index(found[2]) + 1, int(found[1] or found[3] or 0))
    raise ValueError(typed)
