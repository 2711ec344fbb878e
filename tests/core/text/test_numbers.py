import numpy as np
import pytest

from geospline.core.text.numbers import NumberError, decimal_mark, parse_column


@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        (["1.5", " -2e3 ", "+.5", "1.234"], [1.5, -2000, 0.5, 1.234]),
        (["1,234", "0,5"], [1.234, 0.5]),
        (["1,234", "2,345.5"], [1234, 2345.5]),
        (["1.234", "2.600.000,25"], [1234, 2600000.25]),
        (
            ["2'600'000.25", "1’200’000.5", "1 234", "1\u202f234.5"],
            [2600000.25, 1200000.5, 1234, 1234.5],
        ),
        (["\u22121,5", "\u20132"], [-1.5, -2]),
        (["0.25D+01", "-.5d-1"], [2.5, -0.05]),
        ([None, "", " ", "NULL", "n/a", "NaN", "0"], [np.nan] * 6 + [0]),
        ([], []),
    ],
)
def test_spellings_give_their_values(texts, expected):
    np.testing.assert_array_equal(parse_column(texts), expected)


@pytest.mark.parametrize(
    "text", ["abc", "1_000", "inf", "1e999", "1.2.3", "12 34", "1,23,4", "=1+1"]
)
def test_an_unreadable_value_is_named_with_its_row(text):
    with pytest.raises(NumberError) as caught:
        parse_column(["1", "2", text])
    assert caught.value.row == 2
    assert text in str(caught.value)


@pytest.mark.parametrize("texts", [["7", "1,234"], ["0.5", "1,234"], ["0,5", "1.234"]])
def test_an_open_ambiguity_is_an_error(texts):
    with pytest.raises(NumberError, match=r"can mean 1\.234 or 1234"):
        parse_column(texts)


def test_neighbouring_columns_settle_an_ambiguity():
    mark = decimal_mark(["ZIMM", "46,8771", "12"])
    assert parse_column(["3,000"], mark).tolist() == [3.0]
