"""Made-up files in the layouts, units and angles that their producers document."""

import zipfile

import numpy as np
import pytest
from helpers import Log, make_layer, make_raster, read_raster, run
from osgeo import gdal

from geospline.core.errors import InputError

SIDE = 12
TRANSFORM = (-99.2, 0.01, 0, 19.5, 0, -0.01)
ROW, COLUMN = np.indices((SIDE, SIDE)) + 0.5
LON, LAT = -99.2 + 0.01 * COLUMN, 19.5 - 0.01 * ROW
BOWL = np.exp(-((ROW - 5) ** 2 + (COLUMN - 7) ** 2) / 18)
MOTION = BOWL[..., None] * (30.0, 0.0, -350.0)
# Ascending, the satellite stands west and a little south of the ground, and descending east.
LOOKS = {"asc": np.array([-0.602, -0.128, 0.788]), "desc": np.array([0.629, -0.134, 0.766])}
LOOKS = {name: look / np.linalg.norm(look) for name, look in LOOKS.items()}


def filled(value):
    return np.full((SIDE, SIDE), value, np.float32)


def save(path, values, crs="EPSG:4326", transform=TRANSFORM):
    path.parent.mkdir(parents=True, exist_ok=True)
    return make_raster(path, np.float32(values), transform, crs)


def mintpy_datasets(look):
    return {
        "velocity": np.float32(MOTION @ look / 1000),
        "velocityStd": filled(0.001),
        "incidenceAngle": filled(np.degrees(np.arccos(look[2]))),
        "azimuthAngle": filled(np.degrees(np.arctan2(-look[0], look[1]))),
    }


def mintpy_export(folder, look):
    for name, values in mintpy_datasets(look).items():
        save(folder / f"{name}.tif", values)


def hdf5(path, datasets, **more):
    path.parent.mkdir(parents=True, exist_ok=True)
    about = {"X_FIRST": -99.2, "Y_FIRST": 19.5, "X_STEP": 0.01, "Y_STEP": -0.01, **more}
    with pytest.importorskip("h5py").File(path, "w") as file:
        file.update(datasets)
        file.attrs.update({key: str(value) for key, value in about.items() if value is not None})


def mintpy(folder, look):
    sets = list(mintpy_datasets(look).items())
    hdf5(folder / "velocity.h5", dict(sets[:2]), UNIT="m/year")
    hdf5(folder / "inputs" / "geometryGeo.h5", dict(sets[2:]))


def mintpy_geocoded_later(folder, look):
    sets = mintpy_datasets(look)
    heading = 90 - sets.pop("azimuthAngle")[0, 0]
    hdf5(folder / "velocity.h5", {"velocity": filled(1)}, X_FIRST=None)
    hdf5(folder / "geo" / "geo_velocity.h5", {"velocity": sets["velocity"]}, HEADING=heading)
    hdf5(folder / "geo" / "geo_geometryRadar.h5", {"incidenceAngle": sets["incidenceAngle"]})


def hyp3(folder, look):
    stem = "S1AA_20200101T010203_20200314T010205_VVP073_INT80_G_ueF_74C2"
    save(folder / f"{stem}_los_disp.tif", MOTION @ look / 1000 * 73 / 365.25)
    save(folder / f"{stem}_lv_theta.tif", filled(np.arcsin(look[2])))
    save(folder / f"{stem}_lv_phi.tif", filled(np.arctan2(look[1], look[0])))
    save(folder / f"{stem}_inc_map.tif", filled(0.3))
    save(folder / f"{stem}_vert_disp.tif", filled(9))


def gmtsar(folder, look):
    parts = {"vel_ll": MOTION @ look, **{f"look_{a}": filled(v) for a, v in zip("enu", look)}}
    for name, values in parts.items():
        source = save(folder.parent / "plain.tmp.tif", values, "EPSG:4326", (260.8, *TRANSFORM[1:]))
        folder.mkdir(exist_ok=True)
        options = {"format": "netCDF", "creationOptions": ["WRITE_GDAL_TAGS=NO"]}
        gdal.Translate(str(folder / f"{name}.grd"), source, **options)
    save(folder / "vel.grd", filled(1), "", None)


def egms(folder, look, level="L2b"):
    rows = zip(LAT.ravel(), LON.ravel(), (MOTION @ look).ravel())
    text = (
        "pid,latitude,longitude,easting,northing,los_east,los_north,los_up,mean_velocity,20200103\n"
    )
    text += "".join(f"p,{a},{b},1,2,{','.join(map(str, look))},{v},0.1\n" for a, b, v in rows)
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"EGMS_{level}_{folder.name}.csv"
    path.write_text(text)
    return path


def egms_archive(folder, look):
    table = egms(folder, look)
    with zipfile.ZipFile(table.with_suffix(".zip"), "w") as archive:
        archive.write(table, table.name)
    table.unlink()


@pytest.mark.parametrize(
    "write", [mintpy_export, mintpy, mintpy_geocoded_later, hyp3, gmtsar, egms, egms_archive]
)
def test_a_product_reads_as_delivered(read, tmp_path, write):
    for name, look in LOOKS.items():
        write(tmp_path / name, look)
    log = Log()
    tracks = read(log, FOLDER=str(tmp_path))
    assert log.warnings == []
    assert len(tracks) == 2
    for track, look in zip(tracks, LOOKS.values()):
        assert track.velocity == pytest.approx((MOTION @ look).ravel(), abs=1e-3)
        assert track.lon % 360 == pytest.approx(LON.ravel() % 360, abs=1e-6)
        assert track.lat == pytest.approx(LAT.ravel(), abs=1e-6)
        assert np.abs(track.look - look).max() < 1e-5
        assert track.sigma is None or track.sigma == pytest.approx(1)


