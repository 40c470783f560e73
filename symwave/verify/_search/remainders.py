"""`LHS == RHS + O(g)`, as the claim that LHS - RHS stays within a constant times g towards a limit."""

from collections.abc import Iterator
from dataclasses import replace

from ..._errors import DomainError
from ..._language.syntax import Node, error_at, parse
from .._claims.records import Claim


def with_remainder(claim: Claim) -> Claim | None:
    """The same claim with ~ and a remainder, if it has an O. A variable or notation named O is left alone."""
    text = claim.statement
    if "O" not in text or any(head.partition("(")[0].strip() == "O" for head in claim.notation):
        return None
    tree = parse(text)
    if not (calls := [node for node in tree.walk() if _is_order(node)]):
        return None
    if tree.kind != "relation" or [sign.text for sign in tree.signs] not in (["=="], ["~"]):
        raise error_at(text, calls[0].start, "O(...) needs ==, and a limit")
    if not claim.limit or claim.tolerance or claim.remainder:
        raise DomainError("O(...) needs a limit such as 'n -> oo', and no tolerance or second remainder")
    left, right = (_without(text, side) or "0" for side in tree.parts)
    sizes = [size for side in tree.parts for size in _sizes(text, side)]
    remainder = sizes[0] if len(sizes) == 1 else " + ".join(f"abs({size})" for size in sizes)
    return replace(claim, statement=f"{left} ~ {right}", remainder=remainder)


def _is_order(node: Node) -> bool:
    return node.kind == "call" and node.text == "O"


def _holds_order(node: Node) -> bool:
    return any(map(_is_order, node.walk()))


def _signed_parts(node: Node) -> list[tuple[str, Node]]:
    signs = [node.text if node.kind == "signed" else "", *(sign.text for sign in node.signs)]
    return list(zip(signs, node.parts, strict=False))


def _without(text: str, node: Node) -> str:
    """The formula with 0 for each O. It is empty if nothing is left."""
    if not _holds_order(node):
        return text[node.start : node.end]
    if _is_order(node):
        return ""
    parts = [(sign, _without(text, part)) for sign, part in _signed_parts(node)]
    if node.kind == "factors":
        return "".join(map("".join, parts)) if all(part for _, part in parts) else ""
    rest = " ".join(f"{sign} {part}" for sign, part in parts if part).strip().removeprefix("+ ")
    return f"({rest})" if rest and node.kind == "group" else rest


def _sizes(text: str, node: Node) -> Iterator[str]:
    """The argument of each O, with the factors that multiply it."""
    if not _holds_order(node):
        return
    holding = [(sign, part) for sign, part in _signed_parts(node) if _holds_order(part)]
    if _is_order(node) and len(node.parts) == 1 and not holding:
        yield text[node.parts[0].start : node.parts[0].end]
    elif node.kind in ("terms", "group", "signed"):
        yield from (size for part in node.parts for size in _sizes(text, part))
    elif node.kind == "factors" and len(holding) == 1 and holding[0][0] != "/":
        inner = holding[0][1]
        for size in _sizes(text, inner):
            yield f"{text[node.start : inner.start]}({size}){text[inner.end : node.end]}"
    else:
        raise error_at(
            text, node.start, "O takes one formula, and may only be added, or multiplied by a factor"
        )
