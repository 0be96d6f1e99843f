"""Gathers what the modules of a folder declare, so that adding one never means editing a list."""

import importlib
import pkgutil
from types import ModuleType
from typing import Any


def declared_in(package: ModuleType, name: str) -> list[Any]:
    """The value of `name` in each module of `package` that has it, in order of module name."""
    modules = (
        importlib.import_module(f"{package.__name__}.{module.name}")
        for module in pkgutil.iter_modules(package.__path__)
    )
    return [getattr(module, name) for module in modules if hasattr(module, name)]
