"""Checks of a mesh that share no code with the triangulation. Coordinates are cell indices."""

import numpy as np


def double_areas(points, triangles):
    a, b, c = np.moveaxis(points[triangles][..., :2], 1, 0)
    return (b - a)[:, 0] * (c - a)[:, 1] - (b - a)[:, 1] * (c - a)[:, 0]


def in_cells(vertices, transform):
    """Return rows of column, row and height, having checked that they are cell centres."""
    x0, xc, xr, y0, yc, yr = transform
    cells = np.linalg.solve([[xc, xr], [yc, yr]], (vertices[:, :2] - [x0, y0]).T).T - 0.5
    np.testing.assert_allclose(cells, cells.round(), atol=1e-5, rtol=0)
    return np.column_stack([cells.round(), vertices[:, 2]])


def rasterise(points, triangles, shape):
    """Interpolate at the cell centres by barycentric weights; NaN where there is no triangle."""
    corners = points[triangles]
    low = corners[..., :2].min(axis=1).astype(int)
    size = corners[..., :2].max(axis=1).astype(int) - low + 1
    counts = size.prod(axis=1)
    owner = np.repeat(np.arange(len(triangles)), counts)
    step = np.arange(counts.sum()) - (np.cumsum(counts) - counts)[owner]
    x, y = low[owner, 0] + step % size[owner, 0], low[owner, 1] + step // size[owner, 0]
    dx, dy = corners[owner, :, 0] - x[:, None], corners[owner, :, 1] - y[:, None]
    weights = np.roll(dx, -1, 1) * np.roll(dy, 1, 1) - np.roll(dy, -1, 1) * np.roll(dx, 1, 1)
    weights /= weights.sum(axis=1, keepdims=True)
    inside = (weights >= 0).all(axis=1)
    heights = np.full(shape, np.nan)
    heights[y[inside], x[inside]] = (weights * corners[owner, :, 2]).sum(axis=1)[inside]
    return heights


def check_covers_valid_ground(points, triangles, heights):
    """The triangles tile the valid ground edge to edge, and fill at most the stairs of its rim."""
    valid = (~np.isnan(heights)).astype(int)
    corners = valid[1:, 1:] + valid[1:, :-1] + valid[:-1, 1:] + valid[:-1, :-1]
    areas = double_areas(points, triangles)
    assert (areas > 0).all() or (areas < 0).all()
    filled = abs(areas.sum()) - 2 * (corners == 4).sum() - (corners == 3).sum()
    assert 0 <= filled <= 2 * ((corners > 0) & (corners < 4)).sum()
    assert len(np.unique(points[:, :2], axis=0)) == len(points) == len(np.unique(triangles))

    starts, ends = triangles.ravel().astype(np.int64), np.roll(triangles, -1, axis=1).ravel()
    forward, backward = starts * len(points) + ends, ends.astype(np.int64) * len(points) + starts
    assert len(np.unique(forward)) == len(forward)
    # A crack or a T-junction leaves edges without a partner in the middle of valid ground.
    single = ~np.isin(forward, backward)
    middle = (points[starts[single], :2] + points[ends[single], :2]) / 2
    is_full = np.pad(corners == 4, 1)
    around = [
        is_full[tuple(np.floor(middle[:, ::-1] + [down, right] + 1).astype(int).T)]
        for down in (-0.1, 0.1)
        for right in (-0.1, 0.1)
    ]
    assert not np.all(around, axis=0).any()


def checked_errors(vertices, triangles, heights, transform):
    """Check the mesh's structure, and return it minus `heights`, NaN where it has holes."""
    assert (double_areas(vertices - vertices[0], triangles) > 0).all()
    points = in_cells(vertices, transform)
    check_covers_valid_ground(points, triangles, heights)
    meshed = rasterise(points, triangles, heights.shape)
    assert np.isnan(meshed[np.isnan(heights)]).all()
    return meshed - heights
