"""GNSS stations around a locked strike-slip fault, whose velocity is an arctangent."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from .files import LABEL, write_layer

LON, LAT = 35.0, 39.0
STRIKE_DEGREES = 65.0
SLIP_MM_PER_YEAR = 24.0
LOCKING_DEPTH_KM = 15.0
KM_PER_DEGREE = 111.2

_ALONG = np.array([np.sin(np.radians(STRIKE_DEGREES)), np.cos(np.radians(STRIKE_DEGREES))])
_ACROSS = np.array([-_ALONG[1], _ALONG[0]])
_KM = KM_PER_DEGREE * np.array([np.cos(np.radians(LAT)), 1.0])


def velocity(lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
    """Return the true (..., 3) east, north and up velocity in mm/yr: the fault and one basin."""
    km = np.stack([lon - LON, lat - LAT], axis=-1) * _KM
    along = SLIP_MM_PER_YEAR / np.pi * np.arctan(km @ _ACROSS / LOCKING_DEPTH_KM)
    up = -4 * np.exp(-((km - (50, -45)) ** 2).sum(axis=-1) / (2 * 30**2))
    return np.concatenate([along[..., None] * _ALONG, up[..., None]], axis=-1)


def write(folder: Path) -> None:
    random = np.random.default_rng(1)
    # Networks are denser near the fault that they watch.
    near = np.outer(random.uniform(-150, 150, 90), _ALONG)
    near += np.outer(random.normal(0, 20, 90), _ACROSS)
    km = np.concatenate([random.uniform((-150, -110), (150, 110), (170, 2)), near])
    lon, lat = np.round(km / _KM + (LON, LAT), 5).T
    sigma = np.round(random.lognormal(np.log(0.25), 0.35, (len(lon), 1)) * (1, 1.1, 2.8), 2)
    measured = np.round(velocity(lon, lat) + sigma * random.normal(size=sigma.shape), 2)
    names = [f"S{number:03}" for number in range(1, len(lon) + 1)]

    numbers = dict(zip(("ve", "vn", "vu", "se", "sn", "su"), np.hstack([measured, sigma]).T))
    points = [f"POINT ({x} {y})" for x, y in zip(lon, lat)]
    write_layer(folder / "stations.gpkg", 4326, points, {"name": names, **numbers, "corr": 0 * lon})
    lines = [
        f"* {LABEL}",
        "*  Long.     Lat.     E & N Rate    E & N Adj.    E & N +-    RHO  H Rate H adj. +- SITE",
        "*  (deg)    (deg)       (mm/yr)       (mm/yr)       (mm/yr)               (mm/yr)",
    ]
    for x, y, (ve, vn, vu), (se, sn, su), name in zip(lon, lat, measured, sigma, names):
        cells = "".join(f"{value:7.2f}" for value in (ve, vn, 0, 0, se, sn, 0, vu, 0, su))
        lines.append(f"{x:9.5f} {y:9.5f}{cells}  {name}")
    (folder / "stations.vel").write_text("\n".join(lines) + "\n")
