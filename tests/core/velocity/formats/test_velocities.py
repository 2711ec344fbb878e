import numpy as np
import pytest
from format_cases import (
    CORRELATION,
    GLOBK_HEADER,
    GLOBK_ROW,
    LAT,
    LON,
    MIDAS_ROW,
    NAMES,
    PBO_HEADER,
    PBO_ROW,
    SIGMA,
    VELOCITY,
    VELOCITY_FILES,
    bernese,
    sinex,
    ssc,
    station_rows,
)

from geospline.core import ThinPlateSpline, VelocityField
from geospline.core.errors import InputError
from geospline.core.velocity.formats.velocities import (
    VelocityFormat,
    read_velocities,
    read_velocity_list,
)
from geospline.core.velocity.formats.velocity_units import warn_of_odd_units

PLANE = ("psvelo", "straintool", "blocks", "cmm")
WITHOUT_UP = (*PLANE, "row of units", "unit in title")
WITH_CORRELATION = (*PLANE, "globk", "globk bare", "pbo", "sinex", "table")


@pytest.mark.parametrize(
    "spelling", [str, lambda text: text.replace("\n", "\r\n").encode("utf-16")]
)
@pytest.mark.parametrize("name", VELOCITY_FILES)
def test_every_format_gives_the_same_stations(saved, name, spelling):
    stations = read_velocity_list(saved(spelling(VELOCITY_FILES[name])))
    known = np.array([1, 1, np.nan if name in WITHOUT_UP else 1])
    assert stations.names.tolist() == NAMES
    np.testing.assert_allclose([stations.lon, stations.lat], [LON, LAT], atol=1e-9)
    np.testing.assert_allclose(stations.velocity, VELOCITY * known)
    np.testing.assert_allclose(stations.sigma, SIGMA * known)
    np.testing.assert_allclose(
        stations.correlation, CORRELATION if name in WITH_CORRELATION else np.nan
    )


@pytest.mark.parametrize("kind", ["U COVA", "L CORR", "U CORR", "L INFO"])
def test_every_kind_of_sinex_matrix(saved, kind):
    stations = read_velocity_list(saved(sinex(kind)))
    np.testing.assert_allclose(stations.sigma, SIGMA, rtol=1e-6)
    np.testing.assert_allclose(stations.correlation, CORRELATION, rtol=1e-6)


def test_sinex_without_matrix_keeps_the_total_variance_and_warns(saved, notes):
    stations = read_velocity_list(saved(sinex(None)), progress=notes.progress)
    np.testing.assert_allclose((stations.sigma**2).sum(1), (SIGMA**2).sum(1), rtol=1e-4)
    assert "as if uncorrelated" in notes.warnings


def test_sinex_keeps_the_solution_whose_data_end_last(saved):
    epochs = (
        "+SOLUTION/EPOCHS\n ALFA  A    1 P 99:001:00000 05:001:00000 02:001:00000\n"
        " ALFA  A    2 P 96:001:00000 98:365:00000 97:001:00000\n"
        " CHAR  A    1 P 96:001:00000 98:365:00000 97:001:00000\n-SOLUTION/EPOCHS\n+SOLUTION/EST"
    )
    text = sinex().replace("BRAV  A    1", "ALFA  A    2").replace("+SOLUTION/EST", epochs)
    np.testing.assert_allclose(read_velocity_list(saved(text)).velocity, VELOCITY[[0, 2]])


def test_pbo_keeps_the_latest_solution(saved, notes):
    earlier = station_rows(PBO_ROW.replace("20171203", "20100101").replace("Some_", "Some "), 500)
    text = PBO_HEADER + station_rows(PBO_ROW, 1000) * 2 + earlier
    np.testing.assert_allclose(
        read_velocity_list(saved(text), progress=notes.progress).velocity, VELOCITY
    )
    assert "9 solutions for 3 stations" in notes.warnings


