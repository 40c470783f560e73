"""Write every generated page and picture of docs/."""

import argparse
import json
from pathlib import Path

from symwave._base.files import written_atomically
from symwave.verify import judge_papers
from symwave.verify._claims.run import available_workers

from . import approximations, derivations, errata, formulary, pictures
from ._markdown import DOCS


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m docs._tools", description=__doc__)
    parser.add_argument(
        "--verdicts",
        type=Path,
        metavar="FILE",
        help="the output of symwave verify --json (default: judge anew)",
    )
    options = parser.parse_args()
    if options.verdicts:
        try:
            verdicts = json.loads(options.verdicts.read_text(encoding="utf-8"))["claims"]
        except (OSError, ValueError, KeyError, TypeError) as error:
            parser.error(f"{options.verdicts} is not the output of symwave verify --json: {error}")
    else:
        verdicts = [finding.as_dict() for finding in judge_papers(workers=available_workers())]

    pages = errata.pages(verdicts) | formulary.pages() | derivations.pages() | approximations.pages()
    for path in (DOCS / "derivations").glob("*.md"):
        if path.relative_to(DOCS).as_posix() not in pages:
            path.unlink()
    for name, text in pages.items():
        path = DOCS / name
        if not path.exists() or path.read_text(encoding="utf-8") != text:
            path.parent.mkdir(exist_ok=True)
            with written_atomically(path) as draft:
                draft.write_text(text, encoding="utf-8", newline="\n")
            print(f"docs/{name}")
    pictures.write(DOCS)


if __name__ == "__main__":
    main()
