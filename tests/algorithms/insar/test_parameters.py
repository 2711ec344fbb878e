"""Each parameter and output of a whole run, on motion that is linear and has no noise."""

import numpy as np
import pytest
from helpers import Log, column, make_layer, open_layer, read_raster, run

CENTRE = np.array([500_000.0, 4_400_000.0])
# mm/yr at the centre, and their change per km east and north. 0.001 is one nanostrain/yr.
LEVEL = np.array([4.0, -3.0, 1.5])
SLOPES = np.array([[0.10, 0.02], [0.06, -0.05], [-0.03, 0.04]])
KM = np.stack(np.meshgrid(*[np.linspace(-40, 40, 11)] * 2), axis=-1).reshape(-1, 2)
OFFSETS = (7.0, -2.0)


def motion(km):
    return LEVEL + km @ SLOPES.T


def layer(km, **columns):
    return make_layer(CENTRE + 1000 * km, "EPSG:32636", **columns)


def left_looks(heading, incidence):
    """A radar that looks left stands to the right of its flight path, seen from the ground."""
    bearing, tilt = np.radians([heading + 90, incidence])
    return np.array([np.sin(tilt) * np.sin(bearing), np.sin(tilt) * np.cos(bearing), np.cos(tilt)])


LOOKS = left_looks(-12, 35), left_looks(191, 42)


def stations():
    km = np.indices((4, 4)).reshape(2, -1).T * 26.0 - 39
    velocity = motion(km)
    velocity[3, 0] += 30
    columns = {name: values / 10 for name, values in zip("abc", velocity.T)}
    columns.update(d=[0.01] * 16, f=[0.02] * 16, g=[0.04] * 16, h=[0.3] * 16)
    return layer(km, k=[f"P{row}" for row in range(16)], **columns)


@pytest.fixture(scope="module")
def full(provider, tmp_path_factory):
    folder, log = tmp_path_factory.mktemp("full"), Log()
    tracks = []
    for look, offset in zip(LOOKS, OFFSETS):
        away = -(motion(KM) @ look + offset) / 1000
        away[:11] = 0.5
        keep = np.arange(len(KM)) >= 11
        tracks.append(layer(KM, p=away, q=np.full(len(KM), 2e-4), r=keep.astype(int)))
    fields = ("EAST", "NORTH", "UP", "EAST_SIGMA", "NORTH_SIGMA", "UP_SIGMA", "CORRELATION", "NAME")
    results = run(
        "lineofsightfield",
        log,
        TRACKS=tracks,
        SIGN=1,
        LOS_UNITS=1,
        LOS_VELOCITY="p",
        LOS_SIGMA="q",
        LOS_MASK="r",
        HEADING="-12;191",
        INCIDENCE="35;42",
        LOOK_SIDE=1,
        INPUT=stations(),
        UNITS=2,
        **{f"{role}_FIELD": name for role, name in zip(fields, "abcdfghk")},
        RAMP=1,
        RESOLUTION=9000,
        EXTENT="470000,530000,4380000,4430000",
        CELL_SIZE=5000,
        SYMBOL_SPACING=20_000,
        SYMBOL_SCALE=700,
        STRAIN=folder / "strain.tif",
        OUTPUT=folder / "field.tif",
        **{name: folder / f"{name}.gpkg" for name in ("ARROWS", "CROSSES", "RAMPS")},
    )
    return results, log


def km_of(raster):
    return (np.stack(raster.centres, axis=-1) - CENTRE) / 1000


def test_velocities_and_counts(full):
    results, log = full
    field = read_raster(results["OUTPUT"])
    assert field.values.shape == (6, 10, 12)
    assert np.abs(np.moveaxis(field.values[:3], 0, -1) - motion(km_of(field))).max() < 0.2
    assert (results["TRACK_COUNT"], results["PIXEL_COUNT"], results["SITE_COUNT"]) == (2, 220, 16)
    assert results["USED_RESOLUTION"] == 9000
    assert "lost most of their weight: P3." in log.text
    # No component is known worse than from one station, or better than from all of them.
    for name, sigma in (("ve", 0.1), ("vn", 0.2), ("vu", 0.4)):
        assert sigma / 5 < np.median(field[f"sigma_{name}"]) < 2 * sigma


