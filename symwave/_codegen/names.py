"""Writes the imports and `__all__` of each layer, which type checkers must find spelt out."""

import ast
from pathlib import Path

from .. import catalog
from .lines import import_lines
from .public import LAYERS, PACKAGE

_NOTICE = (
    "# `python -m symwave._codegen` adds each quantity of the catalog to the imports, and writes `__all__`.\n"
)
_DISCOVERY = "from .._base.discovery import import_topics as _import_topics\n"


def sources() -> dict[Path, str]:
    """The text of each layer's `__init__.py`."""
    return {path: _source(path) for path in (PACKAGE / layer / "__init__.py" for layer in LAYERS)}


def _source(path: Path) -> str:
    heading, notice, code = path.read_text(encoding="utf-8").partition(_NOTICE)
    imports = [node for node in ast.parse(code).body if isinstance(node, ast.ImportFrom) and node.level == 1]
    own = (node for node in imports if node.module != "_public")
    homes = {alias.name: f".{node.module or ''}" for node in own for alias in node.names}
    homes |= dict.fromkeys(catalog.QUANTITIES, "._public")
    lines = import_lines(homes)
    listed = "".join(f'    "{name}",\n' for name in sorted(homes))
    return f"{heading}{notice}{_DISCOVERY}{lines}\n__all__ = [\n{listed}]\n\n_import_topics(__name__)\n"
