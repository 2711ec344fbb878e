"""A second reader of `.patches` files, which follows docs/formats/patches.md step by step.

It shares no code with GeoSpline, so it shows that the page is complete and still true.
"""

import io
import struct
import zlib

import numpy as np


def unpack(stream, layout):
    return struct.unpack("<" + layout, stream.read(struct.calcsize("<" + layout)))


def ceiling(a, b):
    return -(-a // b)


def read_tree(stream, rows, columns):
    depth = max(1, (max(rows, columns) - 1).bit_length())
    blocks = [(0, 0)]
    for _ in range(depth):
        nibbles = [
            n for byte in stream.read(ceiling(len(blocks), 2)) for n in (byte % 16, byte // 16)
        ]
        blocks = sorted(
            (2 * row + bit // 2, 2 * column + bit % 2)
            for (row, column), nibble in zip(blocks, nibbles)
            for bit in range(4)
            if nibble >> bit & 1
        )
    return blocks


def read_voids(stream, rows, columns):
    (kind,) = stream.read(1)
    void = np.zeros((rows, columns), int)
    if kind == 3:
        bits = [byte >> k & 1 for byte in stream.read(ceiling(void.size, 8)) for k in range(8)]
        void.flat = bits[: void.size]
    for cell in read_tree(stream, rows, columns) if kind in (1, 2) else []:
        void[cell] = 1
    return (void.cumsum(0).cumsum(1) if kind == 2 else void) % 2 == 1


def read_layers(stream, shapes):
    nodes = [read_tree(stream, rows, columns) for _, rows, columns in shapes]
    all_codes = []
    for (numbers, _, _), marked in zip(shapes, nodes):
        triples = stream.read(ceiling(numbers * len(marked), 3))
        digits = [d for byte in triples for d in (byte % 6, byte // 6 % 6, byte // 36)]
        all_codes.append(digits[: numbers * len(marked)])
    layers = [np.zeros(shape, np.int64) for shape in shapes]
    for layer, marked, codes in zip(layers, nodes, all_codes):
        waiting, weight = [k for k, code in enumerate(codes) if code == 5], 1
        while waiting:
            groups = stream.read(len(waiting))
            for k, byte in zip(waiting, groups):
                codes[k] += byte % 128 * weight
            waiting, weight = [k for k, byte in zip(waiting, groups) if byte >= 128], weight * 128
        values = iter((code + 1) // 2 if code % 2 else -(code // 2) for code in codes)
        for row, column in marked:
            layer[:, row, column] = [next(values) for _ in layer]
    assert not stream.read()
    return layers


def halve(v, d):
    """Along the last axis."""
    finer = np.empty((2, len(v), 2 * v.shape[1] - 1))
    v0, v1, d0, d1 = v[:, :-1], v[:, 1:], d[:, :-1], d[:, 1:]
    finer[:, :, ::2] = v, d * 0.5
    finer[:, :, 1::2] = (v0 + v1) * 0.5 + (d0 - d1) * 0.125, (v1 - v0) * 0.75 - (d0 + d1) * 0.125
    return finer


def expand(v, d, s):
    """Along the last axis."""
    cells = np.empty((len(v), s * (v.shape[1] - 1) + 1))
    cells[:, ::s] = v
    for k in range(1, s):
        m = s - k
        a, b, c, e = (
            w / s**3 for w in (m * m * (s + 2 * k), m * m * k, k * k * (s + 2 * m), -k * k * m)
        )
        cells[:, k::s] = ((v[:, :-1] * a + d[:, :-1] * b) + v[:, 1:] * c) + d[:, 1:] * e
    return cells


def smooth_heights(layers, steps, spacing):
    z, p, q, t = np.zeros((4, *layers[0].shape[1:]))
    for level, (layer, (height_step, slope_step)) in enumerate(zip(layers, steps)):
        if level:
            (z, q), (p, t) = halve(z, q), halve(p, t)
            (z, p), (q, t) = (halve(a.T, b.T).swapaxes(1, 2) for a, b in ((z, p), (q, t)))
        z, p, q = z + layer[0] * height_step, p + layer[1] * slope_step, q + layer[2] * slope_step
    return expand(expand(z, q, spacing).T, expand(p, t, spacing).T, spacing).T


def read_tile(data, header, shape, seams):
    spacings, (whole, correction_step, cell_step, quantum, offset) = (
        header["spacings"],
        header["cells"],
    )
    stream = io.BytesIO(zlib.decompress(data, -15))
    checksum, kind = unpack(stream, "IB")
    (origin,) = unpack(stream, "d") if kind else (0,)
    void = read_voids(stream, *shape)
    high, wide = (max(1, ceiling(side - 1, spacings[0])) * spacings[0] for side in shape)
    shapes = [(3 if s > 1 else 1, high // s + 1, wide // s + 1) for s in spacings]
    layers = read_layers(stream, shapes + [(1, *shape)] * (kind > 0))
    layers[0][0] = layers[0][0].cumsum(0).cumsum(1)
    heights = smooth_heights(layers, header["steps"], spacings[len(header["steps"]) - 1])
    if spacings[-1] == 1:
        k, u = layers[len(spacings) - 1][0], (heights - offset) / quantum
        u = np.where(k > 0, np.floor(u), np.ceil(u)) if whole else u
        heights = np.where(k == 0, heights, (u + k * correction_step) * quantum + offset)
    heights = heights[: shape[0], : shape[1]]
    if kind:
        k = layers[-1][0].cumsum(0) if kind in (2, 4) else layers[-1][0]
        k = k.cumsum(1) if kind in (3, 4) else k
        on_seam = np.zeros(shape, bool)
        for side, shared in zip((np.s_[0], np.s_[-1], np.s_[:, 0], np.s_[:, -1]), seams):
            on_seam[side] |= shared
        heights = np.where(on_seam, heights, (origin + k * cell_step) * quantum + offset)
    rounded = heights.astype("<f4")
    rounded[void | (rounded == 0)] = 0
    assert zlib.crc32(rounded.tobytes()) == checksum
    header["kinds"].add(kind)
    return np.where(void, np.nan, heights)


def read_patches(content):
    """Return the header as a dict, and all heights."""
    magic, version, start, size, index_sum, header_sum = struct.unpack("<8sHQIII", content[:30])
    assert (magic, version) == (b"\x89PATCH\r\n", 1)
    assert [zlib.crc32(content[start:-size]), zlib.crc32(content[-size:])] == [
        index_sum,
        header_sum,
    ]
    stream = io.BytesIO(zlib.decompress(content[-size:], -15))
    rows, columns, tile, root, levels = unpack(stream, "IIHHB")
    header = {"spacings": [root // 2**level for level in range(levels)], "kinds": set()}
    header.update(transform=unpack(stream, "6d"), nodata=unpack(stream, "d")[0])
    header["cells"] = unpack(stream, "B4d")
    header["steps"] = [unpack(stream, "2d") for s in header["spacings"] if s > 1]
    header.update(figures=unpack(stream, "BB7dQ"), patches=unpack(stream, f"{levels}Q"))
    for name in ("crs", "unit"):
        header[name] = stream.read(unpack(stream, "I")[0]).decode()
    heights = np.full((rows, columns), np.nan)
    down, across = (max(1, ceiling(side - 1, tile)) for side in heights.shape)
    tiles = io.BytesIO(content[30:start])
    for number, (length, checksum) in enumerate(struct.iter_unpack("<II", content[start:-size])):
        i, j = divmod(number, across)
        data = tiles.read(length)
        assert zlib.crc32(data) == checksum
        cells = heights[i * tile : (i + 1) * tile + 1, j * tile : (j + 1) * tile + 1]
        if data:
            seams = i > 0, i < down - 1, j > 0, j < across - 1
            cells[:] = read_tile(data, header, cells.shape, seams)
    return header, heights
