import numpy as np

from geospline.core.cleaning.sigmas import placeholder_zeros, usable_sigmas


def test_gaps_get_a_poor_sigma_and_a_huge_one_stays_huge(notes):
    sigmas = np.r_[np.arange(1, 21) / 10, 999, 999, 999, np.inf, 0, -999, np.nan]
    usable = usable_sigmas(sigmas, "se", notes.progress)
    np.testing.assert_array_equal(usable[:23], sigmas[:23])
    assert 1e5 < usable[23] < np.inf
    assert usable[24:].tolist() == [1.8] * 3
    assert notes.warnings.endswith("25, 26, 27\n")
    twice = usable_sigmas(np.tile(sigmas, 2), "se", notes.progress)
    np.testing.assert_array_equal(twice, np.tile(usable, 2))


def test_a_column_without_sigmas_borrows_or_has_none(notes):
    assert usable_sigmas(np.array([0, np.nan]), "se", notes.progress) is None
    borrowed = usable_sigmas(np.zeros(2), "se", notes.progress, others=np.array([np.nan, 0.4]))
    assert borrowed.tolist() == [0.4, 0.4]


def test_zeros_with_one_sigma_are_placeholders_and_a_measured_zero_is_not():
    values, sigmas = np.r_[np.zeros(6), 1, 2, -1], np.r_[np.full(5, 3.0), 0.5, 0.4, 0.5, 0.6]
    assert placeholder_zeros(values, sigmas).tolist() == [True] * 5 + [False] * 4
