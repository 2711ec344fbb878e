"""The algebra against brute force, and the bounds of the approximations made for speed."""

from dataclasses import replace

import numpy as np
import pytest
from line_of_sight_cases import Scene

from geospline.core.insar.blocks import Blocks, Box, average_blocks
from geospline.core.insar.fitting import Assumptions, overall_variances
from geospline.core.insar.lattice import NodeLattice
from geospline.core.insar.model import Model
from geospline.core.insar.mosaic import Mosaic
from geospline.core.insar.solution import Solution
from geospline.core.insar.survey import Survey
from geospline.core.insar.zero import mean_reference
from geospline.core.progress import SILENT


@pytest.fixture(scope="module")
def model():
    """Horizontal stations only, so that up is relative and east and north are not."""
    scene = Scene(pixels=34)
    tracks = scene.tracks()
    survey = Survey.prepare(tracks, scene.stations(up=False), None, None, SILENT).turned(
        0.35, SILENT
    )
    lattice = NodeLattice.over(survey.domain, survey.pyramid.size)
    nodes = lattice.nodes()
    mean = mean_reference(nodes, np.ones((len(nodes), 3), bool), lattice.cell)
    estimated = overall_variances(survey, Assumptions(np.ones(3, bool), 3, tracks), SILENT)
    return Model.tied(survey, *estimated, mean, None, SILENT)


def solve(model, blocks):
    return Solution(model.structure, model.variances, blocks, model.survey.station_rows, SILENT)


def probes(points, look, spread=0.0):
    """Return noiseless observations that belong to no track."""
    zeros = np.zeros(len(points))
    look = np.tile(np.asarray(look, float), (len(points), 1))
    return Blocks(points, zeros + spread, look, zeros, zeros.astype(int) + 2, zeros, zeros)


def test_a_block_has_the_mean_covariance_of_its_points(model):
    size = model.survey.pyramid.size
    cloud = np.random.default_rng(0).normal(0, 3 * size, (40_000, 2))
    points, target = probes(cloud, [1, 0, 0]), probes(np.array([[4.0, 2.0]]) * size, [1, 0, 0])
    block = average_blocks(points, np.zeros(len(cloud), int), np.ones(len(cloud)))[0]
    expected = model.structure.correlations(points, target).mean(axis=1)
    assert np.abs(model.structure.correlations(block, target)[:, 0] - expected).max() < 0.005


def test_solution_matches_the_conditional_distribution(model):
    """Values, differences and the datum's mean are rows of one matrix, conditioned directly."""
    blocks, datum, step = model.survey.pyramid.overview(300), model.reference, 100.0
    data = Blocks.join([blocks, model.survey.station_rows])
    place = np.array([[12e3, -31e3]])
    shifts = step * np.array([[1, 0], [-1, 0], [0, 1], [0, -1]])
    wanted = [probes(place, axis) for axis in np.eye(3)]
    wanted += [probes(place + shifts, axis) for axis in np.eye(3)[:2]]
    wanted.append(probes(datum.blocks.points, [0, 0, 1], datum.blocks.spread))
    operator = np.zeros((7, 11 + len(datum.blocks)))
    operator[:3, :3], operator[2, 11:] = np.eye(3), -datum.shares[:, 2]
    operator[3:, 3:11] = np.kron(np.eye(4), [1, -1]) / (2 * step)
    rows, structure = Blocks.join([data, *wanted]), model.structure
    lower = np.tril(structure.covariance(rows, model.variances, structure.panels(rows, SILENT)))
    joint, n = lower + np.tril(lower, -1).T, len(data)
    cross = operator @ joint[n:, :n]
    gain = np.linalg.solve(joint[:n, :n], cross.T).T
    covariance = operator @ joint[n:, n:] @ operator.T - gain @ cross.T
    sigmas = np.sqrt(covariance.diagonal())

    solution = solve(model, blocks)
    assert not solution.added.any()
    best = solution.estimate()
    means = solution.means(best, *place.T)[0, 0] + np.pad(solution.offset(best, datum), (0, 4))
    assert np.abs((means - gain @ data.values) / sigmas).max() < 1e-3
    difference = solution.covariances(*place.T, datum, 7)[0, 0] - covariance
    assert np.abs(difference / np.outer(sigmas, sigmas)).max() < 1e-2


