"""Which name goes with which column. Among spaces, a name belongs to the cells that stand below it."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from ..._errors import DomainError
from .._times.dates import is_date
from .header import Header, Row, is_comment, is_datum, is_units

SPACES = " "
Span = tuple[int, int]
# A quoted text, or a word with the clock time that follows it.
_WORD = re.compile(r'"([^"]*)"|(\S+(?: \d\d?:\d\d\S*(?: [AaPp][Mm]\b)?(?: UTC\b| GMT\b)?)?)')
_NAME = re.compile(r"(?:[(\[][^)\]]*[)\]]|\S)+(?: ?[(\[][^)\]]*[)\]])*")
_PHRASE = re.compile(r"\S+(?: \S+)*")
_MARKS = re.compile(
    r"[#%!/\s]*(?:(?:columns?|fields?|variables?|names?|header|format|units?)\s*[:=]\s*)?", re.I
)
_TELLING = re.compile(r"(date ?)?time.*|date.*|y(ea)?r|yy\w*|t|hs(ig)?|hm0|eta|elev\w*", re.I)
_TWO_PARTS = re.compile(r"\b(y|yr|year|yy|yyyy|d|dd|dy|day) (m|mm|mo|mon|month|h|hh|hr|hour)\b", re.I)
_NUMBERED = re.compile(r"\W*(?:col(?:umn)?\.?\s*)?(\d+)\s*[-:=.)]?\s+([^\W\d].*?)\s*", re.I)


class Headings(NamedTuple):
    names: Row
    units: Row
    width: int
    # Where each name stands on its line, if that is what ties the cells to it.
    spans: tuple[Span, ...] = ()


def words_of(line: str) -> Row:
    if ":" not in line and '"' not in line:
        return line.split()
    return [line[start:end].strip('"') for start, end in _spans(line)]


def _spans(line: str) -> tuple[Span, ...]:
    spans = []
    for found in _WORD.finditer(line):
        start, end = found.span()
        if found[2] and " " in found[2] and not is_date(found[2]):
            spans.append((start, line.index(" ", start)))
            start = spans[-1][1] + 1
        spans.append((start, end))
    return tuple(spans)


def headings(header: Header, numbered: list[tuple[int, Row]], head: list[str], delimiter: str) -> Headings:
    """From the first lines of a file, and the same as numbered rows of cells."""
    width = header.width

    def line(at: int | None) -> str:
        text = "" if at is None else head[numbered[at][0]].rstrip()
        return _MARKS.sub(lambda found: " " * len(found[0]), text, count=1)

    def cells(at: int | None) -> Row:
        if at is None:
            return []
        row = numbered[at][1]
        if delimiter == SPACES or (len(row) == 1 < width and is_comment(row)):
            return _counted_out(line(at).strip(), width)
        return [_MARKS.sub("", row[0], count=1) if is_comment(row) else row[0].lstrip("#% "), *row[1:]]

    names_at, units_at = _among_comments(header, [row for _, row in numbered[: header.start]], cells)
    names, units = cells(names_at), cells(units_at)
    if width > 1 and (listing := _numbered(head[: numbered[header.start][0]], width)):
        names = names if _is_telling(names) and len(names) == width else listing
    if delimiter == SPACES:
        body = [head[number] for number, row in numbered[header.start :] if row and is_datum(row[0])]
        one_each = width in (len(words_of(line(names_at))), len(_NAME.findall(line(names_at))))
        if not one_each and (spans := _spans_of_names(line(names_at), body, bool(names))):
            units = [""] * len(spans)
            for found in _NAME.finditer(line(units_at)):
                units[_above(spans, found.span())] = found[0]
            return Headings([line(names_at)[start:end] for start, end in spans], units, len(spans), spans)
        return Headings(names, units, width)
    if len(names) == width - 1 > 1 and any(row[width - 1 :] > [""] for _, row in numbered[header.start :]):
        rows = [row for _, row in numbered[header.start :] if len(row) == width]
        # R leaves the column of row numbers without a name.
        if [row[0] for row in rows] != [str(n + 1) for n in range(len(rows))]:
            raise DomainError(
                f"the header has {len(names)} names, but line {numbered[header.start][0] + 1}"
                f" has {width} cells; if commas are also decimal marks, save the file with semicolons"
            )
        names = ["", *names]
    if len(names) == 1 < width:
        names = []
    return Headings(names, units, max(width, len(names)))


def _is_telling(names: Row) -> bool:
    return any(_TELLING.fullmatch(re.sub(r"\s*[(\[].*", "", name)) for name in names)


def _among_comments(
    header: Header, above: list[Row], cells: Callable[[int], Row]
) -> tuple[int | None, int | None]:
    """The rows of names and units. Among comments, the names are a row that fits and has a usual one."""
    if header.names_at is not None and is_comment(above[header.names_at]):
        fitting = [
            at for at in range(len(above)) if len(cells(at)) == header.width and _is_telling(cells(at))
        ]
        if fitting and (fitting[-1] != header.names_at or header.units_at is None):
            at = fitting[-1] - (fitting[-1] - 1 in fitting and is_units(cells(fitting[-1])))
            return at, at + 1 if at + 1 < len(above) and is_units(cells(at + 1)) else None
    return header.names_at, header.units_at


def _numbered(lines: list[str], width: int) -> Row:
    """The names in a list such as "# Column 1: year"."""
    found = [match for line in lines if len(line) < 200 and (match := _NUMBERED.fullmatch(line))]
    return (
        [match[2] for match in found] if [m[1] for m in found] == [str(n + 1) for n in range(width)] else []
    )


def _counted_out(text: str, width: int) -> Row:
    """The first way of parting the text that gives a name for each column."""
    words = words_of(text)
    ways = [re.split(r"\s*,\s*", text)] * ("," in text) + [words, _NAME.findall(text)]
    # Wide gaps part names of several words. They do not, if they leave year and month as one.
    ways += [re.split(r"\s{2,}|, ?", text)] * (not _TWO_PARTS.search(text))
    if len(words) == width + 1 and words[0].lower() == "date":
        ways.append([" ".join(words[:2]), *words[2:]])
    return next((way for way in ways if len(way) == width), [])


def _spans_of_names(text: str, body: list[str], rival: bool) -> tuple[Span, ...]:
    """Where each name stands, if the cells of these lines stand below them in straight columns.

    Words one space apart may be one name or several. `rival` says that as one, their count would fit.
    """
    layouts = [_spans(line) for line in body[:-1] or body]
    phrases = tuple(found.span() for found in _PHRASE.finditer(text))
    if len(phrases) < 2 or len(text) > 2000 or not any("  " in line for line in body):
        return ()
    crowded = {
        at for at, span in enumerate(phrases) if not rival and not re.search(" [a-z]", text[slice(*span)])
    }
    for layout in set(layouts):
        places = [_above(phrases, cell) for cell in layout]
        crowded |= {place for place in places if places.count(place) > 1}
    words = {found.span() for at in crowded for found in _NAME.finditer(text, *phrases[at])}
    spans = tuple(sorted(words | {span for at, span in enumerate(phrases) if at not in crowded}))
    fitting = [(layout, where) for layout in layouts if (where := _places(spans, layout))]
    if len(fitting) < 0.8 * len(layouts):
        return ()
    below: dict[Span, set[Span]] = {}
    for layout, where in set(fitting):
        for cell, place in zip(layout, where, strict=True):
            below.setdefault(spans[place], set()).add(cell)
    for name, cells in below.items():
        starts, ends = zip(*cells, strict=True)
        if len({where for _, where in fitting}) > 1 and min(len(set(starts)), len(set(ends))) > 1:
            return ()
        # Against a rival, each word must stand squarely over its own cells.
        if rival and name in words and (min(starts) - name[0]) * (max(ends) - name[1]) > 1:
            return ()
    return spans


def _overlap(one: Span, other: Span) -> int:
    return min(one[1], other[1]) - max(one[0], other[0])


def _above(spans: tuple[Span, ...], cell: Span) -> int:
    return max(range(len(spans)), key=lambda at: _overlap(spans[at], cell))


@lru_cache(1024)
def _places(spans: tuple[Span, ...], cells: tuple[Span, ...]) -> tuple[int, ...]:
    """Which name each cell stands below. None, unless each has one to itself."""
    places = tuple(_above(spans, cell) for cell in cells)
    near = all(_overlap(spans[place], cell) >= -1 for place, cell in zip(places, cells, strict=True))
    return places if near and len(set(places)) == len(places) else ()


def placed_rows(
    lines: Iterable[str], first: int, spans: tuple[Span, ...], damaged: list[int]
) -> Iterator[tuple[int, Row]]:
    """Numbered rows, with each cell in the column of the name above it."""
    ends: set[int] = set()
    for number, line in enumerate(lines, first):
        cells, words = _spans(line), words_of(line)
        row = [""] * len(spans)
        if not words or is_comment(words) or not is_datum(words[0]):
            row = words if len(words) == len(spans) else [line]
        elif places := _places(spans, cells):
            for place, word in zip(places, words, strict=True):
                row[place] = word
            if not line.endswith("\n") and ends and cells[-1][1] not in ends:
                row[places[-1]] = ""
                damaged.append(number)
            ends.add(cells[-1][1])
        else:
            row = ["NaN"] * len(spans)
            damaged.append(number)
        yield number, row
