"""The extra `jit` is optional."""

import subprocess
import sys

SCRIPT = """
import sys
sys.modules["numba"] = sys.modules["llvmlite"] = None
import symwave
from symwave import *
assert 0 < fast.crest_sf(2, 0.5) < 1
for statement in ("import symwave.compiled", "from symwave import compiled", "symwave.compiled"):
    try:
        exec(statement)
    except ImportError as error:
        print(error)
"""


def test_only_compiled_needs_numba_and_its_error_names_the_extra():
    lines = subprocess.check_output([sys.executable, "-c", SCRIPT], text=True).splitlines()
    assert lines == ['symwave.compiled needs numba: in symwave\'s folder, run pip install ".[jit]"'] * 3
