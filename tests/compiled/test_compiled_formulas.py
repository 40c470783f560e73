"""`lambdify(..., compiled=True)`."""

import os
import pickle
import subprocess
import sys

import mpmath
import numpy as np
import pytest

from symwave import DomainError, lambdify

numba = pytest.importorskip("numba")

TAIL = "1 - (1 - exp(-x^2.126/8.42))^n"
BY_MPMATH = {
    TAIL: lambda x, n: 1 - (1 - mpmath.exp(-(x ** mpmath.mpf("2.126")) / mpmath.mpf("8.42"))) ** n,
    "Piecewise((tanh(n*x) - x, x < 1), (Phi(-x)*gamma(n/3), True))": lambda x, n: (
        mpmath.tanh(n * x) - x if x < 1 else mpmath.ncdf(-x) * mpmath.gamma(n / 3)
    ),
    "Max(sin(x), 0) + log(x)*erfc(n/9)": lambda x, n: (
        max(mpmath.sin(x), 0) + mpmath.log(x) * mpmath.erfc(n / 9)
    ),
    "besselj(n, x)": lambda x, n: mpmath.besselj(n, x),
}


@pytest.fixture(scope="module")
def tail():
    return lambdify(TAIL, ["x", "n"], compiled=True)


@pytest.mark.parametrize("text", BY_MPMATH)
def test_values_against_mpmath(text):
    function = lambdify(text, ["x", "n"], compiled=True)
    assert (function._kernel is None) == ("bessel" in text)
    heights, counts = np.geomspace(1e-9, 36, 41), np.array([1, 7, 30])
    with mpmath.workdps(250):
        true = [[float(BY_MPMATH[text](mpmath.mpf(x), mpmath.mpf(int(n)))) for n in counts] for x in heights]
    np.testing.assert_allclose(function(heights[:, None], counts), true, rtol=5e-12, atol=1e-300)
    if function._kernel:
        alone = np.empty(41)
        function._kernel.on_columns((heights, np.full(41, 7.0)), alone)
        assert np.isfinite(alone[heights > 0.01]).all()


def test_what_the_kernel_leaves_and_workers(tail):
    np.testing.assert_equal(tail([-1, 0, np.inf, np.nan], 3), [np.nan, 1, 0, np.nan])
    heights = np.linspace(0, 30, 70_001)
    np.testing.assert_array_equal(tail(heights, 9, workers=-1), pickle.loads(pickle.dumps(tail))(heights, 9))
    with pytest.raises(DomainError, match="workers"):
        tail(1, 1, workers=0)


def test_inside_a_users_function(tail):
    @numba.njit
    def three_ways(heights):
        return tail(30, 1000), tail(0.0, 2), tail(heights, 2)

    far, left, many = three_ways(np.array([1.0, 2.0]))
    with mpmath.workdps(250):
        true = [float(BY_MPMATH[TAIL](mpmath.mpf(x), n)) for x, n in ((30, 1000), (0, 2), (1, 2), (2, 2))]
    assert [far, left, *many] == pytest.approx(true, rel=5e-12, abs=0)


@pytest.mark.exhaustive
def test_the_cache_serves_the_same_formula_and_no_other(tmp_path):
    script = (
        "import sys, symwave; f = symwave.lambdify(sys.argv[1], 'x', compiled=True);"
        "print(f([2.0])[0], len(f._kernel.on_columns.stats.cache_hits))"
    )
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    runs = [
        subprocess.check_output([sys.executable, "-c", script, text], env=environment, text=True).split()
        for text in ("3*x", "3*x", "5*x")
    ]
    assert runs == [["6.0", "0"], ["6.0", "1"], ["10.0", "0"]]
