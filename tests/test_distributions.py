"""The frozen distributions, against scipy's own laws, mpmath and simulation."""

import pickle

import mpmath
import numpy as np
import pandas as pd
import pytest
from scipy import stats

from symwave import DomainError, PrecisionError, precise
from symwave.distributions import crest, forristall_height, highest, tayfun

X = np.array([-np.inf, -1e120, -60, -3, 0, 1, 1.5, 4, 20, 90, 1e120, np.nan])
P = np.array([-1, 0, 1e-200, 0.01, 0.5, 0.99, 1, np.nan])


def close(found, expected, atol=0):
    np.testing.assert_allclose(found, expected, rtol=5e-12, atol=atol, strict=True)


@pytest.mark.parametrize(("eps", "known"), [(0, stats.rayleigh), (1, stats.norm)])
@pytest.mark.parametrize("make", [crest, lambda eps, **place: highest(1, eps, **place)])
def test_the_two_ends_are_scipys_laws(make, eps, known):
    ours, theirs = make(eps, loc=1, scale=2), known(loc=1, scale=2)
    calls = [(name, X) for name in ("pdf", "cdf", "sf", "logpdf", "logcdf", "logsf")]
    calls += [(name,) for name in ("mean", "std", "var", "median", "support", "entropy")]
    calls += [("ppf", P), ("isf", P), ("interval", 0.9), ("moment", 3), ("moment", 6)]
    for name, *arguments in calls:
        with np.errstate(all="ignore"):
            expected = getattr(theirs, name)(*arguments)
        close(getattr(ours, name)(*arguments), expected, atol=1e-300)
    close(ours.stats("mvsk"), theirs.stats("mvsk"), atol=5e-12)


@pytest.mark.parametrize(("x", "rank"), [(-40, 1), (-3, 3), (1, 2), (9, 1), (12, 4), (200, 5)])
def test_logarithms_in_the_far_tails(x, rank):
    law = highest(1000, 0.5, rank)
    with mpmath.workdps(30):
        pdf, cdf, sf = (
            getattr(precise, f"highest_{name}")(x, 1000, 0.5, rank) for name in ("pdf", "cdf", "sf")
        )
        tails = (mpmath.log(cdf), mpmath.log1p(-cdf)) if cdf < sf else (mpmath.log1p(-sf), mpmath.log(sf))
        close([law.logpdf(x), law.logcdf(x), law.logsf(x)], [float(v) for v in (mpmath.log(pdf), *tails)])


def test_the_infinite_ends():
    for law in (crest(0), crest(1e-200), highest(9, 0.5, 3), highest(1e18, 1)):
        ends = [-np.inf, -1e300, 1e300, np.inf]
        assert law.logpdf(ends).tolist() == [-np.inf] * 4
        assert law.logcdf(ends).tolist() == law.logsf(ends)[::-1].tolist() == [-np.inf, -np.inf, 0, 0]


@pytest.mark.parametrize("shapes", [(5, 0.3, 2), (1e18, 0.5, 100)])
def test_skewness_and_kurtosis_do_not_cancel(shapes):
    with mpmath.workdps(40):
        m1, m2, m3, m4 = (precise.highest_moment(r, *shapes, digits=28) for r in (1, 2, 3, 4))
        variance = m2 - m1**2
        skewness = (m3 - 3 * m1 * m2 + 2 * m1**3) / variance**1.5
        kurtosis = (m4 - 4 * m1 * m3 + 6 * m1**2 * m2 - 3 * m1**4) / variance**2 - 3
    close(highest(*shapes).stats("sk"), [float(skewness), float(kurtosis)], atol=5e-12)


def test_integrals_find_a_narrow_peak():
    law = highest(1e18, 0, 100, scale=3)
    assert law.expect() == pytest.approx(law.mean(), rel=1e-8)
    assert law.entropy() == pytest.approx(stats.norm(scale=law.std()).entropy(), abs=0.01)


def test_kstest_and_probplot_on_simulated_crests():
    draw, law = np.random.default_rng(1), highest(30, 0.6, 2)
    crests = 0.6 * draw.normal(size=(2000, 30)) + 0.8 * draw.rayleigh(size=(2000, 30))
    second = np.sort(crests)[:, -2]
    assert stats.kstest(second, law.cdf).pvalue > 0.05
    assert stats.kstest(second, highest(30, 0.6, 3).cdf).pvalue < 1e-10
    assert stats.ks_2samp(second, law.rvs(2000, random_state=draw)).pvalue > 0.05
    assert stats.probplot(second, dist=law)[1] == pytest.approx((1, 0, 1), abs=0.1)


