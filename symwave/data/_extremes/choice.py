"""The checks that reject a return value, and the choice of a method whose values pass them."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress

import numpy as np
from scipy import special

from ..._errors import DomainError, FitError
from .methods import LEAST_YEARS, Curve
from .options import Options, in_years
from .results import Check, Estimate
from .sample import THIN, Sample

_NEARLY_EMPTY = 0.25
# The chance below which the data are taken to contradict a value.
_UNLIKELY = 0.005
_ORDER = ("annual", "weissman", "exponential", "monthly", "distribution", "pickands", "battjes")


def ranked(
    sample: Sample, curves: Mapping[str, Curve], checks: Sequence[Check], options: Options
) -> list[tuple[str, str]]:
    """The methods that may be preferred, the best first, each with the reason for it."""
    if len(options.asked) == 1:
        return [(options.asked[0], "it is the method that was asked for")]
    reasons = dict.fromkeys(
        (name for name in _ORDER if name in curves), "of the methods that ran, it did best in simulation"
    )
    if "annual" in curves:
        reasons["annual"] = "it needs no threshold or model of the seasons, and has exact limits"
    if "weissman" in curves:
        against = _against_annual(sample, checks) if "annual" in curves else None
        if "annual" not in curves and not options.asked:
            against = f"there are fewer than {LEAST_YEARS} usable annual maxima"
        if against:
            del reasons["weissman"]
            reasons = {
                "weissman": f"{against}, and the largest storms need only the time really observed"
            } | reasons
    first, *rest = reasons.items()
    # A value with no limits cannot stand in for one that was rejected.
    instead = f"the checks reject {first[0]}, and this is the best method that passes them"
    return [first, *((name, instead) for name, _ in rest if curves[name].limits)]


def _against_annual(sample: Sample, checks: Sequence[Check]) -> str | None:
    if sample.kind == "maxima":
        return None
    coverage, maxima = sample.years.storm_coverage[sample.years.used], sample.years.kept
    # A year that caught a high storm has lost little by its gaps.
    if coverage[maxima <= np.median(maxima)].min() < _NEARLY_EMPTY or coverage.mean() < THIN:
        return "gaps spoil the annual maxima"
    if any(check.name == "gumbel_fit" and check.failed for check in checks):
        return "the Gumbel law fits the annual maxima badly"
    return None


def bad_fit(checks: Sequence[Check]) -> Iterator[str]:
    for check in checks:
        if check.name == "gumbel_fit" and check.failed:
            yield (
                f"The Gumbel law fits the annual maxima badly (Anderson-Darling test,"
                f" p = {check.p_value:.2g}), so limits that assume it may be too narrow."
            )


def objections(
    estimate: Estimate, curve: Curve, sample: Sample, checks: Sequence[Check], options: Options
) -> Iterator[str]:
    """A sentence for each check that rejects the value."""
    if estimate.quantity != "data":
        return
    subject = f"The {estimate.period:g}-year value by {estimate.method}"
    rate = float(options.rate(np.asarray(estimate.period)))
    for fault in (_miscounted(estimate.value, rate, sample, options), _far_out(estimate.value, rate, sample)):
        if fault:
            yield f"{subject} is {fault}."
    if estimate.period <= curve.counted_to:
        return
    if estimate.method == "annual":
        yield from bad_fit(checks)
    if curve.rejected:
        yield curve.rejected
    if estimate.method == "weissman" and rate * sample.observed_years > options.k:
        yield (
            f"Weissman's value for {in_years(estimate.period)} lies below the {options.k} values that were"
            " fitted; a larger --k would reach it."
        )
    top, rare = sample.series.values.max(), min(_UNLIKELY / sample.observed_years, rate)
    with suppress(DomainError, FitError):
        if curve.value(options.period(np.array([rare])))[0] < top:
            yield (
                f"{subject} is likely too low: by its law, a record of this length has less than a"
                f" {_UNLIKELY:.1%} chance to reach the {top:g} that was observed."
            )


def _miscounted(value: float, rate: float, sample: Sample, options: Options) -> str | None:
    """How often the data passed the value, against how often its period allows."""
    maxima, expected = sample.years.kept, rate * sample.observed_years
    passed = np.count_nonzero(sample.peak_values > value)
    many = special.gammainc(passed, expected)
    few = special.pdtr(np.count_nonzero(sample.peak_values >= value), expected)
    # Storms crowd into some years, so a period that is defined by years is tested on years.
    if sample.kind == "maxima" or (options.definition == "maxima" and maxima.size >= LEAST_YEARS):
        chance = -np.expm1(-rate)
        many = special.bdtrc(np.count_nonzero(maxima > value) - 1, maxima.size, chance)
        # A year with gaps had less of a chance.
        whole = int(np.nan_to_num(sample.years.storm_coverage[sample.years.used], nan=1).sum() + 1e-9)
        few = special.bdtr(min(np.count_nonzero(maxima >= value), whole), whole, chance)
        expected = chance * maxima.size if sample.kind == "maxima" else expected
    if not ((low := passed > 1 and many < _UNLIKELY) or few < _UNLIKELY):
        return None
    usual = f"{expected:.2g}" if expected < 10 else f"{expected:,.0f}"
    side = "low" if low else "high"
    return f"too {side}: {passed} {sample.peak_name} passed it, where {usual} would be expected"


def _far_out(value: float, rate: float, sample: Sample) -> str | None:
    """Beyond the largest value by over 1.5 times what an exponential tail of the data's spread would add."""
    top = np.sort(sample.peak_values)[::-1]
    spreads = [(top[:count] - top[count]).mean() for count in {min(10, top.size - 1), min(30, top.size - 1)}]
    if sample.years.kept.size >= LEAST_YEARS:
        spreads.append(sample.years.kept.std() * np.sqrt(6) / np.pi)
    reach = 1.5 * max(spreads) * (1 + max(0, -np.log(rate * sample.observed_years)))
    if value <= top[0] + reach:
        return None
    return f"more than the data can support: it is {value:.4g}, and the largest value observed is {top[0]:g}"
