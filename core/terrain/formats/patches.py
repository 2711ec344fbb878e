"""The container of a `.patches` file: preamble, tiles, tile index and header.

docs/formats/patches.md defines it. Users keep these files, so version 1 can never change.
"""

from __future__ import annotations

import os
import struct
import threading
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

import numpy as np

from ...errors import FormatError, InputError
from .draft import DraftFile, as_path
from .patches_header import Header, pack_header, unpack_header
from .patches_tile import inflate

MAGIC = b"\x89PATCH\r\n"
VERSION = 1

# Magic, version, where the index starts, the header's size, CRC-32 of the index and the header.
_PREAMBLE = struct.Struct("<8sHQIII")
_ENTRY = struct.Struct("<II")  # a tile's size and CRC-32
_LARGEST_HEADER = 1 << 20
_LARGEST_TILE = 1 << 26


def damaged(name: str, cause: FormatError) -> FormatError:
    """Return the error for a file that breaks the format."""
    return FormatError(
        "{name} is damaged: {cause}. Take another copy of it, or thin the DEM again.",
        name=name,
        cause=cause,
    )


class PatchWriter:
    """Writes tiles one after another, and then what describes them."""

    def __init__(self, file: DraftFile) -> None:
        self._file, self._index = file, bytearray()
        file.write(bytes(_PREAMBLE.size), at=0)
        file.truncate()

    def add(self, tile: bytes) -> None:
        """Append the next tile."""
        self._index += _ENTRY.pack(len(tile), zlib.crc32(tile))
        self._file.write(tile)

    def finish(self, header: Header) -> None:
        """Write the index and the header."""
        deflater = zlib.compressobj(9, wbits=-zlib.MAX_WBITS)
        packed = deflater.compress(pack_header(header)) + deflater.flush()
        checksums = zlib.crc32(self._index), zlib.crc32(packed)
        start = self._file.write(bytes(self._index) + packed)
        self._file.write(_PREAMBLE.pack(MAGIC, VERSION, start, len(packed), *checksums), at=0)


class PatchReader:
    """Checks a file's header and index, and then hands out the bytes of single tiles."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.name = as_path(path).name
        self._lock = threading.Lock()
        with ExitStack() as on_failure, self._reading():
            self._file = on_failure.enter_context(as_path(path).open("rb"))
            preamble = self._file.read(_PREAMBLE.size)
            self._check_kind(preamble)
            try:
                self._read_directory(preamble)
            except FormatError as error:
                raise damaged(self.name, error) from error
            on_failure.pop_all()

    def close(self) -> None:
        """Close the file."""
        self._file.close()

    def read(self, i: int, j: int) -> bytes:
        """Return the checked bytes of the tile in row `i` and column `j`."""
        if self._file.closed:
            raise InputError("{name} is closed. Read it inside the 'with' block.", name=self.name)
        size, checksum = self._index[i, j].tolist()
        with self._lock, self._reading():
            self._file.seek(int(self._ends[i, j]) - size)
            data = self._file.read(size)
        if len(data) != size or zlib.crc32(data) != checksum:
            raise damaged(self.name, FormatError("a checksum does not match"))
        return data

    def _check_kind(self, preamble: bytes) -> None:
        if not preamble.startswith(MAGIC):
            raise FormatError(
                "{name} is not a .patches file. Choose one that was made by thinning a DEM.",
                name=self.name,
            )
        version = int.from_bytes(preamble[len(MAGIC) : len(MAGIC) + 2], "little")
        if version > VERSION:
            raise FormatError(
                "{name} has format version {version}, which is newer than this GeoSpline reads. "
                "Update GeoSpline.",
                name=self.name,
                version=version,
            )

    def _read_directory(self, preamble: bytes) -> None:
        file_size = self._file.seek(0, os.SEEK_END)
        if len(preamble) < _PREAMBLE.size:
            raise FormatError("it is cut short")
        _, version, start, header_size, index_sum, header_sum = _PREAMBLE.unpack(preamble)
        if version != VERSION or header_size > _LARGEST_HEADER:
            raise FormatError("its header holds impossible numbers")
        if start + header_size > file_size:
            raise FormatError("it is cut short")
        header = self._checked(file_size - header_size, header_size, header_sum)
        self.header = unpack_header(inflate(header, _LARGEST_HEADER))
        shape = self.header.layout.tile_rows, self.header.layout.tile_columns
        index_size = _ENTRY.size * shape[0] * shape[1]
        if start + index_size + header_size != file_size:
            raise FormatError("its size does not fit the grid that its header claims")
        index = self._checked(start, index_size, index_sum)
        self._index = np.frombuffer(index, "<u4").reshape(*shape, 2)
        sizes = self._index[..., 0]
        self._ends = sizes.cumsum(dtype=np.int64).reshape(shape) + _PREAMBLE.size
        if self._ends[-1, -1] != start or sizes.max() > _LARGEST_TILE:
            raise FormatError("its size does not fit the grid that its header claims")

    def _checked(self, start: int, size: int, checksum: int) -> bytes:
        self._file.seek(start)
        data = self._file.read(size)
        if zlib.crc32(data) != checksum:
            raise FormatError("it is cut short, or a checksum does not match")
        return data

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise InputError(
                "{name} cannot be read: {cause}.", name=self.name, cause=error.strerror
            ) from error
