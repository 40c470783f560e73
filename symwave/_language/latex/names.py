"""Letters: variables with their subscripts and accents, the constants, and letters that name functions."""

import re
from dataclasses import dataclass, field

from ..syntax import SMALL_GAMMA
from ..vocabulary import CONSTANTS
from .cursor import Cursor
from .functions import raised_call
from .lexer import PROSE, Token
from .pieces import ATOM, PRODUCT, SUM, Piece, binder, call, power, product, variable
from .spellings import ACCENTS, FUNCTION_LIKE, LETTERS, MARKS, SHIFTED

_ORDERS = {*"nmkl", "ell", "nu", "mu", "alpha"}
_SEQUENCES = {"H": r"\operatorname{harmonic}", "B": r"\operatorname{bernoulli}", "F": "", "E": ""}
# With these arguments the letters are an elevation, a depth factor or a spectrum.
_OF_WAVES = {"zeta": ("t",), "Phi": ("omega", "f"), "W": ("omega", "f")}
_UPPER_INDEX = {
    "P": r"\operatorname{assoc\_legendre}(n, m, x)",
    "L": r"\operatorname{assoc\_laguerre}(n, a, x)",
    "Y": "a spherical harmonic",
}
_DEGREE = Piece("pi/180", PRODUCT)


@dataclass
class Letter:
    """A letter with everything that is attached to it."""

    token: Token
    base: str
    marks: list[str] = field(default_factory=list)
    # The tokens of its subscript, and the place of the first.
    below: list[Token] = field(default_factory=list)
    below_at: int = 0
    primes: int = 0
    exponent: Piece | None = None
    # Indices in brackets, as in psi^{(2)}.
    above: list[Piece] = field(default_factory=list)

    @property
    def label(self) -> str | None:
        """The subscript as part of a name. One such as n + 1 cannot be."""
        text = "".join(token.text for token in self.below if token.text not in ("{", "}", ".", "_"))
        text = re.sub(r"^-(?=[0-9])|(?<=^m)-(?=1,?0$)", "minus", text)
        text = re.sub(r"[,/.]", "_", re.sub(r"\\(?=(max|min|infty))", "", text))
        return text if re.fullmatch(r"\w*", text, re.ASCII) else None

    @property
    def stem(self) -> str:
        """The name without its primes."""
        return "_".join(filter(None, (self.base, self.label, *self.marks)))

    @property
    def name(self) -> str:
        name = self.stem + "_prime" * self.primes
        return SMALL_GAMMA if name == "gamma" else name


def at_letter(cursor: Cursor) -> bool:
    token = cursor.next
    return token.text in ACCENTS or (token.kind in ("letter", "word", "operator") and not _is_named(cursor))


def _is_named(cursor: Cursor) -> bool:
    token = cursor.next
    return len(token.text) > 1 and cursor.at_function() and token.text not in cursor.known.functions


def plain_letter(cursor: Cursor, has_subscript: bool = True) -> Letter:
    """A letter with its accents and subscript."""
    token = cursor.next
    if token.text in ACCENTS:
        cursor.take()
        has_braces = cursor.accept("{")
        with cursor.deeper():
            letter = plain_letter(cursor, has_braces)
        if has_braces and not cursor.accept("}"):
            raise cursor.error("an accent is read only on one name, not as a mean or a conjugate", token)
        letter.marks.append(ACCENTS[token.text])
    elif token.kind in ("letter", "word", "operator"):
        letter = Letter(token, _spelling(cursor, cursor.take()))
        is_step = token.text == "Delta" and cursor.next.kind == "letter" and not cursor.next.gap
        if is_step and has_subscript and "Delta" not in cursor.declared and not cursor.at_differential():
            letter.base += f"_{_spelling(cursor, cursor.take())}"
            problem = f"ambiguous: this may be the one name {letter.base}, or Delta times a factor"
            cursor.doubts.append(("Delta", True, token, problem))
    else:
        raise cursor.unexpected()
    if has_subscript:
        _subscript(cursor, letter)
    return letter


def _spelling(cursor: Cursor, token: Token) -> str:
    text = token.text
    if token.kind != "letter" or text == "varpi" or text in cursor.declared:
        return text
    usual = text.removeprefix("var")
    if usual != text and usual in cursor.texts:
        return text  # both forms of the letter are in use, so they are two names
    return "eps" if usual == "epsilon" and usual not in cursor.declared else usual


