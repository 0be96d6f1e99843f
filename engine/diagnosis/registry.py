"""The methods and sources that the product has."""

from collections.abc import Mapping
from functools import cache
from typing import Any

from ..declarations import declared_in
from . import methods as method_modules
from . import sources as source_modules
from .method import DRY_STONE, Method
from .sections.section import Source


@cache
def methods() -> tuple[Method, ...]:
    """Every method, in order. A module declares `METHOD`, or `METHODS` for several."""
    several = [method for group in declared_in(method_modules, "METHODS") for method in group]
    found = [*declared_in(method_modules, "METHOD"), *several]
    return tuple(sorted(found, key=lambda method: method.order))


@cache
def sources() -> tuple[Source, ...]:
    return tuple(declared_in(source_modules, "SOURCE"))


def judge_of(given: Mapping[str, Any]) -> Method:
    """The method that gives the verdict on a section with these inputs."""
    return _judge(given.get("structure", DRY_STONE))


@cache
def _judge(structure: str) -> Method:
    return next(m for m in methods() if m.judges and structure in (m.structures or ()))
