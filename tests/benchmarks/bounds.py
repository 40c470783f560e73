"""The share of true inequalities that are proved, and the processor time of each proof without the search."""

import statistics
import sys
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "support"))
from corpus import bounded, inequalities

from symwave.verify._bounds.claims import region_of
from symwave.verify._claims.records import Claim
from symwave.verify._search.problem import Problem


def bounded_variables(statement, where, tol=""):
    """How many variables it has, or 0 if a range is infinite."""
    claim = Claim(
        paper="", label="", about="", on_record="", statement=statement, where=(where,), tolerance=tol
    )
    region = region_of(Problem(claim).cases[0])
    return len(region) * all(each.low.is_finite and each.high.is_finite for each in region.values())


by_variables = {1: [], 2: [], 3: []}
for name in ("inequalities.txt", "fresh_inequalities.txt", "error_bounds.txt"):
    claims, seconds = inequalities(name), []
    for claim in claims:
        # Reading it first derives its quantities, which is no part of the proof.
        variables, started = bounded_variables(*claim), time.process_time()
        proof = bounded(*claim).proof
        spent = time.process_time() - started
        print(f"{spent:5.2f} s  {'proved' if proof else 'open':6} {' | '.join(claim)}", file=sys.stderr)
        if proof:
            seconds.append(spent)
            by_variables.get(variables, []).append(spent)
    times = f"median {statistics.median(seconds):.2f} s, longest {max(seconds):.1f} s"
    print(f"{name}: {len(seconds)} of {len(claims)} proved; {times}")
for variables, seconds in by_variables.items():
    times = f"median {statistics.median(seconds):.2f} s, longest {max(seconds):.1f} s"
    print(f"bounded ranges in {variables} variables: {len(seconds)} proved; {times}")
