"""Images on which a wrong motion matches well: faint ice, stripes, speckle and zero fill."""

import numpy as np
import pytest
from motion_cases import (
    endpoint_errors,
    false_share,
    glacier_pair,
    moved_pair,
    speckled,
    stripes,
    texture,
)

from geospline.core.errors import InputError
from geospline.core.motion.coarse_to_fine import estimate_flow
from geospline.core.motion.field import checked_pair
from geospline.core.motion.stripes import find_stripes
from geospline.core.motion.zero_fill import has_zero_fill

SHAPE = (128, 160)
Y, X = np.indices(SHAPE)


@pytest.mark.parametrize("settings", [(20, 0.2, 4, 0), (24, 0.1, -7, 35), (22, 0.3, 5, 90)])
def test_a_faint_narrow_glacier_is_followed(settings):
    images, truth, distance = glacier_pair(*settings)
    flow, ice = estimate_flow(*images).read(), distance < settings[0] / 2
    errors = endpoint_errors(flow, *truth)
    assert np.median(errors[distance < 2]) < 0.1
    assert np.median(flow.quality[distance < 2]) > 0.5
    assert false_share(errors[ice], flow.quality[ice]) < 0.05
    assert errors[distance > settings[0] / 2 + 6].max() < 0.2


def test_a_glacier_too_narrow_to_follow_gets_a_low_quality():
    images, truth, distance = glacier_pair(11, 0.1, 5)
    flow = estimate_flow(*images).read()
    assert endpoint_errors(flow, *truth)[distance < 5].min() > 1.5
    assert flow.quality[distance < 5].max() < 0.5
    assert np.median(flow.quality[distance > 15]) > 0.9


def test_an_outline_lets_it_move_right_up_to_the_rock():
    images, truth, distance = glacier_pair(11, 0.1, 5, 30)
    field = estimate_flow(*images, moving_area=(distance < 5.5).astype(int).tolist())
    flow = field.read()
    assert endpoint_errors(flow, *truth).max() < 0.2
    assert np.median(flow.quality[distance < 5.5]) > 0.5
    assert field.read(slice(41, 60)).quality == pytest.approx(flow.quality[41:60])
    with pytest.raises(InputError, match="moving_area"):
        estimate_flow(*images, moving_area=distance[1:] < 5)


def test_shear_along_an_outline_gets_a_low_quality():
    ice = np.abs(X - 79.5) < 16
    v = 4 * ice * (1 - ((X - 79.5) / 16) ** 4)
    flow = estimate_flow(*moved_pair(SHAPE, 0, v, (1.2, 3), 0.01), moving_area=ice).read()
    assert false_share(endpoint_errors(flow, 0, v)[ice], flow.quality[ice]) < 0.05
    assert np.median(flow.quality[ice]) > 0.5


@pytest.mark.parametrize("everywhere", [True, False])
def test_an_outline_round_all_or_nothing_changes_nothing(everywhere):
    pair = moved_pair((40, 50), 1.5, 2)
    flow = estimate_flow(*pair, moving_area=np.full((40, 50), everywhere)).read()
    assert np.array_equal(flow.u, estimate_flow(*pair).read().u)


@pytest.mark.parametrize(
    ("degrees", "period", "order"), [(0, 16, 1), (90, 999, 1), (11, 16, 1), (-9, 6, 0), (70, 16, 0)]
)
def test_fixed_stripes_do_not_hold_the_ground(degrees, period, order):
    pattern = 0.5 * stripes(SHAPE, degrees, period, order)
    before, after = (image + pattern for image in moved_pair(SHAPE, 1.5, -2.5, noise=0.02))
    before[30:50, 40:70] = np.nan
    assert find_stripes(checked_pair(before, after)).degrees == pytest.approx(abs(degrees), abs=0.1)
    flow = estimate_flow(before, after).read()
    errors = endpoint_errors(flow, 1.5, -2.5)
    assert np.array_equal(np.isnan(errors), np.isnan(before))
    assert np.nanmedian(errors) < 0.1
    assert false_share(errors, flow.quality) < 0.01
    assert np.nanmedian(flow.quality) > 0.5


def test_stripes_of_gain_in_one_image_are_removed():
    before, after = (5 + image for image in moved_pair((100, 400), 1.5, -2.5))
    flow = estimate_flow(before, after * (1 + 0.1 * stripes(after.shape))).read()
    assert np.median(endpoint_errors(flow, 1.5, -2.5)) < 0.1


@pytest.mark.parametrize(
    "image",
    [texture(SHAPE), texture(SHAPE) + 9 * (abs(Y - 60) < 10), np.sin(X / 2) + np.sin(Y / 3)],
    ids=["plain", "road", "waves"],
)
def test_the_ground_is_not_taken_for_stripes(image):
    assert find_stripes(checked_pair(image, image)) is None


@pytest.mark.parametrize("size", [48, 60, 80, 110])
def test_chance_gives_small_images_no_stripes(size):
    for seed in range(6):
        images = [texture((size, size + 20), (grain,), seed) for grain in (1.5, 6)]
        assert find_stripes(checked_pair(*images)) is None


@pytest.mark.parametrize(("looks", "seed"), [(2, 1), (4, 2), (8, 3)])
def test_in_speckle_about_as_many_pixels_pass_as_are_good_to_half_a_pixel(looks, seed):
    images = speckled(moved_pair((200, 200), 3, -2, seed=seed), looks, seed)
    flow = estimate_flow(*images).read()
    errors = endpoint_errors(flow, 3, -2)
    assert (flow.quality >= 0.5).mean() == pytest.approx((errors < 0.5).mean(), abs=0.2)
    assert (flow.quality >= 0.5).mean() > 0.5
    assert false_share(errors, flow.quality) < 0.05


def test_speckle_alone_has_no_good_match():
    assert estimate_flow(*speckled(np.zeros((2, *SHAPE)), 4)).read().quality.max() < 0.5


GROUND = np.rint(100 + 20 * texture(SHAPE))


@pytest.mark.parametrize(
    ("image", "expected"),
    [
        pytest.param(GROUND * ((Y + X // 7) % 32 > 7), True, id="gaps"),
        pytest.param(GROUND * (Y % 40 > 0), True, id="dropped lines"),
        pytest.param(GROUND * (X + Y > 20), True, id="corner"),
        pytest.param(speckled(texture(SHAPE), 1) * (X > 30), True, id="radar border"),
        pytest.param((GROUND - 200) * (X > 30), True, id="decibels"),
        pytest.param(GROUND, False, id="none"),
        pytest.param((GROUND - 95).clip(0), False, id="coast or rain"),
        pytest.param(np.rint(2 * texture(SHAPE)), False, id="rounded"),
        pytest.param(np.rint(9 * speckled(texture(SHAPE), 1)), False, id="speckle"),
        pytest.param(255.0 * (np.hypot(X - 80, Y - 60) < 30), False, id="plain disc"),
        pytest.param(GROUND * (texture(SHAPE, (0.8,)) > 1.5), False, id="particles"),
    ],
)
def test_zero_fill_is_told_from_zeros_that_were_measured(image, expected):
    assert has_zero_fill(np.r_[image.ravel(), image.T.ravel()]) is expected
