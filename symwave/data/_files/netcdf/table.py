"""One variable of a netCDF file at one point, with its times, its quality flags and what goes with it."""

import re
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...._errors import DomainError
from ..._reading.columns import PLACE, ZERO_CROSSING_PERIOD
from ..._reading.conditions import Condition
from ..._reading.flags import is_flag_name
from ..ndbc import from_spectra
from ..table import Column, StatedFlag, Table, counted, listed, shown
from .points import chosen_points, only_point, point_notes, points_of
from .variables import (
    Index,
    Variable,
    above_valid_range,
    attribute,
    cells,
    is_numeric,
    is_time,
    opened,
    sizes,
    times_of,
)

Variables = dict[str, Variable]
# ERA5 keeps its final and its provisional values, and Copernicus each sensor, in a layer of its own.
_LAYER = re.compile("expver|depth|deph|height|altitude|level", re.I)
# Of several measures of the wave height, the spectral one is the usual.
_SPECTRAL = re.compile("v?hm0", re.I)


def netcdf_table(
    content: Any, column: str | int | None, where: tuple[Condition, ...], usual: re.Pattern[str]
) -> Table:
    """The variable named `column`, or else the one with a `usual` name."""
    with opened(content) as variables:
        if (spectra := _ndbc_spectra(variables, column)) is not None:
            return spectra
        name = _main(variables, column, usual)
        main = variables[name]
        clock = _clock(variables, name)
        along = _time_dimension(main, variables.get(clock))
        index, rows, met, notes = _point(variables, main, along, where)
        asked = {each.column for condition in where if condition not in met for e in condition for each in e}
        series = {
            other: variable
            for other, variable in variables.items()
            if along in sizes(variable) and set(sizes(variable)) <= set(sizes(main))
        }
        if unknown := [word for word in asked if word.casefold() not in map(str.casefold, ["time", *series])]:
            choices = listed([*map(shown, series)], 40)
            raise DomainError(
                f"--where: there is no variable {shown(unknown[0])}; those in time are {choices}"
            )
        names = [
            other for other in series if other in (name, clock) or _is_needed(other, series, asked, clock)
        ]
        if column is None:
            rivals = [other for other in series if _heading(other, series[other]).is_named(usual)]
            names += [other for other in rivals if other not in names and is_numeric(series[other])]
        judged = _flags(series, names)
        layers: dict[str, NDArray[np.intp]] = {}
        columns: dict[str, Column] = {}
        for number, other in enumerate(dict.fromkeys([*names, *judged]), 1):
            # A flag is read from the layer of the values that it judges.
            owner = next((layers[own] for own in judged.get(other, ()) if own in layers), None)
            values, layers[other] = _one_layer(series[other], index, along, owner)
            columns[other] = replace(_heading(other, series[other]), number=number, cells=values[rows])
        if clock:
            times = times_of(variables[clock], columns[clock].cells)
            columns[clock] = replace(columns[clock], title="time", cells=times, unit_below="UTC")
        table = Table(list(columns.values()), notes=notes, main=columns[name], met=tuple(met))
        for flag, owners in judged.items():
            judges = () if clock in owners else tuple(columns[owner] for owner in owners)
            table.flags.append(StatedFlag(columns[flag], judges, _meanings(series[flag])))
        if (high := above_valid_range(main, index)).size and high.min() < 99:
            table.warnings.append(
                f"left out {counted(high.size, 'value')} of {shown(name)} above the file's valid range,"
                f" from {high.min():g} to {high.max():g}"
            )
        return table


