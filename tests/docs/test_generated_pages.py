"""The generated pages are fresh and say what the code says.

The errata and the derivations are held to their pages where they are run anyway: in
tests/cli/test_verify_command.py and tests/docs/test_documents.py.
"""

import math
import re
import sys
from dataclasses import dataclass
from types import ModuleType

import pytest
import sympy
from generated_pages import assert_fresh
from public_surface import listed
from scipy.optimize import brentq

from docs._tools import __main__ as tool
from docs._tools import api, approximations, commands, derivations, design, errata, formulary
from docs._tools._latex import latex, with_decimals
from docs._tools._layout import abbreviated
from docs._tools._markdown import DOCS, plain
from symwave.catalog import QUANTITIES
from symwave.verify import PAPERS
from symwave.verify._claims.records import load_paper

x, y = sympy.symbols("x y", positive=True)


def verdict(paper, label, about):
    return {"paper": paper, "label": label, "about": about, "verdict": "refuted"}


def test_the_formulary_is_fresh():
    assert_fresh(formulary.pages())


@pytest.mark.exhaustive
@pytest.mark.parametrize("function", ["two_term_mean", "gaussian_limit_mean"])
def test_the_bold_bounds_of_a_table_are_proved_anew(function):
    table = approximations.table(function)
    assert "**" in table and table in (DOCS / "reference/approximations.md").read_text(encoding="utf-8")


def test_the_page_of_commands_is_fresh():
    assert_fresh(commands.pages())


def test_each_package_has_a_fresh_page_and_each_page_a_package():
    pages = api.pages()
    assert_fresh(pages)
    assert {f"reference/api/{page.name}" for page in (DOCS / "reference/api").glob("*.md")} == set(pages)


def test_each_public_name_is_on_its_page_or_in_the_formulary():
    formulas = (DOCS / "reference/formulary.md").read_text(encoding="utf-8")
    for line in listed():
        if found := re.fullmatch(r"name symwave\.(?:([a-z]+)\.)?(\w+)(\(.*)?", line):
            package, name = found[1] or "symwave", found[2]
            package = "fast" if package == "compiled" else package  # It has the same names.
            text = (DOCS / f"reference/api/{package}.md").read_text(encoding="utf-8")
            assert re.search(rf"(?m)^\| \[?`{name}`", text) or f"### `{name}`" in formulas, line


def test_each_flag_is_under_its_command():
    entries = commands.pages()["reference/commands.md"].split("\n## `")[1:]
    flags = {
        entry.partition("`")[0]: re.findall(r"(?m)^\| `(?:-\w, )?(--[\w-]+)", entry) for entry in entries
    }
    for _, command, flag in (line.split() for line in listed() if line.startswith("flag ")):
        assert flag in [*flags[command], "--help"], (command, flag)


def test_a_docstring_becomes_markdown():
    def height(hs: float, tz: float = 8, *, law: str = "gumbel") -> float:
        """A height, 2*hs*tz.

        Parameters
        ----------
        hs, tz : float
            In `metres` and
            seconds. See docs/reference/errata.md.
        law : {"gumbel", "weibull"}, optional
            One of:

            - the first;
            - the second.

        Returns
        -------
        float or ndarray
            In metres.

        Raises
        ------
        DomainError
            If `hs < 0`.

        Examples
        --------
        >>> height(1)  # doctest: +ELLIPSIS
        16

        Then:

        >>> height(2)
        32
        """

    @dataclass
    class Sea:
        hs: float

        def period(self, *, order=2):
            """In seconds."""

    package = ModuleType("symwave.demo")
    vars(package).update(height=height, Sea=Sea, __all__=["Sea", "height"])
    parts = [
        r"| [`height`](#height) | A height, 2\*hs\*tz. |",
        "| [`Sea`](#class-sea) |  |",
        "```py\nheight(hs, tz=8, *, law='gumbel')\n```",
        "- `hs`, `tz` (*float*): In `metres` and seconds. See [Errata](../../reference/errata.md).\n",
        '- `law` (*"gumbel", "weibull"*): One of:\n\n    - the first;\n    - the second.\n',
        "**Returns**\n\n- *float or ndarray*: In metres.",
        "**Raises**\n\n- *DomainError*: If `hs < 0`.",
        "```pycon\n>>> height(1)\n16\n```\n\nThen:\n\n```pycon\n>>> height(2)\n32\n```",
        "## class `Sea`\n\n**Fields:** `hs`",
        "### `Sea.period`\n\n```py\nperiod(*, order=2)\n```\n\nIn seconds.",
    ]
    text = api.package_page(package)
    assert [part for part in parts if part not in text] == []
    assert sorted(parts, key=text.index) == parts


def test_one_part_is_written_alone(tmp_path, monkeypatch, capsys):
    (tmp_path / "reference").mkdir()
    monkeypatch.setattr(tool, "DOCS", tmp_path)
    monkeypatch.setattr(sys, "argv", ["docs._tools", "commands"])
    tool.main()
    assert [path.name for path in tmp_path.rglob("*.*")] == ["commands.md"]
    monkeypatch.setattr(sys, "argv", ["docs._tools", "comands"])
    with pytest.raises(SystemExit):
        tool.main()
    assert "there is no part 'comands'" in capsys.readouterr().err


