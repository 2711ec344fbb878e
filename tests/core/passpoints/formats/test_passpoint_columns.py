import numpy as np
import pytest

from geospline.core.passpoints.formats.columns import passpoint_columns, stated_coordinate
from geospline.core.progress import SILENT


@pytest.mark.parametrize(
    "header",
    [
        "source_x,source_y,target_x,target_y",
        "pixelX,pixelY,mapX,mapY",
        "X1,Y1,X2,Y2",
        "E_alt,N_alt,E_neu,N_neu",
        "Local_E,Local_N,Grid_E,Grid_N",
        "X Old Map [px],Y Old Map [px],X New Map,Y New Map",
    ],
)
def test_usual_passpoint_names(header):
    names = header.split(",")
    roles = ["source_x", "source_y", "target_x", "target_y"]
    assert passpoint_columns(names) == dict(zip(roles, names))


@pytest.mark.parametrize(
    ("header", "source", "target"),
    [
        ("target_x target_y HT", None, None),
        ("target_x target_y HS HT tz H_ref", None, None),
        ("pixel_x pixel_y image_height map_x map_y", None, None),
        ("HT", None, None),
        ("xt yt ht", None, "ht"),
        ("tx ty tz", None, "tz"),
        ("x1 y1 h1 x2 y2 h2 HT", "h1", "h2"),
        ("x y h1 h2", "h1", "h2"),
        ("x y z_new", None, "z_new"),
        ("E_alt N_alt H_alt E_neu N_neu H_neu HT", "H_alt", "H_neu"),
        ("mapX mapY target_z", None, "target_z"),
    ],
)
def test_a_height_is_named_like_its_side(header, source, target):
    found = passpoint_columns(header.split())
    assert (found.get("source_z"), found.get("target_z")) == (source, target)


def test_chosen_columns_settle_ties_and_set_the_pattern():
    found = passpoint_columns(["xt", "x_new", "yt", "zt"], {"target_x": "xt"})
    assert found == {"target_x": "xt", "target_y": "yt", "target_z": "zt"}


@pytest.mark.parametrize(
    ("name", "sign"), [("Lon_old (°W)", -1), ("lat_new (S)", -1), ("lat_s", 1), ("x_west", 1)]
)
def test_only_angles_are_negated(name, sign):
    assert stated_coordinate(np.array([5.0]), name, "", SILENT) == 5 * sign