def _ndbc_spectra(variables: Variables, wanted: str | int | None) -> Table | None:
    """Hm0 and Tz, if the file is one of NDBC's spectral densities, and no variable of it is asked for."""
    name = "spectral_wave_density"
    if not {name, "frequency"} <= variables.keys() or wanted in variables or "wave_height" in variables:
        return None
    clock, shape = _clock(variables, name), sizes(variables[name])
    if list(shape)[:2] != [clock, "frequency"] or variables[name].size != shape[clock] * shape["frequency"]:
        return None
    times = Column(1, "time", times_of(variables[clock], cells(variables[clock], {})), "UTC")
    density = cells(variables[name], {}).reshape(shape[clock], -1)
    density[(density == 999) | (density < 0)] = np.nan
    return from_spectra(Table([times]), cells(variables["frequency"], {}), density)


def _heading(name: str, variable: Variable) -> Column:
    standard = attribute(variable, "standard_name") or attribute(variable, "long_name")
    return Column(1, name, np.empty(0), attribute(variable, "units"), standard_name=standard)


def _is_flag(name: str, variable: Variable) -> bool:
    named = bool(attribute(variable, "flag_meanings") or is_flag_name(name))
    return named and is_numeric(variable) and not is_time(variable)


def _main(variables: Variables, wanted: str | int | None, usual: re.Pattern[str]) -> str:
    measured = [
        name
        for name, variable in variables.items()
        if is_numeric(variable)
        and variable.ndim
        and not is_time(variable)
        and name not in variable.dimensions
    ]
    choices = [name for name in measured if not _is_flag(name, variables[name])]
    timed = [name for name in choices if _clock(variables, name)]
    choices = timed + [name for name in choices if name not in timed]
    if wanted is not None:
        found = [name for name in measured if name == str(wanted)]
        found = found or [name for name in measured if name.casefold() == str(wanted).casefold()]
    else:
        found = [name for name in choices if _heading(name, variables[name]).is_named(usual)]
        found = [name for name in found if _SPECTRAL.fullmatch(name)] or found
        found = [name for name in found if Column(1, name, np.empty(0)).is_named(usual)] or found
        choices = found or choices
        found = found or timed or choices
    if len(found) == 1:
        return found[0]
    if not choices:
        raise DomainError("it has no variable that holds a series of numbers")
    cause = "it has several variables" if wanted is None else f"there is no variable {shown(wanted)}"
    raise DomainError(f"{cause}; give --column with one of {listed([*map(shown, choices)], 40)}")


def _clock(variables: Variables, name: str) -> str:
    """The name of the variable that holds the times of this one, if there is any."""
    dimensions, named = sizes(variables[name]), attribute(variables[name], "coordinates").split()

    def rank(other: str) -> tuple[bool, ...]:
        variable = variables[other]
        standard = attribute(variable, "standard_name")
        return (
            variable.size > 1,
            standard != "forecast_reference_time",
            other in dimensions,
            standard == "time",
            other in named,
        )

    clocks = [
        o for o, v in variables.items() if is_time(v) and v.ndim and set(v.dimensions) <= set(dimensions)
    ]
    return max(clocks, key=rank, default="")


def _time_dimension(main: Variable, clock: Variable | None) -> str:
    dimensions = sizes(main if clock is None else clock)
    if clock is None and sum(size > 1 for size in dimensions.values()) > 1:
        raise DomainError(f"{shown(main.name)} has no times, in a unit such as 'hours since 1900-01-01'")
    if 0 in main.shape:
        raise DomainError(f"{shown(main.name)} is empty")
    return max(dimensions, key=lambda name: dimensions[name])


