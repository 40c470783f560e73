"""Claims as data, and the files that hold the papers' claims."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

from ..._errors import DomainError, known_name
from ..._language.ranges import read_conditions
from .printed import FOLDER

FORMAT = 1
# The fields that a file may give once for all its claims.
SHARED = ("where", "notation", "figure_units")
HOLDS = ("proved", "confirmed")
UNCHECKED_KINDS = ("definition", "empirical", "heuristic", "illegible", "needs data")

# A long paper has several files, such as carter1981_1_short_term.toml, which are read in order.
_FILES = sorted(file.name for file in FOLDER.iterdir() if file.name.endswith(".toml"))
_PAPER_OF = {file: file.removesuffix(".toml").partition("_")[0] for file in _FILES}
PAPERS = tuple(sorted(set(_PAPER_OF.values()), key=lambda name: (name[-4:], name)))


@dataclass(frozen=True, kw_only=True)
class Claim:
    """One statement or table of a paper. docs/reference/claims.md describes the fields."""

    paper: str
    label: str
    about: str
    # What the judge found when the claim was last reviewed. The verdict never depends on it.
    on_record: str
    statement: str = ""
    # For a link of a chain such as a < b < c: all its members, which together set the domain.
    chain: tuple[str, ...] = ()
    # The LaTeX that the statement was read from, if any.
    latex: str = ""
    notation: Mapping[str, str] = field(default_factory=dict)
    where: tuple[str, ...] = ()
    tolerance: str = ""
    # How many units of its last digit a bare decimal may be off. With 0, the value must round to it.
    figure_units: int = 0
    limit: str = ""
    along: tuple[str, ...] = ()
    remainder: str = ""
    table: str = ""
    columns: Mapping[str, str] = field(default_factory=dict)
    # For a column of simulated values: a formula for how far sampling may take a cell from the truth.
    allowed: Mapping[str, str] = field(default_factory=dict)
    # A cell that is off by more than one unit, but by no more than this many, is last-digit noise.
    noise: int = 1
    # For columns that the judge simulates again: how many runs the paper's own experiment had.
    runs: int = 0
    # What we had to guess of the method behind a table. Such a table may be confirmed, but not refuted.
    guessed: str = ""
    cells_off: int = 0
    unchecked: str = ""
    correction: "Claim | None" = None
    scan_damage: bool = False
    # Where the transcription departs from the text.
    mended: str = ""
    note: str = ""


@cache
def load_paper(paper: str) -> tuple[Claim, ...]:
    known_name("paper", paper, PAPERS)
    return tuple(claim for file in _FILES if _PAPER_OF[file] == paper for claim in _load_file(paper, file))


def _load_file(paper: str, file: str) -> tuple[Claim, ...]:
    document = tomllib.loads((FOLDER / file).read_text(encoding="utf-8"))
    if document["format"] != FORMAT:
        raise DomainError(f"{paper} has format {document['format']}; this version reads format {FORMAT}")
    blank = Claim(paper=paper, label="", about="", on_record="")
    shared = amended(blank, {name: document[name] for name in SHARED})
    return tuple(amended(shared, entry) for entry in document["claim"])


@cache
def _single_conditions(texts: tuple[str, ...]) -> list[tuple[str, str]]:
    """Each condition, with the variable that it is about."""
    return [(text, names[0]) for text, names in read_conditions(texts).texts]


def amended(base: Claim, entry: dict[str, Any]) -> Claim:
    """A claim that inherits from `base`. Its conditions on a variable replace the inherited ones."""
    changes: dict[str, Any] = {
        key: tuple(value) if isinstance(value, list) else value for key, value in entry.items()
    }
    correction = changes.pop("correction", None)
    own = changes.get("where", ())
    renewed = {variable for _, variable in _single_conditions(own)}
    inherited = (text for text, variable in _single_conditions(base.where) if variable not in renewed)
    changes |= {"where": (*own, *inherited), "notation": {**base.notation, **changes.get("notation", {})}}
    if "unchecked" in changes:
        known_name("kind of unchecked claim", changes["unchecked"], UNCHECKED_KINDS)
        changes["on_record"] = "unchecked"
    claim = replace(base, **changes)
    return claim if correction is None else replace(claim, correction=amended(claim, correction))
