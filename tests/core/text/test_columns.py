import pytest

from geospline.core.errors import InputError
from geospline.core.text.columns import header_unit, passpoint_columns, velocity_columns


@pytest.mark.parametrize(
    "header",
    [
        "ve vn vu se sn su",
        "VE(mm) VN(mm) VU(mm) SE(mm) SN(mm) SU(mm)",
        "E.vel N.vel U.vel E.sig N.sig U.sig",
        "velocity_east velocity_north velocity_up std_east std_north std_up",
        "vEast vNorth vUp sigma_Ve sigma_Vn sigma_Vu",
        "dE/dt dN/dt dU/dt SEd SNd SUd",
        "east_mm_yr north_mm_yr up_mm_yr east_err north_err up_err",
        "v_Ost v_Nord v_Höhe s_Ost s_Nord s_Höhe",
        "e_vel n_vel u_vel e_vel_unc n_vel_unc u_vel_unc",
    ],
)
def test_usual_velocity_names(header):
    names = header.split()
    assert velocity_columns(names[::-1]) == dict(zip(["ve", "vn", "vu", "se", "sn", "su"], names))


def test_position_errors_are_not_velocity_errors():
    names = ["ve", "vn", "longitude_error_m", "east_error_m", "velocity_east_error_mmyr"]
    assert velocity_columns(names)["se"] == "velocity_east_error_mmyr"
    assert "se" not in velocity_columns(names[:3])


def test_coordinates_and_geocentric_rates_are_not_velocities():
    assert velocity_columns(["east", "north", "vx", "vy", "vz"]) == {}
    assert velocity_columns(["east", "north", "vx", "vy"]) == {"ve": "vx", "vn": "vy"}


def test_equal_claims_are_named():
    with pytest.raises(InputError, match="'v_east' and 'east_vel'"):
        velocity_columns(["v_east", "east_vel", "vn"])


@pytest.mark.parametrize(
    ("name", "factor"),
    [
        ("ve (m/yr)", 1000),
        ("VE(mm)", 1),
        ("velocity_east_mmyr", 1),
        ("ve [cm/a]", 10),
        ("ve_m_per_year", 1000),
        ("ve (mm yr⁻¹)", 1),
        ("ve (m/day)", 365250),
        ("sigma_ve", None),
    ],
)
def test_units_in_names(name, factor):
    assert header_unit(name) == factor


@pytest.mark.parametrize(
    "header",
    [
        "source_x source_y target_x target_y",
        "pixelX pixelY mapX mapY",
        "X1 Y1 X2 Y2",
        "E_alt N_alt E_neu N_neu",
    ],
)
def test_usual_passpoint_names(header):
    names = header.split()
    roles = ["source_x", "source_y", "target_x", "target_y"]
    assert passpoint_columns(names) == dict(zip(roles, names))
