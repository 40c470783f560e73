"""give the periods of a sea state, and its highest crest and wave

Give --hs, and either --tp or --tz. The spectrum is JONSWAP's. The linear values stand beside
those of Forristall's laws, which are nearer to real seas.

examples:
  symwave seastate --hs 12 --tp 14 --duration 3h
  symwave seastate --hs 10.18 --tp 14 --depth 30
  symwave seastate --hs 4 --tz 7 --gamma 1 --duration 20min --quantiles 0.5,0.99
  symwave seastate --hs 12 --tp 14 --cutoff 0.5 --json"""

from argparse import ArgumentParser, Namespace
from typing import Any

from ._common import FINE, add_option, add_water_arguments, json_text, named, note, number


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--hs", required=True, metavar="METRES", help="significant wave height, 4 sqrt(m0)")
    add_option(parser, "--tp", "SECONDS", "peak period")
    add_option(parser, "--tz", "SECONDS", "mean zero-up-crossing period, in place of --tp")
    add_option(parser, "--duration", "TIME", "such as 3h (the default), 20min, 2d, or seconds")
    parser.add_argument("--gamma", help="peak enhancement (default 3.3); 1 is the Pierson-Moskowitz shape")
    parser.add_argument(
        "--quantiles",
        nargs="+",
        action="extend",
        metavar="P",
        help="one or more chances of staying below (default 0.05,0.5,0.9,0.95,0.99)",
    )
    add_option(parser, "--cutoff", "HZ", "highest frequency, for eps and the period of maxima")
    add_water_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print JSON")


def run(options: Namespace) -> int:
    texts = named(options, "hs", "tp", "tz", "gamma", "cutoff", "depth")
    given: dict[str, Any] = {name: number(word, name) for name, word in texts.items() if word is not None}
    if options.duration is not None:
        given["duration"] = options.duration
    if options.quantiles is not None:
        words = " ".join(options.quantiles).replace(",", " ").split()
        given["quantiles"] = [number(word, "quantiles") for word in words or options.quantiles]
    from .._render import text
    from .._render.reports.seastate import as_json, document
    from .._seastate import seastate

    sea = seastate(**given, long_crested=options.long_crested)
    for warning in sea.warnings:
        note(warning)
    print(json_text(as_json(sea)) if options.json else text.render(document(sea, with_warnings=False)))
    return FINE
