import json

import numpy as np
import pytest
from fault_cases import degrees, noisy, places, shear, trace, velocity
from scipy import sparse
from surface_cases import differences

from geospline import core
from geospline.core.errors import InputError
from geospline.core.velocity.faults.dislocation import Sheets
from geospline.core.velocity.faults.strands import Strand, join_traces
from geospline.core.velocity.faults.tiles import TiledSheets
from geospline.core.velocity.formats.velocities import read_velocities


def sheet(vertices, depth, slips):
    depths = np.r_[np.full(len(vertices) - 1, depth), np.nan]
    return Sheets(np.array(vertices, float), depths, sparse.csr_matrix(np.array(slips, float)))


def fit(xy, values, faults, method=None):
    stations = core.Stations.create(*degrees(xy), noisy(values), np.full(values.shape, 0.2))
    return core.VelocityField.fit(stations, method or core.Automatic(), faults=faults)


@pytest.mark.parametrize("depth", [0, 8e3])
def test_a_long_sheet_is_a_screw_dislocation(depth):
    x = np.array([-4e4, -900, 300, 2e4])
    motion = sheet([[0, -1e9], [0, 1e9]], depth, [[0, 0], [30, 30]]).motions(np.c_[x, x])
    assert motion[:, 1, 0, 0] == pytest.approx(30 / np.pi * np.arctan2(x, depth), abs=0.001)


@pytest.mark.parametrize("depth", [0, 5e3])
def test_a_bent_sheet_with_varying_slip_sums_its_solid_angles(depth):
    vertices, slips = np.array([[0, 0], [1e4, 2e4], [1e4, 5e4]]), np.array([3.0, 9, -2])
    sheets, points = sheet(vertices, depth, [slips, 0 * slips]), places(2e4, 3) + vertices[1]
    share, expected = (np.arange(4000) + 0.5)[:, None] / 4000, np.zeros(9)
    for a, b, first, last in zip(vertices, vertices[1:], slips, slips[1:]):
        offsets = points[:, None] - (a + share * (b - a))
        slant = np.sqrt(np.sum(offsets**2, axis=2) + depth**2)
        # The integral of d / R³ from the depth downwards.
        seen = offsets @ [b[1] - a[1], a[0] - b[0]] / (slant * (slant + depth))
        expected += seen @ (first + share[:, 0] * (last - first)) / 4000 / (2 * np.pi)
    found = sheets.motions(points, True)[..., 0]
    assert found[:, 0, 0] == pytest.approx(expected, abs=1e-4)
    slopes = differences(lambda at: sheets.motions(at)[:, :, 0, 0], points, 20.0)
    assert found[:, :, 1:] == pytest.approx(slopes, abs=1e-3 * np.abs(slopes).max())


def test_tiles_give_the_motion_that_all_segments_give():
    random = np.random.default_rng(0)
    walks = random.uniform(-2e5, 2e5, (20, 1, 2)) + random.normal(0, 8e3, (20, 10, 2)).cumsum(1)
    sheets = Sheets.joined(
        [sheet(w, 5e3 * (i % 2), random.normal(0, 9, (2, 10))) for i, w in enumerate(walks)]
    )
    sheets, points = sheets.mixed(np.ones((1, 20))), random.uniform(-5e5, 5e5, (150, 2))
    found = np.zeros((150, 2, 3, 1))
    for rows, _, motions in TiledSheets(sheets, places(3e4), False).motions(points, True):
        found[rows] = motions
    errors = np.abs(found - sheets.motions(points, True))
    assert errors[:, :, 0].max() < 0.005
    assert 1e6 * errors[:, :, 1:].max() < 2


def test_traces_join_end_to_end_in_any_direction_but_not_round_corners():
    lines = [[0, 0], [0, 30]], [[2, 60], [0, 30.5]], [[0, 30], [30, 30]], [[0, -30], [0, 0]]
    traces = [Strand.through(1e3 * np.array(line), np.zeros(1)) for line in lines]
    strands = join_traces(traces, np.array([0, 0, 0, 1]))
    assert sorted(sorted(set(strand.owners)) for strand in strands) == [[0, 1], [2], [3]]
    assert max(strand.length for strand in strands) == pytest.approx(60_068, abs=1)


@pytest.mark.parametrize("given", [True, False], ids=["depth given", "depth estimated"])
@pytest.mark.parametrize("depth", [5, 16])
def test_a_locked_fault_gets_its_slip_its_depth_and_its_strain(depth, given):
    xy, slip = places(22), [-4, -25]
    fault = core.Fault(*degrees(trace(0)[:: 1 if given else -1]), depth if given else None)
    field = fit(xy, velocity(xy, slip, depth), [fault])
    (rate,) = field.slip_rates()
    for (value, sigma), truth in ((rate.strike_slip, 25), (rate.opening, -4)):
        assert abs(value - truth) < 3 * sigma < 3
    assert rate.depth[0] == pytest.approx(depth, rel=0.15)
    assert np.isnan(rate.creep[0])
    near = places(1, 10, 1) * [1, 20]
    errors = field.strains(*degrees(near))[:, 2] - shear(near, slip, depth)
    assert np.abs(errors).max() < 0.1 * 4000 / depth
    assert np.mean(errors**2 < 3.84 * field.strain_covariances(*degrees(near))[:, 2, 2]) > 0.85


