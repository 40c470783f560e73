"""The pictures of docs/reference/figures.md and docs/reference/approximations.md."""

import io
from pathlib import Path

from PIL import Image

import symwave
from symwave._base.files import written_atomically
from symwave._render.figures import PRESETS

_EXAMPLES = {"crest_sf": {"x": "-3:6", "eps": "0,0.5,1"}}
# These keep each file under 60 kB.
_DPI, _COLOURS = 90, 256


def write(docs: Path) -> None:
    (docs / "images").mkdir(parents=True, exist_ok=True)
    for name in (*_EXAMPLES, *PRESETS):
        buffer = io.BytesIO()
        symwave.plot(name, **_EXAMPLES.get(name, {})).savefig(buffer, format="png", dpi=_DPI)
        picture = Image.open(buffer).convert("RGB").quantize(_COLOURS, Image.Quantize.MAXCOVERAGE)
        with written_atomically(docs / "images" / f"{name}.png") as scratch:
            picture.save(scratch, optimize=True)
