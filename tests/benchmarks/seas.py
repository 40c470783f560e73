"""The figures of docs/topics/seas.md, from seeded synthetic data.

Run from the repository: PYTHONPATH=tests/support python tests/benchmarks/seas.py
"""

import numpy as np
from scipy import stats
from spectrum_samples import whole_waves

from symwave import FitError, estimators, fast, spectra, symbolic

RECORDS, YEARS = 4000, 400
SECONDS, RATE, PEAK = 1024, 4, 10.0


def gaussian_records(gamma, rng):
    """Records of a linear sea with Hs = 1 and a JONSWAP spectrum, cut from a longer periodic one."""
    spectrum, length = spectra.jonswap(1, tp=PEAK, gamma=gamma), SECONDS * RATE
    for _ in range(RECORDS // 2):
        surface = spectra.simulate(spectrum, 4 * SECONDS, rate=RATE, seed=rng, random_amplitudes=True)
        yield from (surface[:length], surface[2 * length : 3 * length])


def report(name, crests, troughs, counts, highest=None):
    fit = estimators.tucker_draper(crests, troughs, counts)
    line = (
        f"{name}: {np.mean(counts):.0f} waves, mean {fit.hs.mean():.3f}, deviation {fit.hs.std():.4f},"
        f" stated {np.mean(fast.tucker_draper_error(counts)):.4f},"
        f" within 1.96 errors {np.mean(abs(fit.hs - 1) < 1.96 * fit.standard_error):.1%}"
    )
    if highest is not None:
        crest = np.mean(crests[:, -1] / estimators.sea_highest(1, counts, crest=True).mean)
        wave = np.mean(highest / estimators.sea_highest(1, counts).mean)
        line += f"; over the predicted mean: highest crest {crest:.3f}, highest wave {wave:.3f}"
    print(line)


def short_term():
    rng = np.random.default_rng(1981)
    report("independent Rayleigh", *rng.rayleigh(0.25, (2, RECORDS, 128)), 128)
    for gamma in (1, 3.3):
        waves = [whole_waves(surface) for surface in gaussian_records(gamma, rng)]
        crests, troughs = (np.array([np.sort(pair[side])[-2:] for pair in waves]) for side in (0, 1))
        counts, highest = np.array([(c.size, (c + t).max()) for c, t in waves]).T
        report(f"Gaussian sea, gamma = {gamma}", crests, troughs, counts, highest)


def subgroups():
    """Cartwright's estimate of Hs from the first 100 crests of each record."""
    rng = np.random.default_rng(1958)
    seas = np.array([whole_waves(surface)[0][:100] for surface in gaussian_records(3.3, rng)])
    for name, crests in (("independent", rng.rayleigh(0.25, seas.shape)), ("gamma = 3.3", seas)):
        for groups in (1, 2, 10):
            hs, error = estimators.subgroup_hs(crests, groups)
            print(f"{name}, {groups} groups: {hs.mean():.3f} +- {hs.std():.3f}, stated {error.mean():.3f}")


def dependent_crests():
    """The envelope of a moving sum of m + 1 complex normal values has Rayleigh's law, and is m-dependent."""
    rng = np.random.default_rng(26)
    for m in (1, 2, 4):
        sums = rng.standard_normal((2, 10_000, 501 + m)).cumsum(axis=-1)
        highest = np.hypot(*(sums[..., m + 1 :] - sums[..., : -m - 1])).max(axis=-1) / np.sqrt(m + 1)
        levels, correlations = np.quantile(highest, [0.1, 0.5, 0.9]), 1 - np.arange(1, m + 1) / (m + 1)
        law = [float(symbolic.correlated_highest_cdf(x, 500, correlations)) for x in levels]
        print(f"m = {m}: law {np.round(law, 3)}, independent {fast.highest_cdf(levels, 500).round(3)}")


def long_term():
    rng, climate = np.random.default_rng(1970), stats.weibull_min(1.5, scale=2.5)

    def law(hs, counts=1):
        return estimators.battjes_law(hs, 3 + 2.5 * np.sqrt(hs), counts)

    grid = np.arange(0.005, 40, 0.01)
    truth = law(grid, climate.pdf(grid)).return_value(50, definition="rate")
    print(f"true 50-year wave: {truth:.2f} m")
    years = [law(climate.rvs(2922, random_state=rng)) for _ in range(YEARS)]
    for form in (None, "exponential", "weibull", "weibull3"):
        ratios = []
        for year in years:
            try:
                ratios.append((year.fit(form) if form else year).return_value(50, definition="rate") / truth)
            except FitError:
                continue
        low, high = np.quantile(ratios, [0.05, 0.95])
        print(f"{form or 'no fit'}: {len(ratios)}, mean {np.mean(ratios):.3f}, 90% in {low:.2f}-{high:.2f}")


if __name__ == "__main__":
    short_term()
    subgroups()
    dependent_crests()
    long_term()
