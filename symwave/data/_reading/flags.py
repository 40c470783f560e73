"""Quality flags: which columns hold them, which values they judge, and what they mean.

A flag of 1 is good in one archive and bad in another. So a meaning comes from the source's own words, or from
the convention of an archive that the column's name gives away, and never from the number.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._files.numbers import holds_numbers, is_blank, is_number, numbers
from .._files.table import TEXT, Column, Flags, Floats, Table, counted, listed, shown

_FLAG_WORD = re.compile(
    r"((\bq)?(qa)?(qc)?flags?|(qa)?qc)\b"
    r"|\b(qa|[df]?qf|quality|qual|qartod|status|valid(ity)?|err(or)? code|suspect|bad|outlier|rejected)\b"
    r"|\b(flg|qv|qualit(ät|é|e|a|à)|kvalitet|kwaliteit|calidad)\b|(?<=\w )q$"
)
# Names, or the lack of one, that leave it to the numbers to show a column of flags.
_VAGUE = re.compile(r"|q\w?|(err(or)?s? ?)?(codes?)?|(is )?(good|ok|use|keep|mask)")
_REMARKS = re.compile(r"(remark|comment|note)s?")
_COUNTS = re.compile(r"\b(days|hours|records|samples|count|number|percent)\b")
_QUANTITIES = re.compile(
    r"\b(wind|wspd|wdir|gust|air|atm\w*|temp\w*|sst|pres(sure)?|baro\w*|current|p?sal(inity)?|tide|dep(th|h)"
    r"|dir(ection)?|period|t[pz]|swell|batt(ery)?|gps|v(mdr|ped|tpk|tza|tm\d\d))\b"
)
# Such a flag gives the reason for another's verdict, or remarks on a good value.
_REASONS = re.compile(r"\b(secondary|detail|qc tests)\b")
_FILLER = re.compile(r"\b(control|codes?|agg(regate)?|primary|indicator|tests?)\b")
_BAD = (
    r"bad|fail\w*|erroneous|errors?|invalid|wrong|reject\w*|suspect|suspicious|doubtful|dubious|questionable"
    r"|missing|spikes?|fault\w*|poor|unreliable|unusable|out of range|nonfunctional"
)
_GOOD = r"good|ok|pass\w*|valid|correct|accepted|reliable|usable|verified"
_MENDED = r"\b(fixed|corrected|repaired|removed|replaced|filled|interpolated|minor)\b"
_UNTESTED = r"(not |un)(evaluated|checked|tested)|no (qc|quality control)|unknown"
_NUMBER_FIRST = re.compile(r"(?<![\w.])(-?\d{1,3}) *(?:[-=:(]|\s) *([a-z][^\d,;)\n]*)")
_WORD_FIRST = re.compile(rf"((?:\w+ )?(?:{_BAD}|{_GOOD})(?: data)?) *[=:] *(-?\d{{1,3}})\b")
# QARTOD, OceanSITES, IMOS and Copernicus agree on these numbers.
_OCEAN_NAMES = re.compile(r"(?i:.*(qartod.*|_qc_agg|_quality_control)|waveFlagPrimary)|V[A-Z0-9]{3}_QC")
# The Channel Coastal Observatory's flags 2, 3 and 4 each fail one more of these.
_CCO_FAILS = {"tp": "2", "dirp": "2 3", "spread": "2 3 4"}
_MOST_SHOWN = 8

# For each flag as text, whether it is good. A flag that is absent may be either.
Verdicts = dict[str, bool]


@dataclass(frozen=True)
class Judged:
    """What one column of flags says of each row."""

    name: str
    bad: Flags
    # The flag of each row as text, and the flags that are known to be good.
    cells: NDArray[Any]
    good: frozenset[str]
    authority: str
    # The user's conditions name this column, and so overrule it.
    overruled: bool
    # Only its numbers suggest that the column holds flags.
    guessed: bool


def is_flag_name(name: str) -> bool:
    return _FLAG_WORD.search(words := _words(name)) is not None and not _COUNTS.search(words)


def is_flag(table: Table, column: Column) -> bool:
    if any(stated.column is column for stated in table.flags):
        return True
    if not is_flag_name(column.name) or column.cells.dtype.kind == "M":
        return False
    if column.is_text:
        return not any(re.fullmatch(r"-?\d*[.,]\d*[1-9]\d*|.*\d:\d\d.*", cell) for cell in column.sample())
    return not (column.cells[np.isfinite(column.cells)] % 1).any()


def looks_like_flags(table: Table, column: Column) -> bool:
    """Whether remarks find fault, or a column of unknown sense has whole numbers, mostly one digit."""
    if _REMARKS.fullmatch(column.key) and column.is_text:
        return any(_is_good(cell[:200]) is False for cell in set(column.cells.tolist()))
    if not (column.number and _VAGUE.fullmatch(column.key) and holds_numbers(column)):
        return False
    if column.is_text and not all(cell.lstrip("-").isdigit() or is_blank(cell) for cell in column.sample()):
        return False
    values = numbers(table, column)[0]
    if not (values := values[np.isfinite(values)]).size or (values % 1).any():
        return False
    codes, counts = np.unique(values, return_counts=True)
    return bool(len(codes) > 1 and 0 <= codes[counts.argmax()] <= 9 and counts.max() > 0.6 * counts.sum())


def judgements(
    table: Table, chosen: Column, overruled: list[Column], spare: Sequence[Column] = ()
) -> Iterator[Judged]:
    """One for each column of flags that may concern the chosen column. `spare` ones need no name."""
    flags = [column for column in table.columns if column is not chosen and is_flag(table, column)]
    ours = [column for column in flags if _concerns(table, column, chosen, flags)]
    ours = [column for column in ours if not _REASONS.search(_words(column.name))] or ours
    guessed = [c for c in spare if c is not chosen and c not in flags and looks_like_flags(table, c)]
    for column in ours + guessed:
        cells, present = _as_text(column)
        tied = any(stated.column is column and stated.judges for stated in table.flags)
        unsure = column in guessed or (not tied and _is_of_another(column.name, chosen))
        verdicts, authority = ({}, "") if unsure else _verdicts(table, column, chosen, present)
        bad = np.zeros(len(table), bool)
        for flag in present:
            if verdicts.get(flag) is False:
                bad |= cells == flag
        good = frozenset(flag for flag, is_good in verdicts.items() if is_good)
        name = column.name or str(column.number)
        yield Judged(name, bad, cells, good, authority, column in overruled, column in guessed)


def _is_of_another(name: str, chosen: Column) -> bool:
    """Whether a name such as wind_qc speaks of a quantity, and not of the chosen one."""
    spoken = {found[0] for found in _QUANTITIES.finditer(_words(name))}
    own = set(_words(f"{chosen.name} {chosen.standard_name} hs all").split()) - {"sea", "surface", "wave"}
    return bool(spoken) and not own & set(_words(name).split())


def _words(name: str) -> str:
    """Small words with single spaces, also from waveFlagPrimary."""
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).casefold()))


def _as_text(column: Column) -> tuple[NDArray[Any], list[str]]:
    """The cells with one spelling for each flag, and the flags that occur."""

    def spelled(cell: Any) -> str:
        text = str(cell).casefold()
        return (
            "" if is_blank(text) else re.sub(r"^\+?0*(?=\d)|[.,]0*$", "", text) if is_number(text) else text
        )

    cells = column.cells.tolist() if column.is_text else column.cells.astype(TEXT).tolist()
    spellings = {cell: spelled(cell) for cell in set(cells)}
    return np.array([spellings[cell] for cell in cells], TEXT), sorted(set(spellings.values()))


def _concerns(table: Table, flag: Column, chosen: Column, flags: list[Column]) -> bool:
    for stated in table.flags:
        if stated.column is flag and stated.judges:
            return chosen in stated.judges
    # hs_qc, qc_hs and hs_qartod_spike_test all name their column. So does hs_max_qc, which is not that of hs.
    subjects = [_FILLER.sub("", _FLAG_WORD.sub("", _words(flag.name)))]
    subjects += _FLAG_WORD.split(_words(flag.name))[:1]
    for subject in filter(None, (subject.replace(" ", "") for subject in subjects)):
        named = [c for c in table.columns if subject in (key.replace(" ", "") for key in c.keys)]
        if named := [column for column in named if column not in flags]:
            # A row with a bad time is bad.
            return chosen in named or subject == "time"
    alike = [other for other in flags if re.sub(r" \d+$", "", other.key) == re.sub(r" \d+$", "", flag.key)]
    places = [table.columns.index(other) for other in alike]
    # Flags of one name each follow their own columns, unless they stand together.
    if len(alike) > 1 and (np.diff(places) > 1).all():
        return flag is next((c for c in table.columns[table.columns.index(chosen) :] if c in alike), flag)
    return True


def _verdicts(table: Table, flag: Column, chosen: Column, present: list[str]) -> tuple[Verdicts, str]:
    """What each flag means, and who says so."""
    stated = next((stated for stated in table.flags if stated.column is flag), None)
    meanings = {f"{value:g}": words for value, words in stated.meanings.items()} if stated else {}
    legend = _legend(f"{flag.title} {flag.unit_below}") or _legend(_remarks_on(table, flag, chosen))
    # Counts such as "95 good, 3 bad" are no legend, and miss the flags that occur.
    if set(present) <= set(legend) or any(_is_good(legend.get(value, "")) for value in present):
        meanings = meanings or legend
    if not holds_numbers(flag):
        meanings = {word: word for word in present}
    others = {key for column in table.columns if column is not flag for key in column.keys if key}
    verdicts = {}
    for value, words in meanings.items():
        # "Tp failed" says nothing of Hs.
        named = others & set(_words(words).split())
        ours = named & set(chosen.keys) or not (named or _is_of_another(words, chosen))
        if (good := _is_good(words)) is not None and (good or ours):
            verdicts[value] = good
    return (verdicts, "the file's own words") if verdicts else _convention(table, flag, chosen)


def _convention(table: Table, flag: Column, chosen: Column) -> tuple[Verdicts, str]:
    keys = {column.key for column in table.columns}
    if flag.key == "flag" and "hs hm0" in keys:
        bad = "7 8 9" if chosen.key == "sst" else f"1 7 9 {_CCO_FAILS.get(chosen.key, '')}"
        good, authority = "0 8", "the Channel Coastal Observatory's convention"
    elif flag.key == "q flag" and keys & {"vcar", "stn id"} and chosen.key.startswith("v"):
        good, bad, authority = "0 1 5", "3 4 9", "the convention of Canada's MEDS"
    elif _OCEAN_NAMES.fullmatch(flag.name):
        good, bad, authority = "1 2", "3 4 9", "the convention of QARTOD and OceanSITES"
    else:
        return {}, ""
    return dict.fromkeys(good.split(), True) | dict.fromkeys(bad.split(), False), authority


def _remarks_on(table: Table, flag: Column, chosen: Column) -> str:
    """The lines above the data, but for those under a heading that names another flag or quantity."""
    own = f" {_words(flag.name)} "
    others = {f" {_words(c.name)} " for c in table.columns if is_flag_name(c.name)} - {own}
    kept, ours = [], True
    for line in table.preamble.splitlines():
        before_codes = re.split(r"[:=]|(?<!\w)\d", line[:500])[0]
        heading = f" {_words(before_codes)} "
        if re.search(r"flag|qc|quality|status", heading):
            longest = max((name for name in (own, *others) if name in heading), key=len, default=own)
            foreign = _is_of_another(heading, chosen) and not re.search(r"\bwaves?\b", heading)
            ours = not foreign and (longest == own or (own in heading and own not in longest))
        kept += [line] * ours
    return "\n".join(kept)


def _legend(text: str) -> dict[str, str]:
    """The meanings in a remark such as "Flag: 0 = good, 1 = bad". None if it gives a flag two of them."""
    lines = text.casefold().splitlines()
    start = next((at for at, line in enumerate(lines) if _FLAG_WORD.search(_words(line))), len(lines))
    text = "\n".join(line[:500] for line in lines[start:])
    values, words = (re.findall(rf"flag_{name}\W+?(-?\w.*)", text) for name in ("values", "meanings"))
    if values and len(values) == len(words):
        lists = [
            (re.findall(r"-?\d+", a), re.findall(r"[\w-]+", b)) for a, b in zip(values, words, strict=True)
        ]
        pairs = [pair for a, b in lists if len(a) == len(b) for pair in zip(a, b, strict=True)]
    else:
        pairs = max(
            [pair[::-1] for pair in _WORD_FIRST.findall(text)], _NUMBER_FIRST.findall(text), key=_telling
        )
    meanings = {value: words for value, words in pairs if _is_good(words) is not None}
    clash = any(_is_good(words) not in (None, _is_good(meanings.get(value, ""))) for value, words in pairs)
    # A lone pair may be a count, as in "3 bad records".
    return {} if clash or len(dict(pairs)) < 2 or not any(map(_is_good, meanings.values())) else meanings


def _telling(pairs: list[tuple[str, str]]) -> int:
    return sum(_is_good(words) is not None for _, words in pairs)


def _is_good(meaning: str) -> bool | None:
    words = _words(meaning)
    if found := re.search(
        rf"\b(?:(no|not|non|without|zero|free of) (?:\w+ (?:as |to be )?)??)?(?:({_BAD})|{_GOOD})\b", words
    ):
        good = bool(found[1]) == bool(found[2])
        # "Passed, but suspect" is neither, nor is "spike removed".
        mixed = re.search(rf"\b({_BAD})\b", words[found.end() :]) if good else re.search(_MENDED, words)
        return None if mixed else good
    return True if re.search(_UNTESTED, words) else None


def flag_reports(
    parts: list[tuple[list[Judged], Floats, Flags]], least_that_matters: float
) -> tuple[list[str], list[str]]:
    """Notes and warnings, from each table's judgements, its valid values (else NaN) and its rows in use."""
    notes: list[str] = []
    warnings: list[str] = []
    for name in dict.fromkeys(judged.name for all_judged, *_ in parts for judged in all_judged):
        own = [(j, values, used) for all_judged, values, used in parts for j in all_judged if j.name == name]
        cells = np.concatenate([judged.cells for judged, *_ in own])
        values = np.concatenate([values for _, values, _ in own])
        used = np.concatenate([used for *_, used in own]) & np.isfinite(values)
        bad = np.concatenate([judged.bad for judged, *_ in own]) & np.isfinite(values)
        first = own[0][0]
        if first.overruled:
            if (bad & used).any():
                kept = _listing(_tally(cells[bad & used], values[bad & used]))
                warnings.append(f"--where keeps values that {shown(name)} marks as bad: {kept}")
            continue
        if bad.any():
            # If most values are bad, the meanings may have been misread.
            (warnings if bad.sum() > used.sum() > 0 else notes).append(
                f"left out {counted(bad.sum(), 'value')} that {shown(name)} marks as bad, by"
                f" {first.authority}: {_listing(_tally(cells[bad], values[bad]))}"
            )
        tally = _tally(cells[used], values[used])
        trusted = first.good & set(tally) or set(list(tally)[:1])
        doubtful = [tally[flag] for flag in tally if flag not in trusted]
        if doubtful:
            many = sum(count for count, _ in doubtful) > 0.1 * used.sum()
            matters = many or max(top for _, top in doubtful) >= least_that_matters
            if first.guessed and not matters:
                continue
            usual = next(flag for flag in tally if flag in trusted)
            label = f"column {name}" if name.isdigit() else shown(name)
            condition = f"{name} = {usual if usual.isalnum() else repr(usual)}"
            (warnings if matters else notes).append(
                f"{label} may mark some values as bad, but all of these are used: {_listing(tally)};"
                f' choose the good ones with --where, as in --where "{shown(condition)[1:-1]}"'
            )
    return notes, warnings


def _tally(cells: NDArray[Any], values: Floats) -> dict[str, tuple[int, float]]:
    """The count and the largest value for each flag, the commonest first."""
    tally: dict[str, tuple[int, float]] = {}
    for flag, value in zip(cells.tolist(), values.tolist(), strict=True):
        count, top = tally.get(flag, (0, value))
        tally[flag] = count + 1, max(top, value)
    return dict(sorted(tally.items(), key=lambda item: (-item[1][0], item[0])))


def _listing(tally: dict[str, tuple[int, float]]) -> str:
    """If there are too many flags to show, those with the largest values come first."""
    flags = sorted(tally, key=lambda flag: -tally[flag][1]) if len(tally) > _MOST_SHOWN else list(tally)
    texts = [
        f"flag {flag if is_number(flag) else shown(flag)} ({counted(count, 'value')}, largest {top:g})"
        for flag in flags
        for count, top in [tally[flag]]
    ]
    return listed(texts, _MOST_SHOWN)
