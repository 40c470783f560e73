"""A table as a LaTeX document.

All cells are in a fixed-width font, so the layout is known in characters and one run of LaTeX is enough.
Long cells wrap. Columns that do not fit beside each other go to further tables, which repeat the arguments.
"""

import re
from collections.abc import Iterator, Sequence

from .record import Contents, Row

# Characters on a line of A4, and between two columns.
_UPRIGHT, _SIDEWAYS, _GAP = 104, 156, 2
_WIDEST_ARGUMENT, _NARROWEST_VALUE = 24, 10
_PREAMBLE = r"""\documentclass{article}
\usepackage[a4paper,%smargin=15mm,includefoot]{geometry}
\usepackage{array,longtable}
\newlength{\figurewidth}
\newcolumntype{D}[1]{>{\raggedright\arraybackslash}p{\dimexpr#1\figurewidth+1pt\relax}}
%% \digits{...} may break after any character.
\newcommand{\digits}[1]{\nextdigit#1\relax}
\newcommand{\nextdigit}[1]{\ifx#1\relax\else#1\allowbreak\expandafter\nextdigit\fi}
\begin{document}
\small\ttfamily\raggedright
\renewcommand{\_}{\symbol{95}}
\settowidth{\figurewidth}{0}
\setlength{\tabcolsep}{\figurewidth}
\setlength{\LTleft}{0pt}"""


def latex_lines(contents: Contents) -> Iterator[str]:
    yield from (f"% {line}" for line in contents.lines())
    upright = sum(contents.widths) + _GAP * len(contents.widths) <= _UPRIGHT
    yield _PREAMBLE % ("" if upright else "landscape,")
    yield from (rf"{_not_latex(sentence)}\par" for sentence in contents.caption())
    for widths in _parts(contents):
        yield rf"\begin{{longtable}}{{{''.join(f'D{{{width}}}' for width in widths.values())}}}"
        yield from (r"\hline", _row(contents.record.columns, widths), r"\hline\endhead", r"\hline\endfoot")
        yield from (_row(row, widths) for row in contents.rows())
        yield r"\end{longtable}"
    yield r"\end{document}"


def latex_rows(lines: Sequence[str]) -> list[list[str]]:
    """The header and rows that `latex_lines` wrote, with the parts of a wide table side by side again."""
    parts: list[list[list[str]]] = []
    for line in map(str.strip, lines):
        if line.startswith(r"\begin{longtable}"):
            parts.append([])
        elif parts and line.endswith(r"\\"):
            plain = re.sub(r"\\digits|[\\{}]", "", line)
            parts[-1].append([cell.strip() for cell in plain.split("&")])
    return [[cell for piece in pieces for cell in piece] for pieces in zip(*parts, strict=False)]


def _parts(contents: Contents) -> Iterator[dict[int, int]]:
    """The columns of each table, by their index, with their widths."""
    count, together = len(contents.record.arguments), 3 if contents.record.compared else 1
    widest = min(_WIDEST_ARGUMENT, _SIDEWAYS // (2 * max(count, 1)))
    arguments = {index: min(contents.widths[index], widest) for index in range(count)}
    part = dict(arguments)
    for first in range(count, len(contents.widths), together):
        group = {index: contents.widths[index] for index in range(first, first + together)}
        if (room := _room(arguments | group)) < 0:
            group[first] = max(_NARROWEST_VALUE, group[first] + room)
        if _room(part | group) < 0 and len(part) > count:
            yield part
            part = dict(arguments)
        part |= group
    yield part


def _room(widths: dict[int, int]) -> int:
    return _SIDEWAYS - sum(widths.values()) - _GAP * len(widths)


def _row(row: Row, widths: dict[int, int]) -> str:
    cells = ((row[index].replace("_", r"\_"), len(row[index]) > width) for index, width in widths.items())
    return " & ".join(rf"\digits{{{text}}}" if wraps else text for text, wraps in cells) + r" \\"


def _not_latex(text: str) -> str:
    ascii_only = re.sub("[^ -~]", "?", text)
    return re.sub(r"[\\{}$&#^_%~`]", lambda match: rf"\symbol{{{ord(match[0])}}}", ascii_only)