def _point(
    variables: Variables, main: Variable, along: str, where: tuple[Condition, ...]
) -> tuple[Index, Any, list[Condition], list[str]]:
    """The position of the one point, its rows, the conditions that chose it, and a note that names it."""
    shape = {name: size for name, size in sizes(main).items() if name != along}
    ragged = _ragged(variables, along, sizes(main)[along])
    if ragged:
        shape[ragged[0]] = int(ragged[1].max()) + 1
        shape |= next((sizes(v) for v in variables.values() if list(sizes(v)) == [ragged[0]]), {})
    points = points_of(variables, shape)
    chosen, met = chosen_points(points, where)
    layers = [at for at, name in enumerate(shape) if _LAYER.fullmatch(name)]
    free = [at for at in layers if chosen.all(axis=at).any() and chosen.shape[at] > 1]
    if free:
        shape = {name: size for at, (name, size) in enumerate(shape.items()) if at not in free}
        points, chosen = points_of(variables, shape), np.asarray(chosen.any(axis=tuple(free)))
    has_values = chosen
    if chosen.sum() > 1 and not ragged:
        last = np.isfinite(cells(main, {along: sizes(main)[along] // 2}))
        has_values = last.any(axis=tuple(free))
    index = only_point(points, chosen, has_values)
    rows = ragged[1] == index[ragged[0]] if ragged else slice(None)
    return index, rows, met, point_notes(points, index)


def _ragged(variables: Variables, along: str, length: int) -> tuple[str, NDArray[Any]] | None:
    """If stations share one dimension of rows: the stations' dimension, and the station of each row."""
    for variable in variables.values():
        if attribute(variable, "sample_dimension") == along:
            counts = np.nan_to_num(cells(variable, {})).astype(np.int64)
            return variable.dimensions[0], np.searchsorted(counts.cumsum(), np.arange(length), side="right")
        if (stations := attribute(variable, "instance_dimension")) and variable.dimensions == (along,):
            return stations, np.nan_to_num(cells(variable, {}), nan=-1)
    return None


def _is_needed(name: str, series: Variables, asked: set[str], clock: str) -> bool:
    """A grid is slow to read, so a variable is read only for a reason."""
    variable = series[name]
    if name.casefold() in map(str.casefold, asked) or _heading(name, variable).is_named(ZERO_CROSSING_PERIOD):
        return not (clock and is_time(variable))
    # A name may show that the rows are of several stations, and with no clock any variable may say when.
    names_a_station = not is_numeric(variable) and _heading(name, variable).is_named(PLACE)
    return names_a_station or not clock


def _flags(series: Variables, names: list[str]) -> dict[str, list[str]]:
    """The flags that concern the named variables, each with those that it judges. None means all."""
    judged = {}
    for flag in (name for name, variable in series.items() if _is_flag(name, variable)):
        owners = [
            name
            for name, variable in series.items()
            if series[flag].name in attribute(variable, "ancillary_variables").split()
            or (flag.casefold().startswith(f"{name.casefold()}_") and not _is_flag(name, variable))
        ]
        if (ours := [name for name in owners if name in names]) or not owners:
            judged[flag] = ours
    return judged


def _meanings(flag: Variable) -> dict[float, str]:
    values = re.findall(r"-?\d+(?:\.\d*)?", attribute(flag, "flag_values"))
    words = re.findall(r"[^\s,]+", attribute(flag, "flag_meanings"))
    return dict(zip(map(float, values), words, strict=True)) if len(values) == len(words) else {}


def _one_layer(
    variable: Variable, index: Index, along: str, layer: NDArray[np.intp] | None
) -> tuple[NDArray[Any], NDArray[np.intp]]:
    """The values in time, each from the given layer or else from the one that has it, and those layers."""
    free = [name for name in sizes(variable) if name not in index]
    values = np.moveaxis(cells(variable, index), free.index(along), 0)
    values = values.reshape(len(values), -1)
    if values.shape[1] == 1 or not is_numeric(variable):
        return values[:, 0], np.zeros(len(values), np.intp)
    if layer is None:
        layer = np.isfinite(values).argmax(axis=1)
        if (
            not _is_flag(variable.name, variable)
            and (np.fmax.reduce(values, 1) > np.fmin.reduce(values, 1)).any()
        ):
            name = next(name for name in free if name != along)
            raise DomainError(
                f"{shown(variable.name)} has values at more than one {name}; choose one with"
                f' --where "{name} = ..."'
            )
    return values[np.arange(len(values)), layer], layer
