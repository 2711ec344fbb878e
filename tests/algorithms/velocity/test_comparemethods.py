import numpy as np
from helpers import column, run
from station_layers import noisy_network, station_layer


def test_every_method_is_ranked_by_its_error(tmp_path):
    lon, lat, velocity = noisy_network(49)
    layer = station_layer(lon, lat, velocity[:, :2])
    results = run("comparemethods", INPUT=layer, FOLDS=3, REPORT=tmp_path / "report.html")
    table = results["OUTPUT"]
    errors = column(table, "mean_error")
    assert sorted(column(table, "method")) == [0, 1, 2, 2, 2, 2, 3, 4, 5, 6]
    assert (np.diff(errors) >= 0).all()
    # No method can beat the stations' own noise, whose mean length is 0.125 mm/yr.
    assert 0.11 < errors[0] < 0.6
    np.testing.assert_allclose(column(table, "excess"), errors - errors[0], atol=1e-9)
    assert (results["BEST_METHOD"], results["BEST_ERROR"]) == (
        column(table, "method")[0],
        errors[0],
    )
    assert column(table, "name")[0] in (tmp_path / "report.html").read_text(encoding="utf-8")
