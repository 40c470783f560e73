"""LaTeX as tokens, without what only concerns its looks: delimiters, sizes, spacing, labels and alignment."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from itertools import accumulate
from typing import NamedTuple

from ..syntax import RELATIONS, error_at
from .spellings import BRACKETS, OPERATORS, function_named

THIN, WIDE = 1, 2


class Token(NamedTuple):
    """`kind` is number, letter, word (upright letters), operator, run (unclear letters), sign or end."""

    kind: str
    text: str
    start: int
    end: int
    # The space that the writer asked for before it. Blanks are none.
    gap: int = 0


def _table(text: str) -> dict[str, str]:
    """From lines that each hold a meaning and its spellings."""
    return {spelling: line.split()[0] for line in text.strip().splitlines() for spelling in line.split()[1:]}


_GREEK = re.compile(
    "(var)?(epsilon|theta|kappa|pi|rho|sigma|phi)|alpha|beta|[Gg]amma|[Dd]elta|z?eta|iota|[Ll]ambda|[mn]u|[Xx]i"
    "|tau|[Uu]psilon|chi|[Pp]si|[Oo]mega|Theta|Pi|Sigma|Phi|ell|hbar"
)
_SIGNS = _table(r"""
    == = \equiv := \coloneqq \triangleq ≡
    <= \le \leq \leqslant \leqq ≤ ⩽
    >= \ge \geq \geqslant \geqq ≥ ⩾
    < \lt
    > \gt
    != \ne \neq \not= ≠
    ~ \approx \simeq \sim \cong \doteq \doteqdot \approxeq \thickapprox ≈ ≃ ≅
    * \cdot \times \ast \cdotp ⋅ ·
    / \div ÷
    ^ **
    [ \lbrack
    ] \rbrack
    \{ \lbrace
    \} \rbrace
    | \vert
    ' \prime
    \frac \dfrac \tfrac \cfrac \nicefrac \sfrac \ifrac
    \binom \dbinom \tbinom \genfrac{(}{)}{0.0pt}{} \genfrac{(}{)}{0pt}{}
    \ldots \dots \cdots \dotsc \dotsb \dotsm ... … ⋯
    \to \rightarrow \longrightarrow -> →
    \uparrow \nearrow
    \downarrow \searrow
    \bar \overline
    \hat \widehat
    \tilde \widetilde
    \bmod \mod
    \\ \cr \newline
    \infty ∞
    \int ∫
    \sum ∑
    \prod ∏
    \sqrt √
    \partial ∂
    \in ∈
    \pm ± \mp ∓
""")
_SIGNS |= dict.fromkeys("\u2212\u2013\u2010\u2011", "-") | dict.fromkeys("\u00d7\u2217\u2219", "*")
_SIGNS |= {"\u2032": "'", "\u2019": "'", "\u223c": "~", "\u2223": "|", "\u2044": "/"}
_WORDS = _table(r"""
    and \land \wedge
    or \lor \vee
    for \forall
    B \Beta
    d \dd \differentialD
""")
_UPRIGHT = _table(r"""
    word \mathrm \mathsf \mathit \mathup
    text \text \textrm \textit \textnormal \textup \mbox \hbox
    operator \operatorname \operatorname* \mathop
