"""Shen's fit, triangles and zone means: errors at withheld stations, and sigmas at a fault."""

from __future__ import annotations

from functools import partial

import numpy as np

from geospline.core.interpolation.automatic.method import Automatic
from geospline.core.interpolation.strain.judged import JudgedTriangles
from geospline.core.interpolation.strain.shen import ShenFit
from geospline.core.velocity.field import VelocityField
from geospline.core.velocity.stations import Stations
from geospline.core.velocity.zones import Zone, densified

from .bench import arguments
from .velocity import NETWORKS, load, ours, print_row, score

METHODS = {"Shen": ShenFit(), "triangles": JudgedTriangles()}
# At the equator, where kilometres east and north are a plane.
KM = np.array([111.3195, 110.5743])
# The locking depth and the spacing of the stations, in km.
SCENES = ((3, 15), (5, 25), (10, 20), (10, 30), (20, 20), (15, 35))
HALF_WIDTH, SLIP, NOISE = 150, 25.0, 0.3


def across(places: np.ndarray) -> np.ndarray:
    """Return the km east of a trace that winds along the meridian."""
    return places[..., 0] - 15 * np.sin(places[..., 1] / 60)


def true_velocity(places: np.ndarray, depth: float) -> np.ndarray:
    along = np.stack([np.cos(places[..., 1] / 60) / 4, np.ones(places.shape[:-1])], axis=-1)
    return along * (SLIP / np.pi * np.arctan(across(places) / depth))[..., None]


def true_strain(places: np.ndarray, depth: float) -> np.ndarray:
    by_x, by_y = (
        (true_velocity(places + step, depth) - true_velocity(places - step, depth)).T * 5e4
        for step in 0.01 * np.eye(2)
    )
    return np.column_stack([by_x[0], by_y[1], (by_x[1] + by_y[0]) / 2])


def fitted(method: object, depth: float, spacing: float) -> VelocityField:
    random = np.random.default_rng([depth, spacing])
    places = random.uniform(-HALF_WIDTH, HALF_WIDTH, ((2 * HALF_WIDTH // spacing) ** 2, 2))
    velocity = true_velocity(places, depth) + NOISE * random.normal(size=places.shape)
    return VelocityField.fit(Stations.create(*(places / KM).T, velocity, NOISE), method)


def point_errors(field: VelocityField, depth: float) -> np.ndarray:
    """Return each place's distance from the trace, and its three errors and their sigmas."""
    places = np.random.default_rng(0).uniform(-120, 120, (2000, 2))
    errors = field.strains(*(places / KM).T)[:, :3] - true_strain(places, depth)
    variances = np.einsum("mii->mi", field.strain_covariances(*(places / KM).T))[:, :3]
    return np.column_stack([np.abs(across(places)), errors, np.sqrt(variances)])


def zone_errors(field: VelocityField, depth: float, side: float) -> np.ndarray:
    """Return the same for square zones, with the distance of their nearest part."""
    rows = []
    inside = side * ((np.indices((100, 100)).reshape(2, -1).T + 0.5) / 100 - 0.5)
    ring = densified(
        side / 2 * np.array([[-1, -1], [1, -1], [1, 1], [-1, 1], [-1, -1]]), side / 100
    )
    for centre in np.random.default_rng(0).uniform(-1, 1, (20, 2)) * (120 - side / 2):
        zone = Zone([(centre + ring) / KM], [False])
        mean = zone.edge.mean(
            field.velocities(zone.edge.lon, zone.edge.lat)[:, :2], field.reduction.rotation
        )
        variances = np.diag(sum(zone.covariances(field, 5000)))[:3]
        errors = mean[:3] - true_strain(centre + inside, depth).mean(axis=0)
        rows.append([np.abs(across(centre + inside)).min(), *errors, *np.sqrt(variances)])
    return np.array(rows)


def summary(rows: np.ndarray) -> list[str]:
    """Return the RMS error, the RMS sigma and the coverage, within 5 km of the trace and beyond."""
    cells = []
    for part in (rows[rows[:, 0] < 5], rows[rows[:, 0] >= 5]):
        errors, sigmas = part[:, 1:4], part[:, 4:]
        sizes = (np.sqrt(np.mean(each**2)) for each in (errors, sigmas))
        cells += [
            *(f"{size:.0f}" for size in sizes),
            f"{np.mean(np.abs(errors) <= 1.96 * sigmas):.0%}",
        ]
    return cells


def faults() -> None:
    for name, method in {"automatic": Automatic(), **METHODS}.items():
        fields = [(fitted(method, *scene), scene[0]) for scene in SCENES]
        print_row(name, summary(np.vstack([point_errors(*each) for each in fields])))
        for side in (20, 80):
            rows = np.vstack([zone_errors(*each, side) for each in fields])
            print_row(f"{name}, zones of {side} km", summary(rows))


def main() -> None:
    data = arguments(__doc__).parse_args().data
    tables = [load(data, *source) for source in NETWORKS.values()]
    print_row("", list(NETWORKS))
    for name, method in METHODS.items():
        scores = (score(table, partial(ours, method)) for table in tables)
        print_row(name, [f"{error:.3f} ({covered:.0%})" for error, covered in scores])
    faults()


if __name__ == "__main__":
    main()