def test_array_parameters():
    n, eps, rank = np.array([[10.0], [500.5]]), [0, 0.4, 1], [1, 2, 3]
    law, one = highest(n, eps, rank, scale=[[1], [2]]), highest(500.5, 0.4, 2, scale=2)
    n[:] = 3
    for name, *arguments in (
        ("logcdf", 3),
        ("isf", 0.1),
        ("std",),
        ("moment", 5),
        ("moment", 3),
        ("entropy",),
    ):
        close(getattr(law, name)(*arguments)[1, 1], getattr(one, name)(*arguments))
    assert law.support()[0].tolist() == [[0, -np.inf, -np.inf]] * 2
    sample = law.rvs(size=(4, 2, 3), random_state=1)
    close(pickle.loads(pickle.dumps(law)).rvs(size=(4, 2, 3), random_state=1), sample)
    labelled = highest(pd.Series({"a": 10, "b": 99}), pd.Series({"b": 1, "a": 0}))
    close(labelled.mean(), highest([10, 99], [0, 1]).mean())


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"n": 0.5}, "n must"),
        ({"n": 1e19}, "n must"),
        ({"eps": [0, 2]}, "eps must"),
        ({"eps": np.nan}, "eps must"),
        ({"eps": "wide"}, "eps must"),
        ({"rank": 1.5}, "rank must"),
        ({"rank": 11}, "at least the rank"),
        ({"scale": 0}, "scale must"),
        ({"loc": np.inf}, "loc must"),
        ({"loc": [1, 2], "eps": [0, 0, 0]}, "do not broadcast"),
    ],
)
def test_bad_parameters(given, cause):
    with pytest.raises(DomainError, match=cause):
        highest(**{"n": 10} | given)


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        (tayfun(0, loc=1, scale=2), stats.rayleigh(loc=1, scale=2)),
        (forristall_height(scale=2), stats.weibull_min(2.126, scale=2 * 8.42 ** (1 / 2.126))),
    ],
)
def test_declared_laws_that_scipy_has_too(ours, theirs):
    calls = [(name, X) for name in ("pdf", "cdf", "sf", "logpdf", "logsf")]
    calls += [(name,) for name in ("mean", "std", "median", "support", "entropy")]
    calls += [("ppf", P), ("isf", P), ("interval", 0.9), ("moment", 3)]
    for name, *arguments in calls:
        with np.errstate(all="ignore"):
            expected = getattr(theirs, name)(*arguments)
        close(getattr(ours, name)(*arguments), expected, atol=1e-300)
    close(ours.stats("mvsk"), theirs.stats("mvsk"), atol=5e-12)


def test_tayfuns_moments_are_those_of_a_rayleigh_amplitude_and_its_square():
    def moment(order, mu):
        terms = ((mpmath.binomial(order, j) * (mu / 2) ** j, (order + j) / 2) for j in range(order + 1))
        return float(sum(factor * 2**half * mpmath.gamma(1 + half) for factor, half in terms))

    for order in (1, 2, 5, 100):
        close(tayfun([0.06, 1]).moment(order), [moment(order, 0.06), moment(order, 1)])
    # The tail falls as exp(-x / mu), so this mean is infinite.
    with pytest.raises(PrecisionError):
        tayfun(1).expect(lambda x: np.exp(2 * x))
    with pytest.raises(DomainError, match="mu must"):
        tayfun([0.1, -0.1])


def test_fits_to_simulated_second_order_crests():
    amplitudes = np.random.default_rng(3).rayleigh(size=4000)
    crests = 3 * (amplitudes + 0.1 * amplitudes**2 / 2)
    assert stats.kstest(crests, tayfun(0.1, scale=3).cdf).pvalue > 0.05
    assert stats.kstest(crests, tayfun(0, scale=3).cdf).pvalue < 1e-5
    assert tayfun(0).dist.fit(crests, floc=0) == pytest.approx((0.1, 0, 3), rel=0.05, abs=0.04)
    heights = forristall_height(scale=3).rvs(4000, random_state=1)
    assert forristall_height().dist.fit(heights, floc=0) == pytest.approx((0, 3), rel=0.03)