def _subscript(cursor: Cursor, letter: Letter) -> None:
    if letter.below or not cursor.accept("_"):
        return
    first, letter.below_at = cursor.next, cursor.place
    cursor.place = cursor.after_group(cursor.place)
    letter.below = cursor.tokens[letter.below_at : cursor.place]
    after, is_bare = cursor.next, cursor.text[first.start : first.end] == first.text
    if first.text == "{" and cursor.last.text != "}":
        raise cursor.error("a } is missing")
    if not letter.below or (first.kind == "sign" and letter.label is None and first.text != "{"):
        raise cursor.error("a subscript is missing", first)
    goes_on = after.start == first.end and after.kind in ("letter", "number") and after.text[0] != "d"
    goes_on = goes_on and cursor.text[after.start] != "\\" and cursor.ahead(1).text != "_"
    if is_bare and (len(first.text) > 1 or (first.kind == "letter" and goes_on)):
        raise cursor.error("ambiguous: the subscript may be one character or more; put it in braces", first)


def bound_name(cursor: Cursor) -> str:
    """The variable of a sum, an integral or the like."""
    letter = plain_letter(cursor)
    while cursor.accept("'") or cursor.accept("^", "{", "'", "}") or cursor.accept("^", "'"):
        letter.primes += 1
    if letter.label is None or letter.name in CONSTANTS:
        raise cursor.error("the name of a variable is needed here", letter.token)
    cursor.seen.add(letter.name)
    return letter.name


def _scripts(cursor: Cursor, letter: Letter) -> None:
    while True:
        _subscript(cursor, letter)
        if cursor.accept("'") or cursor.accept("^", "'"):
            letter.primes += 1
        elif cursor.accept("^", "{", "'"):
            letter.primes += 1
            while cursor.accept("'"):
                letter.primes += 1
            if cursor.next.kind == "number" and not letter.exponent:
                letter.exponent = Piece(cursor.take().text, form="number")
            cursor.expect("}")
        elif any(cursor.accept("^", star) or cursor.accept("^", "{", star, "}") for star in ("*", r"\star")):
            letter.marks.append("star")
        elif letter.exponent or letter.above or cursor.next.text != "^" or at_degree(cursor):
            return
        else:
            cursor.take()
            if cursor.next.text == "{" and cursor.at_bracket():
                letter.above = cursor.items()
            else:
                letter.exponent = cursor.argument()


def at_degree(cursor: Cursor) -> bool:
    return cursor.next.text == "^" and r"\circ" in (cursor.ahead(1).text, cursor.ahead(2).text)


def in_radians(cursor: Cursor, degrees: Piece) -> Piece:
    if not cursor.accept("^", r"\circ") and not cursor.accept("^", "{", r"\circ", "}"):
        raise cursor.unexpected()
    return product([("", degrees), ("", _DEGREE)])


def named(cursor: Cursor, braced: Piece | None = None) -> Piece:
    """A letter with its scripts, and with the bracket after it. `braced` is a name that stood in braces."""
    if braced:
        stem, marks = re.findall(rf"^(.*?)((?:_(?:{'|'.join(MARKS)}))*)$", braced.text)[0]
        letter = Letter(cursor.last, stem.replace(SMALL_GAMMA, "gamma"), marks.split("_")[1:])
    else:
        letter = plain_letter(cursor)
    _scripts(cursor, letter)
    is_own = letter.stem in cursor.known.functions or letter.base in cursor.known.functions
    is_special = any(key[0] in (letter.base, letter.stem) for key in LETTERS)
    # A space before the bracket marks a product.
    if cursor.at_bracket() and (not cursor.next.gap or is_own or is_special):
        return _before_bracket(cursor, letter)
    if letter.below and letter.base in cursor.known.functions and letter.name not in cursor.declared:
        problem = f"ambiguous: {letter.name} may be one name, or a value of the function {letter.base}"
        return _called(cursor, letter, letter.base, [_index_of_function(cursor, letter, problem)])
    found = value_of(cursor, letter)
    is_sum = letter.name in ("Sigma", "Pi") and letter.name not in cursor.declared
    if is_sum and cursor.at_factor():
        raise cursor.ambiguous(r"\sum or \prod without limits", "a variable", letter.token)
    return found


def value_of(cursor: Cursor, letter: Letter, is_alone: bool = True) -> Piece:
    """The letter as a constant or a variable, with its exponent."""
    name, token, exponent = letter.name, letter.token, letter.exponent
    if letter.label is None or token.kind == "operator":
        raise cursor.error(f"{letter.base} is not a known function or sequence; define it as notation", token)
    if letter.above:
        if len(letter.above) > 1 or (letter.above[0].is_single and name != "e"):
            raise cursor.ambiguous("a power", "a derivative or a label", token)
        exponent = letter.above[0]
    is_upright, is_free = token.kind == "word", name not in (*cursor.declared, *cursor.indices)
    if name == "e" and (is_upright or is_free):
        return call("exp", exponent or Piece("1")).written_as("exp" if exponent else "constant")
    if name == "pi":
        found = Piece(name, form="constant")
    elif name == "i" and is_upright:
        found, cursor.is_complex = Piece("sqrt(-1)", form="constant"), True
    else:
        _doubt_variable(cursor, letter, is_free)
        found = variable("gamma" if name == SMALL_GAMMA and is_free and _is_peak_factor(cursor) else name)
        cursor.seen |= {name} if is_alone and not (name == "i" and is_free) else set()
    return power(found, exponent) if exponent else found


