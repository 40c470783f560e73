"""Synthetic values in the netCDF layouts of ERA5, Copernicus, CDIP and NDBC."""

import gzip
import json
import sys
import warnings

import numpy as np
import pytest

import symwave
from symwave import DomainError
from symwave.cli import main
from symwave.data import read_series

with warnings.catch_warnings(action="ignore"):
    netCDF4 = pytest.importorskip("netCDF4")

TIMES = np.datetime64("2001-01-01T00:30:00") + np.arange(60) * np.timedelta64(1801, "h")
HS = np.random.default_rng(0).gumbel(4, 1, 60).round(2)
STANDARD = "sea_surface_wave_significant_height"


def since(origin, unit):
    return (TIMES - np.datetime64(origin)) / np.timedelta64(1, unit)


def write(path, variables, form="NETCDF4"):
    """Each variable is (dimensions, type, values as stored, attributes)."""
    with warnings.catch_warnings(action="ignore"), netCDF4.Dataset(path, "w", format=form) as dataset:
        for name, (dimensions, kind, values, attributes) in variables.items():
            values = np.asarray(values, object if kind is str else None)
            for dimension, size in zip(dimensions.split(), values.shape, strict=True):
                if dimension not in dataset.dimensions:
                    dataset.createDimension(dimension, size)
            fill = attributes.get("_FillValue")
            variable = dataset.createVariable(name, kind, dimensions.split(), fill_value=fill)
            variable.setncatts({key: value for key, value in attributes.items() if key != "_FillValue"})
            variable.set_auto_maskandscale(False)
            variable[...] = values
    return path


def plain(**more):
    return {
        "time": ("time", "f8", since("1970-01-01", "s"), {"units": "seconds since 1970-01-01"}),
        "hs": ("time", "f4", HS, {"units": "m"}),
    } | more


def era5(path, *, versions=False):
    grid = np.full((60, 2, 3), np.nan)
    grid[:, 1, 1], grid[:, 1, 2], grid[:, 0, 2] = HS, HS + 1, HS + 2
    dimensions, extra = "time latitude longitude", {}
    if versions:
        late = (np.arange(60) >= 55)[:, None, None]
        grid = np.stack([np.where(late, np.nan, grid), np.where(late, grid, np.nan)], axis=1)
        dimensions, extra = "time expver latitude longitude", {"expver": ("expver", "i4", [1, 5], {})}

    def packed(values, name):
        numbers = np.nan_to_num(((values - 8) / 0.0005).round(), nan=-32767)
        packing = {"scale_factor": 0.0005, "add_offset": 8.0, "_FillValue": -32767}
        return (
            dimensions,
            "i2",
            numbers,
            {**packing, "units": "m" if "height" in name else "s", "long_name": name},
        )

    variables = {
        "longitude": ("longitude", "f4", [358.1, 358.6, 359.1], {}),
        "latitude": ("latitude", "f4", [55.5, 55.0], {}),
        "time": ("time", "f8", since("1900-01-01", "h"), {"units": "hours since 1900-01-01 00:00:00.0"}),
        "hmax": packed(grid + 5, "Maximum individual wave height"),
        "swh": packed(grid, "Significant height of combined wind waves and swell"),
        "mp2": packed(grid + 3, "Mean zero-crossing wave period"),
    }
    return write(path, variables | extra, "NETCDF3_64BIT_OFFSET")


def assert_is_the_series(series, kept=slice(None)):
    assert series.values.tolist() == HS[kept].tolist()
    assert (series.times == TIMES[kept]).all()


@pytest.mark.parametrize("versions", [False, True])
@pytest.mark.parametrize("where", ["latitude = 55 and longitude = 358.6", ["lat = 55", "lon = -1.4"]])
def test_era5_is_unpacked_at_the_chosen_point(tmp_path, versions, where):
    series = read_series(era5(tmp_path / "a.nc", versions=versions), where=where)
    assert_is_the_series(series)
    assert (series.column, series.unit, series.unselected) == ("swh", "m", 0)
    assert series.tz == pytest.approx(HS + 3)
    assert "read the point with latitude = 55, longitude = 358.6" in series.notes


