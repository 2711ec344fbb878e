import numpy as np
import pytest
from velocity_cases import CENTRES, network, radii, smooth_field, true_strain

from geospline.core.raster.ellipsoid import from_geocentric, normals, to_geocentric, wrap_longitude
from geospline.core.raster.projection import WorkingProjection

everywhere = pytest.mark.parametrize("centre", CENTRES.values(), ids=CENTRES)


def test_geocentric_positions_have_the_axes_of_grs80():
    positions = to_geocentric(np.array([90.0, 0.0]), np.array([0.0, -90.0]))
    np.testing.assert_allclose(positions, [[0, 6378137, 0], [0, 0, -6356752.3141]], atol=1e-4)


def test_height_does_not_change_longitude_and_latitude():
    lon, lat = np.linspace(-179, 179, 9), np.linspace(-89, 89, 9)
    found = from_geocentric(to_geocentric(lon, lat) + 5000 * normals(lon, lat))
    np.testing.assert_allclose(found, [lon, lat], atol=1e-9)


@everywhere
def test_the_inverse_undoes_the_projection(centre):
    lon, lat = network(centre, half_width=4000e3)
    projection = WorkingProjection.centred_on(lon, lat)
    back_lon, back_lat = projection.inverse(projection.forward(lon % 360, lat))
    np.testing.assert_allclose([wrap_longitude(back_lon - lon), back_lat - lat], 0, atol=1e-9)


@everywhere
def test_the_projection_is_conformal_with_the_stated_scale_and_orientation(centre):
    lon, lat = network(centre, half_width=3000e3)
    projection = WorkingProjection(*centre)
    frame, step = projection.frame(lon, lat), 1e-4
    across, along = 2 * np.radians(step) * np.array(radii(lat))
    east = projection.forward(lon + step, lat) - projection.forward(lon - step, lat)
    north = projection.forward(lon, lat + step) - projection.forward(lon, lat - step)
    jacobian = np.dstack(
        [east / (across * np.cos(np.radians(lat)))[:, None], north / along[:, None]]
    )
    np.testing.assert_allclose(jacobian, frame.scale[:, None, None] * frame.rotations(), atol=1e-7)


@everywhere
def test_derivatives_in_the_plane_give_the_strain_on_the_ellipsoid(centre):
    lon, lat = network(centre, half_width=3000e3)
    projection, velocity = WorkingProjection(*centre), smooth_field(centre, 9000e3)
    frame = projection.frame(lon, lat)

    def in_plane(shift):
        place = projection.inverse(frame.points + shift)
        return projection.frame(*place).to_plane(velocity(*place)[:, :2])

    slopes = [(in_plane(shift) - in_plane(-shift)) / 200 for shift in 100 * np.eye(2)]
    terms = np.dstack([in_plane(0), *slopes]).reshape(-1, 6, 1)
    found = (frame.kinematic_operator() @ terms)[:, :, 0]
    np.testing.assert_allclose(found[:, :2], velocity(lon, lat)[:, :2], atol=1e-8)
    np.testing.assert_allclose(found[:, 2:], true_strain(velocity, lon, lat), atol=1e-5)
