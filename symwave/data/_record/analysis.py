"""From the samples of a record to its figures."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from datetime import timedelta
from typing import Any

import numpy as np

from ... import estimators
from ..._arrays.checks import flag
from ..._base.durations import seconds
from ..._errors import DomainError
from ...estimators._shared import real_seas
from .._files.sources import Codes, checked_options, parts_of
from .._files.table import Floats, counted, listed, naming, shown
from .._reading.conditions import Where
from .._reading.provenance import lasting, recorded, source_files
from . import widths
from .faults import covered, flat_stretches, spike_flags, stretches
from .laws import observed, with_second_order
from .result import Record, moment_text
from .samples import Samples, read_samples, thinned
from .spectrum import segment_length, welch
from .waves import Waves, about_mean, turning_points, whole_waves

_FEW_WAVES, _FEW_SAMPLES_A_WAVE, _NOTABLE_TREND = 50, 8, 0.02


def record(
    source: Any,
    *,
    rate: float | None = None,
    detrend: bool = False,
    drop_faults: bool = False,
    segment: float | str | timedelta | None = None,
    depth: float | None = None,
    long_crested: bool = False,
    column: str | int | None = None,
    date_order: str | None = None,
    missing: Codes = (),
    keep: Codes = (),
    decimal: str | None = None,
    sheet: str | None = None,
    where: Where = None,
) -> Record:
    """The waves, spectrum and crest law of a record of surface elevation.

    A wave runs from one up-crossing of the mean to the next, and only whole waves count.
    docs/topics/record.md says how faults are found, and how far to trust the figures.

    Parameters
    ----------
    source : path, array_like or pandas object
        The elevations in any unit, with or without times.
    rate : float, optional
        Samples per second, from 1e-9 to 1e9. A record without times needs it; if it has times too, the two
        must agree within 2%.
    detrend : bool, default False
        Remove a straight line, and not just the mean.
    drop_faults : bool, default False
        Treat spikes and flat stretches as gaps. They are reported either way.
    segment : float or str or timedelta, optional
        The length of Welch's segments: seconds, or text such as "5min". By default it is a power of two of
        samples, about 32 waves.
    depth : float, optional
        The depth of the water in metres, for the law of second-order crests. By default it is deep.
    long_crested : bool, default False
        Take that law for a long-crested sea, as in a flume, and not for a short-crested one.
    column : str or int, optional
        The column to read: a name, or a number from 1. By default it is chosen from the headings.
    date_order : str, optional
        "dmy", "mdy" or "ymd". It is needed only where the file leaves the order open.
    missing : number, str or list, optional
        Further numbers or words that stand for no value.
    keep : number, str or list, optional
        Numbers, such as 999, that are true values and no codes for missing ones.
    decimal : str, optional
        "point" or "comma". It is needed only where the file leaves the decimal mark open.
    sheet : str, optional
        The sheet of a workbook to read.
    where : str or list of str, optional
        Conditions that choose rows, such as "Flag = 0". The other rows become gaps.

    Returns
    -------
    Record
        The figures, with heights in the record's own unit and times in seconds.

    References
    ----------
    Cartwright & Longuet-Higgins 1956, eqs. 1.20, 3.7 and 4.10, and section 7.

    Examples
    --------
    >>> import symwave
    >>> square = symwave.record([-1, 1, 1, -1] * 4, rate=1)  # synthetic
    >>> square.waves, square.tz, square.h_max
    (3, 4.0, 2.0)
    """
    source, missing, keep, where = map(lasting, (source, missing, keep, where))
    rate = None if rate is None else _checked_rate(rate)
    length = None if segment is None else seconds(segment, "segment")
    detrend, drop_faults = flag(detrend, "detrend"), flag(drop_faults, "drop_faults")
    depth, long_crested = real_seas.checked_depth(depth), flag(long_crested, "long_crested")
    options = checked_options(column, date_order, missing, keep, decimal, sheet, where)
    samples = read_samples(source, rate, options)
    with naming(samples.source):
        result = _analysed(samples, detrend, drop_faults, length)
        result = with_second_order(result, depth, long_crested)
    used = recorded(locals(), record) | {"rate": rate, "segment": length}
    return replace(result, files=source_files(parts_of(source)), options=used)


def _checked_rate(rate: Any) -> float:
    with suppress(TypeError, ValueError, OverflowError):
        if not isinstance(rate, bool) and 1e-9 <= float(rate) <= 1e9:
            return float(rate)
    raise DomainError(f"rate must be a number from 1e-9 to 1e9, not {shown(rate)}")


def _analysed(samples: Samples, detrend: bool, drop_faults: bool, segment: float | None) -> Record:
    surface, trend_share = about_mean(samples, detrend)
    gaps = samples.seconds[np.flatnonzero(~samples.joined)[:, None] + np.arange(2)]
    flat_runs = flat_stretches(samples, _rough_period(surface, samples))
    flat = covered(flat_runs, len(surface))
    spiked = spike_flags(surface, samples.joined, flat)
    flats, spikes = samples.seconds[flat_runs], samples.seconds[stretches(spiked, samples.joined)]
    if drop_faults and (flat | spiked).any():
        samples = samples.without(flat | spiked)
        surface, trend_share = about_mean(samples, detrend)

    try:
        waves = whole_waves(surface, samples)
    except DomainError as error:
        if drop_faults or not spiked.any():
            raise
        where = f"{counted(len(spikes), 'spike')}, from {moment_text(spikes[0, 0], samples.start)}"
        raise DomainError(f"{error} about its mean, but has {where}; try --drop-faults") from None
    heights = waves.crests + waves.troughs
    deviation, tz = float(np.sqrt(surface @ surface / len(surface))), float(waves.periods.mean())
    frequencies, spectrum = welch(surface, samples, segment_length(samples, tz, segment))
    maxima = turning_points(surface, samples.joined)
    figures: dict[str, Any] = {}
    unavailable: dict[str, str] = {}

    def form(names: str, figure: Callable[..., Any], *arguments: Any) -> None:
        """Fill these fields, or say why the record does not define them."""
        try:
            figures.update(zip(names.split(), np.atleast_1d(figure(*arguments)).tolist(), strict=True))
        except DomainError as error:
            figures.update(dict.fromkeys(names.split()))
            unavailable.update(dict.fromkeys(names.split(), str(error)))

    form("eps_sampled", widths.of_samples, frequencies, spectrum, samples.step)
    form("chi_square chi_square_p", widths.chi_square, maxima / deviation, figures["eps_sampled"])
    form("tucker_draper_hs tucker_draper_standard_error", _tucker_draper, waves)
    form("tp", _peak_period, frequencies, spectrum)
    form("h_third", _highest_third, heights)
    form("eps_spectrum", widths.from_spectrum, frequencies, spectrum)
    form("eps_negative_maxima", widths.from_negative_maxima, maxima)
    form("eps_crest_moments", widths.from_crest_moments, maxima)
    notes = samples.notes + _fault_notes(samples.start, gaps, spikes, flats, drop_faults)
    notes += _cautions(samples, len(heights), tz, 0 if detrend else trend_share)
    return Record(
        source=samples.source,
        start=samples.start,
        samples=len(surface),
        rate=1 / samples.step,
        duration=len(surface) * samples.step,
        up_crossings=waves.up_crossings,
        waves=len(heights),
        hm0=4 * deviation,
        tz=tz,
        h_max=float(heights.max()),
        h_max_time=float(waves.starts[heights.argmax()]),
        h_max_law=observed(estimators.sea_highest(4 * deviation, len(heights)), heights),
        h_max_forristall_law=observed(real_seas.highest_wave(4 * deviation, len(heights)), heights),
        crest_max=float(waves.crests.max()),
        crest_max_law=observed(estimators.sea_highest(4 * deviation, len(heights), crest=True), waves.crests),
        crests=waves.crests,
        maxima=maxima,
        frequencies=frequencies,
        spectrum=spectrum,
        gaps=gaps,
        spikes=spikes,
        flats=flats,
        uneven_steps=samples.uneven_steps,
        **figures,
        unavailable=unavailable,
        notes=tuple(notes),
        **samples.reported,
    )


def _rough_period(surface: Floats, samples: Samples) -> float:
    """The median time between up-crossings of the median level, which faults hardly move."""
    level = np.median(thinned(surface))
    crossings = np.flatnonzero((surface[:-1] < level) & (surface[1:] >= level))
    return float(np.median(np.diff(crossings)) * samples.step) if len(crossings) > 1 else 0.0


def _peak_period(frequencies: Floats, spectrum: Floats) -> float:
    if (peak := spectrum.argmax()) < 2:
        raise DomainError("the spectrum peaks at its lowest frequencies: the record drifts, or is too short")
    return float(1 / frequencies[peak])


def _highest_third(heights: Floats) -> float:
    if not (third := len(heights) // 3):
        raise DomainError("it needs 3 whole waves")
    return float(np.partition(heights, -third)[-third:].mean())


def _tucker_draper(waves: Waves) -> tuple[float, float]:
    if len(waves.crests) < 2:
        raise DomainError("it needs 2 whole waves")
    hs, error = estimators.tucker_draper(waves.crests, waves.troughs, len(waves.crests))
    return float(hs), float(error)


def _fault_notes(start: Any, gaps: Floats, spikes: Floats, flats: Floats, dropped: bool) -> list[str]:
    fate = "left out" if dropped else "kept in the figures unless --drop-faults is given"
    notes = []
    for noun, spans, then in (
        ("gap", gaps, "no wave spans one"),
        ("spike", spikes, fate),
        ("flat stretch", flats, fate),
    ):
        if len(spans):
            times = [
                " to ".join(moment_text(time, start) for time in dict.fromkeys(span)) for span in spans[:5]
            ]
            more = f" and {len(spans) - 5:,} more" if len(spans) > 5 else ""
            notes.append(f"{counted(len(spans), noun)}, at {listed(times)}{more}: {then}")
    return notes


def _cautions(samples: Samples, waves: int, tz: float, trend_share: float) -> list[str]:
    notes = []
    if waves < _FEW_WAVES:
        notes.append(f"with only {counted(waves, 'wave')}, every figure is rough")
    # A few whole waves have a slope of their own.
    if trend_share > _NOTABLE_TREND + 1 / waves**2:
        notes.append(f"a trend makes up {trend_share:.0%} of the variance; --detrend removes it")
    if tz < _FEW_SAMPLES_A_WAVE * samples.step:
        notes.append(f"with {tz / samples.step:.1f} samples to a wave, the heights of the waves come out low")
    if samples.step >= 60:
        notes.append(
            f"samples {samples.step:g} s apart cannot follow wind waves; check the unit of the times"
        )
    return notes