""")
_BLOCKS = "equation|align|aligned|alignat|alignedat|gather|gathered|split|multline|eqnarray|displaymath|math"
_TOKEN = re.compile(
    # What follows the end of a display is apart from it.
    r"(?P<between>(?:\$\s|\\[])]|\\end\{(?:equation|align|gather)\*?\})\s*(?=[$(]|\\[\[(]|\\begin))"
    r"|(?P<skip>[\s\u200b-\u200d\u2060-\u2062\ufeff]+|%[^\n]*\n|</?math[^<>]*>|\\[][()!/*]"
    rf"|\\(?:begin|end)\s*\{{(?:{_BLOCKS})\*?\}}(?:(?<=at\}})\{{\d\}}|(?<=at\*\}})\{{\d\}})?"
    r"|\\(?:label|tag\*?|[hv]?phantom)\s*\{(?:[^{}]|\{[^{}]*\})*\}|\\eqno[^$]*"
    r"|\\(?:text)?color\s*\{\w+\}|\\(?:overset|stackrel)\s*\{[^=]{,30}?\}\s*(?=\{=\}|=)"
    r"|\\(?:(?:display|text|script)style|(?:no)?limits|nonumber|notag|boxed|substack|mathstrut|it)(?![A-Za-z]))"
    r"|(?P<thin>\\[,;:>\s]|~(?!=)|\\(?:thin|en|med|thick)?space(?![A-Za-z])|\\hspace\{[0-5](?:\.[0-9]+)?pt\})"
    r"|(?P<wide>\\q?quad(?![A-Za-z])|\\hspace\*?\{[^{}]*\}|&\s*&)"
    r"|(?P<size>\\(?:left|right|m?middle|mleft|mright|[bB]igg?[lrm]?)(?![A-Za-z])\s*(?:\||\\vert(?![a-z])|\.)?)"
    r"|(?P<block>\\(?:begin|end)\s*\{[A-Za-z]+\*?\}(?:(?<=array\})\s*\{[lcr ]*\})?)"
    r"|(?P<number>(?:[0-9]{1,3}(?:(?:\\[, ;]|\{,\})[0-9]{3})+(?![0-9^])|[0-9]+|(?=\.[0-9]))"
    r"(?:\.(?:[0-9]{3,5}(?:\\[, ;][0-9]{1,5}(?![0-9^]))+|[0-9]+))?)"
    r"|(?P<letters>[A-Za-z]+)"
    r"|(?P<script>[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+|[₀-₉]+)"
    r"|(?P<sign>\\genfrac\{\(\}\{\)\}\{0(?:\.0)?pt\}\{\}|"
    r"\\\\(?:\[[-0-9.]+[a-z]{2}\])?|\\operatorname\*|\\not\s*=|\\[A-Za-z]+|\\.|\.\.\.|[:=<>]=|->|\*\*|.)",
    re.DOTALL,
)
_LONG_NAME = re.compile(r"[A-Za-z][A-Za-z0-9]*(?:\\?_[A-Za-z0-9]+)*")
_LOST_BACKSLASH = re.compile(r"[\a\b\f\v]|\t(?:an|heta|imes|ext|au|frac|ilde)|\r(?:ight|ho)|\n(?:u|eq)\b")
_LOOKS_LIKE_A_WORD = re.compile(
    r".*(?:sin|cos|tan|exp|log|ln|sqrt|erf|max|min).*|pi|oo|mu|nu|eps|eta|rho|tau|[cp]hi|psi|inf|sum|lim|[Vv]ar|[Cc]ov"
    r"|std|.?rms|Hs|Hm|T[pz]|KC|[FPU]r|[pc]df|[A-Z]{3,}|(?=.{4})(?!.{,3}(?:d[a-z])+$).+(?:[aiou]|e.).*"
)
_LABEL = r"\([A-Z]?\.?[0-9]+(?:[.*][0-9]+)*[a-z]?\)"
LEADING_WORDS = ("if", "for", "when", "where", "with", "all", "any", "as")
KINDS = ("integer", "real", "positive", "negative", "nonnegative", "nonzero", "even", "odd")
PROSE = {*LEADING_WORDS, *KINDS, "and", "or", "in", "is", "otherwise", "else", "elsewhere"}
_OPERATORS = (*RELATIONS, "+", "-", "*", "/")


def lex(text: str, is_word: Callable[[str, bool], bool], names: set[str]) -> list[Token]:
    """`is_word` says whether bare letters are one name, given whether a bracket follows them.

    Bare letters that spell one of `names` may be that name or a product.
    """
    if lost := _LOST_BACKSLASH.search(text):
        raise error_at(
            text, lost.start(), "a backslash was lost: write r'...' in Python, and '...' in a claim file"
        )
    if (twice := text.find("{\\displaystyle")) > 0 and re.fullmatch(
        r"[^\\{$>]*[^-+=\\{$>\s]\s*", text[:twice]
    ):
        raise error_at(text, twice, "the formula may have been copied twice: keep only the part from here")
    found: list[Token] = []
    gap = 0
    for token in _scanned(text, is_word, names):
        if token.kind == "gap":
            is_label = gap and re.match(rf"\s*{_LABEL}\W*(?:\\end|\\\]|$)", text[token.end : token.end + 60])
            gap = WIDE if is_label else max(gap, token.gap)
        elif token.text == "}" and len(found) > 1 and found[-2].text == "{" and _needs_no_braces(found[-1]):
            word, brace = found.pop(), found.pop()
            found.append(word._replace(start=brace.start, end=token.end, gap=max(brace.gap, word.gap)))
        else:
            found.append(token._replace(gap=gap))
            gap = 0
    return [*_on_one_line(_without_closing(found)), Token("end", "", len(text), len(text))]


def _needs_no_braces(token: Token) -> bool:
    """As in {\\rm d}, {\\sin} and {\\bigl (}."""
    is_bracket = token.text in (*BRACKETS, *BRACKETS.values(), "|", "==", *OPERATORS)
    is_command = token.text[0] == "\\" and bool(function_named(token.text))
    return token.kind in ("word", "operator") or is_bracket or is_command


def _scanned(text: str, is_word: Callable[[str, bool], bool], names: set[str]) -> Iterator[Token]:
    # For each open brace: the font inside it, and whether the brace groups anything.
    fonts, coming, place, last = [("", True)], "", 0, ""
    while match := _TOKEN.match(text, place):
        kind, found, (start, place), font = str(match.lastgroup), match[0], match.span(), fonts[-1][0]
        if found in _UPRIGHT:
            coming = _UPRIGHT[found]
        elif found == r"\rm":
            fonts[-1] = ("word", fonts[-1][1])
        elif found[0] == "$" or kind == "between":
            if found[0] == "$":
                fonts[-1] = ({"text": "math", "math": "text"}.get(font, font), fonts[-1][1])
            yield from [Token("gap", "", start, place, WIDE)] * (kind == "between" and len(fonts) == 1)
        elif found == "{":
            is_differential = coming and re.match(r"d\s*[a-z]\}", text[place : place + 5])
            is_group = (coming != "text" and not is_differential) or last in ("_", "^")
            fonts.append((coming or font, is_group))
            coming = ""
            yield from [Token("sign", found, start, place)] * is_group
        elif found == "}":
            yield from [Token("sign", found, start, place)] * (len(fonts) == 1 or fonts.pop()[1])
        elif kind in ("thin", "wide"):
            yield Token("gap", "", start, place, THIN if kind == "thin" else WIDE)
        elif kind == "letters" and (coming or font not in ("", "math")):
            name = _LONG_NAME.match(text, start)
            is_long = name and ("\\_" in name[0] or is_word(name[0], True))
            place = start + 1 if coming else name.end() if name and is_long else place
            word, kind = text[start:place].replace("\\", ""), coming or font
            if re.fullmatch("d[a-z]", word) and last != "_":
                yield from (Token("word", "d", start, start + 1), Token("letter", word[1], start + 1, place))
            else:
                yield Token(kind if kind == "operator" else "word", word, start, place)
            coming = ""
        elif kind == "letters":
            letters = _letters(text, start, found, is_word)
            if len(letters) > 1 and found in names - PROSE:
                letters = [Token("run", found, start, place)]
            place = letters[-1].end
            yield from letters
        elif kind != "skip":
            coming = ""
            yield from (Token(*each, start, place) for each in _spelled(kind, found))
        last = last if kind == "skip" or found in _UPRIGHT else found


def _letters(text: str, start: int, run: str, is_word: Callable[[str, bool], bool]) -> list[Token]:
    longest = _LONG_NAME.match(text, start, start + 60)
    for word in (longest[0] if longest else run, run):
        end = start + len(word)
        is_called = text[end : end + 12].lstrip().startswith(("(", "[", r"\left"))
        if len(word) > 1 and (
            word in PROSE - {"as", "is", "in"} or is_word(word.replace("\\", ""), is_called)
        ):
            return [Token("word", word.replace("\\", ""), start, end)]
    is_reynolds = run == "Re" and not re.match(r"\s*\^\s*\{?[^{}]*[A-Za-z]", text[start + 2 : start + 40])
    if (
        len(run) > 40
        or is_reynolds
        or (_LOOKS_LIKE_A_WORD.fullmatch(run) and run.lower() not in "abcdefgh uvwxyz")
    ):
        return [Token("run", run, start, start + len(run))]
    return [Token("letter", letter, place, place + 1) for place, letter in enumerate(run, start)]


def _spelled(kind: str, text: str) -> list[tuple[str, str]]:
    if text == "°":
        return [("sign", "^"), ("sign", r"\circ")]
    if kind == "number":
        return [(kind, re.sub(r"[^0-9.]", "", text))]
    if kind == "size":
        side = (
            "l" if re.match(r"\\(m?left|[bB]igg?l)", text) else "r" if re.match(r".*(right|gr)", text) else ""
        )
        if text.endswith("."):
            return [("sign", r"\left." if side == "l" else r"\right.")] * bool(side)
        return [("sign", rf"\{side}vert" if side else "|")] * text.endswith(("|", "vert"))
    if kind == "block":
        return [("sign", re.sub(r"\s|\*|(?<=\}).+", "", text).replace("dcases", "cases"))]
    if kind == "script":
        digits = unicodedata.normalize("NFKC", text).replace("\u2212", "-")
        inside = [("sign", digits[0])] * (digits[0] in "+-") + [("number", digits.lstrip("+-"))]
        return [("sign", "_" if "₀" <= text[0] <= "₉" else "^"), ("sign", "{"), *inside, ("sign", "}")]
    text = r"\\" if text.startswith(r"\\") else text.replace(" ", "")
    if text not in _SIGNS and len(text) == 1 and text.isalpha():
        text = unicodedata.normalize("NFKC", text)
        if text.isascii():
            return [("letter", text)]
        if len(text) == 1 and (
            match := re.fullmatch(r"GREEK (\w+) LETTER (\w+)", unicodedata.name(text, ""))
        ):
            name = match[2].lower().replace("lamda", "lambda")
            text = "\\" + (name if match[1] == "SMALL" else name.title())
    if text[0] == "\\" and _GREEK.fullmatch(name := re.sub("^up(?!silon)|^var(?=[A-Z])", "", text[1:])):
        return [("letter", name)]
    return [("word", _WORDS[text])] if text in _WORDS else [("sign", _SIGNS.get(text, text))]


def _without_closing(found: list[Token]) -> list[Token]:
    """Drop the braces around the whole, the closing punctuation, and an equation's number such as (3.1)."""
    for _ in range(20):
        texts = [token.text for token in found]
        opening = max((place for place, text in enumerate(texts) if text == "("), default=0)
        if texts and texts[-1] in (".", ",", ";", r"\\", "&"):
            found = found[:-1]
        elif opening and _is_label(found[opening - 1], found[opening], "".join(texts[opening:])):
            found = found[:opening]
        elif _is_one_group(texts):
            found = found[1:-1]
        else:
            break
    return found


def _is_label(before: Token, opening: Token, text: str) -> bool:
    is_apart = before.text in (".", ",", ";") or (opening.gap == WIDE and before.text not in _OPERATORS)
    return is_apart and bool(re.fullmatch(_LABEL, text))


def _is_one_group(texts: list[str]) -> bool:
    """Whether one pair of braces holds all of it, and no \\over needs them."""
    depths = list(accumulate((text == "{") - (text == "}") for text in texts))
    has_infix = any(
        text in (r"\over", r"\choose") and depth == 1 for text, depth in zip(texts, depths, strict=True)
    )
    return len(texts) > 1 and min(depths[:-1]) > 0 == depths[-1] and not has_infix


def _on_one_line(found: list[Token]) -> Iterator[Token]:
    """Drop each & and line break that only lays out one formula. Those that stay set two things apart."""
    lines: list[list[Token]] = [[]]
    depth = 0
    for token in found:
        depth += token.text.startswith(r"\begin") - token.text.startswith(r"\end")
        if token.text == r"\\" and not depth:
            lines.append([])
        lines[-1].append(token if depth or token.text != "&" else token._replace(kind="tab"))
    last = "+"
    for line in lines:
        texts = [token.text for token in line if token.kind != "tab" and token.text != r"\\"]
        goes_on = not texts or texts[0] in RELATIONS or last in _OPERATORS
        goes_on = goes_on or (texts[0] in _OPERATORS and not {*texts} & {*RELATIONS})
        is_first = True
        for token, after in zip(line, [*line[1:], None], strict=False):
            if token is line[0] and token.text == r"\\":
                yield from [token] * (not goes_on)
            elif token.kind != "tab":
                # A sign that ends one line is often repeated on the next, and two minus signs would cancel.
                if is_first and token.text == last and line is not lines[0] and last in _OPERATORS:
                    yield from [token._replace(text=r"\\")] * (last == "-")
                else:
                    yield token._replace(gap=0) if is_first else token
                last, is_first = token.text, False
            elif not (is_first or last in _OPERATORS or not after or after.text in RELATIONS):
                yield token
