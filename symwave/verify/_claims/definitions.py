"""Definitions that are given once, and serve every formula of a call."""

import os
from collections.abc import Iterable, Mapping
from typing import Any

from ..._errors import DomainError
from ..._language.reader import split_definition
from .claim_files import load_notation


def definitions(define: Any, notation: Any) -> dict[str, str]:
    """As a claim's notation. One that is given directly replaces one of the same name in the file."""
    if not isinstance(notation, str | os.PathLike | None):
        raise DomainError(f"notation must be the name of a claim file, not a {type(notation).__name__}")
    if isinstance(define, Mapping):
        define = [f"{head} = {body}" for head, body in define.items()]
    texts = list(define) if isinstance(define, Iterable) and not isinstance(define, str) else [define]
    given: dict[str, str] = {}
    for text in (text for text in texts if text is not None):
        head, body = split_definition(text) if isinstance(text, str) else ("", "")
        if not head:
            raise DomainError(f"write a definition as g = 9.81 or S(f) = f^-5, not {text!r:.60}")
        if _name(head) in map(_name, given):
            raise DomainError(f"{_name(head)} is defined twice")
        given[head] = body
    filed = {} if notation is None else load_notation(notation)
    return {head: body for head, body in filed.items() if _name(head) not in map(_name, given)} | given


def _name(head: str) -> str:
    return head.partition("(")[0]
