"""The Gumbel order statistics in float64, against the other layers and against identities."""

import random

import numpy as np
import pytest
from sampling import compare

from symwave import DomainError, catalog, fast


def sweep(count, seed):
    draw = random.Random(seed)
    yield from ((1, 1), (2, 2), (100_000, 1), (100_000, 100_000), (100_000, 63_212))
    for _ in range(count):
        n = round(10 ** draw.uniform(0, 5))
        near_end = round(n ** (draw.random() ** 2))
        # Near 0.632 n the mean passes through zero.
        yield n, draw.choice([near_end, n + 1 - near_end, draw.randint(1, n), round(0.632 * n)])


@pytest.mark.parametrize("name", ["gumbel_order_mean", "gumbel_plotting_position"])
def test_fast_precise_and_certified_agree(name):
    for n, rank in sweep(25, name):
        error, in_ball = compare(name, {"n": n, "rank": rank})
        assert error < catalog.lookup(name).error_budget and in_ball, (n, rank)


@pytest.mark.parametrize("n", [2, 37, 10_000])
def test_all_ranks_obey_the_identities_of_order_statistics(n):
    ranks = np.arange(1, n + 1)
    means, fewer = fast.gumbel_order_mean(n, ranks), fast.gumbel_order_mean(n - 1, ranks[:-1])
    share = ranks[:-1] / n
    assert np.abs((1 - share) * means[:-1] + share * means[1:] - fewer).max() < 1e-12
    assert means.mean() == pytest.approx(np.euler_gamma, rel=1e-13)
    assert (np.diff(means) < 0).all()


def test_broadcasting_nan_and_refusals():
    found = fast.gumbel_plotting_position([[5], [np.nan]], [1, 2, 5])
    assert np.isnan(found[1]).all() and found[0, 1] == fast.gumbel_plotting_position(5, 2)
    assert np.isnan(fast.gumbel_order_mean(np.nan, 1)) and fast.gumbel_order_mean([], 1).shape == (0,)
    for arguments in ((3, 4), (3.5, 1), (100_001, 1), (3, 0)):
        with pytest.raises(DomainError):
            fast.gumbel_order_mean(*arguments)