def test_several_points_are_refused_with_a_condition_that_works(tmp_path):
    path = era5(tmp_path / "a.nc")
    with pytest.raises(DomainError, match=r"6 points.*longitude 358.1, 358.6, 359.1") as refusal:
        read_series(path)
    assert read_series(path, where=str(refusal.value).split('"')[1]).values == pytest.approx(HS + 2)
    with pytest.raises(DomainError, match=r"3 points"):
        read_series(path, where="latitude = 55")
    with pytest.raises(DomainError, match=r"nearest has latitude = 55 and longitude = 358\.6"):
        read_series(path, where="latitude = 55.1 and longitude = -1.3")
    with pytest.raises(DomainError, match="no valid value"):
        read_series(path, where="latitude = 55 and longitude = 358.1")
    with pytest.raises(DomainError, match="choose one point"):
        read_series(path, where="latitude > 55")


def test_copernicus_has_its_waves_and_their_flags_in_one_layer(tmp_path):
    heights, flags = np.full((60, 2), -2147483647), np.full((60, 2), 9)
    heights[:, 1], flags[:, 1] = (HS * 1000).round(), 1
    heights[7, 1], flags[7, 1], flags[8, 1] = 24000, 4, 2
    meanings = {
        "flag_values": np.array([0, 1, 2, 3, 4, 9], "i1"),
        "flag_meanings": "no_qc_performed good_data probably_good_data"
        " bad_data_that_are_potentially_correctable bad_data missing_value",
    }
    height = {"scale_factor": np.float32(0.001), "_FillValue": -2147483647, "standard_name": STANDARD}
    variables = {
        "TIME": (
            "TIME",
            "f8",
            since("1950-01-01", "D").round(6),
            {"units": "days since 1950-01-01T00:00:00Z"},
        ),
        "TIME_QC": ("TIME", "i1", np.where(np.arange(60) == 20, 4, 1), meanings),
        "VAVH": ("TIME DEPTH", "i4", heights - 100 * (heights > 0), height),
        "VHM0": ("TIME DEPTH", "i4", heights, height | {"ancillary_variables": "VHM0_QC"}),
        "VHM0_QC": ("TIME DEPTH", "i1", flags, meanings),
        "TEMP": ("TIME DEPTH", "f4", np.ones((60, 2)), {}),
        "TEMP_QC": ("TIME DEPTH", "i1", np.full((60, 2), 4), meanings),
    }
    series = read_series(write(tmp_path / "a.nc", variables))
    kept = ~np.isin(np.arange(60), [7, 20])
    assert series.values == pytest.approx(HS[kept], rel=2e-7)
    assert (series.times == TIMES[kept]).all()
    assert (series.flagged, series.warnings) == (2, ())


def cdip(path, flags, heights):
    meanings = {
        "flag_values": [1, 2, 3, 4, 9],
        "flag_meanings": "good not_evaluated questionable bad missing",
    }
    clock = {"units": "seconds since 1970-01-01 00:00:00 UTC"}
    height = {"units": "meter", "valid_max": np.float32(20), "_FillValue": -999.99}
    return write(
        path,
        {
            "sstTime": ("sstTime", "i4", [0, 1, 2], clock),
            "sstSeaSurfaceTemperature": ("sstTime", "f4", [9, 9, 9], {}),
            "waveTime": ("waveTime", "i4", since("1970-01-01", "s"), clock),
            "waveFlagPrimary": ("waveTime", "i1", flags, meanings),
            "waveHs": ("waveTime", "f4", heights, height | {"ancillary_variables": "waveFlagPrimary"}),
            "waveDp": ("waveTime", "f4", np.arange(60) * 6, {}),
            "xyzZDisplacement": ("xyzCount", "f4", np.sin(np.arange(400) * np.pi / 10 + 0.1), {}),
        },
    )


def test_cdip_loses_its_bad_rows_and_tells_of_values_beyond_its_valid_range(tmp_path):
    flags, heights = np.ones(60), HS.copy()
    flags[:2], heights[:4] = (3, 4), (15, 18, -999.99, 21.5)
    series = read_series(cdip(tmp_path / "a.nc", flags, heights))
    assert_is_the_series(series, slice(4, None))
    assert (series.unit, series.flagged, series.missing) == ("m", 2, 2)
    assert series.warnings == (
        "left out 1 value of 'waveHs' above the file's valid range, from 21.5 to 21.5",
    )


def test_other_variables_choose_rows_and_give_a_record(tmp_path):
    path = cdip(tmp_path / "a.nc", np.ones(60), HS)
    assert_is_the_series(read_series(path, where="waveDp < 60"), slice(10))
    assert_is_the_series(read_series(path, where="time < 2002"), slice(5))
    assert symwave.record(path, rate=2).h_max == pytest.approx(2, rel=0.01)
    with pytest.raises(DomainError, match=r"no variable 'Dp'.*'waveDp'"):
        read_series(path, where="Dp < 60")
    with pytest.raises(DomainError, match=r"no variable 'Hmax'.*'waveHs'"):
        read_series(path, column="Hmax")


