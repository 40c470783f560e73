"""The figures of docs/topics/seas.md, from seeded synthetic data.

Run from the repository: PYTHONPATH=tests/support python tests/benchmarks/seas.py
"""

import numpy as np
from scipy import stats
from spectrum_samples import whole_waves

from symwave import FitError, estimators, fast, spectra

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
    long_term()
