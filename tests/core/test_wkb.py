import struct

import numpy as np
import pytest

from geospline.core import wkb
from geospline.core.errors import FormatError
from geospline.core.wkb import Geometries


def run(code, *vertices):
    return struct.pack("<BII", 1, code, len(vertices)) + np.array(vertices, float).tobytes()


def collection(code, *parts):
    return struct.pack("<BII", 1, code, len(parts)) + b"".join(parts)


def test_replaces_x_y_and_z_but_not_m():
    def blobs(by):
        point = struct.pack("<BI3d", 1, 0x80000001, 1 + by, 2 + by, 3 + by)
        return [b"", collection(7, point, run(2002, (4 + by, 5 + by, 6)), run(2)), run(2)]

    geometries = Geometries(blobs(0))
    coordinates = geometries.coordinates()
    assert np.array_equal(coordinates, [[1, 2, 3], [4, 5, np.nan]], equal_nan=True)
    assert geometries.with_coordinates(coordinates + 10) == blobs(10)
    assert geometries.owners_of(np.array([False, True])).tolist() == [1]


def test_inserts_vertices_into_straight_segments_only():
    arcs = run(3008, (8, 0, 4, 80), (9, 1, 4, 81), (10, 0, 4, 82))
    line = [(0, 0, 0, 0), (2, 0, 1, 20), (4, 0, 2, 40), (8, 0, 4, 80)]
    geometries = Geometries(
        [collection(3009, run(3002, *line[::3]), arcs), b"", run(2, (0, 0), (2, 2))]
    )
    denser = geometries.with_vertices(np.array([0, 0, 5]), np.array([0.25, 0.5, 0.5]))
    expected = [collection(3009, run(3002, *line), arcs), b"", run(2, (0, 0), (1, 1), (2, 2))]
    assert denser.with_coordinates(denser.coordinates()) == expected


def test_takes_a_batch_without_vertices():
    geometries = Geometries([b"", run(2)]).with_vertices(np.arange(0), np.empty(0))
    assert geometries.with_coordinates(geometries.coordinates()) == [b"", run(2)]


@pytest.mark.parametrize("blob", [run(2, (0, 0))[:-1], run(99), b"\0" + run(2)[1:], b"\1"])
def test_refuses_a_damaged_geometry(blob):
    with pytest.raises(FormatError):
        Geometries([blob])


def test_names_nurbs_curves():
    with pytest.raises(FormatError, match="NURBS"):
        Geometries([collection(9, struct.pack("<BIII", 1, 1021, 3, 0))])


def test_encodes_points_lines_and_polygons():
    corners = np.array([[[1, 2], [3, 4], [5, 0], [1, 2]], [[0, 0], [np.nan, 1], [2, 2], [0, 0]]])
    lines = wkb.encode(wkb.LINE_STRING, corners)
    assert lines == [run(2, *corners[0]), b""]
    assert wkb.encode(wkb.POLYGON, corners[:1]) == [collection(3, lines[0][5:])]
    assert wkb.encode(wkb.POINT, np.array([[1, 2, 0]])) == [struct.pack("<BI3d", 1, 1001, 1, 2, 0)]
    assert wkb.encode(wkb.POINT, np.empty((0, 2))) == []
    both = wkb.collect(wkb.MULTI_LINE_STRING, [lines[0]] * 2, lines)
    assert both == [collection(5, lines[0], lines[0]), collection(5, lines[0])]


def test_plain_points_keep_z_drop_m_and_yield_to_anything_else():
    high, measured = (struct.pack("<BI3d", 1, code, 1, 2, 3) for code in (1001, 2001))
    assert wkb.plain_points([high, high]).tolist() == [[1, 2, 3]] * 2
    np.testing.assert_array_equal(wkb.plain_points([measured]), [[1, 2, np.nan]])
    for blobs in ([high, measured], [high, b""], [run(2, (0, 0))], []):
        assert wkb.plain_points(blobs) is None
