"""The table and the maps of the tracks in the report."""

import numpy as np
import pytest
from line_of_sight_cases import ASCENDING, Scene

from geospline.algorithms.insar.steps import report
from geospline.core.insar.checks import TrackFit


def test_a_track_shows_each_term_with_its_own_sigma():
    fit = TrackFit(
        name="A",
        pixels=900,
        lon=30,
        lat=40,
        look=np.array([-0.6, -0.1, 0.79]),
        offset=7.0,
        sigma_offset=0.1,
        tilt=np.array([3.0, -2.0]),
        sigma_tilt=np.array([0.2, 0.3]),
        curvature=np.full(3, np.nan),
        pixel_noise=1.5,
        correlated_noise=0.8,
        rms=1.7,
    )
    ramp = ["7.00 ± 0.10", "3.00 ± 0.20", "−2.00 ± 0.30"]
    assert report._track_row(fit) == ["A", 900, *ramp, "1.50", "0.80", "1.70"]


def test_a_track_is_drawn_in_its_true_shape_less_its_median():
    figure = pytest.importorskip("matplotlib.figure").Figure()
    track = Scene(centre=(30.0, 60.0), pixels=8).track(ASCENDING, 7.0)
    report._draw_tracks(figure, [track])
    (dots,) = figure.axes[0].collections
    assert figure.axes[0].get_aspect() == pytest.approx(2)
    expected = np.column_stack([track.lon, track.lat, track.velocity - np.median(track.velocity)])
    found = np.column_stack([dots.get_offsets().data, dots.get_array().data])
    assert np.unique(found.round(6), axis=0) == pytest.approx(np.unique(expected.round(6), axis=0))
