import pytest

from geospline.core.errors import InputError
from geospline.core.velocity.formats.columns import velocity_columns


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
    "header", ["ve vn UV", "ve vn SN", "ve vn sup", "ve vn sud", "ve vn East_(m) u"]
)
def test_a_chance_name_is_no_column(header):
    assert velocity_columns(header.split()) == {"ve": "ve", "vn": "vn"}


def test_coordinates_in_metres_beside_a_longitude_are_no_velocities():
    assert velocity_columns(["lon", "East (m)", "North (m)"]) == {"lon": "lon"}


def test_chosen_columns_settle_ties_and_keep_their_kin():
    chosen = {"ve": "v_east", "vn": "vn", "se": "a"}
    names = ["v_east", "east_vel", "vn", "a", "sn", "up_err", "sigma_up"]
    assert velocity_columns(names, chosen) == {**chosen, "sn": "sn"}
