"""`ishigaki report FILE.gpkg --output DIR`"""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from ...messages import Language, Message, say
from ...progress import Progress
from ..command import Command, Outcome, add_inventory_arguments


def _add_arguments(parser: ArgumentParser, language: Language) -> None:
    add_inventory_arguments(parser, language)
    parser.add_argument(
        "--output", type=Path, required=True, metavar="DIR", help=say("report.output", language)
    )
    parser.add_argument("--title", metavar="TEXT", help=say("report.title_option", language))


def _run(options: Namespace, progress: Progress) -> Outcome:
    from ...report.run import write_report
    from ..inventory_file import opened

    title = options.title or options.file.stem
    with opened(options, write=False) as inventory:
        report = write_report(inventory, options.output, title, options.lang, progress)
    return Outcome(report.lines() + report.warnings(), report.data(), bool(report.left_out))


COMMAND = Command("report", Message("report.command"), _add_arguments, _run)