def test_ndbc_in_two_files_through_the_command(tmp_path, capsys):
    for name, rows in (("a.nc", slice(30)), ("b.nc", slice(30, None))):
        heights = np.where(np.arange(60) == 3, 99, HS)[rows, None, None]
        variables = {
            "time": ("time", "i4", since("1970-01-01", "s")[rows], {"units": "seconds since 1970-01-01 UTC"}),
            "latitude": ("latitude", "f4", [37.755], {}),
            "wave_height": (
                "time latitude longitude",
                "f4",
                heights,
                {"_FillValue": 99.0, "units": "meters"},
            ),
            "gust": ("time latitude longitude", "f4", heights * 3, {}),
        }
        write(tmp_path / name, variables, "NETCDF3_CLASSIC")
    (tmp_path / "b.nc").write_bytes(gzip.compress((tmp_path / "b.nc").read_bytes()))
    assert main(["extremes", str(tmp_path / "*.nc"), "--method", "annual", "--json"]) == 0
    data = json.loads(capsys.readouterr().out)["data"]
    assert (data["count"], data["missing"], data["max"]) == (59, 1, HS.max())


@pytest.mark.parametrize("layout", ["grid", "contiguous", "indexed"])
def test_a_station_is_chosen_by_its_name(tmp_path, layout):
    names = np.array([b"North Bank", b"South"], "S12").view("S1").reshape(2, 12)
    variables = plain(name=("station letters", "S1", names, {}), lat=("station", "f4", [51, 52], {}))
    if layout == "grid":
        variables["hs"] = ("station time", "f4", [HS, HS + 1], {})
    else:
        variables["time"] = ("obs", "f8", np.tile(variables["time"][2], 2), variables["time"][3])
        variables["hs"] = ("obs", "f4", np.append(HS, HS + 1), {})
        variables["rows"] = {
            "contiguous": ("station", "i4", [60, 60], {"sample_dimension": "obs"}),
            "indexed": ("obs", "i4", np.repeat([0, 1], 60), {"instance_dimension": "station"}),
        }[layout]
    path = write(tmp_path / "a.nc", variables)
    with pytest.raises(DomainError, match="2 points") as refusal:
        read_series(path)
    assert_is_the_series(read_series(path, where=str(refusal.value).split('"')[1]))
    assert read_series(path, where="name = south").values == pytest.approx(HS + 1)
    with pytest.raises(DomainError, match=r"no point meets.*South"):
        read_series(path, where="name = East")


def test_values_in_two_layers_are_not_merged(tmp_path):
    layers = {"hs": ("time depth", "f4", np.stack([HS + 1, HS], 1), {}), "depth": ("depth", "f4", [0, 5], {})}
    path = write(tmp_path / "a.nc", plain(**layers))
    with pytest.raises(DomainError, match="more than one depth"):
        read_series(path)
    assert_is_the_series(read_series(path, where="depth = 5"))


@pytest.mark.parametrize(
    ("units", "values"),
    [
        ("minutes since 2000-1-1 0:0:0 -6:00", since("2000-01-01T06", "m")),
        ("Hours since 2000-01-01T01:00:00+01:00", since("2000-01-01", "h")),
        # The standard calendar is Julian before 1582, which puts its first day two days earlier.
        ("hours since 1-1-1 00:00:0.0", since("0001-01-01", "h") + 48),
        ("nanoseconds since 2001-01-01", since("2001-01-01", "s") * 1e9),
    ],
)
def test_times_in_other_units(tmp_path, units, values):
    path = write(tmp_path / "a.nc", plain(time=("time", "f8", values, {"units": units})))
    assert_is_the_series(read_series(path))


@pytest.mark.parametrize(
    ("attributes", "message"),
    [
        ({"units": "days since 2000-01-01", "calendar": "360_day"}, "calendar '360_day'"),
        ({"units": "months since 2000-01-01"}, "cannot read the times"),
        ({"units": "days since launch"}, "cannot read the times"),
    ],
)
def test_times_that_are_no_real_dates_are_refused(tmp_path, attributes, message):
    with pytest.raises(DomainError, match=message):
        read_series(write(tmp_path / "a.nc", plain(time=("time", "f8", np.arange(60), attributes))))


