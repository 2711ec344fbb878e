import numpy as np
import pytest
from passpoint_cases import distorted, fit, noisy, places

from geospline.core.errors import LimitError
from geospline.core.passpoints.geometry import densify
from geospline.core.passpoints.geometry.densify import Densifier
from geospline.core.progress import SILENT
from geospline.core.wkb import between


def densifier(tolerance, method=0):
    source = places(80)
    correction, _ = fit(source, noisy(distorted(source), 0.05), method=method)
    return correction.forward, Densifier(correction.forward, lambda xy: xy, source, tolerance)


@pytest.mark.parametrize("method", [0, 3, 7])
@pytest.mark.parametrize("tolerance", [0.02, 0.001])
def test_holds_the_tolerance_from_either_end(tolerance, method):
    move, splitter = densifier(tolerance, method)
    starts, ends = places(12, 1), places(12, 2)
    segments, shares = splitter.split(starts, ends, SILENT)
    back, back_shares = splitter.split(ends, starts, SILENT)
    dense = np.linspace(0, 1, 2000)
    for row, (start, end) in enumerate(zip(starts, ends)):
        knots = np.r_[0, shares[segments == row], 1]
        assert np.array_equal(knots[1:-1], 1 - back_shares[back == row][::-1])
        corners = move(between(start, end, knots[:, None]))
        line = np.column_stack([np.interp(dense, knots, axis) for axis in corners.T])
        assert np.hypot(*(move(between(start, end, dense[:, None])) - line).T).max() <= tolerance


def test_adds_nothing_where_lines_stay_straight():
    assert not len(densifier(1e-5, method=9)[1].split(places(9, 1), places(9, 2), SILENT)[0])


def test_many_probes_are_taken_in_parts_and_too_many_refused(monkeypatch):
    ends = places(30, 1), places(30, 2)
    whole = densifier(0.01)[1].split(*ends, SILENT)
    monkeypatch.setattr(densify, "MOST_PROBES", 2000)
    assert np.array_equal(densifier(0.01)[1].split(*ends, SILENT), whole)
    with pytest.raises(LimitError, match="larger tolerance"):
        densifier(1e-7)[1].split(*ends, SILENT)
