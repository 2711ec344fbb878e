"""The bytes of one tile of a `.patches` file. docs/formats/patches.md defines them."""

from __future__ import annotations

import math
import struct
import zlib
from collections.abc import Iterator, Sequence

import numpy as np

from ...errors import FormatError
from ..patches.cellwise import CellHeights
from ..patches.grid import LARGEST_NUMBER
from ..patches.layout import Layout
from ..patches.tile import PatchTile, StoredTile

_NO_VOIDS, _VOID_TREE, _VOID_OUTLINE, _VOID_BITS = range(4)
# Kind 0 is a tile of patches. The others have cell heights, differenced along these axes.
_CELL_KINDS = {1: (), 2: (0,), 3: (1,), 4: (0, 1)}
_START = struct.Struct("<IB")  # checksum, kind
_ORIGIN = struct.Struct("<d")
_ESCAPE = 5
_MOST_GROUPS = 8
_MOST_BYTES_PER_CELL = 64
# A deflate block has its own code table, which pays only from about this many bytes on.
_SMALLEST_BLOCK = 400


def height_checksum(tile: PatchTile) -> int:
    """Return the CRC-32 of decoded heights, by which a reader knows that it got them all right."""
    with np.errstate(over="ignore"):
        rounded = tile.heights.astype("<f4", order="C")
    rounded += 0  # one kind of zero
    rounded[tile.void] = 0
    return zlib.crc32(rounded.data)


def encode_tile(tile: StoredTile, checksum: int) -> bytes:
    """Return the compressed bytes of a tile."""
    root, start = tile.levels[0].copy(), _START.pack(checksum, 0)
    root[0] = _differences(root[0], (0, 1))
    layers = [root, *tile.levels[1:]]
    if tile.cells is not None:
        choices = {
            kind: _differences(tile.cells.counts, axes) for kind, axes in _CELL_KINDS.items()
        }
        kind = min(choices, key=lambda kind: _rough_bits(choices[kind]))
        start = _START.pack(checksum, kind) + _ORIGIN.pack(tile.cells.origin)
        layers.append(choices[kind][None])
    masks, digits = _void_sections(tile.void), []
    escapes: list[bytes] = []
    for counts in layers:
        changed = (counts != 0).any(axis=0)
        masks += _mask_sections(changed)
        values = np.compress(changed.ravel(), counts.reshape(len(counts), -1), axis=1).T.ravel()
        codes = 2 * np.abs(values) - (values > 0)
        small = _padded(np.minimum(codes, _ESCAPE).astype(np.uint8), 3)
        digits.append((small[::3] + 6 * small[1::3] + 36 * small[2::3]).tobytes())
        escapes += _number_sections(codes[codes >= _ESCAPE] - _ESCAPE)
    sections = [start, *masks, *digits, *escapes]
    # Matches only disturb the code of natural terrain, but they halve that of regular shapes.
    strategies = zlib.Z_HUFFMAN_ONLY, zlib.Z_DEFAULT_STRATEGY
    return min((_deflate(sections, strategy) for strategy in strategies), key=len)


def decode_tile(data: bytes, layout: Layout, position: tuple[int, int]) -> tuple[StoredTile, int]:
    """Return a tile and the checksum of its heights. No data is a tile of voids."""
    shape = layout.shape(*position)
    levels = [np.zeros(level_shape, np.int64) for level_shape in layout.level_shapes(*position)]
    if not data:
        return StoredTile(np.ones(shape, bool), levels), 0
    stream = _Stream(
        inflate(data, _MOST_BYTES_PER_CELL * math.prod(layout.padded_shape(*position)))
    )
    checksum, kind = stream.unpack(_START)
    layers, cells = levels, None
    if kind:
        (origin,) = stream.unpack(_ORIGIN)
        _require(kind in _CELL_KINDS and layout.spacings[-1] == 1 and abs(origin) < LARGEST_NUMBER)
        cells = CellHeights(origin, np.zeros(shape, np.int64))
        layers = [*levels, cells.counts[None]]
    void = stream.void(shape)
    stream.fill(layers)
    _add_up(levels[0][0], (0, 1))
    if cells is not None:
        _add_up(cells.counts, _CELL_KINDS[kind])
    return StoredTile(void, levels, cells), checksum


def inflate(data: bytes, most: int) -> bytes:
    """Return the content of one whole raw deflate stream, of at most `most` bytes."""
    inflater = zlib.decompressobj(-zlib.MAX_WBITS)
    try:
        content = inflater.decompress(data, most)
    except zlib.error as error:
        raise FormatError("its compressed data cannot be unpacked") from error
    if not inflater.eof or inflater.unused_data:
        raise FormatError("its compressed data cannot be unpacked")
    return content


def _deflate(sections: Sequence[bytes], strategy: int) -> bytes:
    deflater = zlib.compressobj(6, zlib.DEFLATED, -zlib.MAX_WBITS, 9, strategy)
    pieces, waiting = [], 0
    for section in sections:
        if waiting >= _SMALLEST_BLOCK or (waiting and len(section) >= 4 * _SMALLEST_BLOCK):
            pieces.append(deflater.flush(zlib.Z_BLOCK))
            waiting = 0
        pieces.append(deflater.compress(section))
        waiting += len(section)
    return b"".join([*pieces, deflater.flush()])


def _differences(values: np.ndarray, axes: Sequence[int]) -> np.ndarray:
    for axis in axes:
        values = np.diff(values, axis=axis, prepend=values.dtype.type(0))
    return values


def _add_up(values: np.ndarray, axes: Sequence[int]) -> None:
    for axis in axes:
        np.cumsum(values, axis=axis, out=values)


