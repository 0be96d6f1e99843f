"""The options that `motion` and `shake` share."""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import TYPE_CHECKING

from ..messages import Language, say

if TYPE_CHECKING:
    from ..survey.motions.record import Record


def add_record_options(parser: ArgumentParser, language: Language) -> None:
    add = parser.add_argument
    add("--vertical", type=Path, metavar="FILE", help=say("motion.help.vertical", language))
    add(
        "--component",
        type=str.upper,
        choices=("NS", "EW"),
        help=say("motion.help.component", language),
    )
    add(
        "--unit",
        type=str.lower,
        choices=("g", "gal", "m/s2"),
        help=say("motion.help.unit", language),
    )
    add("--pga", type=float, metavar="G", help=say("motion.help.pga", language))
    add("--scale", type=float, metavar="FACTOR", help=say("motion.help.scale", language))
    add("--charts", type=Path, metavar="FILE.pdf", help=say("spring.chart.help", language))


def record_of(options: Namespace, may_be_vertical: bool = False) -> "Record":
    from ..survey.motions.record import read_record

    return read_record(
        options.record,
        vertical=options.vertical,
        component=options.component,
        unit=options.unit,
        pga_g=options.pga,
        scale=options.scale,
        may_be_vertical=may_be_vertical,
    )
