"""The peak error of the C and Fortran of every closed form, against `precise`, at 200 seeded points each."""

import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "support"))
import compiled

with tempfile.TemporaryDirectory() as folder:
    built = {
        language: compiled.build(compiled.CLOSED_FORMS, language, Path(folder), "-O2")
        for language in compiled.COMPILERS
    }
    print(f"{'quantity':32}{'points':>7}", *(f"{language:>8}" for language in built))
    for name in compiled.CLOSED_FORMS:
        cases = compiled.references(name, 200)
        errors = (compiled.worst(name, functions[name], cases)[0] for functions in built.values())
        print(f"{name:32}{len(cases):7}", *(f"{error:8.1e}" for error in errors), flush=True)
