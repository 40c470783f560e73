"""Verdicts and processor times of the thorough judge, over the corpus or the `held-out` formulas."""

import statistics
import sys
import time
from collections import Counter
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "support"))
from corpus import FORMULAS, HELD_OUT, judged

counts, seconds = Counter(), []
for answer, statement, options in HELD_OUT if "held-out" in sys.argv else FORMULAS:
    started = time.process_time()
    verdict = judged(statement, timeout=30, **options).verdict
    seconds.append(time.process_time() - started)
    counts["false" if answer == "false" else "true", verdict] += 1
    print(f"{seconds[-1]:5.1f} s  {answer:6} {verdict:9} {statement}", file=sys.stderr)

for (answer, verdict), count in sorted(counts.items()):
    print(f"{answer} formulas {verdict}: {count}")
ninth = statistics.quantiles(seconds, n=10)[-1]
print(f"median {statistics.median(seconds):.2f} s, nine in ten {ninth:.2f} s, longest {max(seconds):.1f} s")