def _is_peak_factor(cursor: Cursor) -> bool:
    """A gamma with more than a number for its exponent is JONSWAP's, and not Euler's."""
    text = " ".join(token.text for token in cursor.tokens)
    return bool(re.search(r"(?<!_ )\bgamma \^ (?![0-9]|\{ [-0-9./ ]+\}|(\{ )?['*(])", text))


def _doubt_variable(cursor: Cursor, letter: Letter, is_free: bool) -> None:
    name, token, after = letter.name, letter.token, cursor.next
    if name in CONSTANTS or name in PROSE:
        raise cursor.error(f"{name} cannot be the name of a variable", token)
    has_integral = name == "d" and r"\int" in cursor.texts
    if name == "d" and (token.kind == "word" or is_free or has_integral):
        # The d of kd is a depth.
        is_tight = token.end == after.start or (has_integral and bool(token.gap))
        is_first = not cursor.text[: token.start][-1:].isalpha()
        if token.kind == "word" or (after.kind == "letter" and is_tight and is_first and not after.gap):
            raise cursor.ambiguous("a differential outside an integral", r"a product, written d\,x", token)
    if letter.primes and letter.stem in cursor.known.defined and is_free:
        raise cursor.ambiguous(r"a derivative, written \frac{d}{dx}", "another variable", token)
    if name == "i" and is_free:
        problem = (
            r"ambiguous: i may be the imaginary unit, written \mathrm{i}, or a variable with a condition"
        )
        cursor.doubts.append((name, False, token, problem))
    for index in (each.text for each in letter.below if each.kind == "letter" and is_free):
        problem = f"ambiguous: {name} may be one name, or a sequence that depends on {index}"
        is_index = all(each.kind != "letter" or each.text in (index, *"ijklmn") for each in letter.below)
        if index in cursor.indices and is_index:
            raise cursor.error(f"{problem}; define {letter.base}({index}) as notation", token)
        if letter.base in _SEQUENCES and letter.label == index and index in "nk":
            hint = f"; write {word}({index})" if (word := _SEQUENCES[letter.base]) else ""
            cursor.doubts.append((index, True, token, problem + hint))


def _index(cursor: Cursor, letter: Letter) -> Piece:
    """The subscript, read as a formula."""
    left, cursor.place = len(cursor.tokens) - cursor.place, letter.below_at
    found = cursor.argument()
    cursor.place = len(cursor.tokens) - left
    return found


def _before_bracket(cursor: Cursor, letter: Letter) -> Piece:
    opening, token = cursor.next, letter.token
    arguments = cursor.items()
    if letter.label is not None and letter.stem in cursor.known.functions:
        return _called(cursor, letter, letter.stem, arguments)
    if letter.below and letter.base in cursor.known.functions and letter.name not in cursor.declared:
        return _called(cursor, letter, letter.base, [_index(cursor, letter), *arguments])
    if special := _special(cursor, letter, arguments, opening):
        return special
    inside, name = arguments[0], letter.name
    is_constant = name == "pi" or (name == "e" and bool(letter.exponent))
    is_spaced = bool(opening.gap) and len(arguments) == 1
    is_sure = is_constant or is_spaced or (bool(letter.exponent) and letter.stem not in FUNCTION_LIKE)
    problem = (
        f"ambiguous: {name} may be a function, which notation must define, or a factor, written with \\cdot"
    )
    if name in ("K", "E") and len(arguments) == 1:
        problem += rf"; an elliptic integral is \operatorname{{elliptic\_{name.lower()}}}(m), with m = k^2"
    is_call = inside.is_single or opening.text == "{" or letter.primes
    if len(arguments) > 1 or (is_call and not is_constant and not is_spaced):
        raise cursor.error(problem, token)
    is_usual = inside.level == SUM or cursor.next.text in ("^", "!")
    is_shifted = name in SHIFTED and re.fullmatch(r"(x|t|tau|theta|omega|f) [-+] \w+", inside.text)
    if not is_sure and (not is_usual or name in FUNCTION_LIKE or is_shifted or token.kind == "word"):
        cursor.doubts.append((name, False, token, problem))
    # The bracket is the next factor. It is not read again, which would double the work at each depth.
    cursor.place -= 1
    cursor.tokens[cursor.place] = opening._replace(kind="read", text="(", end=cursor.next.end)
    cursor.groups[opening.start] = inside
    return value_of(cursor, letter, is_alone=is_sure)


