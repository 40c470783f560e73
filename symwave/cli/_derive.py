"""derive a quantity or a series, step by step

NAME is a quantity, effective_count, gumbel_fit, or a series: highest_moment_series,
highest_variance_series, highest_skewness_series, highest_kurtosis_series or
highest_mode_series.

examples:
  symwave derive crest_pdf
  symwave derive highest_mean --order 6 --latex
  symwave derive highest_moment_series r=-1 rank=3 --order 4"""

from argparse import ArgumentParser, Namespace

from ._common import FINE, add_list, add_option, assignments, formula_text


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "name", metavar="NAME", help="a quantity or a series; symwave list names the quantities"
    )
    add_list(parser, "values", "ARG=VALUE", "r and rank, where they apply")
    add_option(parser, "--order", "N", "corrections in a series, or moments listed", default="3")
    parser.add_argument("--latex", action="store_true", help="print LaTeX")


def run(options: Namespace) -> int:
    from mpmath import nstr

    from .._errors import unknown_name
    from ..precise._shared import settle
    from ..symbolic._shared import CHAINS, choices_of, derive

    if options.name not in CHAINS:
        raise unknown_name("derivation", options.name, CHAINS, see="symwave derive --help")
    steps = derive(options.name, options.order, **assignments(options.values, choices_of(options.name)))
    for number, (title, left, right) in enumerate(steps):
        if title:
            print("\n" * bool(number) + (f"% {title}" if options.latex else f"{title}:"))
        equation = " = ".join(formula_text(side, options.latex) for side in (left, right))
        if right.is_number and not right.is_Rational:
            value = nstr(settle(right, {}, 20), 12)
            equation += rf" \approx {_latex_number(value)}" if options.latex else f" = {value}"
        print(rf"\[ {equation} \]" if options.latex else f"  {equation}")
    return FINE


def _latex_number(text: str) -> str:
    digits, _, exponent = text.partition("e")
    return rf"{digits} \cdot 10^{{{int(exponent)}}}" if exponent else digits