def test_velrot_differences_and_struck_out_sites_are_no_stations(saved, notes):
    first, second, third = station_rows(GLOBK_ROW).splitlines(keepends=True)
    text = (
        "* Differences at the fundamental sites\n"
        "A   1 ALFA ALFA 0.1 0.2 0.3 0.4 0.5 0.6 0.1 0.1 0.1\n"
        f"* SYSTEM 1 Velocities transformed to SYSTEM 2\n{GLOBK_HEADER}{first}{second}"
        f"* SYSTEM 2 Velocities except those in SYSTEM 1\n{GLOBK_HEADER}-{second[1:]}{third}"
    )
    stations = read_velocity_list(saved(text), progress=notes.progress)
    np.testing.assert_allclose(stations.lon, LON)
    assert "1 station(s) are commented out" in notes.warnings


def test_the_summary_is_found_in_a_globk_print_file(saved):
    text = (
        " GLOBK Ver 5.3\n 1 2 3 4\n SUMMARY VELOCITY ESTIMATES FROM GLOBK\n"
        + GLOBK_HEADER.replace("*", " ")
        + station_rows(GLOBK_ROW).replace(" 7.0 8.0", "-1234.50*******")
        + "VEL STATISTICS: For 3 RefSites WRMS ENU 0.1 0.2 0.3 mm/yr NRMS ENU 1.0 1.1 1.2\n"
        " SUMMARY POSITION ESTIMATES FROM GLOBK\n Long. Lat. dE adj. dN adj. dE +- dN +- RHO\n"
        " 8.5 47.25 1.0 2.0 0.1 0.1 0.0 3.0 0.3 ALFA\n"
    )
    np.testing.assert_allclose(read_velocity_list(saved(text)).velocity, VELOCITY)


@pytest.mark.parametrize("header", ["", "Sta Lat(deg) Long(deg) Hgt(m) StaOrigName\n"])
def test_midas_positions_join_by_name(saved, notes, header):
    midas = saved(station_rows(MIDAS_ROW, 1000))
    rows = station_rows("{name} {lat} {lon360} 10.5").lower().splitlines(keepends=True)
    stations = read_velocity_list(
        midas, positions=saved(header + rows[2] + rows[1], "llh"), progress=notes.progress
    )
    np.testing.assert_allclose(stations.lon, LON[1:])
    assert "no position in llh and were skipped: ALFA" in notes.warnings
    with pytest.raises(InputError, match="POSITIONS"):
        read_velocity_list(midas)


def test_eight_numbers_are_told_apart_by_their_last_column(saved):
    strain = read_velocity_list(saved(station_rows("{lon} {lat} {ve} {vn} {vu} {se} {sn} {su}")))
    psvelo = read_velocity_list(saved(station_rows("{lon} {lat} {ve} {vn} {se} {sn} {corr} 17")))
    np.testing.assert_allclose(strain.sigma[:, :2], psvelo.sigma[:, :2])


def test_geocentric_columns_are_turned(saved):
    stations = read_velocity_list(
        saved("name X Y Z VX VY VZ\nNULL 0.0 6378137.0 0.0 1.5 2.5 3.5\n")
    )
    np.testing.assert_allclose(stations.velocity, [[-1.5, 3.5, 2.5]])


@pytest.mark.parametrize(
    "header", ["a b c d e f\n", "# lat lon ve vn se sn and three more\n", "lon lat p q r s\n"]
)
def test_a_header_that_does_not_fit_stops_the_guessing(saved, header):
    path = saved(header + station_rows("{lon} {lat} {ve} {vn} {se} {sn}"))
    with pytest.raises(InputError, match=r"Line 2 reads: .*8\.5 .*COLUMNS"):
        read_velocity_list(path)
    forced = read_velocity_list(path, VelocityFormat.PSVELO)
    np.testing.assert_allclose(forced.velocity[:, :2], VELOCITY[:, :2])


