"""`ishigaki prioritise FILE.gpkg [--exposure LAYER]…`"""

from argparse import ArgumentParser, Namespace

from ...messages import Language, Message, say
from ...planning.settings import OPTIONS, read_settings
from ...progress import Progress
from ..command import Command, Outcome, add_inventory_arguments


def _add_arguments(parser: ArgumentParser, language: Language) -> None:
    add_inventory_arguments(parser, language)
    parser.add_argument(
        "--exposure",
        action="append",
        default=[],
        metavar="LAYER[:WEIGHT]",
        help=say("exposure.flag", language),
    )
    for option in OPTIONS:
        flag, text = f"--{option.name.replace('_', '-')}", option.heading.text(language)
        if option.kind == "boolean":
            parser.add_argument(flag, action="store_true", help=text)
        else:
            default = "" if option.default is None else f" [{option.default:g}]"
            parser.add_argument(flag, metavar="N", help=text + default)


def _run(options: Namespace, progress: Progress) -> Outcome:
    from ...planning.run import prioritise
    from ..exposure_layers import read_exposure
    from ..inventory_file import opened, save

    settings = read_settings(vars(options))
    with opened(options) as inventory:
        layers = [read_exposure(inventory, named) for named in options.exposure]
        run = prioritise(inventory, layers, settings, options.lang, progress)
        saved = save(inventory, run.changes)
    summary = run.summary
    lines = [*summary.lines(), *summary.warnings(), *saved.lines]
    return Outcome(lines, summary.data() | {"backup": saved.backup}, bool(summary.errors))


COMMAND = Command("prioritise", Message("plan.command"), _add_arguments, _run)
