"""Named functions, and how far an argument without brackets reaches."""

import re

from .cursor import Cursor
from .lexer import Token
from .pieces import ATOM, SUM, Piece, call, free_in, power, product
from .spellings import CIRCULAR, INVERSES, OPERATORS, function_named

# A bracket after one of these is a new factor as often as it is part of the argument.
_ANGLES = re.compile("(?:[xyztuvhd]|theta|phi|psi|alpha|beta|chi|delta|eta|xi)(?:_.*)?")
_COUNTS = {*"jklmnN", "nu", "ell"}
_LOGARITHMS = ("ln", "log", "log2", "log10")


def raised_call(
    cursor: Cursor, word: str, arguments: list[Piece], exponent: Piece | None, token: Token
) -> Piece:
    """A function with an exponent on its name: a power of its value, or for -1 its inverse."""
    if exponent and exponent.text == "-1":
        if word not in INVERSES:
            raise cursor.ambiguous(f"1/{word}(...)", f"the inverse of {word}, which is not known", token)
        return call(INVERSES[word], *arguments)
    if exponent and exponent.form == "group" and exponent.is_single:
        raise cursor.ambiguous("a power", "a derivative", token)
    return power(call(word, *arguments), exponent) if exponent else call(word, *arguments)


def function(cursor: Cursor) -> Piece:
    token = cursor.take()
    word, scripts = function_named(token.text), dict[str, Piece]()
    if not word:
        raise cursor.error(f"unknown function {token.text[:40]!r}; define it as notation", token)
    if word in ("airyai", "airybi") and cursor.accept("'"):
        word += "prime"
    while cursor.next.text in ("_", "^") and cursor.next.text not in scripts:
        if cursor.next.text == "_" and word not in ("log", "polylog"):
            raise cursor.error(f"{word} takes no subscript")
        sign = cursor.take().text
        scripts[sign] = cursor.argument()
    if word == "polylog" and token.text == "Li" and "_" not in scripts:
        raise cursor.error("Li needs its order as a subscript", token)
    earlier, was_complex = len(cursor.doubts), cursor.is_complex
    if cursor.at_bracket():
        arguments = cursor.items()
        is_from_sympy = cursor.text[: cursor.last.end].endswith(r" \right)}")
        if not is_from_sympy and len(arguments) == 1:
            _refuse_longer_argument(cursor, word, arguments[0], "^" in scripts)
    elif word in ("max", "min"):
        raise cursor.error(f"{word} needs its arguments in brackets", token)
    else:
        arguments = [_bare_argument(cursor, word)]
    if word in ("re", "im"):  # there the plain language takes i for the imaginary unit
        cursor.doubts[earlier:] = [doubt for doubt in cursor.doubts[earlier:] if doubt[0] != "i"]
        cursor.is_complex = was_complex
    if (index := scripts.get("_")) and word == "log":
        word = {"10": "log10", "2": "log2", "exp(1)": "ln"}.get(index.text, word)
        arguments += [index] * (word == "log")
    elif index:
        arguments.insert(0, index)
    return raised_call(cursor, word, arguments, scripts.get("^"), token)


def _refuse_longer_argument(cursor: Cursor, word: str, inside: Piece, is_raised: bool) -> None:
    """The brackets of \\cos(n + 1)x and \\ln(x/a)^2 may hold only a part of the argument."""
    after, is_circular = cursor.next, bool(CIRCULAR.fullmatch(word))
    is_doubtful = word in (*_LOGARITHMS, "exp") or (is_circular and inside.level == SUM)
    if after.text in ("^", "!") and not inside.is_single and is_doubtful:
        end = "!" if after.text == "!" else "^..."
        raise cursor.ambiguous(f"{word}(({inside}){end})", f"({word}({inside})){end}")
    is_letter = after.kind == "letter" and not after.gap and cursor.at_factor() and not _at_call(cursor)
    if is_circular and is_letter and (inside.level == SUM or "/" in inside.text):
        raise cursor.ambiguous(f"{word}(({inside})*{after.text})", f"{word}({inside})*{after.text}")
    # Fourier series write \sin(2n + 1)\frac{\pi x}{L}, and spreading functions \cos^{2s}(\theta - a)/2.
    is_count = bool(inside.free) and inside.free <= _COUNTS and not inside.is_single
    is_rate = inside.level == SUM and not any(map(_ANGLES.fullmatch, inside.free)) and not after.gap
    goes_on = (is_count or is_rate) and cursor.at_factor() and not _at_call(cursor)
    is_halved = is_raised and inside.level == SUM and (after.text, cursor.ahead(1).text) == ("/", "2")
    if is_circular and (goes_on or is_halved):
        rest = "/2" if is_halved else "*..."
        raise cursor.ambiguous(f"{word}(({inside}){rest})", f"{word}({inside}){rest}")


