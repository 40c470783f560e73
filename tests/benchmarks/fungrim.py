"""Verdicts on tests/verify/fungrim.txt, with 6 s of processor time for each formula."""

import math
import multiprocessing
import resource
import sys
from collections import Counter
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "support"))
from algebra import claim
from corpus import _formulas

from symwave.verify._search.compound import judgements

SECONDS = 6
VERDICTS = ("undecided", "confirmed", "proved", "refuted")


def judge(formula, latest):
    resource.setrlimit(resource.RLIMIT_CPU, (SECONDS, SECONDS))
    for found in judgements(claim(formula.statement, formula.options.get("where", "")), SECONDS, math.inf):
        latest.value = VERDICTS.index(found.verdict)
        if found.verdict in VERDICTS[2:]:
            return


counts, context = Counter(), multiprocessing.get_context("fork")
for formula in _formulas("fungrim.txt"):
    name, latest = formula.options["id"], context.RawValue("i", 0)
    if sys.argv[1:] and name not in sys.argv:
        continue
    (process := context.Process(target=judge, args=(formula, latest))).start()
    process.join()
    counts[formula.answer, VERDICTS[latest.value]] += 1
    print(name, formula.answer, VERDICTS[latest.value], file=sys.stderr)

for (answer, verdict), count in sorted(counts.items()):
    print(f"{answer} formulas {verdict}: {count}")
