import numpy as np
import pytest
from format_cases import NAMES, PASSPOINT_FILES, SOURCE, TARGET, ltop, passpoint_rows

from geospline.core.errors import InputError
from geospline.core.passpoints.formats.passpoints import read_passpoints


@pytest.mark.parametrize("name", PASSPOINT_FILES)
def test_every_layout_gives_the_same_passpoints(saved, name):
    passpoints = read_passpoints(saved(PASSPOINT_FILES[name], name))
    np.testing.assert_array_equal(passpoints.source, SOURCE)
    np.testing.assert_array_equal(passpoints.target, TARGET)
    assert bool(passpoints.target_crs) == (name == "new.points")


def test_flags_weights_and_heights(saved):
    text = "x;y;z;target_z;Aktiv;Gewicht\n1;2;3;4;ja;0,5\n5;6;7;8;nein;\n"
    passpoints = read_passpoints(saved(text))
    assert passpoints.source.tolist() == [[1, 2], [5, 6]]
    assert np.isnan(passpoints.target).all()
    assert (passpoints.source_z.tolist(), passpoints.target_z.tolist()) == ([3, 7], [4, 8])
    assert passpoints.enabled.tolist() == [True, False]
    np.testing.assert_array_equal(passpoints.weights, [0.5, 0.5])


@pytest.mark.parametrize(
    "template", ["{number} {x} {y} 500.5", "{name} {x} {y}", "{number} {x} {y} {tx} 1"]
)
def test_a_layout_with_two_readings_is_refused(saved, template):
    with pytest.raises(InputError, match="cannot be told"):
        read_passpoints(saved(passpoint_rows(template)))


def test_y_before_x_is_pointed_out_and_can_be_swapped(saved, notes):
    path = saved("Nr Y_alt X_alt Y_neu X_neu\n" + passpoint_rows("{name} {x} {y} {tx} {ty}"))
    passpoints = read_passpoints(path, swap_axes=True, progress=notes.progress)
    np.testing.assert_array_equal(passpoints.target, TARGET)
    assert "'Y_alt' before 'X_alt'" in notes.warnings


@pytest.mark.parametrize(
    "sources",
    [
        ltop(NAMES, SOURCE),
        passpoint_rows("{name} {x} {y} 500.5 stone"),
        "Punkt;Hochwert;Rechtswert;Höhe\n" + passpoint_rows("{name};{y};{x};500.5"),
    ],
)
def test_two_lists_match_by_name(saved, notes, sources):
    targets = saved(ltop(["char", "LONE", "alfa"], TARGET[::-1]), "lv95.koo")
    passpoints = read_passpoints(saved(sources, "lv03.txt"), targets, progress=notes.progress)
    assert passpoints.names == ["ALFA", "CHAR"]
    np.testing.assert_array_equal(passpoints.source, SOURCE[::2])
    assert passpoints.source_z.tolist() == [500.5] * 2
    np.testing.assert_array_equal(passpoints.target, TARGET[::2])
    assert passpoints.unmatched == 2
    assert "lv03.txt found no partner: BRAV" in notes.warnings
    assert "lv95.koo found no partner: LONE" in notes.warnings


@pytest.mark.parametrize(
    ("rows", "kept"),
    [
        ("A 0 0 50 70|B 999 0 2048 70|C 0 -999 50 -1928|D 999 -999 2048 -1928", "ABCD"),
        ("A 0 0 50 70|B 200 0 450 70|C 0 300 50 670|D 999 100 2048 270", "ABCD"),
        ("A 0 0 50 70|B 200 0 450 70|C 0 300 50 670|D 999 100 248 270", "ABC"),
        ("A 0 0 1 1|B 200 0 201 1|C 0 300 1 301|D -9999 -9999 -9999 -9999", "ABC"),
        ("A 0 0 50 70|B 200 0 -9999 -9999", "A"),
    ],
    ids=["corners of an image", "far out at both ends", "one end", "both ends", "two rows"],
)
def test_a_code_is_told_from_a_coordinate(saved, rows, kept):
    assert read_passpoints(saved(rows.replace("|", "\n"))).names == list(kept)


def test_west_and_south_are_negative(saved):
    text = "x,y,target_lon (°W),target_lat (°S)\n1,2,70.5,33.5\n3,4,71.5,34.5\n"
    assert read_passpoints(saved(text)).target.tolist() == [[-70.5, -33.5], [-71.5, -34.5]]


def test_a_summit_of_999_is_a_height(saved):
    text = "x y z target_z\n0 0 400 400.2\n9 0 450 450.1\n0 9 420 420.3\n9 9 998.8 999\n"
    assert read_passpoints(saved(text)).target_z[3] == 999


def test_ltop_types_tell_namesakes_apart(saved):
    sources = saved(ltop(["A", "A", "B"], SOURCE, ["7", "8", "1"]), "a.koo")
    targets = saved(ltop(["B", "A", "A"], TARGET[::-1], ["2", "8", "7"]), "b.koo")
    passpoints = read_passpoints(sources, targets)
    assert passpoints.names == ["A 7", "A 8", "B"]
    np.testing.assert_array_equal(passpoints.target, TARGET)


def test_a_name_at_two_places_is_left_out(saved, notes):
    sources = saved(ltop(["A", "A", "B"], SOURCE), "a.koo")
    passpoints = read_passpoints(sources, saved("A 1.5 2.5\nB 3.5 4.5\n"), progress=notes.progress)
    assert passpoints.names == ["B"]
    assert "A (3, 4)" in notes.warnings


@pytest.mark.parametrize("name", ["BRAV ", "BRAV   "])
def test_a_slipped_ltop_line_is_refused(saved, name):
    path = saved(ltop(NAMES, TARGET).replace("BRAV  ", name))
    with pytest.raises(InputError, match="line 4: LTOP has the easting"):
        read_passpoints(path, path)


@pytest.mark.parametrize(
    ("name", "count", "first"),
    [
        ("finland.csv", 767, (3106266.213, 106256.36)),
        ("finland_heights.csv", 568, (3328708, np.nan)),
        ("norway_south.csv", 12660, (3163.863, 3397.715)),
        ("FRAD094_3P_001076.jpg.points", 100, (1588.824107, 651943.970508)),
        ("SHDGR__GR_6_M_J10_C_1188_001__0123.jpg.points", 4, (266.832803, 2.373692)),
        ("jacoubet_05_no_crs.points", 25, (409.344, 0)),
        ("sanborn_key_west.points", 7, (583.688913, -13161312.974866)),
    ],
)
def test_real_files(real_data, name, count, first):
    passpoints = read_passpoints(real_data / "passpoints" / name)
    assert len(passpoints) == count
    assert (passpoints.source[0, 0], passpoints.target[0, 0]) == pytest.approx(
        first, abs=1e-6, nan_ok=True
    )
