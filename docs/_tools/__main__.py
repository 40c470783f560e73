"""Write the generated pages and pictures of docs/."""

import argparse
import json
from importlib import import_module
from pathlib import Path
from typing import Any

from symwave._base.files import written_atomically

from ._markdown import DOCS

# Each is a module here. It is imported only if it is asked for, as some take seconds to load.
_PARTS = ("api", "commands", "formulary", "derivations", "approximations", "errata", "pictures")
# Every page in these folders is generated, so one that no longer is can go.
_FOLDERS = {"api": "reference/api", "derivations": "derivations"}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m docs._tools", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"{', '.join(_PARTS)} (default: all)")
    parser.add_argument(
        "--verdicts",
        type=Path,
        metavar="FILE",
        help="for the errata: the output of symwave verify --json (default: judge anew)",
    )
    options = parser.parse_intermixed_args()
    if unknown := [part for part in options.parts if part not in _PARTS]:
        parser.error(f"there is no part {unknown[0]!r}: choose from {', '.join(_PARTS)}")
    verdicts = None
    if options.verdicts:
        try:
            verdicts = json.loads(options.verdicts.read_text(encoding="utf-8"))["claims"]
        except (OSError, ValueError, KeyError, TypeError) as error:
            parser.error(f"{options.verdicts} is not the output of symwave verify --json: {error}")

    for part in options.parts or _PARTS:
        module = import_module(f".{part}", __package__)
        if part == "pictures":
            module.write(DOCS)
        elif part == "errata":
            _write(module.pages(_judged() if verdicts is None else verdicts))
        else:
            _write(module.pages(), _FOLDERS.get(part))


def _judged() -> list[dict[str, Any]]:
    from symwave.verify import judge_papers
    from symwave.verify._claims.run import available_workers

    return [finding.as_dict() for finding in judge_papers(workers=available_workers())]


def _write(pages: dict[str, str], folder: str | None = None) -> None:
    for path in (DOCS / folder).glob("*.md") if folder else ():
        if path.relative_to(DOCS).as_posix() not in pages:
            path.unlink()
    for name, text in pages.items():
        path = DOCS / name
        if not path.exists() or path.read_text(encoding="utf-8") != text:
            path.parent.mkdir(exist_ok=True)
            with written_atomically(path) as draft:
                draft.write_text(text, encoding="utf-8", newline="\n")
            print(f"docs/{name}")


if __name__ == "__main__":
    main()
