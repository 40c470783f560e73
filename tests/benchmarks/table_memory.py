"""Peak memory of `symwave table` in each format, as the grid grows tenfold. It needs Linux.

CSV computes the cells. The other formats resume from a copy of its journal, which saves computing them again.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import symwave
from symwave.tables._formats.writers import SUFFIXES


def started(cells: int, output: Path) -> subprocess.Popen:
    words = f"table crest_sf x=1/1000:{cells}/1000:1/1000 eps=0 --digits 50 --certify --workers 1 --output"
    return subprocess.Popen(
        [sys.executable, "-m", "symwave", *words.split(), output], stderr=subprocess.DEVNULL
    )


def peak_megabytes(process: subprocess.Popen) -> float:
    _, process.returncode, usage = os.wait4(process.pid, 0)
    assert process.returncode == 0
    return usage.ru_maxrss / 1024


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder, outputs = Path(name), []
        for cells in (5_000, 50_000):
            process = started(cells, folder / f"{cells}.csv")
            while not (journals := list(folder.glob(".*journal"))):
                time.sleep(0.01)
            kept = folder / f"{cells}.kept"
            kept.hardlink_to(journals[0])
            peaks = {"csv": peak_megabytes(process)}
            for suffix, format in SUFFIXES.items():
                outputs.append((cells, folder / f"{cells}{suffix}"))
                if format not in peaks:
                    shutil.copy(kept, journals[0])
                    peaks[format] = peak_megabytes(started(*outputs[-1]))
            print(
                f"{cells:,} cells:",
                ", ".join(f"{key} {peak:.1f} MB" for key, peak in peaks.items()),
                flush=True,
            )
        # Only now, as a child's peak starts from its parent's.
        for cells, output in outputs:
            assert len(symwave.read_table(output).rows) == cells


if __name__ == "__main__":
    main()