def test_ssc_keeps_the_latest_solution(saved, notes):
    stations = read_velocity_list(saved(ssc()), progress=notes.progress)
    assert stations.names.tolist() == NAMES
    np.testing.assert_allclose([stations.lon, stations.lat], [LON, LAT], atol=1e-9)
    np.testing.assert_allclose(stations.velocity, VELOCITY, atol=1e-6)
    np.testing.assert_allclose(np.linalg.norm(stations.sigma, axis=1), 0.13)
    lon = np.radians(LON)
    np.testing.assert_allclose(
        stations.sigma[:, 0], np.hypot(0.03 * np.sin(lon), 0.04 * np.cos(lon))
    )
    assert "as if uncorrelated" in notes.warnings
    with pytest.raises(InputError, match="line 12: An SSC solution"):
        read_velocity_list(saved(ssc().rstrip().rpartition("\n")[0]))


def test_bernese_joins_by_name_and_skips_what_was_not_estimated(saved, notes):
    vel, crd = bernese()
    path = saved(vel, "a.VEL")
    with pytest.raises(InputError, match="Give the CRD file"):
        read_velocity_list(path)
    with pytest.raises(InputError, match=r"X \(M\)"):
        read_velocity_list(path, positions=path)
    with pytest.raises(InputError, match="Give the VEL file"):
        read_velocity_list(saved(crd, "a.CRD"))
    for positions in (saved(crd.lower(), "other"), None):
        stations = read_velocity_list(path, positions=positions, progress=notes.progress)
        assert stations.names.tolist() == NAMES[::2]
        np.testing.assert_allclose(stations.lat, LAT[::2])
        np.testing.assert_allclose(stations.velocity, VELOCITY[::2], atol=1e-6)
    assert "were skipped: BRAV" in notes.warnings


@pytest.mark.parametrize(
    "text",
    [
        station_rows("{name} {lon} {lat} {ve} {vn} {su} {se} {sn} {su}"),
        station_rows("{lon} {lat} {ve} {se} {vn} {sn}"),
        station_rows("{lon} {lat} {ve}±{se} {su}±{sn}"),
        station_rows("{lon} {lat} {ve} {vn} {se} {sn} {corr} 0 {su} {name}"),
        station_rows("{name} {lon} {lat} {ve} {se} {vn} {sn} {corr} 4 7.5 100.5"),
        "lon lat Ve_ITRF Vn_ITRF Ve_EU Vn_EU\n" + station_rows("{lon} {lat} {ve} {vn} 1 2"),
        "lon lat v_east east_vel vn\n" + station_rows("{lon} {lat} {ve} {vn} 1"),
        "lon lat vx vy vz\n" + station_rows("{lon} {lat} {ve} {vn} {vu}"),
    ],
)
def test_a_table_that_only_resembles_a_format_is_shown_and_refused(saved, text):
    with pytest.raises(InputError, match=r"reads: .*19\.5 .*COLUMNS.*geocentric"):
        read_velocity_list(saved(text))


@pytest.mark.parametrize(
    ("header", "columns"),
    [
        ("", "name, lat(S), lon, -, vn(cm/yr), sn(2 sigma), ve, se(2σ)"),
        ("a b c d e f g h i\n", "name lat_s lon - vn(cm/yr) sn_2sigma ve se_2sigma"),
        ("Site Lat(°S) Lon Vn Vn_EU(cm/yr) S(2σ) Ve_EU S(2σ) Ve\n", "name lat lon - vn sn ve se"),
    ],
)
def test_columns_name_a_table_and_keep_what_its_header_states(saved, header, columns):
    table = np.column_stack(
        [-LAT, LON, LAT, VELOCITY[:, 1], SIGMA[:, 1], VELOCITY[:, 0], SIGMA[:, 0], LON]
    )
    rows = (table / [1, 1, 1, 10, 5, 10, 5, 1]).tolist()
    text = "".join(" ".join(map(str, [name, *row])) + "\n" for name, row in zip(NAMES, rows))
    stations = read_velocities(saved(header + text), columns=columns)
    assert stations.names.tolist() == NAMES
    np.testing.assert_allclose([stations.lon, stations.lat], [LON, LAT])
    np.testing.assert_allclose(stations.velocity[:, :2], VELOCITY[:, :2])
    np.testing.assert_allclose(stations.sigma[:, :2], SIGMA[:, :2])


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ("lon lat ve vn se snn", "snn is unknown"),
        ("lon lat ve vn lon", "lon is unknown, repeated"),
        ("lon lat ve vn - - - - -", "9 names, but .* 8 columns"),
        ("lon lat ve", "The names are"),
    ],
)
def test_a_mistake_in_columns_is_named(saved, columns, words):
    with pytest.raises(InputError, match=words):
        read_velocity_list(saved(VELOCITY_FILES["psvelo"]), columns=columns)


