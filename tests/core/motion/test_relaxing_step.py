import numpy as np
import pytest

from geospline.core.motion.bending import NodeConstraints, relax


def test_one_step_reaches_a_uniform_motion_which_bends_nothing():
    motion, everywhere = np.array([0.6, -0.4]), np.ones((9, 11), np.float32)
    tensor = np.array([[3.0, 0.8], [0.8, 1.5]])
    parts = ([*np.diag(tensor), tensor[0, 1]], tensor @ motion)
    constraints = NodeConstraints(*(np.multiply.outer(np.float32(p), everywhere) for p in parts))
    field = relax(np.zeros((2, 9, 11), np.float32), constraints, 0.01)
    assert field == pytest.approx(np.multiply.outer(motion, everywhere), abs=0.01)
