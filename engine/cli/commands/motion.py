"""`ishigaki motion RECORD`"""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from ...messages import IshigakiError, Language, Message, say
from ...progress import Progress
from ..command import Command, Outcome
from ..record_options import add_record_options, record_of


def add_arguments(parser: ArgumentParser, language: Language) -> None:
    add = parser.add_argument
    add("record", type=Path, metavar="RECORD", help=say("motion.help.record", language))
    add_record_options(parser, language)
    add("--ky", type=float, metavar="K", help=say("motion.help.ky", language))


def run(options: Namespace, progress: Progress) -> Outcome:
    from ...mechanics.dynamics.newmark import sliding_m
    from ...report.spring_charts import write_charts
    from ...survey.motions.traces import GAL_PER_G

    record, ky = record_of(options, may_be_vertical=True), options.ky
    motion, warnings = record.motion, list(record.warnings)
    lines, sliding = [record.summary], None
    if ky is not None:
        if not 0.001 <= ky <= 5:
            raise IshigakiError("motion.bad_ky", value=ky)
        sliding = [float(sliding_m(way, [ky])[0]) for way in motion.directions()]
        lines.append(Message("motion.sliding", ky=ky, positive=sliding[0], negative=sliding[1]))
    if options.charts:
        lines.append(write_charts(options.charts, record, [], options.lang, progress))
    up = motion.vertical
    data = {
        "record": record.name,
        "component": record.component or None,
        "dt_s": motion.dt_s,
        "samples": len(motion.horizontal),
        "scale": record.scale,
        "pga_gal": motion.peak_g * GAL_PER_G,
        "vertical_pga_gal": None if up is None else float(abs(up).max()) * GAL_PER_G,
        "sliding_m": sliding,
        "warnings": warnings,
    }
    return Outcome([*lines, *warnings], data)


COMMAND = Command("motion", Message("motion.help.command"), add_arguments, run)
