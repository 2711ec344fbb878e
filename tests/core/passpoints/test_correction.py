import numpy as np
import pytest
from passpoint_cases import ORIGIN, distorted, fit, noisy, places, similar

from geospline.core.errors import InputError
from geospline.core.passpoints.adjustment import rms
from geospline.core.passpoints.axes import shows_mirror
from geospline.core.passpoints.choices import ResidualMethod, Transform
from geospline.core.passpoints.correction import Correction
from geospline.core.passpoints.methods import CorrectionSettings
from geospline.core.passpoints.passpoints import Passpoints

INNER = ORIGIN + 200 + 0.6 * (places(300, seed=7) - ORIGIN)


@pytest.mark.parametrize("method", ResidualMethod)
def test_every_method_recovers_the_distortion_and_inverts(method):
    source = places(120)
    correction, warnings = fit(source, distorted(source), method=method)
    moved = correction.forward(INNER)
    limits = {2: 0.05, 3: 0.12, 7: 0.025, 9: 0.35}
    assert rms(moved - distorted(INNER)) < limits.get(method, 0.004)
    assert "blunder" not in warnings and "overshoot" not in warnings and "fold" not in warnings
    if correction.positions.interpolation.method.exact:
        assert np.abs(correction.forward(source) - distorted(source)).max() < 1e-6
    assert np.abs(correction.inverse(moved) - INNER).max() < 1e-6
    assert np.array_equal(correction.forward(INNER[::7]), moved[::7])


@pytest.mark.parametrize("transform", Transform)
@pytest.mark.parametrize("count", [1, 2, 3, 4])
def test_few_passpoints_land(transform, count):
    source = places(max(count, transform.least_points))
    correction, _ = fit(source, distorted(source), transform=transform)
    assert np.abs(correction.forward(source) - distorted(source)).max() < 1e-6
    assert correction.positions.withheld_errors().shape == source.shape


def test_two_passpoints_give_a_warning_and_no_sigma():
    correction, warnings = fit(places(2), similar(places(2)), method=ResidualMethod.TRIANGLES)
    assert "unnoticed" in warnings and np.isnan(correction.positions.transformation.sigma0)
    assert np.abs(correction.forward(INNER) - similar(INNER)).max() < 1e-6


def test_passpoints_on_a_line_work_with_a_warning():
    source = np.linspace(ORIGIN, ORIGIN + 900, 25)
    correction, warnings = fit(source, distorted(source), method=ResidualMethod.AUTOMATIC)
    assert "one line" in warnings
    assert np.abs(correction.forward(INNER) - distorted(INNER)).max() < 2
    assert correction.hull().outside(np.array([source[3], source[3] + [1, 0]])).tolist() == [0, 1]


def test_inverts_a_strong_distortion():
    source = places(150)
    target = source + 300 * (distorted(source) - similar(source))
    correction, _ = fit(source, target)
    assert np.abs(correction.inverse(correction.forward(INNER)) - INNER).max() < 1e-5


@pytest.mark.parametrize(
    ("count", "method", "tolerance"), [(12, 0, 1e-7), (12, 4, 1e-7), (110, 9, 1e-7), (110, 0, 5e-3)]
)
def test_withheld_errors_equal_refitting(count, method, tolerance):
    source = places(count)
    target = noisy(distorted(source))
    errors = fit(source, target, method=method)[0].positions.withheld_errors()
    for row in range(5):
        rest, _ = fit(np.delete(source, row, 0), np.delete(target, row, 0), method=method)
        assert np.allclose(errors[row], target[row] - rest.forward(source[[row]]), 0, tolerance)


def test_automatic_smooths_noise_and_says_so():
    source = places(150)
    correction, warnings = fit(
        source, noisy(distorted(source), 0.1), method=ResidualMethod.AUTOMATIC
    )
    assert not correction.positions.interpolation.method.exact and "not bring" in warnings
    assert rms(correction.forward(INNER) - distorted(INNER)) < 0.07


def test_heights_alone_leave_positions_as_they_are():
    def change(points):
        return 0.2 + 0.05 * np.sin((points[:, 0] - ORIGIN[0]) / 300)

    source, heights = places(80), np.linspace(400, 500, 80)
    columns = {"source_z": heights, "target_z": heights + change(source)}
    correction, _ = fit(source, source * np.nan, columns)
    points = np.column_stack([INNER, np.full(len(INNER), 77.0)])
    moved = correction.forward(points)
    assert np.array_equal(moved[:, :2], INNER)
    assert np.abs(moved[:, 2] - 77 - change(INNER)).max() < 0.001
    assert np.allclose(correction.inverse(moved), points, 0, 1e-9)