@pytest.mark.parametrize(
    ("depth", "method"),
    [(0, core.Automatic()), (None, core.Automatic()), (0, core.MultilevelBSpline(2))],
)
def test_velocity_steps_across_a_creeping_trace_and_leaves_no_strain(depth, method):
    pairs = np.column_stack([np.tile([-1.0, 1], 3), np.repeat([-80, 0, 80], 2)])
    xy = np.vstack([pairs, places(25, 10)])
    field = fit(xy, velocity(xy, [0, 28], 0), [core.Fault([10, 10], [-2, 2], depth)], method)
    beside = degrees([[-0.05, 40], [0.05, 40], [-5, 10], [5, 10]])
    assert field.velocities(*beside)[:, 1] == pytest.approx([-14, 14, -14, 14], abs=0.5)
    # Smoothed over the spacing, the step would give 500.
    assert np.abs(field.strains(*beside)[:, 2]).max() < 15
    assert field.slip_rates()[0].creep[0] == pytest.approx(-28, abs=0.5)
    assert field.horizontal.outlier_weights()[:6].min() > 0.25


def test_many_idle_traces_do_no_harm_and_a_repeated_one_counts_once():
    xy, random = places(22), np.random.default_rng(1)
    idle = random.uniform(-130, 130, (60, 1, 2)) + random.normal(0, 15, (60, 3, 2)).cumsum(axis=1)
    lines = [trace(20), trace(20)[::-1], *idle, trace(0) + 3000]
    values, others = velocity(xy, [0, 20], 10, 20), places(20, 12, 1)
    fields = [fit(xy, values, [core.Fault(*degrees(one)) for one in some]) for some in (lines, [])]
    with_faults, without = (
        np.std(field.velocities(*degrees(others)) - velocity(others, [0, 20], 10, 20))
        for field in fields
    )
    assert with_faults < without
    main, *rest = fields[0].slip_rates()
    assert len(rest) == 60
    assert main.strike_slip[0] == pytest.approx(-20, abs=1.5)
    assert sum(abs(rate.strike_slip[0]) > 2 * rate.strike_slip[1] for rate in rest) <= 4


@pytest.mark.parametrize("count", [3, 4, 9])
def test_few_stations_still_give_a_field(count):
    xy = places(30, 3)[[0, 7, 2, 8, 1, 3, 4, 5, 6][:count]]
    values = velocity(xy, [0, 10], 10)
    field = fit(xy, values, [core.Fault([10, 10], [-1, 1])])
    assert field.velocities(*degrees(xy)) == pytest.approx(values, abs=2)
    assert np.isfinite(field.strain_covariances(10.1, 0.1)).all() == (count > 3)
    assert len(field.slip_rates()) == 1


def test_noise_is_propagated_through_the_slip_too():
    xy = places(30, 5)
    field = fit(
        xy, velocity(xy, [0, 20], 6), [core.Fault([10, 10], [-2, 2], 6)], core.Collocation()
    )
    surface, points = field.horizontal, 1e3 * places(9, 3, 1)
    effects = [surface.with_values(unit.reshape(-1, 2)).values(points) for unit in np.eye(50)]
    found = surface.propagated_covariance(points, np.eye(50))[:, :, 0, :, 0]
    assert found == pytest.approx(np.einsum("sma,smb->mab", effects, effects), abs=1e-5)
    assert surface.with_values(surface.samples.values).values(points) == pytest.approx(
        surface.values(points), abs=1e-6
    )


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (([1], [2]), "two or more"),
        (([1, 2], [2, 3], -5), "kilometres"),
        (([1, 2], [2, 3], 15_000), "kilometres"),
    ],
)
def test_an_impossible_fault_is_refused(arguments, words):
    with pytest.raises(InputError, match=words):
        core.Fault(*arguments)


def test_the_traces_of_the_central_san_andreas_bring_back_its_creep(real_data):
    listed = read_velocities(real_data / "gnss" / "california-gps.csv")
    rows = (np.abs(listed.lon % 360 - 239) < 1.5) & (np.abs(listed.lat - 36.25) < 1.25)
    columns = listed.lon, listed.lat, listed.velocity[:, :2], listed.sigma[:, :2]
    stations = core.Stations.create(*(column[rows] for column in columns))
    text = (real_data / "faults" / "san_andreas_central.geojson").read_text(encoding="utf-8")
    lines = [feature["geometry"]["coordinates"] for feature in json.loads(text)["features"]]
    faults = [core.Fault(*np.array(line).T) for line in lines]
    field = core.VelocityField.fit(stations, core.Automatic(), faults=faults)
    east, west = field.velocities([-120.7586, -120.7669], [36.1869, 36.1805])
    assert np.linalg.norm(west - east) == pytest.approx(27, abs=3)
