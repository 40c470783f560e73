"""The figures of docs/topics/periods.md, from synthetic waves. Run `python tests/benchmarks/periods.py
[POINTS]`."""

import sys
import time
from pathlib import Path

import numpy as np

from symwave import fast
from symwave.estimators import breaking_probability

sys.path.insert(0, str(Path(__file__).parents[1] / "support"))
import period_samples
import sampling

GRAVITY = 9.80665


def counted_breaking(cut):
    """Zero-up-crossing waves of a Gaussian record, with a Pierson-Moskowitz spectrum cut at so many peaks."""
    count, generator = 2**22, np.random.default_rng(0)
    f = np.fft.rfftfreq(count, 1 / 48)[1:]
    spectrum = np.where(f < cut, f**-5 * np.exp(-1.25 / f**4), 0)
    m0, m1, m2, m4 = ((spectrum * f**order).sum() for order in (0, 1, 2, 4))
    record = np.fft.irfft(np.r_[0, np.sqrt(spectrum) * (generator.normal(size=(f.size, 2)) @ [1, 1j])])
    ups = np.flatnonzero((record[:-1] < 0) & (record[1:] >= 0))
    periods = np.diff(ups + record[ups] / (record[ups] - record[ups + 1])) / 48
    heights = (np.maximum.reduceat(record, ups + 1) - np.minimum.reduceat(record, ups + 1))[:-1]
    tz, nu, eps = np.sqrt(m0 / m2), np.sqrt(m0 * m2 / m1**2 - 1), np.sqrt(1 - m2**2 / (m0 * m4))
    hs = 0.05 * GRAVITY * tz**2 / (2 * np.pi)
    steepness = heights * hs / (4 * record.std()) / (GRAVITY * periods**2 / (2 * np.pi))
    print(f"cut {cut}: nu {nu:.3f}, eps {eps:.3f}, {(steepness > 0.15).sum()} of {periods.size} waves")
    laws = {"bretschneider": {}, "longuet_higgins": {"nu": nu}, "cavanie": {"eps": eps}}
    for law, width in (laws | {"overvik_houmb": {"eps": eps}}).items():
        print(f"  {law} {breaking_probability(hs, tz, law=law, **width):.2g}")


def speed():
    s = np.random.default_rng(0).uniform(0.1, 10, 20_000)
    for name in ("cavanie_steepness_sf", "longuet_higgins_steepness_sf"):
        start = time.process_time()
        getattr(fast, name)(s, 0.35)
        print(f"{name}: {(time.process_time() - start) / s.size * 1e6:.2g} microseconds a point")


def accuracy(count):
    for name in period_samples.NAMES:
        share = 8 if name in period_samples.BY_QUADRATURE else 1
        found = [sampling.compare(name, p, 16) for p in period_samples.points(name, count // share, seed=1)]
        errors, inside = zip(*found, strict=True)
        print(f"{name}: error {max(errors):.2g}, {sum(inside)} of {len(inside)} enclosed", flush=True)


if __name__ == "__main__":
    for cut in (3, 6):
        counted_breaking(cut)
    speed()
    accuracy(int(sys.argv[1]) if sys.argv[1:] else 400)
