from argparse import ArgumentParser, Namespace

from ...messages import Language, Message, say
from ...progress import Progress
from ..command import Command, Outcome, add_inventory_arguments


def _add_arguments(parser: ArgumentParser, language: Language) -> None:
    add_inventory_arguments(parser, language)
    parser.add_argument(
        "--criteria",
        choices=("guideline", "marugame"),
        default="guideline",
        help=say("cli.criteria", language),
    )


def _run(options: Namespace, progress: Progress) -> Outcome:
    from ...diagnosis.criteria import CRITERIA
    from ...diagnosis.run import diagnose
    from ...inventory.geopackage import open_geopackage
    from ...inventory.inventory import Inventory

    with open_geopackage(options.file, write=True) as store:
        inventory = Inventory(store, options.layer)
        run = diagnose(inventory, CRITERIA[options.criteria], options.lang, progress)
        backup = inventory.save(run.changes)
    saved = [Message("file.backed_up", path=backup)] if backup else []
    summary = run.summary
    return Outcome(
        summary.lines() + saved, summary.data() | {"backup": backup}, bool(summary.errors)
    )


COMMAND = Command("diagnose", Message("cli.diagnose"), _add_arguments, _run)