def test_strain_and_crosses(full):
    strain = read_raster(full[0]["STRAIN"])
    for name, expected in (("exx", 100), ("eyy", -50), ("exy", 40)):
        assert np.median(strain[name]) == pytest.approx(expected, abs=4)
    rates = column(full[0]["CROSSES"], "rate")
    assert [np.median(rates[first::2]) for first in (0, 1)] == pytest.approx([110, -60], abs=5)


def test_ramps(full):
    ramps = full[0]["RAMPS"]
    assert column(ramps, "offset") == pytest.approx(OFFSETS, abs=0.1)
    assert np.isnan(column(ramps, "tilt_e")).all()
    looks = np.column_stack([column(ramps, f"look_{axis}") for axis in "enu"])
    assert looks == pytest.approx(np.array(LOOKS), abs=1e-6)


def test_arrows_have_their_spacing_and_scale(full):
    features = open_layer(full[0]["ARROWS"]).getFeatures()
    lines = [np.array([(v.x(), v.y()) for v in f.geometry().vertices()]) for f in features]
    tails, tips = np.moveaxis([line[:2] for line in lines], 1, 0)
    assert np.diff(np.unique(tails[:, 0].round())) == pytest.approx(20_000)
    assert (tips - tails) / 700 == pytest.approx(motion((tails - CENTRE) / 1000)[:, :2], abs=0.15)


def test_look_components_and_the_mask_distance():
    look = (0.48, -0.36, 0.8)
    km = KM[np.abs(KM[:, 0]) > 20]
    results = run(
        "lineofsightfield",
        TRACKS=[layer(km, vel=0.8 * motion(km)[:, 2])],
        **{f"LOOK_{axis}": str(part) for axis, part in zip(("EAST", "NORTH", "UP"), look)},
        MOTION=1,
        TARGET_CRS="PROJ:+proj=utm +zone=36 +datum=WGS84 +units=km",
        RESOLUTION=8000,
        MASK_DISTANCE=12_000,
        UNCERTAINTY=False,
    )
    field = read_raster(results["OUTPUT"])
    at = np.stack(field.centres, axis=-1) - CENTRE / 1000
    x = np.abs(at[..., 0])
    assert np.isnan(field["vu"][x < 8]).all()
    inside = (x > 22) & (np.abs(at).max(axis=-1) < 40)
    assert inside.sum() > 50
    expected = motion(at)[..., 2] - LEVEL[2]
    assert field["vu"][inside] == pytest.approx(expected[inside], abs=0.2)


def test_stable_ground_in_another_crs_is_zero_on_average():
    # 33° east is the zone's middle, and 39.7° to 40° north lies from 5 km south to 28 km north.
    ground = make_layer(["Polygon ((33 39.7, 33.3 39.7, 33.3 40, 33 40, 33 39.7))"], kind="Polygon")
    tracks = [layer(KM, vel=motion(KM) * (1, 0, 1) @ look + 9) for look in LOOKS]
    angles = {"HEADING": "-12;191", "INCIDENCE": "35;42", "LOOK_SIDE": 1, "UNCERTAINTY": False}
    field = read_raster(
        run("lineofsightfield", TRACKS=tracks, STABLE_GROUND=ground, **angles)["OUTPUT"]
    )
    on_it = (np.abs(km_of(field) - (12.8, 11.1)) < (12.8, 16.6)).all(axis=-1)
    assert field.values[::2, on_it].mean(axis=1) == pytest.approx([0, 0], abs=0.1)
    assert np.nanmean(field["ve"]) == pytest.approx(-SLOPES[0] @ (12.8, 11.1), abs=0.3)
