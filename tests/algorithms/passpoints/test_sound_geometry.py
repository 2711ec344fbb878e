"""Topology and right angles, with GEOS as the judge."""

from itertools import combinations

import numpy as np
import pytest
from helpers import Log, make_layer, open_layer, run, vertices
from parcel_fabrics import corner_angles, polygon, ring_text, subdivided, turned
from passpoint_cases import ORIGIN, distorted, noisy, places
from qgis.core import QgsGeometry, QgsProcessingException
from scipy.optimize import minimize

from geospline.algorithms.passpoints.steps import batches, vector_correction

CRS = "EPSG:25832"


def control(source=None, mirror=1):
    source = places(40) if source is None else source
    target = ORIGIN + (noisy(distorted(source), 0.03) - ORIGIN) * [1, mirror]
    return make_layer(source, CRS, target_x=target[:, 0], target_y=target[:, 1])


def shapes(result):
    return [feature.geometry() for feature in open_layer(result).getFeatures()]


def corrected(texts, kind="Polygon", log=None, **settings):
    settings = {"PASSPOINTS": control(), **settings}
    result = run("correctvector", log, INPUT=make_layer(texts, CRS, kind), **settings)
    return result, shapes(result["OUTPUT"])


def gaps_and_overlap(parcels):
    union = QgsGeometry.unaryUnion(parcels)
    gaps = union.constGet().ringCount() + union.constGet().partCount() - 2
    return gaps, sum(a.intersection(b).area() for a, b in combinations(parcels, 2))


def points(geometry):
    return np.array([(vertex.x(), vertex.y()) for vertex in geometry.vertices()])


def local(*coordinates):
    return ring_text(ORIGIN + 500 + turned(np.reshape(coordinates, (-1, 2)), 23))


@pytest.mark.parametrize(
    ("seed", "decimals", "settings"),
    [
        (0, 12, {}),
        (1, 3, {"METHOD": 7}),
        (2, 2, {}),
        (3, 3, {"DENSIFY_TOLERANCE": 0.005}),
        (4, 3, {"KEEP_RIGHT_ANGLES": True}),
        (5, 12, {"TRANSFORM": 6, "METHOD": 9}),
    ],
)
def test_no_gap_or_overlap_opens_in_a_fabric(seed, decimals, settings, monkeypatch):
    monkeypatch.setattr(batches, "_BATCH_FEATURES", 17)
    result, parcels = corrected(
        [polygon(p.round(decimals)) for p in subdivided(60, seed)], **settings
    )
    assert gaps_and_overlap(parcels) == (0, 0) and all(one.isGeosValid() for one in parcels)
    # Each cut ends on two edges, and those along the rim touch nothing.
    assert 80 < result["JOINED_COUNT"] <= 2 * 59
    assert (
        result["VERTEX_COUNT"] == 5 * 60 + result["ADDED_COUNT"] == len(vertices(result["OUTPUT"]))
    )


def test_without_topology_the_fabric_tears_and_gains_no_vertex():
    result, parcels = corrected([polygon(one) for one in subdivided(60, 0)], KEEP_TOPOLOGY=False)
    assert gaps_and_overlap(parcels)[1] > 1 and result["ADDED_COUNT"] == 0


def test_a_line_that_ends_on_another_stays_on_it_at_its_own_height():
    lines = ["LineStringZ (600100 5200100 10, 600900 5200500 50)"]
    lines += ["LineStringZ (600300 5200900 0, 600300 5200200 7)"]
    _, (road, lane) = corrected(lines, "LineStringZ")
    assert road.touches(lane) and (road.vertexAt(1).z(), lane.vertexAt(1).z()) == (20, 7)


