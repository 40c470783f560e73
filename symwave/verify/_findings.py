"""What the judge reports."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

from .._base.display import rendered

VERDICTS = ("proved", "confirmed", "refuted", "undecided", "unchecked")


@dataclass(frozen=True, kw_only=True)
class Witness:
    """A point at which a statement fails, with both sides there. Two routes agree on every digit shown.

    Attributes
    ----------
    point : dict
        Each variable's value, as text.
    left : str
        The value of the left side.
    right : str
        The value of the right side.
    """

    point: Mapping[str, str]
    left: str
    right: str


@dataclass(frozen=True, kw_only=True)
class Worst:
    """The largest relative error that the search found, and where.

    Attributes
    ----------
    error : float or None
        The relative error, or None if it is infinite.
    point : dict
        Each variable's value there, as text.
    bounds : tuple of float or None
        Two numbers that are proved to enclose the largest relative error over the whole domain.
    place : dict or None
        For each variable, two numbers that are proved to enclose its value where the error is largest.
    """

    error: float | None
    point: Mapping[str, str]
    bounds: tuple[float, float] | None = None
    place: Mapping[str, tuple[float, float]] | None = None

    def __str__(self) -> str:
        error = "infinite" if self.error is None else f"{self.error:.4g}"
        return f"relative error {error}" + f" at {point_text(self.point)}" * bool(self.point)


@dataclass(frozen=True, kw_only=True)
class Order:
    """How LHS - RHS was measured to behave towards a limit, and its ratio to LHS.

    It goes as t^-power (ln t)^-log_power, where t is the variable, or 1 over its distance from a finite
    limit.

    Attributes
    ----------
    remainder : str
        How LHS - RHS behaves, in words.
    relative : str
        How its ratio to LHS behaves, in words.
    power : float or None
        The power of 1 / t, or None if the remainder changes faster than any power.
    log_power : float or None
        The power of 1 / ln t, or None if `power` is.
    """

    remainder: str
    relative: str
    power: float | None
    log_power: float | None


@dataclass(frozen=True, kw_only=True)
class Repair:
    """A statement close to a refuted one, which the same search found to hold.

    Attributes
    ----------
    change : str
        What was changed, in words.
    statement : str
        The new statement.
    where : tuple of str
        Any conditions that were added.
    verdict : str
        "proved" or "confirmed".
    """

    change: str
    statement: str
    where: tuple[str, ...]
    verdict: str

    def __str__(self) -> str:
        where = f" where {', '.join(self.where)}" if self.where else ""
        return f"{self.statement}{where}  ({self.change}; {self.verdict})"


@dataclass(frozen=True, kw_only=True)
class Cell:
    """One cell of a printed table, beside its computed value.

    Attributes
    ----------
    quantity : str
        What the cell's column holds.
    point : dict
        Each argument's value, as text.
    printed : str
        The value as the paper prints it.
    computed : str
        The value that was computed.
    status : str
        "within", "noise", "off", "illegible" or "undecided".
    units_off : float or None
        The gap between the two, in units of the last printed digit.
    standard_error : float or None
        The standard error of `computed`, if that is simulated.
    errors_off : float or None
        If `computed` is simulated, the gap in standard errors of both experiments.
    belongs_at : dict or None
        The cell of the same column whose true value this one shows, as when a row has slipped.
    """

    quantity: str
    point: Mapping[str, str]
    printed: str
    computed: str
    status: str
    units_off: float | None = None
    standard_error: float | None = None
    errors_off: float | None = None
    belongs_at: Mapping[str, str] | None = None


@dataclass(frozen=True, kw_only=True)
class Judgement:
    """The verdict on a statement, and its grounds. `str` of it is a report.

    `worst`, `order`, `repairs` and most `notes` come only from the thorough search of a user's formula.

    Attributes
    ----------
    statement : str
        The statement that was judged.
    read_as : str
        The statement in plain notation, as it was read. It differs from `statement` for LaTeX.
    accuracy : str
        For `LHS ~ RHS`: the tolerance, or the remainder and the limit.
    where : tuple of str
        The conditions on its variables.
    verdict : str
        "proved" if an argument covers the whole domain; "confirmed" if it holds at every
        point that could be judged, which is no proof; "refuted" if two routes find the same failure;
        "undecided" if neither could be shown; "unchecked" for a claim that is not put to the judge.
    reason : str
        Why the verdict is what it is.
    proof : str or None
        How a "proved" was proved, with any result of sympy's that is taken on trust. Otherwise None.
    points : tuple of dict
        The points at which the statement held.
    digits : int or None
        The digits to which its sides agree at those points.
    routes : tuple of str
        The routes by which the sides were evaluated.
    witness : Witness or None
        A point at which a refuted statement fails.
    cells : tuple of Cell
        The cells, if the claim is a printed table.
    worst : Worst or None
        With a tolerance: the largest relative error.
    order : Order or None
        With a limit: how the remainder behaves.
    repairs : tuple of Repair
        Statements close to a refuted one that hold.
    notes : tuple of str
        Points left out or not judged, and readings that may not be what was meant.
    """

    statement: str
    read_as: str = ""
    accuracy: str = ""
    where: tuple[str, ...] = ()
    verdict: str
    reason: str
    proof: str | None = None
    points: tuple[Mapping[str, str], ...] = ()
    digits: int | None = None
    routes: tuple[str, ...] = ()
    witness: Witness | None = None
    cells: tuple[Cell, ...] = ()
    worst: Worst | None = None
    order: Order | None = None
    repairs: tuple[Repair, ...] = ()
    notes: tuple[str, ...] = ()

    __str__ = rendered("judgement", "text")
    _repr_html_ = rendered("judgement", "html")

    def as_dict(self) -> dict[str, Any]:
        """The judgement as plain data, ready for JSON.

        Returns
        -------
        dict
            The fields by name, with `verdict` first.
        """
        return {"verdict": self.verdict} | asdict(self)


@dataclass(frozen=True, kw_only=True)
class Finding(Judgement):
    """The judgement of a paper's claim. It has the fields of `Judgement` too.

    Attributes
    ----------
    paper : str
        The name of the paper or file.
    label : str
        The claim's label as printed, which several claims may share.
    about : str
        The claim's title.
    notation : dict
        The shorthand that the statement and its correction use, with its definitions.
    on_record : str
        The verdict when the claim was last reviewed. The computed one never depends on it.
    as_on_record : bool
        False if the claim, or its correction, needs a look.
    correction : Judgement or None
        The judgement of the corrected statement or table, if there is one.
    scan_damage : bool
        Whether the scan of the paper is evidently damaged here.
    note : str
        A remark on the claim.
    corrected_notation : dict
        The shorthand that the correction defines anew.
    mended : str
        Where the transcription departs from the text.
    guessed : str
        What had to be guessed of the method behind a table.
    """

    paper: str
    label: str
    about: str
    notation: Mapping[str, str]
    on_record: str
    as_on_record: bool
    correction: Judgement | None
    scan_damage: bool
    note: str
    corrected_notation: Mapping[str, str] = field(default_factory=dict)
    mended: str = ""
    guessed: str = ""

    _repr_html_ = rendered("finding", "html")

    def as_dict(self) -> dict[str, Any]:
        """The finding as plain data, ready for JSON.

        Returns
        -------
        dict
            The fields by name, with `paper`, `label` and `verdict` first.
        """
        return {"paper": self.paper, "label": self.label, "verdict": self.verdict} | asdict(self)


class Findings(list[Finding]):
    """A list of findings, which a notebook shows as a report."""

    _repr_html_ = rendered("findings", "html")


def point_text(point: Mapping[str, str]) -> str:
    return ", ".join(f"{name} = {value}" for name, value in point.items())