def test_given_ramps_are_as_if_taken_from_the_data(model):
    blocks, structure = model.survey.pyramid.overview(300), model.structure
    terms, x = model.best.terms + np.linspace(-1, 1, len(model.best.terms)), np.array([2e4])
    solution = solve(model, blocks)
    less = replace(blocks, values=blocks.values - structure.design(blocks) @ terms)
    fixed = replace(structure, priors=0 * structure.priors)
    direct = Solution(fixed, model.variances, less, blocks.take(slice(0)), SILENT)
    expected = direct.means(replace(direct.estimate(), terms=terms), x, x)[..., :3]
    found = solution.means(solution.estimate(terms, with_stations=False), x, x)[..., :3]
    assert found == pytest.approx(expected, abs=1e-3)


def test_a_view_holds_every_cell_once(model):
    survey = model.survey
    cells = [replace(own, relative=np.ones(len(own))) for own in survey.cells]
    pyramid = replace(survey, cells=cells).turned(0.0, SILENT).pyramid
    box = Box(np.array([-9e4, 0]), np.array([-5e4, 4e4]))
    for most, anchors in ((2000, [[8e4, -8e4]]), (150, [])):
        view = pyramid.seen_from(box, most, np.array(anchors))
        counts = 1 / view.relative
        assert len(view) <= most and counts.sum() == pytest.approx(len(pyramid.cells))
        assert counts @ view.values == pytest.approx(pyramid.cells.values.sum())


def test_large_distant_blocks_cost_a_fraction_of_a_sigma(model):
    pyramid, box = model.survey.pyramid, Box(np.array([-9e4, -9e4]), np.zeros(2))
    x = y = np.linspace(-9e4, 0, 8)
    view = pyramid.seen_from(box, 2600, model.anchors)
    near, whole = solve(model, view), solve(model, pyramid.cells)
    sigmas, own = (
        np.sqrt(np.einsum("yxii->yxi", s.covariances(x, y, model.reference, 7)))
        for s in (whole, near)
    )
    assert len(view) < 0.6 * len(pyramid.cells)
    assert np.abs((model.motion(near)(x, y) - model.motion(whole)(x, y)) / sigmas).max() < 0.5
    assert np.abs(own / sigmas - 1).max() < 0.06


def test_the_lattice_costs_a_fraction_of_a_sigma(model):
    size = model.survey.pyramid.size
    lattice = NodeLattice(np.full(2, -7 * size), size, (14, 14), density=2)
    mosaic = Mosaic.solve(model, lattice, np.ones((29 * 29, 3), bool), 7, SILENT)
    solution = model.around(lattice.tiles()[0].box, SILENT)[0]
    x = y = np.linspace(-5 * size, 5 * size, 14) + 0.1 * size
    points = np.stack(np.meshgrid(x, y), axis=-1).reshape(-1, 2)
    exact = np.sqrt(np.einsum("yxii->yxi", solution.covariances(x, y, model.reference, 7))).reshape(
        -1, 7
    )
    sampled = np.sqrt(np.einsum("mii->mi", mosaic.covariance(points, list(range(7)))))
    errors = mosaic.values(points, list(range(7))) - model.motion(solution)(x, y).reshape(-1, 7)
    assert np.abs(errors / exact).max() < 0.02
    assert (sampled / exact).min() > 0.95 and (sampled / exact).max() < 1.15


@pytest.mark.parametrize("cells", [(3, 50), (21, 22)])
def test_tiles_cover_the_lattice_with_weights_of_one(cells):
    lattice = NodeLattice(np.zeros(2), 1.0, cells, density=2)
    total = np.zeros(lattice.shape)
    for tile in lattice.tiles():
        total[tile.window] += tile.weights
    assert np.allclose(total, 1)
