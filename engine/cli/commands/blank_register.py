"""`ishigaki blank-register REGISTER.xlsx [--from FILE.gpkg]`"""

from argparse import ArgumentParser, Namespace
from contextlib import nullcontext
from pathlib import Path

from ...messages import Language, Message, say
from ...progress import Progress
from ..command import Command, Outcome


def _add_arguments(parser: ArgumentParser, language: Language) -> None:
    add = parser.add_argument
    add("register", type=Path, metavar="REGISTER.xlsx", help=say("blank.file", language))
    add("--from", dest="file", metavar="FILE.gpkg", help=say("blank.inventory", language))
    add("--layer", metavar="NAME", help=say("cli.layer", language))
    add("--table", metavar="NAME", help=say("blank.table", language))


def _run(options: Namespace, progress: Progress) -> Outcome:
    from ...survey.registers.blank import write_blank_register
    from ..inventory_file import opened

    with opened(options, write=False) if options.file else nullcontext() as inventory:
        walls = write_blank_register(options.register, options.lang, inventory, options.table)
    written = {"path": options.register, "walls": walls}
    return Outcome([Message("blank.written", **written)], written)


COMMAND = Command("blank-register", Message("blank.command"), _add_arguments, _run)