@pytest.mark.parametrize("mirror", [1, -1])
def test_buildings_close_to_a_long_boundary_stay_on_their_side(mirror):
    shed = np.array([[0, 0.02], [9, 0.02], [9, 6], [0, 6], [0, 0.02]])
    rings = [np.array([[-400, 0], [400, 0], [400, 90], [-400, 90], [-400, 0]])]
    rings += [np.add(shed, [x, 0]) for x in range(-350, 350, 50)]
    texts = [f"Polygon (({local(*ring)}))" for ring in rings]
    result, (parcel, *sheds) = corrected(texts, PASSPOINTS=control(mirror=mirror))
    assert all(parcel.contains(one) for one in sheds) and result["JOINED_COUNT"] == 0
    _, (parcel, *sheds) = corrected(texts, PASSPOINTS=control(mirror=mirror), KEEP_TOPOLOGY=False)
    assert not all(parcel.contains(one) for one in sheds)


def test_a_sliver_is_not_pinched_and_does_not_turn_inside_out():
    ring = local(-200, 0, 200, 0, 200, 9, 50, 0.001, -50, 0.001, -200, 9, -200, 0)
    result, (sliver,) = corrected([f"Polygon (({ring}))"])
    assert sliver.isGeosValid() and result["JOINED_COUNT"] == 0


def arc(*degrees):
    angles = np.radians(degrees)
    return f"CircularString ({local(*(200 * np.column_stack([np.cos(angles), np.sin(angles)])))})"


def three_points(curve):
    return {
        frozenset(map(tuple, points(curve)[i : i + 3])) for i in range(0, len(points(curve)) - 1, 2)
    }


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ((0, 40, 130), (0, 90, 130)),
        ((0, 40, 130), (130, 15, 0)),
        ((0, 40, 130), (100, 70, 20)),
        ((0, 40, 130), (20, 40, 100)),
        ((0, 40, 130), (0, 20, 40, 80, 130)),
        ((10, 200, 350), (300, 250, 100)),
    ],
)
def test_a_shared_arc_stays_one_arc(one, other):
    _, (whole, part) = corrected([arc(*one), arc(*other)], "CircularString")
    assert three_points(part) <= three_points(whole)
    assert whole.length() == pytest.approx(200 * np.radians(one[-1] - one[0]), rel=0.003)


def test_lines_end_on_an_arc_and_on_a_circle():
    curves = [arc(0, 40, 130), f"CircularString ({local(50, 0, -50, 0, 50, 0)})"]
    curves += [f"LineString ({local(0, 50, 0, 200)})"]
    texts = [f"MultiCurve ({text})" for text in curves]
    _, (bow, circle, spoke) = corrected(texts, "MultiCurve")
    assert points(spoke)[0].tolist() in points(circle)[::2].tolist()
    assert points(spoke)[1].tolist() in points(bow)[::2].tolist()
    assert circle.length() == pytest.approx(100 * np.pi, rel=0.01)


@pytest.mark.parametrize("mirror", [1, -1])
def test_a_building_gets_its_right_angles_back_with_the_least_movement(mirror):
    house = [f"Polygon (({local(0, 0, 60, 0, 60, 20, 25, 20, 25, 45, 0, 45, 0, 0)}))"]
    free = points(corrected(house, PASSPOINTS=control(mirror=mirror))[1][0])
    log = Log()
    result, (kept,) = corrected(
        house, log=log, PASSPOINTS=control(mirror=mirror), KEEP_RIGHT_ANGLES=True
    )
    assert np.abs(np.abs(corner_angles(free)) - 90).max() > 0.02
    assert np.abs(np.abs(corner_angles(points(kept))) - 90).max() < 1e-5

    def movement(degrees):
        # Along its own axes, each wall is best at the mean of its two ends.
        x, y = turned(free[:-1] - free[0], -degrees[0]).T
        return (np.sum((y[::2] - y[1::2]) ** 2) + np.sum((x[1::2] - np.roll(x[::2], -1)) ** 2)) / 2

    least = minimize(movement, [23.0 * mirror], method="Nelder-Mead", options={"xatol": 1e-8}).fun
    assert np.sum((points(kept) - free)[:-1] ** 2) == pytest.approx(least, rel=1e-3)
    assert result["BENT_COUNT"] == 0 and "kept at 6 of 6 vertices" in log.text


