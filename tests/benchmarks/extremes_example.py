"""Writes the package's synthetic example. Run `python tests/benchmarks/extremes_example.py`."""

import gzip
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "support"))
from climates import example_text

TARGET = Path(__file__).parents[2] / "symwave" / "data" / "_extremes" / "synthetic.csv.gz"

if __name__ == "__main__":
    TARGET.write_bytes(gzip.compress(example_text().encode(), mtime=0))
