"""The one point of a grid, or the one station of several, that the user's conditions choose."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...._errors import DomainError
from ..._reading.conditions import Comparison, Condition
from ..table import Flags, listed, shown
from .variables import MOST_VALUES, Index, Variable, attribute, cells, is_time, sizes

_LATITUDE, _LONGITUDE = "lat(itude)?", "lon(g|gitude)?"
_MOST_SHOWN = 12


@dataclass(frozen=True)
class Points:
    """The dimensions that tell points apart, and the labels along them, each spread over all the points."""

    shape: dict[str, int]
    labels: dict[str, NDArray[Any]]
    # The labels that are enough to name any point.
    naming: list[str]

    def label_of(self, comparison: Comparison) -> str | None:
        for same in (re.escape(comparison.column), _LATITUDE, _LONGITUDE):
            found = [name for name in self.labels if re.fullmatch(same, name, re.I)]
            if found and re.fullmatch(same, comparison.column, re.I):
                return found[0]
        return None

    def condition_for(self, place: tuple[Any, ...]) -> str:
        return " and ".join(f"{name} = {_spelled(self.labels[name][place])}" for name in self.naming)


def points_of(variables: dict[str, Variable], shape: dict[str, int]) -> Points:
    if np.prod([float(size) for size in shape.values()]) > MOST_VALUES:
        raise DomainError(f"it has more than {MOST_VALUES:,} points")

    def spread(values: NDArray[Any], along: list[str]) -> NDArray[Any]:
        ordered = values.transpose([along.index(name) for name in shape if name in along])
        upright = ordered.reshape([size if name in along else 1 for name, size in shape.items()])
        return np.broadcast_to(upright, tuple(shape.values()))

    own = {
        name: variable
        for name, variable in variables.items()
        if set(sizes(variable)) <= set(shape) and not is_time(variable)
    }
    labels = {name: spread(cells(variable, {}), list(sizes(variable))) for name, variable in own.items()}
    naming = []
    for dimension, size in shape.items():
        labels.setdefault(dimension, spread(np.arange(1.0, size + 1), [dimension]))
        names = [
            name
            for name, variable in own.items()
            if list(sizes(variable)) == [dimension]
            and (attribute(variable, "cf_role") or labels[name].dtype.kind == "T")
            and len(set(cells(variable, {}).tolist())) == size
        ]
        naming += [*names, dimension][:1] if size > 1 else []
    return Points(shape, labels, naming)


def chosen_points(points: Points, where: tuple[Condition, ...]) -> tuple[Flags, list[Condition]]:
    """The points that meet the conditions on their labels, and those conditions."""
    chosen, met, wanted = np.ones(tuple(points.shape.values()), bool), [], {}
    for condition in where:
        comparisons = [each for either in condition for each in either]
        if not any(names := [points.label_of(each) for each in comparisons]):
            continue
        name, first = next(filter(None, names)), comparisons[0]
        if len(comparisons) > 1 or first.sign != "=" or [len(value) for value in first.values] != [1]:
            raise DomainError(
                f'--where: choose one point of a netCDF file, as in "{shown(name)[1:-1]} = ..."'
            )
        wanted[name] = _distances(name, points.labels[name], first.values[0][0])
        chosen &= wanted[name] < 1e-4
        met.append(condition)
    if not chosen.any():
        distance = np.nan_to_num(sum(each**2 for each in wanted.values()), nan=np.inf)
        nearest = np.unravel_index(np.argmin(distance), chosen.shape)
        there = " and ".join(f"{name} = {_spelled(points.labels[name][nearest])}" for name in wanted)
        exact = f'; for it, give --where "{points.condition_for(nearest)}"' if points.naming else ""
        named = any(points.labels[name].dtype.kind == "T" for name in wanted)
        raise DomainError(
            f"no point meets --where; {_choices(points)}"
            if named and points.naming
            else f"no point meets --where; the nearest has {there}{exact}"
        )
    return chosen, met


def only_point(points: Points, chosen: Flags, has_values: Flags) -> Index:
    """The position of the chosen point. If there are several, the error says how to name one."""
    if chosen.sum() > 1:
        # A point on land would be a poor example.
        example = np.argwhere(chosen & has_values if (chosen & has_values).any() else chosen)[0]
        raise DomainError(
            f"it has {chosen.sum():,} points; choose one, as in"
            f' --where "{points.condition_for(tuple(example))}"; {_choices(points)}'
        )
    return dict(zip(points.shape, map(int, np.argwhere(chosen)[0]), strict=True))


def point_notes(points: Points, index: Index) -> list[str]:
    place = tuple(index[name] for name in points.shape)
    names = dict.fromkeys([*points.naming, *_coordinates(points)])
    where = ", ".join(f"{name} = {_spelled(points.labels[name][place])}" for name in names)
    return [f"read the point with {where}"] * bool(names)


def _coordinates(points: Points) -> list[str]:
    return [name for name in points.labels if re.fullmatch(f"{_LATITUDE}|{_LONGITUDE}", name, re.I)]


def _distances(name: str, labels: NDArray[Any], wanted: str) -> NDArray[Any]:
    if labels.dtype.kind == "T":
        # ERA5 writes its version 1 as 0001.
        same = np.strings.lstrip(np.strings.lower(labels), "0") == wanted.lower().lstrip("0")
        return np.where(same, 0.0, 1.0)
    try:
        apart = labels - float(wanted)
    except ValueError:
        raise DomainError(f"--where: {shown(name)} holds numbers, and {shown(wanted)} is not one") from None
    with np.errstate(invalid="ignore"):
        return np.abs((apart + 180) % 360 - 180 if re.fullmatch(_LONGITUDE, name, re.I) else apart)


def _spelled(label: Any) -> str:
    if isinstance(label, str):
        return label if re.fullmatch(r"\w+", label) else shown(label)
    return np.format_float_positional(label, 5, trim="-")


def _choices(points: Points) -> str:
    def values(name: str) -> str:
        labels = points.labels[name]
        distinct = np.unique(labels if labels.dtype.kind == "T" else labels[np.isfinite(labels)])
        if len(distinct) > _MOST_SHOWN and labels.dtype.kind != "T":
            return f"{name} from {_spelled(distinct[0])} to {_spelled(distinct[-1])}"
        return f"{name} {listed([*map(_spelled, distinct[: _MOST_SHOWN * 4].tolist())], _MOST_SHOWN * 4)}" + (
            " and others" if len(distinct) > _MOST_SHOWN * 4 else ""
        )

    return "the points have " + "; ".join(map(values, dict.fromkeys([*points.naming, *_coordinates(points)])))
