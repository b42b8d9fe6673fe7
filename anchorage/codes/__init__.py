"""The design methods. Each is one module here, whose `CODE` gives its rules."""

from importlib import import_module
from pkgutil import iter_modules

from anchorage.codes.rules import Code

_MODULES = (import_module(f"{__name__}.{module.name}") for module in iter_modules(__path__))
CODES: dict[str, Code] = {each.CODE.id: each.CODE for each in _MODULES if hasattr(each, "CODE")}
