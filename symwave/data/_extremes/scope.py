"""What a return value is for: the duration of its sea state, its season, and the rows that were chosen."""

from typing import Any

import numpy as np

from .options import Options
from .sample import Sample
from .season import season_name
from .timing import HOUR, SECOND


def sea_state_hours(sample: Sample, share: float = 0.5) -> float | None:
    """The sampling interval that this share of the observed time keeps to, or betters."""
    if sample.durations is None:
        return None
    durations = np.sort(sample.durations)
    elapsed = np.cumsum(durations)
    return float(durations[np.searchsorted(elapsed, share * elapsed[-1])] / HOUR)


def scope(sample: Sample, options: Options, where: Any) -> str:
    sentences = [_duration(sample, options)]
    if sample.is_seasonal:
        sentences.append(f"The values hold for {season_name(sample.season)} alone.")
    if where:
        conditions = where if isinstance(where, str) else " and ".join(map(str, where))
        sentences.append(f"Only rows where {conditions} were used.")
    if sample.series.unselected_times is not None:
        sentences.append("The other rows count as observed time.")
    return " ".join(sentences)


def _duration(sample: Sample, options: Options) -> str:
    least, usual, most = (sea_state_hours(sample, share) or 0 for share in (0.2, 0.5, 0.9))
    if not usual:
        return "Sea state: that of the listed values, whose duration the data do not give."
    if options.average and np.isclose(usual * HOUR, options.average * SECOND):
        return f"Sea state: the mean over {_hours(usual)}."
    mixed = f" (it varies from {_hours(least)} to {_hours(most)})" if most > 1.5 * least else ""
    advice = " Means over longer are lower: --average 3h gives those of 3 h." if least < 2.4 else ""
    if usual > 3.6:
        advice = " Unless they are maxima they miss the peaks of storms, so a sea state of 3 h is higher."
    return f"Sea state: {_hours(usual)}, the time between values{mixed}.{advice}"


def _hours(hours: float) -> str:
    return f"{hours:.3g} h" if hours >= 1 else f"{60 * hours:.3g} min"
