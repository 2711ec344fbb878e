import math

import pytest

from geospline.core.errors import InputError
from geospline.core.text.columns import column_key
from geospline.core.text.units import known_unit, metres_in, rates_in, split_unit


@pytest.mark.parametrize(
    ("rate", "names"),
    [
        (1, "VE(mm)|velocity_east_mmyr|ve (mm yr⁻¹)|ve in mm/a|ve (m/kyr)|ve (km/Ma)|ve_mma"),
        (1, "ve (millimetres per year)|ve (1e-3 m/yr)|ve (10⁻³ m/yr)|ve (cm/decade)|vel_mm_min"),
        (10, "ve [cm/a]|ve (centimeters/year)|ve_cm_per_yr|ve (m/century)|ve (m / 100 yr)"),
        (1000, "ve (m/yr)|ve_m_per_year|ve (meters/yr)|ve (m a^-1)|vel_m_percent"),
        (12, "ve (mm/month)|ve_mm_month|ve_mm_per_month"),
        (8766, "ve (mm/h)|ve (mm h-1)"),
        (365_250, "ve (m/day)|ve_m_d"),
        (30.4375, "ve (mm/12 days)"),
        (304.8, "ve (ft/yr)|ve_ft_yr|ve (feet)"),
        (25.4, "ve (in/yr)|ve (inches per year)"),
        (0.1, "ve (0.1 mm/yr)"),
        (0.001, "ve (µm/yr)"),
    ],
)
def test_units_in_names(rate, names):
    found = {name: known_unit(name, "").rate for name in names.split("|")}
    assert found == pytest.approx(dict.fromkeys(found, rate))


@pytest.mark.parametrize("name", ["sigma_ve", "ve_in", "lat_dm", "lon_dms", "Lat (N/S)", "x_km"])
def test_names_without_a_unit(name):
    assert known_unit(name, "") is None


@pytest.mark.parametrize(
    "unit",
    ["mm/fortnight", "mm per epoch", "mm/yr2", "mm yr-2", "mm/yr/km", "rad/yr", "x10 mm/yr"],
)
def test_an_unknown_unit_is_refused(unit):
    with pytest.raises(InputError, match=r"a\.csv: the unit in 've \("):
        known_unit(f"ve ({unit})", "a.csv")


def test_a_unit_is_no_part_of_the_key():
    names = ["ve_mm/month", "ve centimeters/year", "ve_ft_yr", "ve_mm/epoch", "ve_mm_yr_sigma"]
    assert list(map(column_key, names)) == ["ve"] * 4 + ["vesigma"]


def test_only_spelt_rates_count_in_a_sentence():
    found = rates_in("My stations, 10 m apart, in cm/yr. Creep is in mm per day.")
    assert [unit.rate for unit in found] == [10, 365.25]


def test_the_unit_of_a_band():
    assert split_unit("US survey foot/yr") == ("us survey foot", 365.25)
    assert split_unit("Meters") == ("meters", None)
    assert math.isnan(split_unit("m/orbit")[1])
    names = ["US survey foot", "KM", "millimetre", "0.1 m", "m2"]
    assert list(map(metres_in, names)) == [1200 / 3937, 1000, 0.001, None, None]