def test_swapped_coordinates_are_refused(saved):
    with pytest.raises(InputError, match=r"line 2: Longitude 37\.5"):
        read_velocity_list(saved(station_rows("{lat} {lon} {ve} {vn}")))


@pytest.mark.parametrize(
    ("columns", "unit", "factor"),
    [("{se} {sn}", None, 1), ("", None, 1e-3), ("{se} {sn}", 1.0, 1e-3)],
)
def test_unstated_metres_are_converted_only_if_the_sigmas_agree(
    saved, notes, columns, unit, factor
):
    path = saved(station_rows("{lon} {lat} {ve} {vn} " + columns, 1000))
    stations = read_velocity_list(path, unit=unit, progress=notes.progress)
    np.testing.assert_allclose(stations.velocity[:, :2], VELOCITY[:, :2] * factor)
    assert "factor of 1000" in notes.warnings


@pytest.mark.parametrize(
    ("speed", "sigma", "odd"),
    [(1, 1, False), (0.004, 0.4, False), (1000, 1000, True), (1, 1e-3, True)],
)
def test_odd_units_are_noticed_but_a_still_network_is_not(notes, speed, sigma, odd):
    warn_of_odd_units(VELOCITY * speed, SIGMA * sigma, notes.progress)
    assert bool(notes.warnings) == odd


def test_placeholders_and_codes_are_empty_but_a_measured_zero_is_not(saved):
    ups = ["0.00 3.00"] * 12 + ["0.00 0.50", "-9999 0.50"] + ["1.5 0.50"] * 3
    text = "lon lat ve vn vu su\n" + "".join(f"{row} 5 1 2 {up}\n" for row, up in enumerate(ups))
    np.testing.assert_array_equal(
        read_velocity_list(saved(text)).velocity[:, 2], [np.nan] * 12 + [0, np.nan, 1.5, 1.5, 1.5]
    )


@pytest.mark.parametrize(
    "header",
    [
        "Site,Longitude (°W),Latitude (°S),Ve,V_south,Vu (positive down),Se (2σ),Sn (2σ),Su (2σ)",
        "Site Lon (deg W) Lat °S Ve Vsouth Vdown Se (mm/yr, 2 sigma) Sn_2sigma vu_2σ",
        "Site,Lon,Lat,Ve,Vn,Vu,Se,Sn,Su\n,°W,°S,mm/yr,+S,+down,2σ,2σ,2σ",
    ],
)
def test_a_header_is_read_whole(saved, header):
    values = np.column_stack([-LON, -LAT, VELOCITY * [1, -1, -1], 2 * SIGMA])
    separator = header[4]
    rows = [separator.join(map(str, [name, *row])) for name, row in zip(NAMES, values.tolist())]
    stations = read_velocity_list(saved("\n".join([header, *rows])))
    np.testing.assert_array_equal([stations.lon, stations.lat], [LON, LAT])
    np.testing.assert_array_equal([stations.velocity, stations.sigma], [VELOCITY, SIGMA])


def test_a_confidence_in_the_title_is_pointed_out(saved, notes):
    path = saved("# Errors are 95% limits\n" + VELOCITY_FILES["table"])
    np.testing.assert_array_equal(read_velocity_list(path, progress=notes.progress).sigma, SIGMA)
    assert "says '# Errors are 95% limits'" in notes.warnings


def test_a_saturated_midas_column_is_no_velocity(saved, notes):
    text = VELOCITY_FILES["midas"].replace("-0.022 ", "9.999999 ")
    assert read_velocity_list(saved(text), progress=notes.progress).names.tolist() == NAMES[:2]
    assert "9.999999" in notes.warnings


