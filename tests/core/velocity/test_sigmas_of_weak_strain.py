import numpy as np
import pytest

from geospline.core.velocity.strain import strain_sigmas


@pytest.mark.parametrize("strain", [(0, 0, 0, 0), (3, -1, 2, 0), (-4, 5, -1, 0)])
def test_principal_rates_near_the_noise_scatter_as_their_sigmas_say(strain):
    root = np.array([[2, 0, 0, 0], [1, 3, 0, 0], [-0.5, 0.7, 1.5, 0], [0, 0, 0, 1]])
    exx, eyy, exy, _ = (strain + np.random.default_rng(0).normal(size=(40_000, 4)) @ root.T).T
    e2, e1 = np.linalg.eigvalsh(np.array([[exx, exy], [exy, eyy]]).T).T
    sigmas = strain_sigmas(np.array([strain], float), (root @ root.T)[None])
    for name, draws in (("e1", e1), ("e2", e2), ("max_shear", (e1 - e2) / 2)):
        assert sigmas[name] == pytest.approx([draws.std()], rel=0.05)
