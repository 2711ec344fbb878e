import numpy as np
import pytest
from format_cases import LAT, LON, NAMES, local_covariance, sinex

from geospline.core.errors import InputError, LimitError
from geospline.core.text.decoding import TextFile
from geospline.core.velocity.formats.covariance import read_covariance
from geospline.core.velocity.formats.sinex_matrix import SinexMatrix

LONLAT = np.column_stack([LON, LAT])
FULL = local_covariance()


def written(rows, separator=" "):
    return "".join(separator.join(f"{value:.10g}" for value in row) + "\n" for row in rows)


@pytest.mark.parametrize("kind", ["L COVA", "U COVA", "L CORR", "U INFO"])
@pytest.mark.parametrize("names", [["char_gps", "ALFA"], None])
def test_sinex_follows_the_stations_order_in_local_axes(saved, kind, names):
    covariance = read_covariance(saved(sinex(kind)), names, LONLAT[[2, 0]])
    expected = FULL.reshape(3, 3, 3, 3)[[2, 0]][:, :, [2, 0]]
    np.testing.assert_allclose(covariance, expected, atol=1e-7)


@pytest.mark.parametrize(
    "text",
    [
        written(FULL),
        "Covariance of 3 stations\n" + written(FULL, ";").replace(".", ","),
        written(row[: index + 1] for index, row in enumerate(FULL)),
        written((row[index:] for index, row in enumerate(FULL)), ","),
        written(np.tril(FULL), "\t"),
        "".join(f"P{index}," + written([row], ",") for index, row in enumerate(FULL)),
    ],
)
def test_plain_matrices(saved, text):
    covariance = read_covariance(saved(text), NAMES, LONLAT, unit=10.0)
    np.testing.assert_allclose(covariance.reshape(9, 9), 100 * FULL)


def test_two_rows_a_station_mean_east_and_north(saved):
    assert read_covariance(saved(written(np.eye(6))), None, LONLAT).shape == (3, 2, 3, 2)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (written(np.eye(4)), "3 stations need 6"),
        (written(FULL + np.eye(9, k=3)), "not symmetric in row 1, column 4"),
        (written(2 - np.eye(6)), "not positive semi-definite"),
        (written(FULL[:-1]), "line 1: There are 9 numbers"),
        (sinex(None), "no covariance matrix"),
        (sinex()[:-200].rpartition("\n")[0], "breaks off"),
        (sinex().replace("STAX   BRAV", "XGC    BRAV"), "BRAV lacks STAX"),
    ],
)
def test_what_is_no_covariance_is_refused(saved, text, message):
    with pytest.raises(InputError, match=message):
        read_covariance(saved(text), NAMES, LONLAT)


def test_a_namesake_elsewhere_is_not_matched(saved):
    with pytest.raises(InputError, match="no velocity for these stations: BRAV"):
        read_covariance(saved(sinex()), NAMES, LONLAT + np.array([[0], [1], [0]]))


def test_a_huge_matrix_is_refused_at_its_first_row(saved):
    with pytest.raises(LimitError):
        read_covariance(saved("1.5 " * 7000), None, LONLAT)


def test_a_real_matrix_has_the_variances_that_its_file_lists(real_data, saved):
    text = (real_data / "gnss" / "STR1AUSPOS.SNX").read_text()
    estimates = text.split("+SOLUTION/ESTIMATE")[1].splitlines()[2:47]
    matrix = SinexMatrix(TextFile(saved(text)), 45).dense(np.arange(1, 46))
    sigmas = [float(line.split()[-1]) for line in estimates]
    np.testing.assert_allclose(np.sqrt(np.diag(matrix)), sigmas, rtol=1e-5)
    assert np.linalg.eigvalsh(matrix).min() > 0
