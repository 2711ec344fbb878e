"""Optical flow on the Yahtse pair beside scikit-image, and how both algorithms scale."""

from __future__ import annotations

import math
from pathlib import Path

import numpy as np
from osgeo import gdal

from ..bench import Bench, Race

# Top, bottom, left and right pixel of three patches of ice-free land, picked from the images.
ROCK = ((730, 900, 690, 800), (880, 1050, 1080, 1250), (560, 620, 200, 300))


def yahtse_paths(bench: Bench) -> list[Path]:
    return sorted((bench.data / "flow" / "yahtse").glob("*.TIF"))


def yahtse_images(bench: Bench) -> np.ndarray:
    return np.array([gdal.Open(str(path)).ReadAsArray() for path in yahtse_paths(bench)], "f4")


def equalised(images: np.ndarray) -> np.ndarray:
    """Give both images one mean and spread, since the peer assumes equal brightness."""
    return np.array([(image - image.mean()) / image.std() for image in images])


def on_rock(bands: np.ndarray) -> np.ndarray:
    patches = [bands[:, top:bottom, left:right] for top, bottom, left, right in ROCK]
    return np.hstack([patch.reshape(len(bands), -1) for patch in patches])


def write_image(path: Path, image: np.ndarray) -> Path:
    dataset = gdal.GetDriverByName("GTiff").Create(
        str(path), *image.shape[::-1], 1, gdal.GDT_UInt16
    )
    dataset.SetGeoTransform((500_000, 15, 0, 6_700_000, 0, -15))
    dataset.SetProjection("EPSG:32607")
    dataset.GetRasterBand(1).WriteArray(image)
    return path


def mirrored(image: np.ndarray, shape: list[int]) -> np.ndarray:
    return np.pad(image, [(0, new - old) for new, old in zip(shape, image.shape)], "reflect")


def race_opticalflow(bench: Bench) -> Race:
    np.save(bench.work / "pair.npy", equalised(yahtse_images(bench)))

    def accuracy() -> tuple[str, str]:
        ours, peer = (
            f"{np.hypot(*on_rock(np.load(bench.work / name))).mean():.2f} px mean motion on rock"
            for name in ("ours.npy", "peer.npy")
        )
        return ours, peer

    return Race(
        "optical flow, Yahtse pair, in process",
        "scikit-image TV-L1",
        4,
        bench.python("benchmarks.motion_timer", "geospline", "pair.npy", "ours.npy"),
        bench.python("benchmarks.motion_timer", "tvl1", "pair.npy", "peer.npy", peer=True),
        accuracy,
    )


def scale_opticalflow(bench: Bench, factor: int) -> list[str]:
    for name, image in zip(("before.tif", "after.tif"), yahtse_images(bench)):
        shape = [round(side * math.sqrt(factor)) for side in image.shape]
        write_image(bench.work / name, mirrored(image, shape))
    return bench.plugin("opticalflow", BEFORE="before.tif", AFTER="after.tif", OUTPUT="flow.tif")


def scale_flowerror(bench: Bench, factor: int) -> list[str]:
    bench.measure(scale_opticalflow(bench, factor))
    return bench.plugin(
        "flowerror", FLOW="flow.tif", TRUTH="flow.tif", BEFORE="before.tif", AFTER="after.tif"
    )
