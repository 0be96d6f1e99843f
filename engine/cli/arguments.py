"""A job's options as arguments of the command line, and the values that they give."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

from ..messages import Language, say
from ..progress import Progress
from ..runner import options as kinds
from ..runner.job import Given, Job
from ..runner.options import Option, worded
from ..survey.matching import read_pairs
from .exposure_layers import read_exposure


def add_arguments(parser: ArgumentParser, job: Job, language: Language) -> None:
    options = [option for option in job.options if option.typed_as]
    has_group = any(option.is_exclusive for option in options)
    group = parser.add_mutually_exclusive_group() if has_group else parser
    for option in options:
        flag, _, shape = option.typed_as.partition(" ")
        add = (group if option.is_exclusive else parser).add_argument
        text = worded(option.help or option.label, language).replace("%", "%%")
        if isinstance(option, kinds.FieldValue):
            default, shape = option.field.default, "N"
            text += "" if default is None else f" [{default:g}]"
        how = {"help": text, **({"metavar": shape} if shape else {}), **_how(option)}
        if flag.startswith("-"):
            add(flag, dest=option.name, required=option.is_required, **how)
        else:
            add(option.name, metavar=flag, **how)
        if isinstance(option, (kinds.WallLayer, kinds.Lines)):
            add("--layer", metavar="NAME", help=say("cli.layer", language))


def _how(option: Option) -> dict[str, Any]:
    match option:
        case kinds.Switch():
            return {"action": "store_true"}
        case kinds.Number():
            return {"type": option.kind}
        case kinds.OneOf(is_open=False):
            known = {value.lower(): value for value in option.values if value}
            return {"choices": list(known.values()), "type": lambda t: known.get(t.lower(), t)}
        case kinds.WallIdList():
            return {"nargs": "*" if option.typed_as.startswith("-") else "+", "action": "extend"}
        case kinds.Pairs() | kinds.ExposureLayers():
            return {"action": "append", "default": []}
        case kinds.Surfaces() | kinds.InputPath(is_many=True):
            return {"type": Path, "nargs": "+", "action": "extend"}
        case kinds.InputPath() | kinds.OutputPath() | kinds.WallLayer() | kinds.Lines():
            return {"type": Path}
    return {}


def given_by(parsed: Namespace, job: Job) -> Given:
    given = Given(layer=getattr(parsed, "layer", None))
    typed = [(option, getattr(parsed, option.name, None)) for option in job.options]
    for option, value in typed:
        setattr(given, option.name, _value(option, value, given.layer))
    for option, value in typed:
        if option.turns_on and value is not None:
            setattr(given, option.turns_on, True)
    return given


def _value(option: Option, typed: Any, layer: str | None) -> Any:
    match option:
        case kinds.Pairs():
            return read_pairs(typed)
        case kinds.Lines():
            from .line_layer import read_line_layer  # pyogrio is slow to load.

            return read_line_layer(typed, layer)
        case kinds.Surfaces():
            return partial(_opened, typed)
        case kinds.ExposureLayers():
            return lambda inventory: [read_exposure(inventory, named) for named in typed]
    return option.default if typed is None else typed


@contextmanager
def _opened(paths: Sequence[Path], progress: Progress) -> Iterator[tuple[Sequence, Progress]]:
    from .surfaces import open_surfaces  # Here, so that no other command waits for it.

    with open_surfaces(paths) as surfaces:
        yield surfaces, progress