def test_a_square_fabric_stays_square_around_a_passpoint_on_a_corner():
    fabric = subdivided(40, 1, square=True)
    given = control(np.vstack([places(30), fabric[7][2]]))
    result, parcels = corrected(map(polygon, fabric), PASSPOINTS=given, KEEP_RIGHT_ANGLES=True)
    turns = np.concatenate([corner_angles(points(one)) for one in parcels])
    assert np.abs(turns - 90 * np.round(turns / 90)).max() < 1e-4 and result["BENT_COUNT"] == 0
    stone = list(given.getFeatures())[-1]
    misses = points(parcels[7]) - [stone["target_x"], stone["target_y"]]
    assert np.hypot(*misses.T).min() < 1e-6 and gaps_and_overlap(parcels) == (0, 0)


def test_a_straight_line_through_three_passpoints_bends_once_and_is_named():
    line = ORIGIN + 100 + turned(np.outer(np.arange(21) * 40.0, [1, 0]), 30)
    given = control(np.vstack([places(30), line[[0, 8, 20]]]))
    texts, log = [None, f"LineString ({ring_text(line)})"], Log()
    result, (_, new) = corrected(texts, "LineString", log, PASSPOINTS=given, KEEP_RIGHT_ANGLES=True)
    assert np.flatnonzero(np.abs(corner_angles(points(new))[1:]) > 1e-4).tolist() == [7]
    assert result["BENT_COUNT"] == 1 and "vertices far. Features (1): 2" in log.text


def test_two_close_passpoints_do_not_swing_a_long_line():
    line = ORIGIN + 100 + turned(np.outer([0, 1, *range(40, 840, 40)], [1, 0]), 30)
    given = {"PASSPOINTS": control(np.vstack([places(30), line[:2]])), "kind": "LineString"}
    free = points(corrected([f"LineString ({ring_text(line)})"], **given)[1][0])
    result, (new,) = corrected([f"LineString ({ring_text(line)})"], KEEP_RIGHT_ANGLES=True, **given)
    assert np.hypot(*(points(new) - free).T).max() < 0.6 and result["BENT_COUNT"] == 1


def test_separate_lines_keep_their_right_angle_and_other_angles_follow_the_correction():
    ends = [(0, 0, 90, 0), (90, 0, 90, 70), (200, 0, 290, 0, 300, 70)]
    texts = [f"LineString ({local(*one)})" for one in ends]
    _, (one, other, oblique) = corrected(texts, "LineString", KEEP_RIGHT_ANGLES=True)
    assert corner_angles([*points(one), points(other)[1]])[1] == pytest.approx(90, abs=1e-5)
    assert np.array_equal(points(oblique), points(corrected(texts, "LineString")[1][2]))


def test_too_many_vertices_are_refused_with_the_remedy(monkeypatch):
    monkeypatch.setattr(vector_correction, "MOST_VERTICES", 10)
    with pytest.raises(QgsProcessingException, match="switch off 'Keep topology'"):
        corrected([polygon(one) for one in subdivided(3, 0)])


def test_right_angles_do_not_turn_a_short_edge_round():
    # Long side roads leave from either side of a street, a centimetre apart.
    roads = [
        [(x + side / 200, side * y) for y in range(0, 400, 40)]
        for x in (-90, 0, 90)
        for side in (-1, 1)
    ]
    texts = [f"LineString ({local(*road)})" for road in [[(-200, 0), (200, 0)], *roads]]
    for mirror in (1, -1):
        given = {"PASSPOINTS": control(mirror=mirror), "KEEP_RIGHT_ANGLES": True}
        result, (street, *_) = corrected(texts, "LineString", **given)
        assert np.abs(corner_angles(points(street))[1:]).max() < 0.02 and result["BENT_COUNT"] == 0


def test_a_vertex_on_both_sides_of_a_sliver_joins_only_the_nearer():
    wedge = f"Polygon (({local(0, 0, 300, 0, 300, 0.01, 0, 0)}))"
    below = f"Polygon (({local(0, -9, 20, -9, 20, 0.0001, 0, 0, 0, -9)}))"
    result, (sliver, _) = corrected([wedge, below])
    assert sliver.isGeosValid() and result["JOINED_COUNT"] == 1