def _at_call(cursor: Cursor) -> bool:
    """Whether a function, an exponential or a large operator comes next."""
    token, after = cursor.next, cursor.ahead(1).text
    if token.text == "e" and after == "^":
        return "e" not in cursor.declared
    is_letter = token.text in ("Gamma", "Phi", "zeta", *cursor.known.functions) and after in "(^{"
    is_bessel = token.text in ("J", "Y", "I", "K") and after == "_"
    is_bessel = is_bessel and cursor.tokens[cursor.after_group(cursor.place + 2)].text in ("(", "^")
    return cursor.at_function() or token.text in OPERATORS or is_letter or is_bessel


def _bare_argument(cursor: Cursor, word: str) -> Piece:
    """The argument is the run of numbers and letters, as in \\sinh 2kh. It ends at the next function."""
    if cursor.next.text in ("+", "-") or (cursor.at_differential() and cursor.next.kind != "letter"):
        raise cursor.error(f"{word} needs brackets around this argument")
    if cursor.next.text == "{" and cursor.tokens[cursor.after_group(cursor.place)].text == "^":
        raise cursor.ambiguous(f"a power of {word}(...)", "a power of its argument")
    is_circular = bool(CIRCULAR.fullmatch(word))
    has_braces, parts = cursor.next.text == "{", [cursor.factor()]
    while True:
        so_far, token = product([("", part) for part in parts]), cursor.next
        if token.text in ("/", "*"):
            cursor.place += 1
            is_phase = not any(map(_ANGLES.fullmatch, so_far.free)) and cursor.next.kind != "number"
            is_clear = token.text == "*" and not (is_circular and (is_phase or not so_far.free))
            is_clear = is_clear or _at_call(cursor)
            cursor.place -= 1
            if is_clear:
                return so_far
            raise cursor.ambiguous(f"{word}({so_far}{token.text}...)", f"{word}({so_far}){token.text}...")
        if not cursor.at_factor():
            return so_far
        doubt = f"{word}({so_far}*...)", f"{word}({so_far})*..."
        if _at_call(cursor):
            # \ln 2\sin x and \ln xe^x are written for either reading.
            other = function_named(token.text)
            is_unlike = not so_far.free and other not in _LOGARITHMS
            if word in _LOGARITHMS and not token.gap and (is_unlike or token.text == "e"):
                raise cursor.ambiguous(*doubt)
            return so_far
        if token.gap and token.kind not in ("letter", "number", "word"):
            if is_circular and _is_coefficient(parts) and token.text == "(":
                raise cursor.ambiguous(*doubt)
            return so_far
        # Braces end an argument, as in \sin{x}y, and so may the blank in \tanh kh g.
        is_ended = has_braces and len(parts) == 1 and not (is_circular and _is_coefficient(parts))
        is_ended = is_ended or bool(re.search(r"(?<![\\A-Za-z])[A-Za-z]{2} +$", cursor.text[: token.start]))
        part = cursor.factor()
        if token.gap or is_ended or not _goes_on(parts, part, is_circular):
            raise cursor.ambiguous(
                f"{word}({so_far}*{part.within(ATOM)})", doubt[1][:-3] + part.within(ATOM), token
            )
        parts.append(part)


def _is_coefficient(parts: list[Piece]) -> bool:
    names = free_in(parts)
    return len(names) < 2 and not any(map(_ANGLES.fullmatch, names))


def _goes_on(parts: list[Piece], part: Piece, is_circular: bool) -> bool:
    """Whether custom makes this factor part of the argument."""
    names, last = free_in(parts), parts[-1]
    if names & part.free or last.form in ("call", "exp", "operator", "braces", "bars"):
        return False
    if any(re.fullmatch("(theta|phi)(_.*)?", name) for name in names) and part.free:
        return False
    if part.form == "group":
        return is_circular and _is_coefficient(parts) and not re.search(r"\w\(", part.text)
    if part.form in ("name", "constant"):
        is_simple = last.form in ("name", "number", "constant") or not last.free
        return is_simple or (is_circular and (_is_coefficient([last]) or last.form == "root"))
    return not names and (is_circular or part.form != "fraction")
