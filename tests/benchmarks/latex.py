"""The share of the displays, between $$ and $$, in a folder's .txt files that the LaTeX reader reads.

Usage: python tests/benchmarks/latex.py FOLDER [--list]

A paper's own functions, such as p(x), are read only if notation defines them. So the second count takes
each name that the reader asks about as defined.
"""

import re
import sys
from collections import Counter
from pathlib import Path

from symwave import DomainError
from symwave._language.latex import reading
from symwave._language.syntax import parse

ASKED = re.compile(r"ambiguous: (\w+) may be a function")
CAUSES = {
    "ambiguous": "^ambiguous",
    "dots": "ldots|cannot read .(c?dots|\\.\\.)",
    "several formulas": "one formula at a time",
    "a sum or integral without limits": "needs its index|both limits",
}


def outcome(display, functions=()):
    """Whether it was read, and the reading or the refusal."""
    try:
        read = reading(f"${display}$", [f"{name}(x)" for name in functions])
        parse(read.formula, True)
    except DomainError as error:
        return False, str(error).partition("\n")[0]
    return True, ", ".join(filter(None, (read.formula, *read.conditions, read.limit)))


def with_functions(display):
    functions = []
    while (asked := ASKED.match((found := outcome(display, functions))[1])) and asked[1] not in functions:
        functions.append(asked[1])
    return found


def main(folder, listing):
    counts, causes = Counter(), Counter()
    for file in sorted(Path(folder).glob("*.txt")):
        for display in re.findall(r"\$\$(.*?)\$\$", file.read_text(encoding="utf-8"), re.DOTALL):
            if not re.search("[A-Za-z]", display.replace(r"\cdot", "")):
                continue  # an equation's number that the scan set apart
            is_read, text = with_functions(display)
            counts.update(displays=1, alone=outcome(display)[0], with_functions=is_read)
            if not is_read:
                causes[next((name for name, mark in CAUSES.items() if re.search(mark, text)), "other")] += 1
            if listing:
                print("read   " if is_read else "refused", " ".join(display.split()), "  =>  ", text)
    for name, count in counts.items():
        print(f"{name:16}{count:5}{count / counts['displays']:6.0%}")
    print("refused even then:", ", ".join(f"{name} {count}" for name, count in causes.most_common()))


if __name__ == "__main__":
    main(sys.argv[1], "--list" in sys.argv)
