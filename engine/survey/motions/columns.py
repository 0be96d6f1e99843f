"""Two plain columns, time and acceleration, as a spreadsheet or a program saves them."""

import re
from collections.abc import Sequence

import numpy as np

from ...messages import IshigakiError, Message
from .traces import Traces, is_number, number, unit_in_g

SYNTHETIC_MARK = "SYNTHETIC motion"
_QUOTED_COMMA = re.compile(r'("[+-]?\d{1,20}),(\d[\deE+-]{0,30}")')
_STARTS_WITH_NUMBER = re.compile(r"[+-]?\.?\d[\d.,eE+-]*")


def cells_of(line: str) -> list[str]:
    """A row's cells, less the empty ones. A comment has none."""
    line = _QUOTED_COMMA.sub(r"\1.\2", line)
    line = line.replace('"', "").replace("'", "").strip()
    if line.startswith("#") and not re.match(r"#(N/A|[A-Z/0]+[!?])", line):  # Excel's errors.
        return []
    separator = next((mark for mark in ";|\t" if mark in line), None)
    if separator is None and "," in line and not _is_parted_by_a_space(line):
        separator = ","
    # Where something else parts the cells, a comma can only be a decimal one.
    return [cell.replace(",", ".") for cell in map(str.strip, line.split(separator)) if cell]


def _is_parted_by_a_space(line: str) -> bool:
    words = line.split()
    return len(words) == 2 and all(
        word == word.strip(",") and is_number(word.replace(",", ".")) for word in words
    )


def read_columns(lines: Sequence[str], unit: str | None) -> Traces:
    """The unit is named above the numbers or by the user: it is never guessed from their size."""
    rows = [(line, cells) for line, text in enumerate(lines, 1) if (cells := cells_of(text))]
    first = next((index for index, (_, cells) in enumerate(rows) if _is_data(cells)), None)
    if first is None:
        is_one_column = len(rows) > 2 and all(len(cells) == 1 for _, cells in rows[-3:])
        is_untimed = is_one_column and is_number(rows[-1][1][0])
        raise IshigakiError("motion.no_time" if is_untimed else "motion.unknown_format")
    if first and is_number(rows[first - 1][1][-1]) and rows[first][1][0].strip("0."):
        first -= 1  # Not a heading, but the row of time 0 with something wrong in it.
    rows = rows[first:]
    header = "\n".join(line[:500] for line in lines[: rows[0][0] - 1])
    for line, cells in rows:
        if len(cells) == 1 and line == rows[-1][0] and first and is_number(cells[0]):
            raise IshigakiError("motion.ends_mid_row", line=line)
        if len(cells) != 2:
            raise IshigakiError("motion.two_columns", line=line, found=len(cells))
    time, values = np.array([[number(cell, line) for cell in cells] for line, cells in rows]).T
    if len(rows) < 2:
        raise IshigakiError("motion.too_short")
    # Printed times are rounded, so the step is taken over the whole record.
    steps = np.diff(time)
    usual = float(np.median(steps))
    if (uneven := np.flatnonzero(~(np.abs(steps - usual) < 0.4 * usual))).size:
        raise IshigakiError("motion.uneven", line=rows[uneven[0] + 1][0], step=usual)
    dt = float(f"{(time[-1] - time[0]) / len(steps):.9g}")
    warnings = (Message("motion.synthetic"),) if SYNTHETIC_MARK in header else ()
    return Traces(dt, {"": unit_in_g(header, unit) * values}, False, warnings)


def _is_data(cells: Sequence[str]) -> bool:
    return len(cells) > 1 and all(_STARTS_WITH_NUMBER.fullmatch(cell) for cell in cells[:2])
