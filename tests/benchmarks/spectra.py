"""The figures of docs/topics/spectra.md, from seeded synthetic seas.

Run from the repository: PYTHONPATH=tests/support python tests/benchmarks/spectra.py
"""

import time

import numpy as np
import sampling
import spectrum_samples

import symwave
from symwave import spectra

RECORDS = 400


def counts():
    print(f"{RECORDS} records of an hour: theory, counted, its standard error")
    for name, (theory, counted, error) in spectrum_samples.counted_and_predicted(RECORDS).items():
        print(f"  {name:36} {theory:9.4f} {counted:9.4f} {error:8.4f} {(counted - theory) / error:+.1f}")


def highest():
    print(f"{RECORDS} records of three hours: the mean of the highest, over that of seastate")
    generator = np.random.default_rng(1977)
    for gamma in (1, 3.3, 7):
        sea, spectrum = symwave.seastate(12, tp=14, gamma=gamma), spectra.jonswap(12, tp=14, gamma=gamma)
        ratios = []
        for _ in range(RECORDS):
            surface = spectra.simulate(spectrum, "3h", rate=4, seed=generator, random_amplitudes=True)
            crests, troughs = spectrum_samples.whole_waves(surface)
            ratios.append(
                [crests.max() / sea.highest_crest.mean, (crests + troughs).max() / sea.highest_wave.mean]
            )
        (crest, wave), error = np.mean(ratios, axis=0), np.std(ratios, axis=0).max() / np.sqrt(RECORDS)
        print(f"  gamma = {gamma}: crest {crest:.3f}, wave {wave:.3f}, standard error {error:.3f}")


def accuracy():
    for name in spectrum_samples.NAMES:
        results = [sampling.compare(name, point, 16) for point in spectrum_samples.points(name, 100)]
        errors, inside = zip(*results, strict=True)
        print(f"{name:24} worst error of fast {max(errors):.1e}; precise meets certified: {all(inside)}")


def speed():
    start = time.process_time()
    spectra.simulate(spectra.jonswap(4, tp=10), 2.5e6, rate=4, seed=0)
    print(f"ten million samples: {time.process_time() - start:.1f} CPU seconds")


if __name__ == "__main__":
    counts()
    highest()
    accuracy()
    speed()
