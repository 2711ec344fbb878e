import numpy as np
import pytest

from geospline.core.cleaning.codes import find_codes, usual_range, without_codes

CODES = [-99, -999, 999, 999.9, -999.99, -9999, 9999.999, 99999, -32768, 32767, 65535, -(2**31)]
FILLS = [1e20, -1e30, 9.96921e36, 1.70141e38, -3.4028235e38]


@pytest.mark.parametrize("kind", [np.float32, np.float64])
@pytest.mark.parametrize("code", CODES + FILLS)
@pytest.mark.parametrize("count", [1, 140])
def test_a_code_apart_from_the_data_is_found_however_frequent(code, kind, count):
    values = np.random.default_rng(0).uniform(20, 31, 150).astype(kind)
    values[:count] = code
    assert np.flatnonzero(find_codes(values)).tolist() == list(range(count))


@pytest.mark.parametrize(
    "values",
    [
        [950, 999, 1050, 1020],
        [950, 960, 980, 999],
        [100, 400, 999, 1500, 2000],
        [-10900, -9999, -5000, 3000],
        [1, 2, 3, 1000, 100_000, 1e7, -5000],
        [999, 999, 999],
        [*range(300), 980, 999, 1010],
        [np.nan, np.inf, 1, 2],
        [],
    ],
)
def test_real_values_are_kept(values):
    assert not find_codes(np.array(values, float)).any()


def test_several_codes_a_saturated_column_and_a_blunder():
    values = np.r_[np.linspace(-0.02, 0.03, 300), 9.999999, -999, -9999, -5000]
    assert values[find_codes(values)].tolist() == [9.999999, -999, -9999]
    assert find_codes(np.full(4, -9999)).all()


def test_a_window_is_judged_by_its_band():
    heights = np.linspace(0, 3000, 900).astype(np.int16).reshape(30, 30)
    window = np.array([[-999, 999], [-32768, 5]], np.int16)
    assert find_codes(window, usual_range(heights)).tolist() == [[True, False], [True, False]]


def test_the_rows_are_named_and_the_input_is_unchanged(notes):
    values = np.array([1.0, -9999, 2, 3])
    cleaned = without_codes(values, "depth", notes.progress, "ABCD")
    np.testing.assert_array_equal(cleaned, [1, np.nan, 2, 3])
    assert values[1] == -9999
    assert notes.warnings.startswith("depth: 1 value(s) such as -9999 ")
    assert notes.warnings.endswith(": B\n")
