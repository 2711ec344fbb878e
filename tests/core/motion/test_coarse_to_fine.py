import numpy as np
import pytest
from motion_cases import endpoint_errors, moved_pair, texture
from scipy.stats import spearmanr

from geospline.core.errors import CancelledError, InputError
from geospline.core.motion import coarse_to_fine, tiles
from geospline.core.motion.coarse_to_fine import estimate_flow
from geospline.core.progress import Progress

SHAPE = (150, 190)
Y, X = np.indices(SHAPE)
WAVY = (2 + 3 * np.sin(Y / 40), 2 * np.cos(X / 50))


@pytest.mark.parametrize("grains", [(0.8,), (1.2, 3, 8), (6,)])
@pytest.mark.parametrize("shift", [(0.25, -0.4), (30, 0), (-21.3, 22.5)])
def test_a_shift_is_found_right_up_to_the_edges(shift, grains):
    flow = estimate_flow(*moved_pair(SHAPE, *shift, grains)).read()
    errors = endpoint_errors(flow, *shift)
    assert errors.mean() < 0.02
    assert errors.max() < 0.15


def test_faint_ground_that_leaves_the_image_keeps_its_motion(monkeypatch):
    # On a large image the overall shift is only known to many pixels.
    monkeypatch.setattr(coarse_to_fine, "dominant_shift", lambda _: np.zeros(2, np.float32))
    ground = texture((150, 210)) * np.where(np.arange(210) > 150, 0.02, 1)
    flow = estimate_flow(ground[:, 14:], ground[:, :-14]).read()
    assert endpoint_errors(flow, 14, 0).max() < 0.3


def test_equal_images_stand_still():
    image = texture(SHAPE)
    flow = estimate_flow(image, image).read()
    assert endpoint_errors(flow, 0, 0).max() < 1e-4
    assert np.median(flow.quality) > 0.9


def test_rotation_and_scaling_are_found():
    u, v = 0.03 * (X - 95) - 0.07 * (Y - 75), 0.07 * (X - 95) + 0.03 * (Y - 75)
    assert endpoint_errors(estimate_flow(*moved_pair(SHAPE, u, v)).read(), u, v).mean() < 0.04


@pytest.mark.parametrize(
    "change",
    [
        lambda image: 1e-9 * image,
        lambda image: 400 * image + 20_000,
        lambda image: (image + 6) ** 2.2,
        lambda image: image * (0.4 + X / 100) + 0.3 * Y,
    ],
    ids=["tiny", "gain", "gamma", "shading"],
)
def test_brightness_does_not_matter(change):
    before, after = moved_pair(SHAPE, *WAVY)
    assert endpoint_errors(estimate_flow(before, change(after)).read(), *WAVY).mean() < 0.05


