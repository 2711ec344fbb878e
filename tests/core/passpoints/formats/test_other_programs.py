"""Passpoints and lists as other programs and instruments write them."""

import json

import numpy as np
import pytest

from geospline.core.errors import InputError
from geospline.core.passpoints.formats.passpoints import read_passpoints

SOURCE, TARGET = [[120, -80], [1900, -95]], [[500010.25, 5600900.5], [500900.75, 5600890.25]]
NEW = "name,x,y,z\n102,3.5,4.5,6.25\n101,1.5,2.5,5.25\n"


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("", "{}\t{}\t{}\t{}"),
        ("Pt,Local_E,Local_N,Grid_E,Grid_N\n", "{n},{},{},{},{}"),
        (
            "Link Name \tX Old Map [px]  \tY Old Map [px]  \tX New Map  \tY New Map  \t\n",
            "Old mill {n}  ,\t  {:f},\t  {:f},\t  {:f},\t  {:f},\t",
        ),
    ],
    ids=["ArcGIS", "local and grid", "MapAnalyst"],
)
def test_links(saved, header, row):
    rows = (row.format(*s, *t, n=n) + "\n" for n, (s, t) in enumerate(zip(SOURCE, TARGET), 1))
    passpoints = read_passpoints(saved(header + "".join(rows)))
    assert (passpoints.source.tolist(), passpoints.target.tolist()) == (SOURCE, TARGET)


def test_columns_name_a_table_and_a_refusal_asks_for_them(saved):
    path = saved("4.5 3.5 A 9.5 2.5 1.5 0\n8.5 7.5 B 9.5 6.5 5.5 1\n")
    with pytest.raises(InputError, match=r"reads: 4.5 \| 3.5 \| A.*COLUMNS.*TARGETS"):
        read_passpoints(path)
    passpoints = read_passpoints(path, columns="target_y target_x name - source_y source_x enable")
    assert np.c_[passpoints.source, passpoints.target][0].tolist() == [1.5, 2.5, 3.5, 4.5]
    assert (passpoints.names, passpoints.enabled.tolist()) == (["A", "B"], [False, True])


@pytest.mark.parametrize(
    ("text", "heights", "warning"),
    [
        ("101,10.5,20.5,50.5,207\n102,30.5,40.5,60.5,31", True, "name x y z -"),
        ("101 207 10.5 20.5 50.5\n102 31 30.5 40.5 60.5", True, "name - x y z"),
        ("101 IP 10.5 20.5 50.5\n102 OG 30.5 40.5 60.5", True, "name - x y z"),
        ("101 10.5 20.5 207\n102 30.5 40.5 31", False, "taken as point codes"),
        ("Nr;N;E;H;Code\n101;20.5;10.5;50.5;7\n102;40.5;30.5;60.5;7", True, ""),
        ("PKZ,x,y\n101.0,10.5,20.5\n102.0,30.5,40.5", False, ""),
        ("fid,PKZ,x,y\n1,101,10.5,20.5\n2,102,30.5,40.5", False, ""),
        ("fid,Stein,x,y\n1,101,10.5,20.5\n2,102,30.5,40.5", False, "matched by 'Stein'"),
        ("id,x,y,Stein\n1,10.5,20.5,101\n2,30.5,40.5,102", False, "matched by 'Stein'"),
        ("fid,x,y\n101,10.5,20.5\n102,30.5,40.5", False, "matched by 'fid'"),
    ],
)
def test_lists_are_matched_by_their_names_and_not_by_codes_or_rows(
    saved, notes, text, heights, warning
):
    passpoints = read_passpoints(saved(text), saved(NEW, "new.csv"), progress=notes.progress)
    assert np.c_[passpoints.source, passpoints.target].tolist() == [
        [10.5, 20.5, 1.5, 2.5],
        [30.5, 40.5, 3.5, 4.5],
    ]
    np.testing.assert_array_equal(passpoints.source_z, [50.5, 60.5] if heights else [np.nan] * 2)
    assert warning in notes.warnings if warning else "matched by" not in notes.warnings


def test_whole_passpoints_are_no_list(saved):
    with pytest.raises(InputError, match="cannot be told"):
        read_passpoints(saved("101 1.5 2.5 3.5 4.5\n102 5.5 6.5 7.5 8.5\n"), saved(NEW, "new.csv"))


GSI = (
    "410001+00000012 42....+0000SITE\n"
    "110002+00000101 81..00+00010500 82..00-00020250 83..00+00050125\n"
    "*110003+0000000000000102 84..16+0000000000305000 85..16+0000000000405000 "
    "86..16+00000000000-----\n"
    "110004+00000101 21.324+12345678 81..00+00010504 82..00-00020250 83..00+00050127\n"
    "110005+00000103 21.324+12345678 31..00+00012345\n"
)


def test_gsi_has_units_signs_stations_and_repeated_observations(saved, notes):
    passpoints = read_passpoints(saved(GSI), saved(NEW, "new.csv"), progress=notes.progress)
    assert passpoints.names == ["101", "102"]
    np.testing.assert_allclose(passpoints.source, [(10.502, -20.25), (30.5, 40.5)])
    np.testing.assert_allclose(passpoints.source_z, [50.126, np.nan])
    assert "get their mean: 101" in notes.warnings


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [("+00010500", "+0010500", "line 2: A word"), ("81..00+00010500", "81..01+00010500", "feet")],
)
def test_a_damaged_gsi_file_is_refused(saved, old, new, message):
    with pytest.raises(InputError, match=message):
        read_passpoints(saved(GSI.replace(old, new)), saved(NEW, "new.csv"))


def annotation(key):
    points = [((10, 20), (2.3, 48.8)), ((300, 40), (2.4, 48.9))]
    features = [{"properties": {key: p}, "geometry": {"coordinates": q}} for p, q in points]
    return {"type": "Annotation", "body": {"features": features}}


@pytest.mark.parametrize(
    "content",
    [
        annotation("resourceCoords"),
        {"type": "AnnotationPage", "items": [annotation("pixelCoords")] * 2},
        [
            {
                "gcps": [
                    {"resource": (10, 20), "geo": (2.3, 48.8)},
                    {"image": (300, 40), "world": (2.4, 48.9)},
                ]
            }
        ],
    ],
)
def test_allmaps_pixels_come_as_qgis_shows_them(saved, notes, content):
    passpoints = read_passpoints(saved(json.dumps(content, indent=1)), progress=notes.progress)
    assert passpoints.source.tolist() == [[10, -20], [300, -40]]
    assert (passpoints.target.tolist(), passpoints.target_crs) == (
        [[2.3, 48.8], [2.4, 48.9]],
        "EPSG:4326",
    )
    assert ("holds 2 maps" in notes.warnings) == ("items" in content)


@pytest.mark.parametrize(
    ("text", "message"),
    [('{"type": "FeatureCollection"}', "no Allmaps"), ('{\n"a": [1,', "line 2")],
)
def test_other_json_is_refused(saved, text, message):
    with pytest.raises(InputError, match=message):
        read_passpoints(saved(text))


def test_real_files(real_data):
    gsi = read_passpoints(*[real_data / "passpoints" / "coords.gsi"] * 2)
    assert gsi.source[gsi.names.index("201")].tolist() == [698406.901, 173502.662]
    assert {"9001", "9006", "w1"} < set(gsi.names)
    paris = read_passpoints(real_data / "passpoints" / "allmaps_FRAN_0265_00007.json")
    assert paris.source[0].tolist() == [507, -3201]