def test_a_wrong_height_is_named_as_one():
    source, target_z = places(12), noisy(np.full(12, 0.3), 0.002)
    target_z[4] += 1
    target_z[8] = np.nan
    _, warnings = fit(source, similar(source), {"source_z": np.zeros(12), "target_z": target_z})
    assert warnings.startswith("Heights: ") and warnings.endswith("the worst first: 5")


@pytest.mark.parametrize("start", [179.99, -0.01, 359.9])
def test_degrees_are_adjusted_in_metres(start):
    def degrees(points):
        lon, lat = ((points - ORIGIN) / [55_800, 111_412] + [start, 60]).T
        return np.column_stack([(lon + 180) % 360 - 180 if start == 179.99 else lon, lat])

    source = places(30)
    correction, _ = fit(source, degrees(source), degrees=(None, 1))
    assert correction.positions.transformation.parameters()["scale"].value == pytest.approx(1, 1e-3)
    assert np.abs(correction.forward(INNER) - degrees(INNER)).max() < 3e-7
    assert np.abs(correction.inverse(correction.forward(INNER)) - INNER).max() < 1e-5


@pytest.mark.parametrize(("name", "most"), [("finland", 0.090), ("norway_south", 0.730)])
def test_default_accuracy_on_official_passpoints(real_data, name, most):
    table = np.loadtxt(real_data / "passpoints" / f"{name}.csv", delimiter=",", skiprows=1)
    correction, _ = fit(table[:, :2], table[:, 2:])
    errors = correction.positions.withheld_errors()
    assert rms(errors) < most and np.hypot(*errors.T).max() < 4
    assert np.abs(correction.positions.misfits()).max() < 1e-6


def test_takes_any_array_like_and_returns_its_shape():
    source = (places(20) - ORIGIN).astype(int)
    correction = Correction.fit(Passpoints(source.tolist(), 2 * source + [5, 7], enabled=[1] * 20))
    mesh = np.stack(np.meshgrid(range(3), range(4)), axis=-1)
    assert np.allclose(correction.forward(mesh), 2 * mesh + [5, 7])
    assert correction.inverse((7, 11, 3)) == pytest.approx([1, 2, 3])
    assert correction.forward([]).shape == (0, 2)


@pytest.mark.parametrize(
    ("call", "name"),
    [
        (lambda: Passpoints([1, 2], [3, 4]), "'source'"),
        (lambda: Passpoints([[1, 2]], None), "'target'"),
        (lambda: Passpoints([[1, 2]], [[3, 4]], names=["a", "b"]), "'names'"),
        (lambda: Passpoints([[1, 2]], [[3, 4]], weights=["a"]), "'weights'"),
        (lambda: CorrectionSettings(method=17), "'method'"),
        (lambda: Correction.fit([[1, 2]]), "'passpoints'"),
        (lambda: fit(places(3), places(3), degrees=(1, 1)), "'lat'"),
        (lambda: fit(places(3), places(3))[0].forward([1, 2, 3, 4]), "'points'"),
    ],
)
def test_an_error_names_the_argument(call, name):
    with pytest.raises(InputError, match=name):
        call()


def test_two_passpoints_can_be_told_to_reflect():
    source = np.array([[20.0, 20], [370, 280]])
    correction, warnings = fit(source, source * [1, -1] + ORIGIN, mirrored=True)
    assert np.allclose(correction.forward([50, 250]) - ORIGIN, [50, -250]) and correction.mirrored
    assert "mirrored" not in warnings and shows_mirror(source, source) is None
    assert [shows_mirror(places(4), places(4) * [1, sign]) for sign in (1, -1)] == [False, True]


@pytest.mark.parametrize("transform", [Transform.HELMERT, Transform.AFFINE])
def test_a_world_map_in_plain_degrees_is_exact(transform):
    pixels = np.array([[0.0, 0], [3600, 0], [3600, -1800], [0, -1800]])
    correction, _ = fit(pixels, pixels / 10 + [-180, 90], degrees=(None, 1), transform=transform)
    assert np.allclose(correction.forward([[3600, -300], [1900, -420]]), [[180, 60], [10, 48]])
    assert np.allclose(correction.inverse([-180, 60]), [0, -300], atol=1e-6)
    # A degree of longitude at 60° is 55.800 km long, and one of latitude 111.412 km.
    starts = np.full((2, 2), 60.0)
    lengths = correction.target_plane.distances(starts, starts + 1e-3 * np.eye(2))
    assert lengths == pytest.approx([55.800, 111.412], abs=0.001)
