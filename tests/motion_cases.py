"""Synthetic image pairs whose motion is known."""

import struct

import numpy as np
from scipy import ndimage


def texture(shape, grains=(1.2, 3, 8), seed=0):
    """Return a random image of standard deviation 1, with features of the given sizes."""
    rng = np.random.default_rng(seed)
    image = sum(
        grain * ndimage.gaussian_filter(rng.normal(size=shape), grain, mode="wrap")
        for grain in grains
    )
    return image / image.std()


def moved_pair(shape, u, v, grains=(1.2, 3, 8), noise=0.0, seed=0):
    """Return two images with after(x + u, y + v) = before(x, y), cut from a larger one."""
    margin = 50
    ground = texture([size + 2 * margin for size in shape], grains, seed)
    y, x = np.indices(shape) + margin
    before = ndimage.map_coordinates(ground, [y + v, x + u], order=5)
    errors = np.random.default_rng(seed + 1).normal(0, noise, (2, *shape))
    return before + errors[0], ground[y, x] + errors[1]


def endpoint_errors(flow, u, v):
    return np.hypot(flow.u - u, flow.v - v)


def write_flo(path, u, v):
    header = struct.pack("<fii", 202021.25, *np.shape(u)[::-1])
    path.write_bytes(header + np.stack([u, v], axis=-1).astype("<f4").tobytes())
    return path
