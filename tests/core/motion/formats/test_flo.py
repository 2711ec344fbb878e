import struct

import numpy as np
import pytest
from motion_cases import write_flo

from geospline.core.errors import FormatError
from geospline.core.motion.formats.flo import flo_shape, read_flo


def test_values_come_back_and_unknown_ones_are_nan(tmp_path):
    u, v = np.arange(24.0).reshape(2, 3, 4)
    path = write_flo(tmp_path / "flüsse.flo", np.where(u == 5, 1.7e9, u), v)
    u[1, 1] = v[1, 1] = np.nan
    assert flo_shape(path) == (3, 4)
    np.testing.assert_array_equal(read_flo(path), [u, v])
    np.testing.assert_array_equal(read_flo(path, slice(1, 9)), [u[1:], v[1:]])


@pytest.mark.parametrize(
    "content",
    [
        b"",
        b"PIEH\x01",
        struct.pack(">fii2f", 202021.25, 1, 1, 0, 0),
        struct.pack("<4sii2f", b"PIEH", -1, -1, 0, 0),
        struct.pack("<4sii2f", b"PIEH", 2**31 - 1, 2**31 - 1, 0, 0),
        struct.pack("<4sii3f", b"PIEH", 1, 1, 0, 0, 0),
    ],
)
def test_a_bad_file_is_named(tmp_path, content):
    (tmp_path / "bad.flo").write_bytes(content)
    with pytest.raises(FormatError, match=r"bad\.flo"):
        read_flo(tmp_path / "bad.flo")
