"""Runs the methods, rejects the values that the data contradict, and prefers a method whose values pass."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import special

from ..._arrays.checks import Floats
from ..._errors import DomainError, FitError, PrecisionError
from .._reading.series import Series
from .methods import FITTERS, LEAST_COUNTED, LEAST_YEARS, Curve, counted_storms
from .options import GENERAL, METHODS, Options, in_years
from .resampling import fit_check, trend_check
from .results import Check, Estimate
from .sample import THIN, Sample, arranged

REFUSALS = (DomainError, FitError, PrecisionError)
_NEARLY_EMPTY = 0.25
# The chance below which the data are taken to contradict a value.
_UNLIKELY = 0.005
_ORDER = ("annual", "weissman", "exponential", "gev", "gpd", "monthly", "distribution", "pickands", "battjes")


class Outcome:
    """What each method gives for a series, and which one is preferred."""

    def __init__(self, series: Series, options: Options) -> None:
        self._series, self.options, self.sample = series, options, arranged(series, options)
        self.curves, estimates, self.skipped = _run(self.sample, options)
        years, self.checks = self.sample.years, list[Check]()
        if years.kept.size >= LEAST_YEARS and np.ptp(years.kept):
            self.checks.append(fit_check(years.kept, options.seed))
            self.checks.append(trend_check(years.numbers[years.used], years.kept, options.seed))
        self.estimates = [self._judged(each, self.curves[each.method]) for each in estimates]
        self.preferred, self.reason = self._preference()

    def value_with(self, method: str | None, **changes: Any) -> float | None:
        """The value for the longest period by a method, or the preferred one, under other options."""
        options = replace(self.options, **changes)
        with suppress(*REFUSALS):
            if method:
                curve = FITTERS[method](arranged(self._series, options), options)
            else:
                other = Outcome(self._series, options)
                curve = other.curves[other.preferred]
            return float(curve.value(options.periods.max(keepdims=True))[0])
        return None

    def longest_by(self, method: str) -> Estimate:
        """The estimate for the longest period by a method, whether or not it was asked for."""
        options = replace(self.options, asked=(), periods=self.options.periods.max(keepdims=True))
        for estimate in self.estimates:
            if (estimate.method, estimate.period) == (method, options.periods[0]):
                return estimate
        if method in self.skipped:
            raise DomainError(self.skipped[method])
        curve = FITTERS[method](self.sample, options)
        return self._judged(estimates_of(method, curve, options)[0], curve)

    def _judged(self, estimate: Estimate, curve: Curve) -> Estimate:
        return replace(estimate, rejected=next(_objections(estimate, curve, self), None))

    def _preference(self) -> tuple[str, str]:
        """The best method whose values all pass, and the reason. It adds "counted" if need be."""
        sample, options = self.sample, self.options
        choices = _ranked(sample, self.curves, self.checks, options)
        for name, reason in choices:
            sound = {e.period for e in self.estimates if e.method == name and not e.rejected}
            failed = [period for period in options.periods.tolist() if period not in sound]
            if not failed:
                return name, reason
            storms = options.rate(options.periods) * sample.observed_years
            countable = options.periods[storms >= LEAST_COUNTED]
            if options.asked or sample.kind == "maxima" or max(failed) not in countable:
                continue
            # Where the count is well known it is taken too, so that the two parts meet smoothly.
            longest = float(options.periods[storms >= 2 * LEAST_COUNTED].max(initial=max(failed)))
            with suppress(*REFUSALS):
                curve = counted_storms(sample, options, longest, self.curves[name], name)
                found = [self._judged(e, curve) for e in estimates_of("counted", curve, options)]
                if not any(e.rejected for e in found):
                    self.curves["counted"] = curve
                    self.estimates += found
                    rest = f"; the longer periods are those of {name}" if curve.continued_by else ""
                    return "counted", (
                        f"{name} has no sound {max(failed):g}-year value, and the record holds enough storms"
                        f" to count{rest}"
                    )
        if len(options.asked) == 1:
            return choices[0]
        return choices[0][0], "it is the first choice, and no method with limits passes the checks"


def _run(sample: Sample, options: Options) -> tuple[dict[str, Curve], list[Estimate], dict[str, str]]:
    curves, estimates, skipped = {}, [], {}
    for name in options.asked or METHODS:
        try:
            curve = FITTERS[name](sample, options)
            estimates += estimates_of(name, curve, options)
            curves[name] = curve
        except REFUSALS as error:
            if options.asked:
                raise DomainError(f"{sample.series.source}: the {name} method cannot run: {error}") from None
            skipped[name] = str(error)
    if not options.asked and set(curves) <= GENERAL:
        # The method that asks least of such data names the cause.
        cause = skipped["annual" if sample.kind == "maxima" else "weissman"]
        raise DomainError(f"{sample.series.source}: {cause}")
    return curves, estimates, skipped


def estimates_of(name: str, curve: Curve, options: Options) -> list[Estimate]:
    periods = options.periods[options.periods >= curve.shortest]
    if not periods.size or (options.asked and periods.size < options.periods.size):
        raise DomainError(f"its tail holds no period shorter than {curve.shortest:.3g} years")
    values = _finite(curve.value(periods))
    limits, why_not = [[None, None]] * values.size, curve.why_no_limits
    if curve.limits:
        try:
            limits = _finite(curve.limits(periods)).T.tolist()
        except REFUSALS as error:
            why_not = str(error)
    with np.errstate(over="ignore"):
        chances = -np.expm1(-options.life * options.rate(periods))
    return [
        Estimate(
            method=name,
            period=float(period),
            value=float(value),
            lower=lower,
            upper=upper,
            why_no_limits=why_not,
            quantity=curve.quantity,
            life_chance=float(chance),
        )
        for period, value, (lower, upper), chance in zip(periods, values, limits, chances, strict=True)
    ]


def _finite(numbers: Floats) -> Floats:
    if not np.isfinite(numbers).all():
        raise FitError("the result is too large for float64")
    return np.asarray(numbers)


def _ranked(
    sample: Sample, curves: Mapping[str, Curve], checks: Sequence[Check], options: Options
) -> list[tuple[str, str]]:
    """The methods that may be preferred, the best first, each with the reason for it."""
    if len(options.asked) == 1:
        return [(options.asked[0], "it is the method that was asked for")]
    names = [name for name in _ORDER if name in curves and (options.asked or name not in GENERAL)]
    reasons = dict.fromkeys(names, "of the methods that ran, it did best in simulation")
    if "gev" in reasons:
        reasons["gev"] = "it needs no threshold or model of the seasons"
    if "gpd" in reasons:
        reasons["gpd"] = "its limits allow for the unknown shape of the tail"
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
    if any(bad_fit(checks)):
        return "the Gumbel law fits the annual maxima badly"
    return None


def bad_fit(checks: Sequence[Check]) -> Iterator[str]:
    for check in checks:
        if check.name == "gumbel_fit" and check.failed:
            yield (
                f"The Gumbel law fits the annual maxima badly (Anderson-Darling test,"
                f" p = {check.p_value:.2g}), so limits that assume it may be too narrow."
            )


def _objections(estimate: Estimate, curve: Curve, outcome: Outcome) -> Iterator[str]:
    """A sentence for each check that rejects the value."""
    sample, options = outcome.sample, outcome.options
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
        yield from bad_fit(outcome.checks)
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
