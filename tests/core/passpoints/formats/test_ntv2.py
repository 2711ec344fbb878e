import random
import re
import struct

import numpy as np
import pytest

from geospline.core.errors import FormatError
from geospline.core.passpoints.formats.ntv2 import Ntv2Datum, read_ntv2, write_ntv2
from geospline.core.passpoints.shift_grid import ShiftGrid

OLD, NEW = Ntv2Datum("OLD", 6377397.155, 6356078.963), Ntv2Datum("NEW", 6378137.0, 6356752.314)
GRID = ShiftGrid((-1.0, -30.0), (0.5, 0.25), np.arange(24.0).reshape(3, 4, 2) / 3600)


@pytest.fixture
def content(tmp_path):
    write_ntv2(tmp_path / "a.gsb", OLD, NEW, GRID)
    return (tmp_path / "a.gsb").read_bytes()


def big_endian(content):
    records = [content[at : at + 16] for at in range(0, len(content), 16)]
    for index, record in enumerate(records[:-1]):
        layout = "4f" if index > 21 else "8si4x" if index in (0, 1, 2, 21) else "8sd"
        if index not in (3, 4, 5, 6, 11, 12, 13, 14):
            records[index] = struct.pack(">" + layout, *struct.unpack("<" + layout, record))
    return b"".join(records)


def test_the_first_node_is_the_south_east_one_with_longitude_positive_west(content):
    assert struct.unpack_from("<8sd", content, 17 * 16) == (b"E_LONG  ", -1800.0)
    assert struct.unpack_from("<2f", content, 22 * 16) == (7.0, -6.0)


@pytest.mark.parametrize("order", [bytes, big_endian])
def test_a_file_reads_back_in_either_byte_order(saved, content, order):
    file = read_ntv2(saved(order(content)))
    (grid,) = file.grids
    assert (file.source, file.target, grid.origin, grid.step) == (OLD, NEW, GRID.origin, GRID.step)
    np.testing.assert_allclose(grid.shifts, GRID.shifts)


@pytest.mark.parametrize(
    "change",
    [
        str,
        lambda text: "# a note\r\n" + text.replace("\n", "\r\n\r\n").replace(" -1 -1", ""),
        lambda text: text.replace("SYSTEM_F ", "SYSTEM_F").replace("S_LAT   ", "s_lat\t"),
        lambda text: re.sub(r"000 (-?\d+\.\d{6})000 -1 -1", r"\1-1.000000-1.000000", text),
    ],
    ids=["as written", "comments and two columns", "keys", "touching numbers"],
)
def test_the_text_form_holds_the_same_grid(tmp_path, saved, change):
    write_ntv2(tmp_path / "a.gsa", OLD, NEW, GRID)
    file = read_ntv2(saved(change((tmp_path / "a.gsa").read_text())))
    (grid,) = file.grids
    assert (file.source, file.target, grid.origin, grid.step) == (OLD, NEW, GRID.origin, GRID.step)
    np.testing.assert_allclose(grid.shifts, GRID.shifts)


def test_a_bad_node_of_the_text_form_is_named(tmp_path, saved):
    write_ntv2(tmp_path / "a.gsa", OLD, NEW, GRID)
    with pytest.raises(FormatError, match="line 23: A node needs"):
        read_ntv2(saved((tmp_path / "a.gsa").read_text().replace("7.000000000", "7,0", 1)))


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_damaged_files_give_a_message(saved, content):
    generator, refused = random.Random(3), 0
    for _ in range(400):
        at = generator.randrange(22 * 16)
        noise = generator.choice([b"\xff" * 8, b"\0" * 8, b"\x7f\xf0", generator.randbytes(3)])
        try:
            read_ntv2(saved(content[:at] + noise + content[at + len(noise) :]))
        except FormatError:
            refused += 1
    assert refused > 50
    with pytest.raises(FormatError):
        read_ntv2(saved(content[:-40]))
