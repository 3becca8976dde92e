"""Judges a picture of a boxplot by its hues, which do not depend on the renderer's details."""

import numpy as np
from matplotlib.colors import rgb_to_hsv
from matplotlib.image import imread

HUES = {
    "yellow": (44, 70),
    "orange": (14, 42),
    "blue": (190, 228),
    "red": (-12, 8),
    "green": (125, 155),
}
BANDS = ("yellow", "orange", "blue")
PARTS = (*BANDS, "red")


def middle(path):
    """Without the strips where the legend and the orientation axes are."""
    pixels = imread(str(path))[..., :3]
    return pixels[:, pixels.shape[1] // 6 : -pixels.shape[1] // 6]


def shares(path):
    hue, saturation, value = rgb_to_hsv(middle(path)).reshape(-1, 3).T
    degrees, vivid = (hue * 360 + 30) % 360 - 30, (saturation > 0.4) & (value > 0.3)
    return {name: np.mean(vivid & (degrees >= a) & (degrees <= b)) for name, (a, b) in HUES.items()}


def missing_colours(path, wanted=PARTS):
    found = shares(path)
    return {name: found[name] for name in wanted if found[name] < 0.001}


def share_in_legend(path, background):
    """Of the pixels that are not background, those within 10 degrees of a legend's hue."""
    pixels = middle(path).reshape(-1, 3)
    hue, saturation, _ = rgb_to_hsv(pixels[abs(pixels - background).max(1) > 0.05]).T
    apart = (hue[:, np.newaxis] * 360 - [53, 30, 210, 0] + 180) % 360 - 180
    return np.mean((abs(apart).min(1) < 10) & (saturation > 0.4))
