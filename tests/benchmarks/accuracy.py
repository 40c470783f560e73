"""The largest error of `fast` on seeded, tail-heavy points, and `precise` against `certified` at the same.

Run from the repository: PYTHONPATH=tests python tests/benchmarks/accuracy.py
"""

import sampling

print("| Quantity | Points | Largest error of `fast` | `precise` outside the ball |\n|---|---|---|---|")
for name in sampling.NAMES:
    count = 10 if name == "highest_cov" else 400 if name.endswith(("_pdf", "_cdf", "_sf")) else 60
    errors, inside = zip(
        *(sampling.compare(name, point, 16) for point in sampling.points(name, count, 1)), strict=True
    )
    print(f"| `{name}` | {count} | {max(errors):.1e} | {inside.count(False)} |", flush=True)
