import pickle

import pytest

from geospline import core


@pytest.mark.parametrize(
    "error", [core.InputError("Station {name} is missing.", name="{A}"), core.CancelledError()]
)
def test_an_error_comes_back_whole_from_another_process(error):
    copy = pickle.loads(pickle.dumps(error))
    assert (type(copy), str(copy), str(copy.message)) == (type(error), str(error), str(error))
