"""`out=`, dask arrays, and single numbers of any type."""

import numpy as np
import pandas as pd
import pytest

from symwave import DomainError, catalog, fast

X = np.linspace(-1, 6, 12)


@pytest.mark.parametrize("quantity", catalog.QUANTITIES.values(), ids=catalog.QUANTITIES)
def test_every_quantity_fills_out(quantity):
    function, out = getattr(fast, quantity.name), np.zeros(2)
    first, *rest = map(float, quantity.example.values())
    assert function([first, np.nan], *rest, out=out) is out
    np.testing.assert_allclose(out, [function(first, *rest), np.nan], rtol=1e-12)


def test_out_may_be_strided_larger_or_an_argument():
    wanted, strided, larger = fast.crest_sf(X, 0.5), np.zeros(24)[::2], np.zeros((2, 12))
    for out in (strided, larger):
        assert (fast.crest_sf(pd.Series(X), 0.5, out=out) == wanted).all()
    assert fast.crest_sf(1, 0.5, out=np.zeros(())) == pytest.approx(fast.crest_sf(1, 0.5), rel=1e-15)
    long = np.resize(X, 40_001)
    wanted = fast.crest_sf(long[:-1], 0.5)
    np.testing.assert_array_equal(fast.crest_sf(long[:-1], 0.5, out=long[1:]), wanted)


@pytest.mark.parametrize(
    "out",
    [[0.0] * 12, np.zeros(12, int), np.zeros(12, "f"), np.broadcast_to(0.0, 12), np.zeros(1), np.zeros(5)],
)
def test_an_unfit_out_is_refused(out):
    with pytest.raises(DomainError, match="out"):
        fast.crest_sf(X, 0.5, out=out)


@pytest.mark.parametrize("kind", [np.float16, np.float32, np.longdouble, np.int8, np.uint64])
def test_one_number_of_any_type_and_shape(kind):
    wanted = pytest.approx(fast.highest_mean(3.0, 0.5), rel=1e-14)
    for given in (kind(3), np.array(3, kind), np.full(1, 3, kind), np.full((1, 1), 3, kind), [kind(3)]):
        found = fast.highest_mean(given, np.float32(0.5))
        assert (found.dtype, found.shape, found.item()) == (np.float64, np.shape(given), wanted)


@pytest.mark.parametrize(
    "bad", [True, [True], np.array([1j]), np.array(["1"]), np.timedelta64(1, "s"), 10**400]
)
def test_one_thing_that_is_no_number(bad):
    with pytest.raises(DomainError, match="x must be a real number"):
        fast.crest_sf(bad, 0.5)


def test_a_dask_array_is_computed_once_and_only_on_request():
    da, xarray = pytest.importorskip("dask.array"), pytest.importorskip("xarray")
    computed = []
    x = da.from_array(X, chunks=4).map_blocks(lambda part: computed.append(1) or part, meta=X[:0])
    eps = np.array([[0.2], [0.7]])
    plain = fast.highest_sf(x, 10, eps)
    cube = fast.highest_sf(xarray.DataArray(x, dims="t"), 10, xarray.DataArray(eps[:, 0], dims="e"))
    variables = fast.crest_sf(xarray.Dataset({"a": ("t", x)}), 0.5)
    assert not computed
    assert all(isinstance(each, da.Array) for each in (plain, cube.data, variables["a"].data))
    wanted = fast.highest_sf(X, 10, eps)
    np.testing.assert_allclose(plain.compute(scheduler="sync"), wanted, rtol=1e-14)
    assert len(computed) == 3
    np.testing.assert_allclose(cube.compute(scheduler="sync").transpose("e", "t"), wanted, rtol=1e-14)
    assert fast.crest_sf(x[x > 2], 0.5).compute(scheduler="sync").size == 7


def test_bad_input_beside_and_inside_a_dask_array():
    x = pytest.importorskip("dask.array").from_array(X, chunks=4)
    for call, message in (
        (lambda: fast.crest_sf(x, 2), "eps must be"),
        (lambda: fast.crest_sf(x * 1j, 0.5), "x must be"),
        (lambda: fast.crest_sf(x, [0.1, 0.2]), "do not broadcast"),
        (lambda: fast.crest_sf(x, 0.5, out=np.zeros(12)), "out cannot be used"),
        (lambda: fast.crest_sf(1, x).compute(scheduler="sync"), "eps must be"),
    ):
        with pytest.raises(DomainError, match=message):
            call()
