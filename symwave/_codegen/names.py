"""Writes the imports and `__all__` of each layer, which type checkers must find spelt out."""

import ast
from collections.abc import Iterator
from pathlib import Path

from .. import catalog
from .._errors import DomainError

PACKAGE = Path(__file__).parents[1]
LAYERS = ("symbolic", "precise", "certified", "fast")
_NOTICE = (
    "# `python -m symwave._codegen` adds each quantity of the catalog to the imports, and writes `__all__`.\n"
)
_WIDTH = 110


def sources(package: Path = PACKAGE) -> dict[Path, str]:
    """The text of each layer's `__init__.py`."""
    return {package / layer / "__init__.py": _source(package / layer) for layer in LAYERS}


def _source(layer: Path) -> str:
    heading, notice, code = (layer / "__init__.py").read_text(encoding="utf-8").partition(_NOTICE)
    imports = [node for node in ast.parse(code).body if isinstance(node, ast.ImportFrom)]
    homes = {alias.name: str(node.module) for node in imports for alias in node.names}
    homes |= {name: _home(layer, name) for name in catalog.QUANTITIES if name not in homes}
    listed = "".join(f'    "{name}",\n' for name in sorted(homes))
    return f"{heading}{notice}{''.join(_imports(homes))}\n__all__ = [\n{listed}]\n"


def _home(layer: Path, name: str) -> str:
    found = [
        path.stem
        for path in sorted(layer.glob("*.py"))
        if f"\ndef {name}(" in path.read_text(encoding="utf-8")
    ]
    if not found:
        raise DomainError(
            f"{name} is in the catalog, but no module of {layer.name}/ has a function of that name"
        )
    if len(found) > 1:
        raise DomainError(f"{' and '.join(found)} define {name}: import one in {layer.name}/__init__.py")
    return found[0]


def _imports(homes: dict[str, str]) -> Iterator[str]:
    """As ruff would lay them out."""
    for module in sorted(set(homes.values())):
        names = sorted(name for name, home in homes.items() if home == module)
        line = f"from .{module} import {', '.join(names)}"
        column = "".join(f"    {name},\n" for name in names)
        yield f"{line}\n" if len(line) <= _WIDTH else f"from .{module} import (\n{column})\n"
