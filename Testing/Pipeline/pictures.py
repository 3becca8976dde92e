"""Judges a picture of a boxplot by its hues, which do not depend on the renderer's details."""

import numpy as np
from matplotlib.colors import rgb_to_hsv
from matplotlib.image import imread

HUES = {"yellow": (44, 70), "orange": (14, 42), "blue": (190, 228), "red": (-12, 8)}


def shares(path):
    """Of each colour, outside the strips where the legend and the orientation axes are."""
    pixels = imread(str(path))[..., :3]
    width = pixels.shape[1]
    hue, saturation, value = rgb_to_hsv(pixels[:, width // 6 : -width // 6]).reshape(-1, 3).T
    degrees, vivid = (hue * 360 + 30) % 360 - 30, (saturation > 0.4) & (value > 0.3)
    return {name: np.mean(vivid & (degrees >= a) & (degrees <= b)) for name, (a, b) in HUES.items()}


def missing_colours(path, wanted=tuple(HUES)):
    found = shares(path)
    return {name: found[name] for name in wanted if found[name] < 0.001}
