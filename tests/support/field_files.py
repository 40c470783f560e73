"""Real measurements, which are not part of the project."""

import os
from pathlib import Path

import pytest


def field_path(name):
    if not (folder := os.environ.get("SYMWAVE_FIELD_DATA")):
        pytest.skip("SYMWAVE_FIELD_DATA is not set")
    return Path(folder) / name
