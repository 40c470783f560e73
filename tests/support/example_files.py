"""Synthetic stand-ins for the files that the commands in the documents name."""

import gzip
from fnmatch import fnmatch
from pathlib import Path

import numpy as np
from synthetic_seas import gaussian_sea

from symwave.data import example_series


def provide(words):
    """Write, in the current folder, each known file that a command's words name."""
    for name, content in FILES.items():
        path = Path(name)
        named = (word.partition(":")[0] for word in words)
        if not path.exists() and any(fnmatch(name, each) or name == f"{each}.py" for each in named):
            path.parent.mkdir(exist_ok=True)
            data = content().encode()
            path.write_bytes(gzip.compress(data) if name.endswith(".gz") else data)


def _year(index):
    series = example_series()
    years = series.times.astype("datetime64[Y]")
    chosen = years == years[0] + np.timedelta64(index, "Y")
    return zip(series.times[chosen].astype("datetime64[m]").tolist(), series.values[chosen], strict=True)


def _buoy(index):
    header = "#YY  MM DD hh mm WDIR WSPD GST  WVHT\n#yr  mo dy hr mn degT m/s  m/s     m\n"
    return header + "".join(f"{time:%Y %m %d %H %M} 270  7.0  9.0 {hs:5.2f}\n" for time, hs in _year(index))


FILES = {
    "waves.py": lambda: "from symwave.fast import crest_sf as exceedance\n",
    "lib/waves.py": lambda: "from symwave import fast\ncdf = lambda h, n, eps: fast.highest_cdf(h, n, eps)\n",
    "heave.csv": lambda: "".join(f"{z:.3f}\n" for z in gaussian_sea(np.random.default_rng(0), 2304, 1.28)),
    "one-year.csv": lambda: "time,Hs\n" + "".join(f"{time},{hs}\n" for time, hs in _year(1)),
    **{f"46026h{index}.txt.gz": lambda index=index: _buoy(index) for index in range(6)},
}
