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


def glacier_pair(width, contrast, speed, degrees=0, seed=0, size=128):
    """Return two images of faint ice between rock, its u and v, and the distance from its axis."""
    y, x = np.indices((size, size)) - (size - 1) / 2
    sine, cosine = np.sin(np.radians(degrees)), np.cos(np.radians(degrees))
    distance = np.abs(x * cosine - y * sine)
    on_ice, rock = distance < width / 2, texture(x.shape, (0.8, 2, 6), seed + 100)
    ice = moved_pair(x.shape, speed * sine, speed * cosine, (0.8, 2, 6), 0.01, seed)
    images = [np.where(on_ice, contrast * image, rock) for image in ice]
    return images, (speed * sine * on_ice, speed * cosine * on_ice), distance


def stripes(shape, degrees=0, period=16, order=1, seed=0):
    """Return stripes of standard deviation 1. With `order` 0 oblique ones have sharp steps."""
    y, x = np.indices(shape)
    across = y * np.cos(np.radians(degrees)) + x * np.sin(np.radians(degrees))
    offsets = np.resize(np.random.default_rng(seed).normal(size=period), 3 * sum(shape))
    return ndimage.map_coordinates(offsets, [across - across.min()], order=order)


def speckled(images, looks, seed=0):
    """Return radar intensities of images of standard deviation 1."""
    noise = np.random.default_rng(seed).gamma(looks, 1 / looks, np.shape(images))
    return np.exp(0.5 * np.array(images)) * noise


def false_share(errors, quality):
    """Return the share of the pixels of good quality that are off by more than 1.5 pixels."""
    good = quality >= 0.5
    return (errors[good] > 1.5).sum() / max(good.sum(), 1)


def endpoint_errors(flow, u, v):
    return np.hypot(flow.u - u, flow.v - v)


def write_flo(path, u, v):
    header = struct.pack("<fii", 202021.25, *np.shape(u)[::-1])
    path.write_bytes(header + np.stack([u, v], axis=-1).astype("<f4").tobytes())
    return path
