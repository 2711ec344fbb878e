"""Whether the quality of image motion is honest, on synthetic images that invite a false match."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

import numpy as np
from checkout import import_plugin

from tests.motion_cases import glacier_pair, moved_pair, speckled, stripes

SHAPE = (192, 192)
Y, X = np.indices(SHAPE)
ALL = np.ones(SHAPE, bool)
WAVY = (2 + np.sin(Y / 40), -3 + np.cos(X / 50))

# The two images, their true u and v, and the pixels that count.
Scene = tuple[list, tuple, np.ndarray]


def glaciers(width: int) -> Iterator[Scene]:
    for seed, (contrast, speed) in enumerate(product((0.1, 0.25), (3, 5, 8))):
        degrees = (0, 25, 90, 50)[seed % 4]
        images, truth, distance = glacier_pair(width, contrast, speed, degrees, seed + width)
        yield images, truth, distance < width / 2


def striped() -> Iterator[Scene]:
    kinds = [(0, 16, 1), (90, 999, 1), (8, 16, 0), (-13, 6, 1), (78, 999, 0)]
    for seed, (kind, size) in enumerate(product(kinds, (0.15, 0.6))):
        pattern = size * stripes(SHAPE, *kind, seed)
        yield [x + pattern for x in moved_pair(SHAPE, *WAVY, noise=0.02, seed=seed)], WAVY, ALL


def radar(looks: int) -> Iterator[Scene]:
    for seed, truth in enumerate([WAVY, (3, -2)] * 2):
        yield speckled(moved_pair(SHAPE, *truth, seed=seed + 20), looks, seed), truth, ALL


def judge(name: str, scenes: Iterator[Scene], outlined: bool = False) -> None:
    from geospline.core import estimate_flow

    results = []
    for images, (u, v), area in scenes:
        flow = estimate_flow(*images, moving_area=area if outlined else None).read()
        results.append(np.array([np.hypot(flow.u - u, flow.v - v), flow.quality])[:, area])
    errors, quality = np.hstack(results)
    good = errors[quality >= 0.5]
    worst = max(((e > 1.5) & (q >= 0.5)).mean() for e, q in results)
    print(
        f"{name}: {(errors < 0.5).mean():.0%} within 0.5 px, {len(good) / len(errors):.0%} pass, "
        f"{(good > 1.5).sum() / max(len(good), 1):.1%} of those are off by 1.5 px; "
        f"at worst {worst:.1%} of a scene"
    )


if __name__ == "__main__":
    import_plugin()
    for width in (12, 16, 20, 30):
        judge(f"glacier of {width} px", glaciers(width))
    judge("glacier of 12 px with its outline", glaciers(12), outlined=True)
    judge("stripes", striped())
    for looks in (1, 4, 16):
        judge(f"speckle of {looks} looks", radar(looks))