def test_voids_on_a_steep_slope_cause_no_motion():
    before, after = moved_pair(SHAPE, 3.3, -2.4)
    before, after = before + 5 * (X + 3.3), after + 5 * X
    before[40:70, 30:60] = after[80:120, 100:150] = np.nan
    after[(Y + X // 8) % 30 < 3] = np.nan
    before[np.random.default_rng(0).random(SHAPE) < 0.03] = np.nan
    flow = estimate_flow(before, after).read()
    assert np.isnan(flow.u[np.isnan(before)]).all()
    assert np.isnan(flow.quality[90:110, 110:140]).all()
    assert np.nanmax(flow.quality[90:110, 97:100]) == 0
    errors = endpoint_errors(flow, 3.3, -2.4)
    assert np.isfinite(errors).mean() > 0.8
    assert np.nanmean(errors) < 0.03
    assert np.nanmax(errors) < 0.5


def test_masked_and_infinite_values_are_nodata():
    before, after = moved_pair((48, 48), 1, 0)
    before[5, 5] = np.inf
    flow = estimate_flow(np.ma.array(before, mask=np.eye(48)[::-1]), after).read()
    assert np.isnan(flow.u).sum() == 49


def test_a_narrow_fast_stream_under_standing_shading_is_followed():
    shape = (240, 280)
    stream = np.abs(np.indices(shape)[0] - 120) < 30
    before, after = moved_pair(shape, 19.0 * stream, 0, grains=(0.8,), noise=0.3)
    shading = 5 * texture(shape, (5,), seed=7)
    flow = estimate_flow(before + shading, after + shading).read()
    assert np.abs(flow.u[100:140, 10:240] - 19).max() < 0.5
    assert np.abs(flow.u[:75]).max() < 0.5


def test_a_fine_level_of_mere_noise_does_not_spoil_the_result():
    flow = estimate_flow(*moved_pair(SHAPE, *WAVY, grains=(4,), noise=0.1)).read()
    assert endpoint_errors(flow, *WAVY).mean() < 0.13


def test_quality_ranks_the_errors_and_rejects_a_cloud():
    before, after = moved_pair(SHAPE, *WAVY)
    after += np.random.default_rng(3).normal(size=SHAPE) * 0.5 * (X / 190) ** 2
    after[30:100, 30:100] = texture((70, 70), seed=9)
    flow = estimate_flow(before, after).read()
    errors = endpoint_errors(flow, *WAVY)
    assert spearmanr(flow.quality.ravel(), errors.ravel())[0] < -0.7
    assert (flow.quality[40:90, 35:85] < 0.5).mean() > 0.97
    assert errors[flow.quality > 0.5].max() < 1.5
    assert (flow.quality > 0.5).mean() > 0.65


def test_unrelated_images_have_low_quality():
    flow = estimate_flow(texture(SHAPE), texture(SHAPE, seed=1)).read()
    assert (flow.quality > 0.5).mean() < 0.02


def test_tiles_leave_no_seams(monkeypatch):
    shape = (260, 330)
    y, x = np.indices(shape)
    u, v = 12 + 3 * np.sin(y / 40), 2 * np.cos(x / 50) - 9
    pair = moved_pair(shape, u, v, noise=0.05)
    whole = estimate_flow(*pair).read()
    monkeypatch.setattr(tiles, "TILE", 96)
    assert len(tiles.tiles_of(shape)) == 9
    tiled = estimate_flow(*pair).read()
    assert endpoint_errors(tiled, whole.u, whole.v)[whole.quality > 0.5].max() < 0.03


def test_blocks_of_rows_equal_the_whole():
    field = estimate_flow(*moved_pair((61, 45), 1.5, 2))
    whole, block = field.read(), field.read(slice(13, 42))
    assert np.array_equal(block.v, whole.v[13:42])
    assert np.array_equal(block.quality, whole.quality[13:42])


@pytest.mark.parametrize("shape", [(8, 8), (9, 700), (33, 31)])
def test_small_and_thin_images_work(shape):
    flow = estimate_flow(*moved_pair(shape, 0.4, 0.3, grains=(1.2,))).read()
    assert endpoint_errors(flow, 0.4, 0.3).mean() < 0.15


@pytest.mark.parametrize(
    ("before", "after", "words"),
    [
        (texture((20, 20)), texture((20, 21)), "one shape"),
        (texture((7, 20)), texture((7, 20)), "at least 8"),
        (np.ones((20, 20)), texture((20, 20)), "earlier image has no texture"),
        (texture((20, 20)), np.ones((20, 20)), "later image has no texture"),
        (texture((20, 20)), np.full((20, 20), np.nan), "No pixel has a value in both"),
    ],
)
def test_useless_images_are_refused(before, after, words):
    with pytest.raises(InputError, match=words):
        estimate_flow(before, after)


def test_smoothness_trades_noise_for_detail():
    pair = moved_pair((80, 80), 1, 0, noise=0.1)
    noise = [estimate_flow(*pair, smoothness).read().v.std() for smoothness in (0.01, 1, 100)]
    assert noise[0] > noise[1] > noise[2]


@pytest.mark.parametrize(
    ("name", "value"),
    [("smoothness", 0), ("smoothness", "1"), ("skipped_levels", -1), ("after", [[1, 2], [3]])],
)
def test_a_bad_argument_is_named(name, value):
    with pytest.raises(InputError, match=name):
        estimate_flow(**{"before": texture((20, 20)), "after": texture((20, 20)), name: value})


def test_lists_of_integers_work_and_codes_are_left_out():
    before, after = (np.int16(500 + 50 * image) for image in moved_pair((40, 40), 1, 2))
    before[10:20, 10:20], notes = -9999, []
    progress = Progress(listener=lambda message, _: notes.append(str(message)))
    field = estimate_flow(before.tolist(), after.tolist(), progress=progress)
    assert np.array_equal(np.isnan(field.read().u), before < 0)
    assert np.nanmax(endpoint_errors(field.read(), 1, 2)) < 0.1
    assert "before: 100 value(s) such as -9999" in notes[0]
    assert field.read(slice(9, 5)).u.shape == (0, 40)
    with pytest.raises(InputError, match="rows"):
        field.read(3)


def test_cancelling_stops_the_work():
    with pytest.raises(CancelledError):
        estimate_flow(*moved_pair(SHAPE, 1, 1), progress=Progress(lambda done: (done or 0) > 0.2))