def test_only_an_impossible_position_or_sigma_is_a_code(saved):
    rows = "-99 5 1 2 999 1\n10 5 1 2 -999 1\n11 -999 1 2 1 1\n12 6 1 2 1 1"
    stations = read_velocity_list(saved("lon lat ve vn se sn\n" + rows))
    assert stations.lon.tolist() == [-99, 10, 12]
    np.testing.assert_array_equal(stations.sigma[:, 0], [999, np.nan, 1])


def test_a_file_goes_straight_into_a_field(saved):
    path = saved("lon lat ve vn se sn\n0 0 1 2 .1 0\n1 0 3 4 .2 .3\n0 1 5 6 .1 .4\n1 1 7 9 .1 .2")
    stations = read_velocities(path, unit=10)
    assert stations.sigma[:, 1].tolist() == [4, 3, 4, 2]
    field = VelocityField.fit(stations, ThinPlateSpline(smoothing=0))
    np.testing.assert_allclose(field.velocities(1, 0), [30, 40], atol=1e-3)
    with pytest.raises(InputError, match="'unit'"):
        read_velocities(path, unit=-1)


@pytest.mark.parametrize(
    ("name", "count", "first"),
    [
        ("NorCal_stationvels.txt", 284, (-122.67017, 42.180691, -1.42, 6.8, 0.18)),
        ("california-gps.csv", 2458, (-117.0931958, 34.1164091, -15.73, 16.48, 0.37)),
        ("alps-gps-velocity.csv", 186, (13.5149004, 46.5479352, 0.2, 1.2, 0.1)),
        ("pinaValdes_2022_eura.vel", 4618, (15.9424, 40.7867, 0.82, 4.33, 0.18)),
        ("kurt_2023.vel", 836, (44.59399, 37.71034, -1.63, 17.11, 0.53)),
        ("midas.IGS14.txt", 17008, (130.844, -12.4666, 36.204, 58.8, 0.233)),
        ("pbo.final_nam08.vel", 2208, (-91.18026, 30.40742, -0.3, 0.87, 0.42)),
        ("nocquet_tectonophysics_2012.gmt", 1495, (-2.08, 57.144, 0.66, -0.564, 0.12)),
        ("CNRS_midas.vel", 452, (15.94236, 40.78666, 23.425, 19.24, 0.164)),
        ("casc_pure_combined.sta.data", 1774, (-119.98, 43.59, -2.069, 1.357, 0.2)),
        ("velh.cmm4", 1311, (-118.1463, 34.7541, -13.49, 15.3, 0.94)),
        ("Velocity_field_table_compact.txt", 198, (13.51, 46.55, 0.16, 1.09, 0.04)),
        ("wang_shen_2020.raw", 3273, (105.815, 33.34, 7.3, -1.8, 0.8)),
    ],
)
def test_real_files(real_data, name, count, first):
    folder = real_data / "gnss"
    stations = read_velocity_list(folder / name, positions=folder / "DataHoldings.txt")
    assert len(stations) == count
    found = (stations.lon[0], stations.lat[0], *stations.velocity[0, :2], stations.sigma[0, 0])
    np.testing.assert_allclose(found, first, atol=1e-5)


def test_real_geocentric_files_agree_with_an_independent_solution(real_data):
    folder = real_data / "gnss"
    midas = read_velocity_list(folder / "midas.IGS14.txt", positions=folder / "DataHoldings.txt")
    for name, count in (
        ("EPN_A_IGb08_no_COVA.SNX", 257),
        ("ITRF2014_GNSS.SSC.txt", 1054),
        ("FMC_IGB_W7.VEL", 297),
    ):
        found = read_velocity_list(folder / name)
        _, ours, theirs = np.intersect1d(found.names, midas.names, return_indices=True)
        assert len(found) == count
        assert np.median(np.abs(found.lon[ours] - midas.lon[theirs])) < 1e-4
        differences = np.abs(found.velocity[ours] - midas.velocity[theirs])
        assert (np.median(differences, axis=0) < (0.5, 0.5, 1)).all()
    with pytest.raises(InputError, match="no velocities"):
        read_velocity_list(folder / "STR1AUSPOS.SNX")
