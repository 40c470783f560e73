"""CPU time of single calls, each in a fresh process after its imports, and the wall time of some commands."""

import resource
import shlex
import subprocess
import sys
import time

SETUP = "import time; from symwave import precise, symbolic"
CALLS = [
    "symbolic.gumbel_moment(30)",
    "symbolic.highest_moment_series(1, 12)",
    "symbolic.highest_variance_series(12)",
    "symbolic.highest_mode_series(12)",
    "symbolic.highest_kurtosis_series(12)",
    "precise.highest_mean(1024, 0.5)",
    "precise.highest_mean(1024, 0.5, digits=200)",
    "precise.highest_mean(1024, 0.5, digits=1000)",
    "precise.highest_ppf(0.975, 1024, 0.5)",
    "precise.highest_ppf(0.975, 1024, 0.5, digits=1000)",
    "precise.highest_cov(64, 0.5)",
]

for call in CALLS:
    code = f"{SETUP}; start = time.process_time(); {call}; print(f'{{time.process_time() - start:.2g}}')"
    print(
        f"| `{call}` | {subprocess.check_output([sys.executable, '-c', code], text=True).strip()} s |",
        flush=True,
    )
for command in (
    "--help",
    'check "crest_moment(2, eps) == 2 - eps^2"',
    "verify clh1956 cartwright1958",
    "verify",
):
    start = time.perf_counter()
    subprocess.run([sys.executable, "-m", "symwave", *shlex.split(command)], capture_output=True, check=True)
    print(f"| `symwave {command}` | {time.perf_counter() - start:.2g} s |")
print(f"Largest process: {resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024:.0f} MB")
