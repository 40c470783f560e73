"""estimate return values from measurements, with limits

Every method that the data allow is shown, and one is preferred.
Values with no times are annual maxima.

examples:
  symwave extremes --example
  symwave extremes 46026h*.txt.gz --period 10 50 100 --plot levels.png
  symwave extremes one-year.csv --method weissman --k 8 --separation 3d
  symwave extremes 46026h*.txt.gz --months 12,1,2 --average 3h
  symwave extremes 46026h*.txt.gz --method gev gpd --threshold 5.5 --plot tail.png
  symwave extremes maxima.csv --method annual --life 25 --json"""

from argparse import SUPPRESS, Action, ArgumentParser, Namespace
from collections.abc import Callable
from typing import Any

from .._errors import DomainError
from ._common import FINE, add_list, add_option, integer, json_text, named, number
from ._reading import add_reading_arguments, reading_options

_METHODS = (
    "annual",
    "monthly",
    "weissman",
    "exponential",
    "pickands",
    "distribution",
    "battjes",
    "gev",
    "gpd",
)
# Flags that are left out take the defaults of `symwave.extremes`.
_CHOICES = (
    ("--level", number, "P", "the confidence level (default 0.95)"),
    ("--k", integer, "K", "how many of the largest storms Weissman's method takes (default 10)"),
    ("--threshold", number, "U", "for the method gpd (default: below the 4 sqrt(n) highest of n storms)"),
    ("--separation", None, "TIME", "the least time between storm peaks, such as 3d (default 48h)"),
    ("--min-coverage", number, "SHARE", "drop years and months with less, from 0 to 1 (default 0)"),
    ("--year-start", integer, "MONTH", "the month that a year starts in, from 1 to 12 (default 1)"),
    ("--average", None, "TIME", "take means over this time first, such as 3h"),
    ("--life", number, "YEARS", "the lifetime for the chance of exceedance (default 25)"),
    ("--definition", None, "NAME", "maxima: exceeded in one year of a period (default); rate: once a period"),
    ("--law", None, "NAME", "for the method distribution: gumbel (default), weibull or lognormal"),
    ("--seed", integer, "N", "for the bootstrap and the tests (default 0)"),
)


def _is_number(word: str) -> bool:
    try:
        float(word)
    except ValueError:
        return False
    return True


def _is_month(word: str) -> bool:
    from ..data._shared import is_month

    return is_month(word)


class _Several(Action):
    """Takes values by spaces, commas or repetition. Files begin at the first word that is no value."""

    def __call__(self, parser: Any, namespace: Namespace, words: Any, option: str | None = None) -> None:
        is_value: Callable[[str], bool] = self.const
        found: list[str] = []
        for place, word in enumerate(words):
            items = word.replace(",", " ").split()
            if place and not all(map(is_value, items)):
                namespace.later_files = [*namespace.later_files, *words[place:]]
                break
            found += items or [word] * (not place)
        setattr(namespace, self.dest, [*getattr(namespace, self.dest, []), *found])


def add_arguments(parser: ArgumentParser) -> None:
    parser.set_defaults(later_files=[])
    add_list(parser, "files", "FILE", "NDBC, CSV, xlsx or netCDF files")
    parser.add_argument("--example", action="store_true", help="use the package's synthetic example")
    for flag, is_value, metavar, summary in (
        ("--period", _is_number, "YEARS", "one or more return periods (default 50)"),
        ("--method", _METHODS.__contains__, "NAME", f"one or more of {', '.join(_METHODS)} (default all)"),
        ("--months", _is_month, "MONTH", "the season to give values for, such as 12,1,2 or Dec-Feb"),
    ):
        parser.add_argument(
            flag, action=_Several, nargs="+", const=is_value, default=SUPPRESS, metavar=metavar, help=summary
        )
    for flag, _, metavar, summary in _CHOICES:
        parser.add_argument(flag, default=SUPPRESS, metavar=metavar, help=summary)
    parser.add_argument("--drop-jumps", action="store_true", help="leave out spikes that no sea can make")
    add_option(
        parser, "--plot", "FILE", "draw the return levels, and the effect of k or U: png, svg, pdf or jpg"
    )
    parser.add_argument("--json", action="store_true", help="print JSON")
    add_reading_arguments(parser)


def run(options: Namespace) -> int:
    files = [*options.files, *options.later_files]
    if bool(files) == options.example:
        raise DomainError("give one or more files, or else --example; see symwave extremes --help")
    choices = named(options, "period", "method", "months", "drop_jumps")
    for flag, read, *_ in _CHOICES:
        if (name := flag[2:].replace("-", "_")) in options:
            choices[name] = read(getattr(options, name), flag) if read else getattr(options, name)
    if "period" in choices:
        if wrong := [word for word in choices["period"] if not _is_number(word)]:
            raise DomainError(f"--period takes numbers of years, such as 10 50 100, not {wrong[0][:40]!r}")
        choices["period"] = [float(word) for word in choices["period"]]
    if options.plot is not None:
        from .._base.plots import check_plot_path

        check_plot_path(options.plot)
    from .. import extremes
    from .._render import text
    from .._render.reports.extremes import document
    from ..data import example_series

    result = extremes(files or example_series(), **choices, **reading_options(options))
    if options.plot is not None:
        result.plot(options.plot)
    months = "monthly" in choices.get("method", ())
    print(json_text(result.as_dict()) if options.json else text.render(document(result, with_months=months)))
    return FINE
