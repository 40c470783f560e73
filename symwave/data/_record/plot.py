"""The picture of a record: its maxima against Rice's law, its spectrum, and its crests against two laws."""

import os
from pathlib import Path
from typing import Any

import numpy as np

from ... import fast
from ..._base.plots import PALETTE, new_figure, plain, save_figure
from .result import Record


def draw(record: Record, path: str | os.PathLike[str]) -> None:
    unit = f" {record.unit}" if record.unit else ""
    title = f"{Path(record.source).name[-60:]}: {record.waves:,} waves, Hm0 = {record.hm0:.3g}{unit}"
    figure, (left, middle, right) = new_figure(3, title=f"{title}, Tz = {record.tz:.3g} s")
    _draw_maxima(left, record)
    _draw_spectrum(middle, record)
    _draw_crests(right, record)
    save_figure(figure, path)


def _draw_maxima(panel: Any, record: Record) -> None:
    reduced = record.maxima / (record.hm0 / 4)
    # A spike would squeeze the whole law into one bar.
    low, high = np.clip([reduced.min() - 0.25, reduced.max() + 0.25], [-5, 4], [-1, 7])
    width = 0.5 if len(reduced) < 300 else 0.25 if len(reduced) < 10_000 else 0.1
    counts, edges = np.histogram(reduced, np.arange(np.floor(low / width), high / width + 1) * width)
    beyond = len(reduced) - counts.sum()
    label = f"{len(reduced):,} maxima and minima" + (f"\n({beyond:,} off the scale)" if beyond else "")
    panel.stairs(counts / (len(reduced) * width), edges, fill=True, color=PALETTE[5], alpha=0.6, label=label)
    x = np.linspace(low, high, 400)
    if (eps := record.eps_sampled) is not None:
        test = "" if record.chi_square_p is None else f"\nchi-square test: P = {record.chi_square_p:.2g}"
        panel.plot(x, fast.crest_pdf(x, eps), color=PALETTE[1], label=f"Rice, eps = {eps:.2f}{test}")
    panel.plot(x, fast.crest_pdf(x, 0), color=PALETTE[6], linestyle=":", label="Rayleigh, eps = 0")
    panel.set(xlabel="height of a maximum, in standard deviations", ylabel="probability density")
    panel.set_ylim(0, 1.3 * panel.get_ylim()[1])
    panel.legend(frameon=False, loc="upper right", fontsize="small")


def _draw_spectrum(panel: Any, record: Record) -> None:
    energy = np.cumsum(record.spectrum)
    end = np.searchsorted(
        record.frequencies, 1.1 * record.frequencies[np.searchsorted(energy, 0.99 * energy[-1])]
    )
    panel.plot(record.frequencies[: end + 2], record.spectrum[: end + 2], label="Welch's estimate")
    if record.tp is not None:
        panel.axvline(
            1 / record.tp, color=PALETTE[1], linestyle="--", linewidth=1, label=f"Tp = {record.tp:.3g} s"
        )
    unit = plain(record.unit) or "unit"
    panel.set(xlabel="frequency (Hz)", ylabel=f"spectral density ({unit}²/Hz)", xlim=0, ylim=0)
    panel.legend(frameon=False, fontsize="small")


def _draw_crests(panel: Any, record: Record) -> None:
    reduced = np.sort(record.crests)[::-1] / (record.hm0 / 4)
    shares = np.arange(1, len(reduced) + 1) / (len(reduced) + 1)
    shown = np.unique(np.geomspace(1, len(reduced), 500).astype(int)) - 1
    panel.semilogy(reduced[shown], shares[shown], ".", color=PALETTE[5], label=f"{len(reduced):,} crests")
    p = np.geomspace(shares[0] / 3, 1, 200)
    panel.plot(fast.crest_isf(p, 0), p, color=PALETTE[6], linestyle=":", label="Rayleigh")
    if record.crest_max_second_order_law and record.mean_steepness is not None and record.ursell is not None:
        isf = fast.forristall2d_isf if record.options.get("long_crested") else fast.forristall3d_isf
        panel.plot(isf(p, record.mean_steepness, record.ursell), p, color=PALETTE[1], label="Forristall")
    panel.set(xlabel="crest of a wave, in standard deviations", ylabel="probability of exceedance", xlim=0)
    panel.legend(frameon=False, fontsize="small")
