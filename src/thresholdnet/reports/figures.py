"""Keep a figure's file as it is, if a run draws the same picture again."""

from io import BytesIO
from pathlib import Path

import numpy as np

# Rounding differs from one processor to another, and changes a few pixels by a shade in 255.
SHADES = 4


def same_picture(old: Path, new: bytes) -> bool:
    """Return whether the file holds this PNG image, to within a few shades at every pixel."""
    if not old.is_file():
        return False
    if old.read_bytes() == new:
        return True
    from matplotlib.image import imread

    try:
        before, after = imread(old), imread(BytesIO(new))
    except (OSError, SyntaxError, ValueError):  # the file is damaged
        return False
    return before.shape == after.shape and bool(np.abs(before - after).max() * 255 < SHADES + 0.5)