def test_each_derivation_has_a_page_and_each_page_a_script():
    assert_fresh(derivations.contents())
    pages = {page.stem for page in (DOCS / "derivations").glob("*.md")}
    assert pages == {"README", *(script.stem for script in derivations.SCRIPTS)}


def test_a_script_becomes_steps_with_results_in_their_order_and_then_the_code(tmp_path):
    script = tmp_path / "demo.py"
    loop = 'for k in (2, 3):\n    print("power:", x**k)\n    print("$y =$", (x**k).diff(x))'
    loop += "\n# A check.\nassert k"
    script.write_text(f'"""A demo."""\nfrom sympy.abc import x\n\n# Two powers. Take $x^k$ <so>.\n{loop}\n')
    name, text = derivations.derivation(script)
    parts = [
        "A demo.",
        "## 1. Two powers\n\nTake $`x^k`$ ",
        " x^{2}`",
        "```math\ny = 2 x\n",
        " x^{3}`",
        "```math\ny = 3 x^{2}\n",
        loop,
        "import x",
    ]
    assert name == "derivations/demo.md" and sorted(parts, key=text.index) == parts
    assert not re.search(
        "import|assert|print|A check|(?<!\\\\)<so>", re.sub("(?s)<details.*?</details>", "", text)
    )
    script.write_text('"""A step that fails."""\nassert 1 == 2\n')
    with pytest.raises(AssertionError):
        derivations.derivation(script)


def test_a_stale_page_is_noticed():
    text = (DOCS / "reference/formulary.md").read_text(encoding="utf-8")
    for changed in (text.replace("exact", "empirical", 1), text + "more\n"):
        with pytest.raises(AssertionError, match=r"python -m docs\._tools"):
            assert_fresh({"reference/formulary.md": changed})


@pytest.mark.parametrize(
    "name", ["bonneau_sf", "cavanie_joint_pdf", "cavanie_period_cdf", "cavanie_steepness_sf"]
)
def test_a_formula_that_is_broken_up_keeps_its_value(name):
    step = formulary.general_formula(QUANTITIES[name])
    short, parts = abbreviated(step.right)
    values = dict(zip(step.left.args, map(sympy.Float, QUANTITIES[name].example.values()), strict=True))
    expected = float(step.left.subs(values))
    assert parts
    for letter, part in reversed(parts):
        values[letter] = part.xreplace(values).evalf()
    assert float(short.xreplace(values)) == pytest.approx(expected, rel=1e-10)


def test_latex_is_unambiguous_and_fit_for_github():
    assert latex(sympy.Integral(x, (x, 0, y)) ** 2) == r"\left(\int_{0}^{y} x\, dx\right)^{2}"
    assert latex(x / sympy.sqrt(2 * sympy.pi)) == r"\frac{x}{\sqrt{2 \pi}}"
    assert latex(with_decimals(sympy.Rational(19, 250) * x ** sympy.Rational(11, 25))) == "0.076 x^{0.44}"
    assert latex(sympy.erfc(x) < y).startswith(r"\mathrm{erfc}") and "<" not in latex(x < y)
    assert plain("a*b <i> $x$ _c_ n_1") == r"a\*b \<i\> \$x\$ \_c\_ n\_1"


def test_each_refuted_claim_has_one_decision():
    claims = (claim for paper in PAPERS for claim in load_paper(paper) if claim.on_record == "refuted")
    assert sorted(design.decisions()) == sorted((claim.paper, claim.label, claim.about) for claim in claims)
    for key, decision in design.decisions().items():
        assert len(decision.keys() & {"harmless", "repeats", "case"}) == 1, key
    with pytest.raises(LookupError, match="design_cases"):
        errata.pages([verdict("clh1956", "1.1", "A claim that is newly refuted")])


def test_design_values_by_hand():
    steep = design.effect_of(
        verdict("battjes1977", "3.71", "The steepness of a maximum whose second derivative is c")
    )
    assert (steep.printed, steep.corrected) == pytest.approx((2 * math.pi / 9.81, 2 / math.pi / 9.81))

    def fifty_year_wave(seconds):
        def excess(h):
            return (
                seconds * (0.95 / 6 * math.exp(-2 * (h / 2) ** 2) + 0.05 / 10 * math.exp(-2 * (h / 8) ** 2))
                - 1
            )

        return brentq(excess, 5, 30)

    about = "The number of waves in 50 years, from a diagram in parts per thousand"
    wave = design.effect_of(verdict("carter1981", "section-6.1", about))
    seconds = 50 * 365.25 * 86400
    assert (wave.printed, wave.corrected) == pytest.approx(
        (fifty_year_wave(seconds / 10800), fifty_year_wave(seconds))
    )
