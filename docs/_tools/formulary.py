"""docs/reference/formulary.md, from the catalog and the formulas that `symbolic` derives."""

from collections.abc import Iterator
from itertools import product

from sympy import Derivative, Dummy, Eq, Expr, Integral, Max, Min, Mul, Symbol, factor_terms, false

from symwave import catalog, fast
from symwave.catalog import Argument, Quantity
from symwave.symbolic._steps import Step, formula

from ._latex import latex, with_decimals
from ._layout import displayed
from ._markdown import fenced, inline_math, link, page, plain, table

_INTRODUCTION = r"""
Each quantity has the same name and arguments in `symbolic`, `precise`, `certified` and `fast`: see
[The layers](layers.md). The formulas are printed from `symbolic`. They define the values, but many lose their
tails if they are typed into floating point as they stand.

- An **exact** formula follows from its model, such as a Gaussian sea with independent crests. An
  **asymptotic** one holds in a limit. An **empirical** one was fitted to measurements.
- The error budget is that of `fast` against the formula, not that of the formula against the sea.
- $`\Phi`$ is the standard normal cdf, and $`\Gamma`$ the gamma function. $`K`$ and $`E`$ are the complete
  elliptic integrals, of the parameter as in `scipy.special.ellipk`. A formula that divides by $`\epsilon`$
  stands for its limit at $`\epsilon = 0`$.

The examples start from:

```python
>>> from symwave import fast
```
""".strip()


def pages() -> dict[str, str]:
    topics = catalog._TOPICS
    contents = (
        (link(title, title), ", ".join(link(f"`{each.name}`", each.name) for each in quantities))
        for title, quantities in topics.items()
    )
    blocks = [_INTRODUCTION, table(("Topic", "Quantities"), contents)]
    for title, quantities in topics.items():
        blocks += [f"## {title}", *(block for quantity in quantities for block in _entry(quantity))]
    return {"reference/formulary.md": page("Formulary", "the catalog", blocks)}


def general_formula(quantity: Quantity) -> Step:
    """For any rank, where `symwave show` takes the highest. Of two ranks, the first is the higher crest."""
    names = [argument.name for argument in quantity.arguments if argument.name.startswith("rank")]
    ranks = [Symbol(name, integer=True, positive=True) for name in names]
    step = formula(quantity.name, **dict(zip(names, ranks, strict=True)))
    right = step.right
    if len(ranks) == 2:
        right = right.xreplace({Min(*ranks): ranks[0], Max(*ranks): ranks[1], Eq(*ranks): false})
    if quantity.name.startswith("highest_") and quantity.name != "highest_pdf":
        right = _with_laws_named(right, ranks)
    return step._replace(right=right)


def _with_laws_named(expression: Expr, ranks: list[Symbol]) -> Expr:
    """Names for the density of a rank, the slope of a crest's density, and the chance between two heights."""
    heights = [dummy for dummy in expression.atoms(Dummy) if not dummy.is_integer]
    names = {}
    for height in heights:
        density, tail = (formula(law, x=height).left for law in ("crest_pdf", "crest_sf"))
        names[density.doit().diff(height)] = Derivative(density, height)
        for other in (formula("crest_sf", x=each).left for each in heights if each != height):
            names[tail.doit() - other.doit()] = tail - other
    for integral, rank in product(expression.atoms(Integral), ranks):
        step = formula("highest_pdf", x=integral.variables[0], rank=rank)
        factors, density = set(integral.function.args), set(step.right.args)
        if density < factors:
            names[integral.function] = Mul(*(factors - density), step.left)
    return expression.xreplace(names)


def _entry(quantity: Quantity) -> Iterator[str]:
    step = general_formula(quantity)
    yield f"### `{quantity.name}`"
    order = ", written here for " + inline_math(r"k_{1} \lt k_{2}") if "rank2" in quantity.example else ""
    yield f"{plain(quantity.summary)}{order}."
    yield displayed(_tidied(step.right, quantity), latex(step.left))
    rows = (
        (inline_math(latex(symbol)), _keyword(argument), plain(argument.meaning), _domain(argument))
        for symbol, argument in zip(step.left.args, quantity.arguments, strict=True)
    )
    yield table(("Symbol", "Argument", "Meaning", "Domain"), rows)
    facts = [f"**Also:** {plain(constraint.text)}." for constraint in quantity.constraints]
    facts.append(f"**Source:** {plain(quantity.source)}. **Kind:** {quantity.kind}.")
    facts.append(
        f"**Error budget:** {quantity.error_budget:g} times max({quantity.error_floor:g}, \\|value\\|). "
        f"`precise` gives up to {quantity.max_digits:,} digits, checked by {plain(quantity.witness)}."
    )
    yield "\n".join(f"- {fact}" for fact in facts)
    yield _example(quantity)


def _tidied(right: Expr, quantity: Quantity) -> Expr:
    """Squares such as (100 x / 7 - 100 / 7)^2 lose their common factor."""
    right = right.replace(
        lambda part: part.is_Pow and part.exp == 2 and part.base.is_Add and part.base.is_polynomial(),
        lambda part: factor_terms(part.base) ** 2,
    )
    return with_decimals(right) if quantity.kind == "empirical" else right


def _keyword(argument: Argument) -> str:
    return f"`{argument.name}`" if argument.default is None else f"`{argument.name}={argument.default}`"


def _domain(argument: Argument) -> str:
    ceiling = f"; to {argument.fast_high:g} in `fast`".replace("e+", "e") if argument.fast_high else ""
    return plain(argument.domain) + ceiling


def _example(quantity: Quantity) -> str:
    value = getattr(fast, quantity.name)(**{name: float(text) for name, text in quantity.example.items()})
    arguments = ", ".join(f"{name}={text}" for name, text in quantity.example.items())
    return fenced("python", f'>>> print(f"{{fast.{quantity.name}({arguments}):.6g}}")\n{value:.6g}')
