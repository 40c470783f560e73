"""Braces print nothing. MathType and the DLMF write many that hide how a formula looks."""

from .lexer import Token
from .spellings import ACCENTS, function_named

_ARGUMENT_COUNTS = {r"\frac": 2, r"\binom": 2, **dict.fromkeys(("^", "_", r"\sqrt", r"\mathbb", *ACCENTS), 1)}
_INFIXES = {r"\over": r"\frac", r"\choose": r"\binom"}


def without_idle_braces(tokens: list[Token]) -> list[Token]:
    """{{x}} becomes {x}, {a \\over b} becomes {\\frac{a}{b}}, and {J_0}(x) becomes J_0(x)."""
    closings = _closings(tokens)
    doubled = [place + 1 for place, end in closings.items() if closings.get(place + 1) == end - 1]
    tokens = _with_prefixes(_without(tokens, doubled, closings))
    for _ in range(2):  # as in {{J'}_0}
        closings = _closings(tokens)
        groups = closings.keys() - _arguments(tokens, closings)
        tokens = _without(
            tokens, [each for each in groups if _holds_a_name(tokens, each, closings)], closings
        )
    return tokens


def _closings(tokens: list[Token]) -> dict[int, int]:
    """For the place of each opening brace, that of its closing one."""
    found, openings = {}, list[int]()
    for place, token in enumerate(tokens):
        if token.text == "{":
            openings.append(place)
        elif token.text == "}" and openings:
            found[openings.pop()] = place
    return found


def _without(tokens: list[Token], openings: list[int], closings: dict[int, int]) -> list[Token]:
    dropped, found, gap = {*openings, *map(closings.get, openings)}, [], 0
    for place, token in enumerate(tokens):
        gap = max(gap, token.gap)
        if place not in dropped:
            found.append(token._replace(gap=gap))
            gap = 0
    return found


def _with_prefixes(tokens: list[Token]) -> list[Token]:
    found, openings = list[Token](), list[tuple[int, bool]]()
    for token in tokens:
        if token.text in _INFIXES and openings and not openings[-1][1]:
            place, _ = openings.pop()
            opening, closing = (token._replace(text=brace, gap=0) for brace in "{}")
            found[place + 1 : place + 1] = [opening._replace(text=_INFIXES[token.text]), opening]
            found += [closing, opening]
            openings.append((place, True))
            continue
        if token.text == "{":
            openings.append((len(found), False))
        elif token.text == "}" and openings and openings.pop()[1]:
            found.append(token)
        found.append(token)
    return found


def _arguments(tokens: list[Token], closings: dict[int, int]) -> set[int]:
    """The places at which a command or a function takes an argument."""
    found, is_in_degree = set(), False
    for place, token in enumerate(tokens):
        count, place = _ARGUMENT_COUNTS.get(token.text, 0), place + 1
        if token.text == "]" and is_in_degree:
            count, is_in_degree = 1, False
        elif token.text == r"\sqrt":
            is_in_degree = tokens[place].text == "["
        elif token.kind != "letter" and function_named(token.text):
            count, place = 1, _after_scripts(tokens, place, closings)
        while count > 0 and place < len(tokens):
            found.add(place)
            count -= len(tokens[place].text) if tokens[place].kind == "number" else 1
            place = closings.get(place, place) + 1
    return found


def _after_scripts(tokens: list[Token], place: int, closings: dict[int, int]) -> int:
    while place < len(tokens) and tokens[place].text in ("^", "_", "'"):
        place = place + 1 if tokens[place].text == "'" else closings.get(place + 1, place + 1) + 1
    return place


def _holds_a_name(tokens: list[Token], opening: int, closings: dict[int, int]) -> bool:
    """Whether the braces hold one letter or function with its scripts, or a differential as in {dz}^2."""
    first, end = tokens[opening + 1], closings[opening]
    inside, after = [token.text for token in tokens[opening + 1 : end]], tokens[end + 1].text
    if len(inside) == 2 and first.text in ("d", r"\partial") and tokens[end - 1].kind == "letter":
        return after == "^"
    is_name = first.kind in ("letter", "word", "operator") or first.text == r"\partial"
    if not (is_name or function_named(first.text)) or _after_scripts(tokens, opening + 2, closings) != end:
        return False
    return not (after in ("^", "_") and after in inside) and not (after in ("!", "'") and "^" in inside)
