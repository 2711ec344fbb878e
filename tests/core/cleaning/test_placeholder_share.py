import numpy as np
import pytest

from geospline.core.cleaning.sigmas import placeholder_zeros


@pytest.mark.parametrize(
    "zeros, measured, expected", [(16, 5, True), (15, 5, False), (5, 0, True), (4, 0, False)]
)
def test_five_zeros_are_placeholders_if_they_are_over_three_quarters_of_a_sigma_s_rows(
    zeros, measured, expected
):
    values = np.r_[np.zeros(zeros), np.full(measured, 1.5), 0, 2, -3, 4]
    sigmas = np.r_[np.full(zeros + measured, 9.0), 0.3, 0.4, 0.5, 0.6]
    found = placeholder_zeros(values, sigmas)
    assert found.tolist() == [expected] * zeros + [False] * (measured + 4)
