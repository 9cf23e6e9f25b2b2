"""Measurements from Python are read as those from a file."""

import helicity
import numpy as np
import pytest

ONE = {"x": [0.02, 0.05], "q2": [3, 6], "g1p": [0.5, 0.45], "stat": 0.01, "norm": 0.1}
OTHER = {**ONE, "x": [0.021, 0.051], "g1p": [0.42, 0.378]}


def test_two_tables_have_two_normalisations():
    fit = helicity.infer([ONE, OTHER])
    assert fit.chi2 == pytest.approx(1.21, abs=0.005)
    assert [one.experiment for one in fit.experiments] == ["the data 1", "the data 2"]


def test_the_measurements_are_a_table_that_gives_the_same_fit():
    keywords = {
        "correlation": np.array([[1, -0.4], [-0.4, 1]]),
        "planned": {**OTHER, "experiment": 143},
    }
    with pytest.raises(ValueError, match="could be for"):
        helicity.data(ONE, **keywords)
    keywords["correlation"] = {"the data 1": keywords["correlation"]}
    found = helicity.data(ONE, **keywords)
    assert found.measurements.experiment[-1] == "143"
    for table in [found, found.measurements]:
        assert helicity.infer(table).chi2 == pytest.approx(helicity.infer(ONE, **keywords).chi2)
    assert helicity.infer(helicity.data()).chi2 == pytest.approx(helicity.infer().chi2)


def test_roles_are_given_by_name():
    table = {"x": [0.02], "q2": 3, "y": 0.5, "yerr": 0.1}
    with pytest.raises(ValueError, match="--columns y=g1"):
        helicity.data(table)
    assert helicity.data(table, columns={"y": "g1n"}).measurements.target == ["n"]


def test_labels_of_pandas_are_never_taken_for_positions():
    pandas = pytest.importorskip("pandas")
    frame, square = pandas.DataFrame(ONE), [[1, 0.5], [0.5, 1]]
    series = frame.to_dict("series")
    assert list(helicity.data(series, correlation=pandas.DataFrame(square)).value) == ONE["g1p"]
    with pytest.raises(ValueError, match="x and g1p of data have the same labels"):
        helicity.data({**series, "g1p": frame.g1p[::-1]})
    labelled = pandas.DataFrame(square, index=[0.05, 0.02], columns=[0.05, 0.02])
    with pytest.raises(ValueError, match="correlation has labels"):
        helicity.data(frame, correlation=labelled)


def test_asymmetries_are_fitted_and_judged_from_a_data_frame():
    pandas = pytest.importorskip("pandas")
    rows = pandas.DataFrame(
        {"x": [0.02, 0.02, 0.05], "q2": 3.0, "A1": [0.08, 0.04, 0.1], "stat": 0.01, "target": "p"}
    ).assign(hadron=["pi+", "pi-", None], z_min=[0.2, 0.2, None], z_max=[0.8, 0.8, None])
    toy = {"pdf": "made-up", "ff": "made-up"}
    fit = helicity.infer(rows, quantity="delta_u_minus", **toy)
    assert len(fit.posterior.parameters) == 24
    assert pandas.DataFrame(fit.kinds).points.tolist() == [1, 2]
    judged = helicity.compare(rows, parameters=fit, **toy)
    np.testing.assert_allclose(pandas.DataFrame(judged.to_dict()).fit, fit.data.fit, atol=1e-7)


@pytest.mark.parametrize("kind", [float, object, str])
def test_a_masked_value_is_missing_in_a_column_of_any_type(kind):
    values = np.ma.array(np.array([0.5, 99.0]).astype(kind), mask=[False, True])
    found = helicity.infer({**ONE, "g1p": values})
    assert (found.points, found.planned) == (1, 1)
    assert float(values.data[1]) == 99
