"""How a result shows itself. `_render` is imported only when it does."""

from collections.abc import Callable
from importlib import import_module
from typing import Any, Literal


def rendered(report: str, form: Literal["text", "html"]) -> Callable[[Any], str]:
    """A `__str__` or `_repr_html_`. `report` names the module of `_render/reports` that has the content."""

    def method(self: Any) -> str:
        document = import_module(f"symwave._render.reports.{report}").document(self)
        return str(import_module(f"symwave._render.{form}").render(document))

    return method
