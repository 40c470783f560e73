"""give the periods of a sea state, and its highest crest and wave

Give --hs, and either --tp or --tz. The spectrum is JONSWAP's.

examples:
  symwave seastate --hs 12 --tp 14 --duration 3h
  symwave seastate --hs 4 --tz 7 --gamma 1 --duration 20min --quantiles 0.5,0.99
  symwave seastate --hs 12 --tp 14 --cutoff 0.5 --json"""

from argparse import ArgumentParser, Namespace
from dataclasses import asdict
from textwrap import fill
from typing import TYPE_CHECKING, Any

from ._common import FINE, note, number, print_json

if TYPE_CHECKING:
    from .._seastate import SeaState

_HIGHEST = ("highest_crest", "highest_wave")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--hs", required=True, metavar="METRES", help="significant wave height, 4 sqrt(m0)")
    parser.add_argument("--tp", metavar="SECONDS", help="peak period")
    parser.add_argument("--tz", metavar="SECONDS", help="mean zero-up-crossing period, in place of --tp")
    parser.add_argument("--duration", metavar="TIME", help="such as 3h (the default), 20min, 2d, or seconds")
    parser.add_argument("--gamma", help="peak enhancement (default 3.3); 1 is the Pierson-Moskowitz shape")
    parser.add_argument(
        "--quantiles",
        nargs="+",
        action="extend",
        metavar="P",
        help="one or more chances of staying below (default 0.05,0.5,0.9,0.95,0.99)",
    )
    parser.add_argument("--cutoff", metavar="HZ", help="highest frequency, for eps and the period of maxima")
    parser.add_argument("--json", action="store_true", help="print JSON")


def run(options: Namespace) -> int:
    texts = {name: getattr(options, name) for name in ("hs", "tp", "tz", "gamma", "cutoff")}
    given: dict[str, Any] = {name: number(text, name) for name, text in texts.items() if text is not None}
    if options.duration is not None:
        given["duration"] = options.duration
    if options.quantiles is not None:
        words = " ".join(options.quantiles).replace(",", " ").split()
        given["quantiles"] = [number(word, "quantiles") for word in words or options.quantiles]
    from .._seastate import seastate

    sea = seastate(**given)
    for warning in sea.warnings:
        note(warning)
    if options.json:
        data = asdict(sea)
        for key in _HIGHEST:
            data[key]["quantiles"] = [{"p": p, "value": h} for p, h in data[key]["quantiles"].items()]
        print_json(data)
    else:
        print("\n\n".join("\n".join(part(sea)) for part in (_periods, _heights, _assumptions)))
    return FINE


def _periods(sea: "SeaState") -> list[str]:
    rows = {
        "Peak period Tp": f"{sea.tp:#.4g} s",
        "Mean period Tm01": f"{sea.tm01:#.4g} s",
        "Zero-crossing period Tz": f"{sea.tz:#.4g} s",
        "Number of waves": f"{sea.waves:.0f}" if sea.waves >= 100 else f"{sea.waves:#.3g}",
        "Steepness of Hs and Tz": f"{sea.steepness:#.3g}",
        "Width nu": f"{sea.nu:.3f}",
        "Width eps": "needs --cutoff, as the fourth moment diverges",
    }
    if sea.maxima:
        below = f" (below {sea.maxima.cutoff:g} Hz)"
        rows["Width eps"] = f"{sea.maxima.eps:.3f}{below}"
        rows["Period between maxima"] = f"{sea.maxima.period:#.4g} s{below}"
        rows["Crossings per maximum r"] = f"{sea.maxima.r:.3f}{below}"
    title = f"Hs {sea.hs:g} m, JONSWAP with gamma {sea.gamma:g}, for {sea.duration:g} s"
    return [title, "", *(f"{name:26}{value}" for name, value in rows.items())]


def _heights(sea: "SeaState") -> list[str]:
    laws = [getattr(sea, key) for key in _HIGHEST]
    names = {"Most likely": "mode", "Mean": "mean", "Standard deviation": "std"}
    rows = [(title, [getattr(law, key) for law in laws]) for title, key in names.items()]
    rows += [(f"Quantile {p!r}", [law.quantiles[p] for law in laws]) for p in laws[0].quantiles]
    # A model basin's sea needs more places than an ocean's.
    places = 2 if sea.hs >= 1 else 2 - int(f"{sea.hs:e}".partition("e")[2])
    lines = (f"{title:24}" + "".join(f" {h:13.{places}f} m" for h in pair) for title, pair in rows)
    return [f"{'':24}{'Highest crest':>16}{'Highest wave':>16}", *lines]


def _assumptions(sea: "SeaState") -> list[str]:
    items = (fill(text, 100, initial_indent="- ", subsequent_indent="  ") for text in sea.assumptions)
    return ["Assumptions", *items]
