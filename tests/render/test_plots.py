"""`symwave plot`: what is drawn, against `certified` and closed forms; files; and refusals."""

import json
import sys

import numpy as np
import pytest

import symwave
from symwave import DomainError, catalog, certified, cli
from symwave._render.figures import quantities, sweeps


def test_a_family_of_curves_is_true_labelled_and_distinct():
    panel = symwave.plot("crest_sf", x="-3:6", eps="0,0.5,1").axes[0]
    for line, eps in zip(panel.lines, ("0", "0.5", "1"), strict=True):
        x, y = line.get_data()
        assert (x[0], x[-1], line.get_label().split()) == (-3, 6, ["eps", "=", eps])
        assert y[::100] == pytest.approx([float(certified.crest_sf(v, eps)) for v in x[::100]], 1e-11, 0)
    assert (panel.get_xscale(), panel.get_yscale()) == ("linear", "log")
    assert "√m₀" in panel.get_xlabel() and "dimensionless" in panel.get_ylabel()
    assert len({line.get_color() for line in panel.lines}) == 3
    assert len({line._unscaled_dash_pattern for line in panel.lines}) == 3


def test_units_part_the_panels_and_a_broken_constraint_is_a_gap():
    means, squares = symwave.plot("highest_mean,highest_mode,highest_moment", n="1..4", rank=2).axes
    assert (len(means.lines), len(squares.lines)) == (2, 1)
    # At eps = 0 the squares are exponential, with mean 2.
    assert squares.lines[0].get_ydata() == pytest.approx(
        [np.nan, 1, 1 + 2 / 3, 1 + 2 / 3 + 1 / 2], nan_ok=True
    )


def test_contours_lie_where_the_value_is_their_level():
    panel = symwave.plot("encounter_probability", lifetime="1:50", period="10:1000").axes[0]
    assert (panel.get_xscale(), panel.get_yscale()) == ("linear", "log")
    contours = panel.collections[-1]
    lifetime, period = contours.get_paths()[2].vertices.T
    assert -np.expm1(-lifetime / period) == pytest.approx(contours.levels[2], rel=2e-3)


@pytest.mark.parametrize(
    ("name", "given", "axis", "ends", "log"),
    [
        ("highest_mean", {}, "n", (1, 1e6), True),
        ("highest_mean", {"n": "2^0..2^15"}, "n", (1, 2**15), True),
        ("crest_sf", {"x": 3}, "eps", (0, 1), False),
        ("crest_sf", {"eps": np.linspace(0, 0.5, 30)}, "eps", (0, 0.5), False),
        ("cavanie_period_pdf", {"eps": "0:1"}, "eps", (0.0025, 1), False),
        ("gumbel_moment", {"s": "2:5"}, "s", (2, 5), False),
        ("crest_cdf", {"eps": 0}, "x", np.sqrt(-2 * np.log([0.9999, 0.0001])), False),
    ],
)
def test_the_choice_of_axis(name, given, axis, ends, log):
    (scale,) = sweeps.read_sweep([catalog.lookup(name)], given, None, None).scales
    assert (scale.name, scale.log) == (axis, log)
    assert scale.values[[0, -1]] == pytest.approx(ends)


@pytest.mark.parametrize("quantity", catalog.QUANTITIES.values(), ids=catalog.QUANTITIES)
def test_every_quantity_varies_over_its_usual_range(quantity):
    sweep = sweeps.read_sweep([quantity], {}, None, None)
    (point,) = sweeps.points(quantity, sweep.lists)
    axes = {scale.name: scale.values[:: scale.values.size // 8] for scale in sweep.scales}
    values = quantities._evaluate(quantity, point | axes)
    assert np.unique(values[np.isfinite(values)].round(5)).size >= 4


@pytest.mark.exhaustive
@pytest.mark.parametrize(
    "words",
    [
        *catalog.QUANTITIES,
        "crest_sf x=0:6 eps=0:1",
        "crest_sf x=0:50",
        "jonswap_spectrum gamma=1,7 --xscale log --yscale log",
        "gumbel_moment s=0:120",
        "crest_pdf,crest_cdf,crest_moment,crest_ppf,highest_cov",
    ],
)
def test_pictures_are_written_without_a_warning(words, tmp_path):
    assert cli.main(["plot", *words.split(), "--output", str(tmp_path / "picture.png")]) == 0


def test_the_default_file_is_named(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert cli.main(["plot", "crest_pdf"]) == 0
    assert capsys.readouterr() == ("crest_pdf.png\n", "")
    assert [(p.name, p.read_bytes()[:4]) for p in tmp_path.iterdir()] == [("crest_pdf.png", b"\x89PNG")]


@pytest.mark.exhaustive
@pytest.mark.parametrize(("ending", "start"), [("svg", b"<?xml"), ("pdf", b"%PDF")])
def test_other_formats(ending, start, tmp_path, capsys):
    path = tmp_path / f"crest.{ending}"
    assert cli.main(["plot", "crest_pdf", "--output", str(path), "--json"]) == 0
    assert json.loads(capsys.readouterr().out) == {"output": str(path)}
    assert path.read_bytes().startswith(start)
    assert symwave.plot("crest_pdf")._repr_png_().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("", "name some"),
        ("crestpdf", "did you mean crest_pdf"),
        ("crest_pdf n=3", "unknown argument"),
        ("crest_pdf output=a.png", "--output"),
        ("crest_pdf eps=0:2", "eps must be"),
        ("crest_pdf x=3:1", "above its first"),
        ("crest_pdf x=0:1e400", "1e200"),
        ("crest_pdf x=1 eps=0", "one point"),
        ("crest_pdf x=0:1 eps=0:1:0.01", "24 curves"),
        ("crest_pdf x=0:1:1e-9", "10,000"),
        ("crest_pdf x=-1:1 --xscale log", "above 0"),
        ("crest_ppf eps=1 --yscale log", "positive"),
        ("crest_pdf --output a.txt", "must end in"),
        ("crest_pdf --output missing/a.png", "cannot write"),
        ("crest_pdf,gumbel_moment", "in common"),
        ("crest_pdf,highest_mean x=0:1", "no argument x"),
        ("highest_mean n=1:1e30", "1e18"),
        ("highest_mean n=1:3 rank=5", "at least the rank"),
        ("highest_pdf x=0:1 n=1:9 eps=0:1", "two ranges"),
        ("highest_pdf x=0:1 n=1:9 eps=0,1", "contours"),
        ("gumbel_moment s=0:170", "too large"),
        ("clh1956-figure-1 eps=0", "takes no arguments"),
    ],
)
def test_refusals(words, cause, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert cli.main(["plot", *words.split()]) == 2
    out, error = capsys.readouterr()
    assert cause in error and error.count("\n") == 1 and not out and not list(tmp_path.iterdir())


def test_without_matplotlib(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    with pytest.raises(DomainError, match=r"\[plot\]"):
        symwave.plot("crest_pdf")
