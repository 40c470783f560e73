"""pandas and xarray arguments of `fast`."""

import numpy as np
import pandas as pd
import pytest

from symwave import DomainError, catalog, estimators, fast, spectra
from symwave._language.ranges import Range
from symwave.auditing._points import draw_points, ranges_of

X = pd.Series([0.5, 1.5, 3.0], index=pd.Index(list("abc"), name="buoy"), name="height")
EPS = pd.Series([0.1, 0.5, 0.9], index=X.index, name="eps")
PAIRED = fast.crest_sf(X.to_numpy(), EPS.to_numpy())
CROSSED = fast.crest_sf(X.to_numpy()[:, None], EPS.to_numpy())


@pytest.fixture
def xr():
    return pytest.importorskip("xarray")


@pytest.mark.parametrize("name", catalog.QUANTITIES)
def test_every_function_keeps_labels(name):
    quantity, function = catalog.lookup(name), getattr(fast, name)
    ordinary = {a.name: Range(-3, 30, True, True) for a in quantity.arguments}
    first, *rest = draw_points(quantity, ranges_of(quantity, ordinary), 1, 0)[0].values()
    found = function(pd.DataFrame({"a": [first, None]}, index=[7, 5], dtype="Float64"), *rest)
    expected = pd.DataFrame({"a": function([first, np.nan], *rest)}, index=[7, 5])
    pd.testing.assert_frame_equal(found, expected, check_exact=True)


def objection(cause, *arguments):
    """A warning where the bare arrays can be paired by position, and an error elsewhere."""
    try:
        np.broadcast_shapes(*(each.shape for each in arguments))
    except (ValueError, AttributeError):
        return pytest.raises(DomainError, match=cause)
    return pytest.warns(UserWarning, match=cause)


def test_series_are_paired_by_label_and_lose_their_name():
    x = X.copy()
    x.attrs["units"] = "m"
    found = fast.crest_sf(x, EPS.iloc[[2, 0, 1]])
    pd.testing.assert_series_equal(found, pd.Series(PAIRED, X.index))
    assert not found.attrs
    found.index.name = "changed"
    assert x.index.name == "buoy"


def test_frames():
    frame = pd.DataFrame(np.repeat(X.to_numpy()[:, None], 3, axis=1), [3, 1, 2], X.index)
    expected = pd.DataFrame(CROSSED, frame.index, frame.columns)
    widths = (frame * 0 + EPS).iloc[[1, 2, 0], [2, 0, 1]]
    for eps in (EPS.iloc[[1, 2, 0]], widths, EPS.to_numpy()):
        pd.testing.assert_frame_equal(fast.crest_sf(frame, eps), expected)
    pd.testing.assert_frame_equal(
        fast.crest_sf(X, widths).sort_index(axis=1).iloc[:1], pd.DataFrame([PAIRED], [1], X.index)
    )
    with objection("meets the columns", frame.T, EPS):
        fast.crest_sf(frame.T, EPS)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (list("abc"), list("abd")),
        (list("abc"), list("ab")),
        (list("aab"), list("aba")),
        (list("abc"), [0, 1, 2]),
        ([0.5, 1.5], pd.interval_range(0, 2)),
        (pd.date_range("2000", periods=2), pd.date_range("2000", periods=2, tz="UTC")),
        (list("ab"), pd.MultiIndex.from_tuples([("a", 1), ("b", 1)])),
    ],
)
def test_different_labels_are_never_paired_in_silence(first, second):
    x, eps = pd.Series(1.0, first), pd.Series(0.5, second)
    with objection("x and eps have different labels", x, eps):
        assert type(fast.crest_sf(x, eps)) is np.ndarray


@pytest.mark.parametrize("dtype", ["Int64", "Float32", "object", "category"])
def test_missing_values(dtype):
    found = fast.crest_sf(pd.Series([1, pd.NA], dtype=dtype), 0)
    pd.testing.assert_series_equal(found, pd.Series([np.exp(-0.5), np.nan]))


@pytest.mark.parametrize(
    "bad",
    [
        pd.Series([True]),
        pd.Series([True, None], dtype="boolean"),
        pd.Series(["a"]),
        pd.MultiIndex.from_tuples([(1, 2)]),
        pd.date_range("2000", periods=2),
    ],
)
def test_what_is_no_number_is_refused(bad):
    with pytest.raises(DomainError, match="x must be a real number"):
        fast.crest_sf(bad, 0)


def test_an_index_and_plain_arrays_go_by_position():
    pd.testing.assert_index_equal(fast.crest_sf(pd.Index(X), EPS.to_numpy()), pd.Index(PAIRED))
    pd.testing.assert_series_equal(fast.crest_sf(pd.Index(X), EPS), pd.Series(PAIRED, X.index))
    wider = fast.crest_sf(X.to_numpy()[:, None], EPS)
    assert type(wider) is np.ndarray
    np.testing.assert_array_equal(wider, CROSSED)


def test_an_overflow_is_still_refused():
    with pytest.raises(DomainError, match="range of float64"):
        fast.pm_type_moment(pd.DataFrame([[-10.0]]), 1e30, 1e-100)


def test_other_parts_still_give_arrays():
    sea, f = spectra.jonswap(4, tp=9), EPS
    spread = spectra.mitsuyasu(sea, 15)
    law = estimators.sea_highest(X, 1000)
    for found in (
        sea(f),
        spread.s(f),
        spread(f, X),
        law.sf(X),
        law.isf(f),
        estimators.breaking_probability(X, X),
    ):
        assert type(found) is np.ndarray


def test_xarray_broadcasts_by_name(xr):
    x = xr.DataArray(
        X.to_numpy(), {"level": ("level", [1, 2, 3], {"units": "m"})}, name="x", attrs={"units": "m"}
    )
    eps = EPS.to_xarray().assign_coords(depth=30)
    found = fast.crest_sf(x, eps)
    xr.testing.assert_identical(found, xr.DataArray(CROSSED, {**x.coords, **eps.coords}, ("level", "buoy")))
    assert x.attrs == found.level.attrs == {"units": "m"}
    turned = (eps * xr.ones_like(x)).isel(buoy=[2, 0, 1], level=[1, 2, 0])
    xr.testing.assert_identical(fast.crest_sf(x * xr.ones_like(eps), turned), found)
    xr.testing.assert_identical(
        fast.crest_sf(xr.Dataset({"a": x}, attrs={"units": "m"}), eps), xr.Dataset({"a": found})
    )
    assert fast.crest_sf(x[0], 0.5).level == 1


def test_xarray_refusals(xr):
    x, eps = X.to_xarray(), EPS.to_xarray()
    named = [each.drop_vars("buoy").assign_coords(site=("buoy", list("abc"))) for each in (x, eps)]
    np.testing.assert_array_equal(fast.crest_sf(*named), PAIRED)
    for first, second, cause in (
        (x, eps.assign_coords(buoy=list("abd")), "labels along 'buoy'"),
        (x, eps[:1], "lengths along 'buoy'"),
        (named[0], named[1][::-1], "labels in 'site'"),
        (x, EPS, "convert one"),
        (x.to_dataset(), eps.to_dataset(), "variables"),
    ):
        with objection(cause, first, second):
            fast.crest_sf(first, second)