def test_a_valid_time_is_no_flag(tmp_path):
    variables = plain()
    variables["valid_time"] = variables.pop("time")
    series = read_series(write(tmp_path / "a.nc", variables))
    assert_is_the_series(series)
    assert series.warnings == ()


def test_annual_maxima_have_their_years(tmp_path):
    variables = {"year": ("year", "i4", 1950 + np.arange(60), {}), "top": ("year", "f8", HS, {})}
    assert read_series(write(tmp_path / "a.nc", variables)).years.tolist() == list(range(1950, 2010))


@pytest.mark.parametrize("form", ["NETCDF3_CLASSIC", "NETCDF4"])
@pytest.mark.parametrize("remarks", [0, 3, 40])
def test_a_file_cut_short_is_refused(tmp_path, form, remarks):
    long_header = {f"remark{number}": "x" * 150 for number in range(remarks)}
    path = write(tmp_path / "a.nc", plain(hs=("time", "f4", HS, long_header)), form)
    whole = path.read_bytes()
    assert_is_the_series(read_series(path))
    for length in (4, 100, len(whole) // 2, len(whole) - 8):
        path.write_bytes(whole[:length])
        with pytest.raises(DomainError, match="damaged or cut short"):
            read_series(path)


def test_without_the_library_the_message_names_the_extra(tmp_path, monkeypatch):
    path = write(tmp_path / "a.nc", plain())
    monkeypatch.setitem(sys.modules, "netCDF4", None)
    with pytest.raises(DomainError, match=r"\[netcdf\]"):
        read_series(path)


def test_flags_of_other_matters_take_no_rows(tmp_path):
    every_fifth = np.arange(60) % 5 == 0
    primary = {"flag_values": [1, 4], "flag_meanings": "good bad"}
    secondary = {"flag_values": [0, 11], "flag_meanings": "unspecified hf_transmission_errors_present"}
    variables = plain(
        hs=("time", "f4", HS, {"ancillary_variables": "waveFlagPrimary waveFlagSecondary"}),
        waveFlagPrimary=("time", "i1", np.ones(60), primary),
        waveFlagSecondary=("time", "i1", 11 * every_fifth, secondary),
        qc_sst=("time", "i1", 1 + 3 * every_fifth, primary),
    )
    assert read_series(write(tmp_path / "a.nc", variables)).values.tolist() == HS.tolist()


def test_a_valid_range_in_metres_on_packed_values(tmp_path):
    packing = {"scale_factor": 0.01, "add_offset": 2.0, "valid_min": 0.0, "valid_max": 25.0}
    packed = np.append(2800, (HS[1:] * 100).round() - 200)
    series = read_series(write(tmp_path / "a.nc", plain(hs=("time", "i2", packed, packing))))
    assert series.values.tolist() == HS[1:].tolist()
    assert "1 value of 'hs' above the file's valid range, from 30 to 30" in series.warnings[0]


def test_times_that_are_written_as_text(tmp_path):
    variables = {"hs": ("obs", "f4", HS, {}), "time": ("obs", str, TIMES.astype(str), {})}
    assert (read_series(write(tmp_path / "a.nc", variables)).times == TIMES).all()


def test_a_fuller_measure_of_the_height_is_named(tmp_path):
    late = np.where(np.arange(60) > 40, HS, np.nan)
    variables = {"time": plain()["time"], "VHM0": ("time", "f4", late, {}), "VAVH": ("time", "f4", HS, {})}
    assert (
        "'VHM0' lacks many times that 'VAVH' has"
        in read_series(write(tmp_path / "a.nc", variables)).warnings[0]
    )


def test_ndbc_spectra_give_the_wave_height(tmp_path):
    # All the variance is in the band at 0.1 Hz, which is 0.01 Hz wide.
    density = np.outer((HS / 4) ** 2 / 0.01, np.arange(38) == 7)
    density[0] = 999
    dimensions = "time frequency latitude longitude"
    variables = {
        "time": plain()["time"],
        "frequency": ("frequency", "f4", 0.03 + 0.01 * np.arange(38), {}),
        "spectral_wave_density": (dimensions, "f4", density[..., None, None], {"_FillValue": 999}),
        "mean_wave_dir": (dimensions, "i4", np.ones((60, 38, 1, 1)), {}),
    }
    series = read_series(write(tmp_path / "a.nc", variables))
    assert (series.times == TIMES[1:]).all()
    assert series.values == pytest.approx(HS[1:], rel=1e-6)
    assert series.tz == pytest.approx(10)