def test_hdf5_files_run_as_track_layers_with_their_mask(tmp_path):
    for name, look in LOOKS.items():
        mintpy(tmp_path / name, look)
    hdf5(tmp_path / "asc" / "maskTempCoh.h5", {"mask": ROW > 1})
    files = [str(tmp_path / name / "velocity.h5") for name in LOOKS]
    results = run("lineofsightfield", TRACKS=files, ZERO=1, UNCERTAINTY=False)
    assert results["PIXEL_COUNT"] == 2 * SIDE**2 - SIDE
    field = read_raster(results["OUTPUT"])
    # North is unknown, and takes a hundredth or two of what looks like up.
    assert (np.nanmax(field["ve"]), np.nanmin(field["vu"])) == pytest.approx((30, -350), rel=0.03)


def test_a_file_in_radar_coordinates_and_one_in_utm(read, tmp_path):
    hdf5(tmp_path / "velocity.h5", {"velocity": filled(1)}, X_FIRST=None)
    with pytest.raises(InputError, match="not geocoded"):
        read(FOLDER=str(tmp_path))
    place = {"X_FIRST": 499_950, "Y_FIRST": 10e6 + 50, "X_STEP": 100, "Y_STEP": -100}
    hdf5(tmp_path / "velocity.h5", {"velocity": BOWL}, UTM_ZONE="36S", **place)
    track = read(FOLDER=str(tmp_path), HEADING="-12", INCIDENCE="38")[0]
    assert (track.lon[0], track.lat[0]) == pytest.approx((33, 0), abs=1e-6)


def test_egms_keeps_its_zero_unless_it_is_the_basic_product(tmp_path):
    for level in ("L2b", "L2a"):
        files = [str(egms(tmp_path / level / name, look, level)) for name, look in LOOKS.items()]
        field = read_raster(run("lineofsightfield", TRACKS=files, UNCERTAINTY=False)["OUTPUT"])
        # The bowl's rim stands still, and lies far above the mean.
        assert (abs(np.nanmax(field["vu"])) < 5) == (level == "L2b")


def test_named_angles_keep_their_own_convention(read, tmp_path):
    hyp3(tmp_path / "a", LOOKS["desc"])
    mintpy_export(tmp_path / "b", LOOKS["asc"])
    given = {"HEADING": "*lv_phi*;azimuthAngle", "INCIDENCE": "*theta*;", "LOOK_SIDE": 1}
    first, second = read(FOLDER=str(tmp_path), **given)
    assert np.allclose(first.look, LOOKS["desc"]) and np.allclose(second.look, LOOKS["asc"])


@pytest.mark.parametrize("heading", ["-0.21", "-2.93", "3.35", "6.07"])
def test_headings_in_radians_are_refused(read, tmp_path, heading):
    with pytest.raises(InputError, match="looks like radians"):
        read(TRACKS=[save(tmp_path / "v.tif", BOWL)], HEADING=heading, INCIDENCE="38")


@pytest.mark.parametrize(("factor", "option"), [(1e-3, 3), (1e-3, 0), (1, 1)])
def test_fast_motion_in_another_unit_is_noticed(read, tmp_path, factor, option):
    path, log = save(tmp_path / "v.tif", factor * MOTION @ LOOKS["asc"]), Log()
    read(log, TRACKS=[path], HEADING="-12", INCIDENCE="38", LOS_SIGMA=str(factor), LOS_UNITS=option)
    assert "another unit" in "".join(log.warnings)


def test_a_sigma_of_95_per_cent_is_halved(read):
    columns = {"vel": (MOTION @ LOOKS["asc"]).ravel(), "vel_std_95%": filled(1.96).ravel()}
    layer = make_layer(zip(LON.ravel(), LAT.ravel()), **columns)
    assert read(TRACKS=[layer], HEADING="-12", INCIDENCE="38")[0].sigma == pytest.approx(
        1, rel=1e-3
    )


@pytest.mark.parametrize("names", [("asc", "desc"), ("014A_1", "094D_1"), ("one", "two")])
def test_swapped_headings_are_noticed_by_name_or_outline(read, tmp_path, names):
    y, x = np.indices((80, 80)) - 39.5
    paths = []
    for name, heading in zip(names, np.radians([-12, 192])):
        along = (
            x * np.sin(heading) - y * np.cos(heading),
            x * np.cos(heading) + y * np.sin(heading),
        )
        inside = (np.abs(along[0]) < 30) & (np.abs(along[1]) < 24)
        values = np.where(inside, x + y**2 / 9, np.nan)
        paths.append(save(tmp_path / f"{name}.tif", values, transform=(30, 0.01, 0, 0.4, 0, -0.01)))
    for headings, swapped in (("-12;192", False), ("192;-12", True)):
        log = Log()
        read(log, TRACKS=paths, HEADING=headings, INCIDENCE="38")
        assert ("headings are swapped" in log.text) == swapped