def _special(cursor: Cursor, letter: Letter, arguments: list[Piece], opening: Token) -> Piece | None:
    """The special function that the letter usually names, unless the formula shows it to be a variable."""
    base, token, is_sum = "_".join([letter.base, *letter.marks]), letter.token, arguments[0].level == SUM
    word = LETTERS.get((base, int(bool(letter.below)), len(letter.above), len(arguments)), "")
    if letter.stem == "phi" and len(arguments) == 1 and "Phi" in cursor.texts:
        word = "normal_pdf"
    if (
        (base, len(arguments) + bool(letter.below)) in (("I", 3), ("B", 3))
        and not letter.above
        and len(arguments) > 1
    ):
        x, a, b = [_index(cursor, letter), *arguments] if letter.below else arguments
        if letter.below or cursor.text.count(";", opening.start, cursor.last.end) == 1:
            return _called(cursor, letter, "betainc", [a, b, *[Piece("0")] * (base == "B"), x])
    if not word or (letter.label is not None and letter.stem in cursor.declared and len(arguments) == 1):
        return None
    problem = (
        f"ambiguous: this may be {word}, written \\operatorname{{{word}}}, or a factor, written with \\cdot"
    )
    if arguments[-1].text in _OF_WAVES.get(letter.stem, ()) and token.kind == "letter":
        own = f"{word}, written \\operatorname{{{word}}}"
        raise cursor.error(f"ambiguous: {base} may be a function that notation must define, or {own}", token)
    # Of the powers, only the square of a polynomial of any degree is written like an upper index.
    upper = letter.exponent.text if letter.exponent and letter.below else ""
    if upper and base in _UPPER_INDEX and (upper != "2" or (letter.label or "").isdecimal()):
        raise cursor.ambiguous(f"a power of {word}", _UPPER_INDEX[base], token)
    is_bessel, label, indices = word.startswith("bessel"), letter.label, []
    if letter.below:
        is_order = (
            label is None or label in (*_ORDERS, *cursor.indices) or label.removeprefix("minus").isdecimal()
        )
        is_order = is_order or (is_bessel and all(each.kind != "word" for each in letter.below))
        if not is_order or (word == "expint" and label != "1" and token.kind == "letter"):
            return None
        indices = [_index_of_function(cursor, letter, problem)]
    if len(base) == 1 and base != "O" and len(arguments) == 1:
        if opening.gap and is_sum:
            return None
        # These letters are also heights, periods and speeds, as in U_{10}(z/10)^{1/7}.
        is_plain = arguments[0].is_single or arguments[0].form == "call" or (base in "EW" and not is_sum)
        if not (is_bessel or is_plain or label in ("n", None)) or letter.stem == "U_10":
            raise cursor.error(problem, token)
    if label is not None and len(arguments) == 1:
        cursor.doubts.append((letter.stem, True, token, problem))
    indices, letter.above = [*indices, *letter.above], []
    return _called(
        cursor, letter, word, [*arguments, *indices] if word == "LambertW" else [*indices, *arguments]
    )


def _index_of_function(cursor: Cursor, letter: Letter, problem: str) -> Piece:
    """The r of K_r is an order only if it is a variable elsewhere too."""
    before = set(cursor.seen)
    index = _index(cursor, letter)
    if letter.label is not None:
        for name in index.free - _ORDERS - before - {*cursor.indices}:
            cursor.seen.discard(name)
            cursor.doubts.append((name, False, letter.token, problem))
    return index


def _called(cursor: Cursor, letter: Letter, word: str, arguments: list[Piece]) -> Piece:
    if not letter.primes and not letter.above:
        return raised_call(cursor, word, arguments, letter.exponent, letter.token)
    if len(letter.above) + bool(letter.primes) > 1 or (len(arguments) > 1 and not letter.below):
        raise cursor.error(r"the variable of this derivative is unclear; write \frac{d}{dx}", letter.token)
    # No name that is read from LaTeX ends with an underscore, so this one is free to use.
    order = letter.above or [Piece(str(letter.primes))] * (letter.primes > 1)
    variables = f"(t_, {order[0]})" if order else "t_"
    body = call("diff", call(word, *arguments[:-1], variable("t_")), Piece(variables, ATOM))
    found = binder("at", body, "t_", arguments[-1]).written_as("call")
    return power(found, letter.exponent) if letter.exponent else found
