"""The figures of docs/topics/record.md, from seeded synthetic seas.

Run it with `python tests/benchmarks/record.py`, or name one part: `laws` or `speed`.
"""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np

import symwave
from symwave.data._record import widths

sys.path.insert(0, str(Path(__file__).parents[1] / "support"))
from synthetic_seas import gaussian_sea

RECORDS = 200
# Samples per second, minutes, and the highest frequency.
SEAS = [(4, 20, 0.5), (4, 20, np.inf), (1.28, 30, np.inf), (4, 180, np.inf)]


def laws():
    rng = np.random.default_rng(1956)
    print("eps by four routes; rejected (sampled, plain); inside the 95% range (crest, wave); faults")
    for rate, minutes, highest in SEAS:
        rows = []
        for _ in range(RECORDS):
            found = symwave.record(gaussian_sea(rng, round(60 * minutes * rate), rate, highest), rate=rate)
            plain = widths.chi_square(4 * found.maxima / found.hm0, found.eps_spectrum)[1]
            eps = [found.eps_spectrum, found.eps_sampled, found.eps_negative_maxima, found.eps_crest_moments]
            inside = [0.025 < law.exceedance < 0.975 for law in (found.crest_max_law, found.h_max_law)]
            faults = len(found.spikes) + len(found.flats)
            rows.append([*eps, found.chi_square_p < 0.05, plain < 0.05, *inside, faults])
        print(rate, minutes, highest, np.mean(rows, axis=0).round(3))


def cpu_seconds(source, **options):
    began = time.process_time()
    symwave.record(source, **options)
    return time.process_time() - began


def speed():
    block = gaussian_sea(np.random.default_rng(1), 10**6, 4).round(3)
    cpu_seconds(block, rate=4)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "record.csv"
        for blocks in (1, 10):
            with path.open("w") as file:
                for start in range(0, blocks * 10**6, 10**6):
                    file.writelines(f"{n / 4},{value}\n" for n, value in enumerate(block.tolist(), start))
            array, plain = cpu_seconds(np.tile(block, blocks), rate=4), cpu_seconds(path)
            print(f"{blocks}e6 samples: array {array:.2f} s, file {plain:.2f} s", flush=True)
        stamps = (np.datetime64("2020-01-01") + np.arange(10**6) * np.timedelta64(250, "ms")).astype(str)
        for count in (10**5, 10**6):
            path.write_text(
                "".join(f"{t},{value}\n" for t, value in zip(stamps[:count], block, strict=False))
            )
            print(f"{count:,} samples with dates: {cpu_seconds(path):.2f} s", flush=True)


if __name__ == "__main__":
    for part in sys.argv[1:] or ["laws", "speed"]:
        {"laws": laws, "speed": speed}[part]()
