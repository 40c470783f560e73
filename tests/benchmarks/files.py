"""The figures of docs/reference/files.md: `SYMWAVE_FIELD_DATA=FOLDER python tests/benchmarks/files.py`."""

import os
import resource
import time
from pathlib import Path

from symwave.data import read_series

if __name__ == "__main__":
    paths = sorted((Path(os.environ["SYMWAVE_FIELD_DATA"]) / "ndbc-46026").glob("*.gz"))
    for copies in (1, 10):
        began = time.process_time()
        series = read_series(paths * copies)
        rows = len(series.values) + series.missing + series.repeated
        memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10
        print(f"{rows:,} rows: {time.process_time() - began:.1f} CPU s, peak {memory} MB")
