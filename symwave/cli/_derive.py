"""derive a quantity or a series, step by step

NAME is a quantity, effective_count, gumbel_fit, or a series: highest_moment_series,
highest_variance_series, highest_skewness_series, highest_kurtosis_series or
highest_mode_series. With --law, a value of n adds the true error at each order.

examples:
  symwave derive crest_pdf
  symwave derive highest_mean --order 6 --latex
  symwave derive highest_moment_series r=-1 rank=3 --order 4
  symwave derive highest_mean --law gamma shape=2 n=1000"""

from argparse import ArgumentParser, Namespace

from ._common import (
    FINE,
    add_formula_options,
    add_law_option,
    add_list,
    add_option,
    assignments,
    formula_options,
    formula_text,
)


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "name", metavar="NAME", help="a quantity or a series; symwave list names the quantities"
    )
    add_list(parser, "values", "ARG=VALUE", "r and rank, where they apply; with --law, n and its parameters")
    add_option(parser, "--order", "N", "corrections in a series, or moments listed", default="3")
    parser.add_argument("--latex", action="store_true", help="print LaTeX")
    add_law_option(parser)
    add_formula_options(parser)


def run(options: Namespace) -> int:
    from mpmath import nstr

    from ..precise._shared import settle

    for number, (title, left, right) in enumerate(_steps(options)):
        if title:
            stop = "." if right is None else ":"
            print("\n" * bool(number) + (f"% {title}" if options.latex else title + stop))
        if right is None:
            continue
        equation = " = ".join(formula_text(side, options.latex) for side in (left, right))
        if right.is_number and not (right.is_Rational or right.is_Float):
            value = nstr(settle(right, {}, 20), 12)
            equation += rf" \approx {_latex_number(value)}" if options.latex else f" = {value}"
        print(rf"\[ {equation} \]" if options.latex else f"  {equation}")
    return FINE


def _steps(options: Namespace) -> list:
    from .._errors import DomainError, unknown_name
    from ..symbolic._shared import CHAINS, choices_of, derive

    if options.law is not None:
        from .._formula.law import steps
        from .._formula.naming import Setting

        setting = Setting(**formula_options(options))
        return steps.derive(options.name, options.order, assignments(options.values), setting)
    if options.where or options.define or options.notation:
        raise DomainError("conditions and definitions are for a law, and no --law is given")
    if options.name not in CHAINS:
        raise unknown_name("derivation", options.name, CHAINS, see="symwave derive --help")
    return derive(options.name, options.order, **assignments(options.values, choices_of(options.name)))


def _latex_number(text: str) -> str:
    digits, _, exponent = text.partition("e")
    return rf"{digits} \cdot 10^{{{int(exponent)}}}" if exponent else digits
