"""Networks and fields with known answers, worked out without the code under test."""

import numpy as np

A, E2 = 6378137.0, 0.00669438002290
CENTRES = {"mid-latitude": (25.0, 45.0), "across 180": (179.5, -40.0), "pole": (0.0, 90.0)}


def axes(lon, lat):
    """Return the geocentric unit vectors east, north and up."""
    lam, phi = np.radians(lon), np.radians(lat)
    up = np.stack([np.cos(phi) * np.cos(lam), np.cos(phi) * np.sin(lam), np.sin(phi)], axis=-1)
    east = np.stack([-np.sin(lam), np.cos(lam), 0 * lam], axis=-1)
    return east, np.cross(up, east), up


def radii(lat):
    """Return the radii of curvature east-west and north-south."""
    w = 1 - E2 * np.sin(np.radians(lat)) ** 2
    return A / np.sqrt(w), A * (1 - E2) / w**1.5


def network(centre, count=120, half_width=300e3, seed=0):
    """Return the longitudes and latitudes of a jittered square grid of about `count` stations."""
    side = round(count**0.5)
    jitter = np.random.default_rng(seed).uniform(0.15, 0.85, (2, side, side))
    x, y = ((np.indices((side, side)) + jitter) / side * 2 - 1).reshape(2, -1, 1) * half_width / A
    east, north, up = axes(*map(np.float64, centre))
    x, y, z = (up + x * east + y * north).T
    return np.degrees(np.arctan2(y, x)), np.degrees(np.arctan2(z, np.hypot(x, y)))


def rotation_vector(centre, speed=50.0):
    """Return a rotation in nanoradian/yr that moves `centre` at `speed` mm/yr, and spins it."""
    east, north, up = axes(*map(np.float64, centre))
    return (0.6 * east + 0.8 * north + 0.5 * up) * speed / A * 1e6


def rigid_velocity(vector, lon, lat):
    east, north, up = axes(lon, lat)
    position = radii(lat)[0][..., None] * up * [1, 1, 1 - E2]
    motion = 1e-6 * np.cross(vector, position)
    return np.stack([(motion * east).sum(-1), (motion * north).sum(-1)], axis=-1)


def smooth_field(centre, wavelength=900e3):
    """Return a function of longitude and latitude that gives (..., 3) velocities in mm/yr."""
    first, second, _ = axes(*map(np.float64, centre))

    def velocity(lon, lat):
        east, north, up = axes(lon, lat)
        x, y = (2 * np.pi * A / wavelength * (up @ axis) for axis in (first, second))
        u, v = 20 + 8 * np.sin(y + 0.3) + 2 * x, 10 + 5 * np.cos(x - 0.5) * np.sin(y) - 3 * x
        motion = u[..., None] * first + v[..., None] * second
        return np.stack([(motion * east).sum(-1), (motion * north).sum(-1), 2 * np.sin(x + y)], -1)

    return velocity


def true_strain(velocity, lon, lat, step=1e-4):
    """Return (..., 4) exx, eyy, exy and rotation by the textbook formulas in degrees."""
    across, along = radii(lat)
    parallel = across * np.cos(np.radians(lat))
    by_lon = (velocity(lon + step, lat) - velocity(lon - step, lat)) / (2 * np.radians(step))
    by_lat = (velocity(lon, lat + step) - velocity(lon, lat - step)) / (2 * np.radians(step))
    here, bend = velocity(lon, lat), np.tan(np.radians(lat)) / across
    exx = by_lon[..., 0] / parallel - here[..., 1] * bend
    north_by_east = by_lon[..., 1] / parallel + here[..., 0] * bend
    east_by_north, eyy = by_lat[..., 0] / along, by_lat[..., 1] / along
    terms = [exx, eyy, (north_by_east + east_by_north) / 2, (north_by_east - east_by_north) / 2]
    return 1e6 * np.stack(terms, axis=-1)


def relative_rms(found, truth):
    return np.sqrt(np.mean((found - truth) ** 2) / np.mean(truth**2))


def scatter(samples, estimate):
    """Return the Monte Carlo sigma of each named quantity; the azimuth's is about its estimate."""
    sigmas = {name: values.std(axis=0) for name, values in samples.items()}
    if "azimuth" in samples:
        turn = (samples["azimuth"] - estimate["azimuth"] + 90) % 180 - 90
        sigmas["azimuth"] = np.sqrt(np.mean(turn**2, axis=0))
    return sigmas
