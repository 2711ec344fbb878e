"""A fault with a known solution, seen by radar tracks with every usual kind of error."""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import gaussian_filter

from geospline.core.insar.tracks import Track, look_vectors
from geospline.core.velocity.stations import Stations

ASCENDING, DESCENDING = -10.0, -170.0
STRIKE = np.radians(70)
ALONG, ACROSS = np.array([[np.sin(STRIKE), np.cos(STRIKE)], [-np.cos(STRIKE), np.sin(STRIKE)]])


def fault(km, depth=15.0):
    """A locked strike-slip fault of 20 mm/yr, and a basin that sinks 6 mm/yr."""
    along = 20 / np.pi * np.arctan(km @ ACROSS / depth)
    up = -6 * np.exp(-((km - (30, -40)) ** 2).sum(axis=-1) / (2 * 15**2))
    return np.concatenate([along[..., None] * ALONG, up[..., None]], axis=-1)


@dataclass(frozen=True)
class Scene:
    """A square of 200 km around `centre`, in which `motion` gives mm/yr at positions in km."""

    motion: object = fault
    centre: tuple = (30.0, 40.0)
    pixels: int = 50
    white: float = 1.0
    atmosphere: float = 1.0
    seed: int = 0

    def lonlat(self, km):
        degrees = km / (111.1 * np.array([np.cos(np.radians(self.centre[1])), 1]))
        return np.moveaxis(degrees + self.centre, -1, 0)

    def places(self, count=400, half_width=90):
        """Return longitudes, latitudes and the true motion at scattered places."""
        km = np.random.default_rng(99).uniform(-half_width, half_width, (count, 2))
        return *self.lonlat(km), self.motion(km)

    def track(self, heading, offset=0.0, tilt=(0.0, 0.0), incidence=(32, 44)):
        """`tilt` is in mm/yr per 100 km. The stated sigma is that of the white noise alone."""
        random = np.random.default_rng([self.seed, round(heading) % 360, incidence[0]])
        axis = (np.arange(self.pixels) + 0.5) * 200 / self.pixels - 100
        km = np.stack(np.meshgrid(axis, axis[::-1]), axis=-1)
        outwards = km @ [np.cos(np.radians(heading)), -np.sin(np.radians(heading))]
        look = look_vectors(heading, np.interp(outwards, (-120, 120), incidence))
        layers = [
            gaussian_filter(random.normal(size=km.shape[:2]), size * self.pixels / 200) * size**1.3
            for size in (5, 12, 30)
        ]
        error = self.atmosphere * sum(layers) / sum(layers).std()
        error += self.white * random.normal(size=error.shape)
        velocity = (look * self.motion(km)).sum(axis=-1) + offset + km @ tilt / 100 + error
        return Track.create(f"{heading:g}", *self.lonlat(km), velocity, look, self.white or None)

    def tracks(self):
        return [self.track(ASCENDING, 7.0), self.track(DESCENDING, -4.0)]

    def stations(self, count=25, up=True, sigma=0.3):
        random = np.random.default_rng([self.seed, count])
        km = random.uniform(-100, 100, (count, 2))
        sigmas = np.tile(sigma * np.array([1, 1, 2.5]), (count, 1))
        velocity = self.motion(km) + sigmas * random.normal(size=sigmas.shape)
        return Stations.create(*self.lonlat(km), velocity[:, : 2 + up], sigmas[:, : 2 + up])