def _rough_bits(counts: np.ndarray) -> int:
    """Estimate the cost of integers from their lengths."""
    return int(np.frexp(counts.astype(np.float32))[1].sum()) + np.count_nonzero(counts)


def _padded(values: np.ndarray, multiple: int) -> np.ndarray:
    return np.concatenate([values, np.zeros(-len(values) % multiple, values.dtype)])


def _void_sections(void: np.ndarray) -> list[bytes]:
    if not void.any():
        return [bytes([_NO_VOIDS])]
    choices = [
        [bytes([_VOID_TREE]), *_mask_sections(void)],
        [bytes([_VOID_OUTLINE]), *_mask_sections(_differences(void, (0, 1)))],
        [bytes([_VOID_BITS]), np.packbits(void, bitorder="little").tobytes()],
    ]
    return min(choices, key=lambda sections: len(_deflate(sections, zlib.Z_DEFAULT_STRATEGY)))


def _pyramid(shape: Sequence[int]) -> list[tuple[int, int]]:
    """Return the shapes of a mask, halved again and again down to one block."""
    shapes = [(shape[0], shape[1])]
    while len(shapes) == 1 or shapes[-1] != (1, 1):
        shapes.append(((shapes[-1][0] + 1) // 2, (shapes[-1][1] + 1) // 2))
    return shapes


def _mask_sections(mask: np.ndarray) -> list[bytes]:
    """Code a mask as a quadtree: four bits for each block that is not empty, from the top."""
    sections = []
    for rows, columns in _pyramid(mask.shape)[1:]:
        bits = np.zeros((2 * rows, 2 * columns), np.uint8)
        bits[: mask.shape[0], : mask.shape[1]] = mask
        pairs = bits[::2] + 4 * bits[1::2]
        blocks = pairs[:, ::2] + 2 * pairs[:, 1::2]
        mask = blocks != 0
        nibbles = _padded(np.compress(mask.ravel() | (mask.size == 1), blocks), 2)
        sections.append((nibbles[::2] + 16 * nibbles[1::2]).tobytes())
    return sections[::-1]


def _number_sections(numbers: np.ndarray) -> Iterator[bytes]:
    """Yield the lowest seven bits of all numbers, then the next of those that have more."""
    while len(numbers):
        more = numbers > 127
        yield ((numbers & 127) + 128 * more).astype(np.uint8).tobytes()
        numbers = numbers[more] >> 7


class _Stream:
    """Reads the sections of a tile, and never past their end."""

    def __init__(self, content: bytes) -> None:
        self._rest = np.frombuffer(content, np.uint8)

    def take(self, count: int) -> np.ndarray:
        _require(count <= len(self._rest))
        taken, self._rest = self._rest[:count], self._rest[count:]
        return taken

    def unpack(self, layout: struct.Struct) -> tuple:
        return layout.unpack(self.take(layout.size).tobytes())

    def fill(self, layers: Sequence[np.ndarray]) -> None:
        """Read all that is left, which is the integers of each layer."""
        nodes = [np.flatnonzero(self.mask(counts.shape[1:])) for counts in layers]
        digits = [self.digits(len(counts) * len(where)) for counts, where in zip(layers, nodes)]
        for counts, where, codes in zip(layers, nodes, digits):
            escaped = np.flatnonzero(codes == _ESCAPE)
            codes[escaped] += self.numbers(len(escaped))
            values = ((codes + 1) >> 1) * (2 * (codes & 1) - 1)
            counts.reshape(len(counts), -1)[:, where] = values.reshape(-1, len(counts)).T
        _require(len(self._rest) == 0)

    def void(self, shape: tuple[int, int]) -> np.ndarray:
        kind, cells = self.take(1)[0], math.prod(shape)
        _require(kind <= _VOID_BITS)
        if kind == _VOID_BITS:
            bits = np.unpackbits(self.take((cells + 7) // 8), count=cells, bitorder="little")
            return bits.astype(bool).reshape(shape)
        void = np.zeros(shape, bool) if kind == _NO_VOIDS else self.mask(shape)
        if kind == _VOID_OUTLINE:
            void = np.logical_xor.accumulate(np.logical_xor.accumulate(void, axis=0), axis=1)
        return void

    def mask(self, shape: Sequence[int]) -> np.ndarray:
        mask = np.ones((1, 1), bool)
        for rows, columns in _pyramid(shape)[-2::-1]:
            count = np.count_nonzero(mask)
            pairs = self.take((count + 1) // 2)
            blocks = np.zeros(mask.shape, np.uint8)
            blocks[mask] = np.stack([pairs & 15, pairs >> 4], axis=1).ravel()[:count]
            finer = np.empty((2 * len(mask), 2 * mask.shape[1]), bool)
            for bit in range(4):
                finer[bit // 2 :: 2, bit % 2 :: 2] = blocks & (1 << bit)
            mask = finer[:rows, :columns]
        return mask

    def digits(self, count: int) -> np.ndarray:
        triples = self.take((count + 2) // 3)
        _require(not (triples >= 216).any())
        digits = np.stack([triples % 6, triples // 6 % 6, triples // 36], axis=1)
        return digits.ravel()[:count].astype(np.int64)

    def numbers(self, count: int) -> np.ndarray:
        numbers, unfinished = np.zeros(count, np.int64), np.arange(count)
        for group in range(_MOST_GROUPS):
            if len(unfinished):
                bits = self.take(len(unfinished))
                numbers[unfinished] += (bits & 127).astype(np.int64) << (7 * group)
                unfinished = unfinished[bits > 127]
        _require(len(unfinished) == 0)
        return numbers


def _require(condition: object) -> None:
    if not condition:
        raise FormatError("a tile does not follow the format")
