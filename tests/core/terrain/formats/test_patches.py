import hashlib
import struct
import tracemalloc
import zlib
from pathlib import Path

import numpy as np
import pytest
from dem_cases import hills, largest_error, rugged, thinned, town, with_voids
from patches_reference import read_patches

from geospline.core.errors import FormatError, InputError
from geospline.core.terrain.model import PatchModel
from geospline.core.terrain.patches.grid import Dem
from geospline.core.terrain.thinning import thin

# Files of format version 1. They stand for those that users keep, so never write them again.
FOLDER = Path(__file__).parent / "patches_v1"
PLACE = {
    "transform": (600000.0, 20.0, 0.0, 5170000.0, 0.0, -20.0),
    "crs": "EPSG:32632",
    "unit": "m",
    "nodata": -9999.0,
}
# The digest of all heights, and the height and slopes at one place between the cells.
STORED = {
    "float": ("13137b1eef2db788", [480.25, 0.0, 0.0]),
    "integer": ("1793b1839ed9e7b2", [518.157107, -1.743217, -0.352858]),
    "fixed": ("c426ef467b953270", [518.258731, -1.720497, -0.355912]),
}


def stored_case(name):
    """Return the synthetic heights, tolerance and options that a stored file was made from."""
    if name == "float":
        return with_voids(town(530, 600) + 0.25), 0.5, {}
    row, column = np.indices((70, 560))
    heights = hills(row, column)[0]
    if name == "integer":
        return np.rint(heights) + 6 * ((row * 7 + column * 3) % 401 == 0), 1, {}
    return heights, 0.1, {"patch_size": 10}


def digest(heights):
    return hashlib.sha256(np.nan_to_num(heights).astype("<f8").tobytes()).hexdigest()[:16]


def parts(content):
    """Return the unpacked tiles and header of a file."""
    start, size = struct.unpack_from("<QI", content, 10)
    ends = np.cumsum([30] + [entry[0] for entry in struct.iter_unpack("<II", content[start:-size])])
    tiles = [zlib.decompress(content[a:b], -15) for a, b in zip(ends, ends[1:])]
    return tiles, zlib.decompress(content[-size:], -15)


def joined(tiles, header):
    """Return a file with valid checksums, whatever its parts hold."""
    *tiles, header = (zlib.compress(bytes(part))[2:-4] for part in (*tiles, header))
    index = b"".join(struct.pack("<II", len(tile), zlib.crc32(tile)) for tile in tiles)
    sizes = 30 + sum(map(len, tiles)), len(header), zlib.crc32(index), zlib.crc32(header)
    return b"".join([struct.pack("<8sHQIII", b"\x89PATCH\r\n", 1, *sizes), *tiles, index, header])


def read_all(folder, content):
    (folder / "test.patches").write_bytes(content)
    with PatchModel(folder / "test.patches") as model:
        return model.read()


@pytest.fixture(scope="module", params=["patches", "cells"])
def small(request, tmp_path_factory):
    path = tmp_path_factory.mktemp("small") / "small.patches"
    heights = rugged(20, 24) if request.param == "patches" else town(20, 524)[:, 500:]
    thin(Dem.from_array(with_voids(heights), **PLACE), path, 8 if request.param == "patches" else 1)
    return path.read_bytes()


@pytest.mark.parametrize("name", STORED)
def test_files_of_version_1_decode_to_the_same_bits(name):
    heights, tolerance, _ = stored_case(name)
    with PatchModel(FOLDER / f"{name}.patches") as model:
        assert largest_error(model, heights) <= tolerance == model.summary.tolerance
        assert digest(model.read()) == STORED[name][0]
        assert model.tile(0, 1).sample(20.3, 530.6, True) == pytest.approx(
            STORED[name][1], abs=1e-6
        )
        assert {key: getattr(model.grid, key) for key in PLACE} == PLACE


@pytest.mark.parametrize("name", STORED)
def test_the_documentation_is_enough_to_read_them(name):
    header, heights = read_patches((FOLDER / f"{name}.patches").read_bytes())
    assert digest(heights) == STORED[name][0]
    assert {key: header[key] for key in PLACE} == PLACE


def test_the_documentation_covers_every_kind_of_tile(tmp_path):
    random = np.random.default_rng(0)
    noise = random.normal(size=(60, 70))
    salt = np.where(random.random(noise.shape) < 0.5, np.nan, 0)
    kinds = set()
    for heights in (salt, noise, noise.cumsum(0), noise.cumsum(1), noise.cumsum(0).cumsum(1)):
        with thinned(tmp_path, heights, 0.001) as model:
            header, found = read_patches((tmp_path / "dem.patches").read_bytes())
            np.testing.assert_array_equal(found, model.read())
        kinds |= header["kinds"]
    assert kinds == {0, 1, 2, 3, 4}


def test_every_truncation_is_refused(tmp_path, small):
    for length in range(len(small)):
        with pytest.raises(FormatError, match=r"cut short|not a \.patches file"):
            read_all(tmp_path, small[:length])


def test_every_damaged_byte_is_noticed(tmp_path, small):
    for position in range(len(small)):
        content = bytearray(small)
        content[position] ^= 1 << position % 8
        with pytest.raises(FormatError, match=r"test\.patches"):
            read_all(tmp_path, content)


@pytest.mark.filterwarnings("error")
def test_fuzzing_behind_the_checksums_never_gives_other_heights(tmp_path, small):
    expected, refused = read_all(tmp_path, small), 0
    random = np.random.default_rng(0)
    for trial in range(500):
        (tile,), header = parts(small)
        pieces = [bytearray(tile), bytearray(header)]
        piece = pieces[trial % 2]
        at = random.integers(len(piece))
        piece[at : at + random.choice([0, 1, 1, 1, 4])] = random.bytes(
            random.choice([0, 1, 1, 1, 4])
        )
        try:
            heights = read_all(tmp_path, joined(pieces[:1], pieces[1]))
        except FormatError:
            refused += 1
        else:
            np.testing.assert_allclose(heights, expected, rtol=1e-7)
    assert refused > 250


@pytest.mark.parametrize("side", [0, 1_000_000, 2**32 - 1])
def test_an_absurd_size_is_refused_with_little_memory(tmp_path, small, side):
    tiles, header = parts(small)
    tracemalloc.start()
    with pytest.raises(FormatError, match="claims"):
        read_all(tmp_path, joined(tiles, struct.pack("<II", side, side) + header[8:]))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1_000_000


def test_data_that_unpacks_to_too_much_is_refused(tmp_path, small):
    tiles, header = parts(small)
    for content in (joined([bytes(5_000_000)], header), joined(tiles, header + bytes(5_000_000))):
        with pytest.raises(FormatError, match="cannot be unpacked"):
            read_all(tmp_path, content)


def test_later_fields_of_the_header_are_skipped(tmp_path, small):
    tiles, header = parts(small)
    longer = read_all(tmp_path, joined(tiles, header + b"more"))
    np.testing.assert_array_equal(longer, read_all(tmp_path, small))


def test_newer_foreign_and_missing_files_are_told_apart(tmp_path, small):
    with pytest.raises(FormatError, match=r"version 2.*Update GeoSpline"):
        read_all(tmp_path, small[:8] + b"\2\0" + small[10:])
    with pytest.raises(FormatError, match=r"not a \.patches file"):
        read_all(tmp_path, b"II*\0" + bytes(100))
    with pytest.raises(InputError, match="cannot be read"):
        PatchModel(tmp_path / "missing.patches")
