"""judge a formula of your own over its whole domain

The text is read, never run. The exit status is 0 if the formula is proved or confirmed,
1 if it is refuted, 2 if it cannot be read, and 3 if it is undecided.

examples:
  symwave check "crest_moment(2, eps) == 2 - eps^2"
  symwave check "sum(1/k, k, 1, n) == harmonic(n)" --where "n >= 1"
  symwave check "gumbel_moment(3) == 5.4449"
  symwave check "highest_mode(n) ~ sqrt(2*ln(n))" --tol 0.01 --where "50 <= n <= 1e6"
  symwave check "highest_mean(n) ~ sqrt(2*ln(n))" --limit "n -> oo\""""

from argparse import ArgumentParser, Namespace

from ._common import STATUS_OF, add_formula_options, add_list, add_option, json_text, named


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "statement", metavar="STATEMENT", help="two sides, with ==, ~, <, <=, > or >= between"
    )
    add_list(parser, "--where", "CONDITION", 'such as "n >= 2, n integer" or "0 < a < b"; may be repeated')
    parser.add_argument("--tol", help="for ~: the relative error allowed, such as 0.01")
    parser.add_argument("--limit", help='for ~: such as "n -> oo", "x -> 0" or "eps -> 1-"')
    add_option(parser, "--timeout", "SECONDS", "then it is undecided", default="30")
    add_formula_options(parser, with_limits=False)
    parser.add_argument("--json", action="store_true", help="print JSON")


def run(options: Namespace) -> int:
    from .. import check

    judgement = check(
        options.statement, **named(options, "where", "tol", "limit", "timeout", "define", "notation")
    )
    print(json_text(judgement.as_dict()) if options.json else judgement)
    return STATUS_OF[judgement.verdict]
