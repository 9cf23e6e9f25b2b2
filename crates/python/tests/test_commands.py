"""Python gives what the installed command does, and the values of independent programs."""

import doctest
import importlib
import json
import os
import pkgutil
import subprocess
import sysconfig
from pathlib import Path

import helicity
import numpy as np
import pytest

COMMAND = Path(sysconfig.get_path("scripts")) / "helicity"
MODEL = {"equations": "ctt", "coupling": "running", "x_start": 0.1}


def printed(*words):
    done = subprocess.run([COMMAND, *words, "--format", "json"], capture_output=True, check=True)
    return json.loads(done.stdout)


def assert_same(ours, theirs):
    if isinstance(theirs, dict):
        for key, value in theirs.items():
            assert_same(ours[key], value)
    elif isinstance(ours, np.ndarray):
        np.testing.assert_array_equal(ours, np.array(theirs, dtype=float))
    else:
        assert ours == theirs


@pytest.mark.parametrize(
    ("name", "keywords"),
    [
        ("solve", {}),
        ("solve", {"equations": "bkl", "eta": 2, "eta_max": 3, "tolerance": 1e-6}),
        ("distribution", {}),
        ("distribution", {**MODEL, "quantity": "g1-d", "x_min": 1e-4, "initial": "Q_u=2*eta"}),
        ("intercept", {}),
        ("intercept", {"equations": "ctt", "nf": 6, "ir_cutoff": "on"}),
        ("match", {}),
        ("match", {"nf": 0, "x0": 0.001}),
        ("infer", {}),
        ("infer", {"equations": "bkl", "prior": 3, "q2_min": 2.5}),
        ("equations", {}),
    ],
)
def test_a_function_gives_the_json_of_its_command(name, keywords):
    flags = [f"--{key.replace('_', '-')}={value}" for key, value in keywords.items()]
    assert_same(getattr(helicity, name)(**keywords), printed(name, *flags))


def test_tables_in_memory_are_as_in_files(tmp_path):
    line = helicity.solve(eta_max=30, output=tmp_path / "line.csv")
    expected = printed("fit", tmp_path / "line.csv", "--column=Q")
    assert_same(helicity.fit(tmp_path / "line.csv", column="Q"), expected)
    assert helicity.fit(line.eta, line["Q"]).omega == expected["omega"]
    assert helicity.fit(line, column="Q").omega == expected["omega"]

    step, eta_max = (each.ravel() for each in np.meshgrid([0.1, 0.08, 0.05], [20, 30, 50]))
    values = 2 + 3 * step - 4 / eta_max + step**3
    np.savetxt(tmp_path / "runs", np.column_stack([step, eta_max, values]))
    expected = printed("extrapolate", tmp_path / "runs")["value"]
    assert helicity.extrapolate(step, eta_max, values).value == expected


def test_what_was_saved_loads(tmp_path):
    plane = helicity.solve(eta_max=2, plane=True, output=tmp_path / "plane.npz")
    np.testing.assert_array_equal(helicity.load(tmp_path / "plane.npz")["Q"], plane["Q"])
    np.testing.assert_array_equal(np.load(tmp_path / "plane.npz")["Q"], plane["Q"])
    for name in ["line.csv", "line.json"]:
        helicity.solve(eta_max=2, output=tmp_path / name)
        np.testing.assert_allclose(helicity.load(tmp_path / name)["Q"], np.diag(plane["Q"]), 1e-12)

    fit = helicity.infer(x=1e-3, output=tmp_path / "fit.json")
    for parameters in [tmp_path / "fit.json", helicity.load(tmp_path / "fit.json"), fit]:
        band = helicity.distribution(1e-3, quantity="g1_p", parameters=parameters)
        assert band.g1_p_sigma == pytest.approx(fit.g1_p_sigma, rel=1e-6)


def test_responses_times_coefficients_are_the_distribution():
    x, fit = np.geomspace(1e-4, 0.05, 5), helicity.infer(x=np.geomspace(1e-4, 0.05, 5))
    matrix = helicity.response(x, 10, quantity="g1_n", **MODEL)
    assert matrix.parameters == fit.posterior.parameters
    np.testing.assert_allclose(matrix @ fit.posterior.mean, fit.g1_n, rtol=1e-5)


def test_the_command_reproduces_away_from_the_checkout(tmp_path):
    subprocess.run([COMMAND, "reproduce", "--check", "table1", "g1"], cwd=tmp_path, check=True)
    assert (tmp_path / "results" / "g1.pdf").is_file()


@pytest.mark.parametrize("name", ["", *(m.name for m in pkgutil.iter_modules(helicity.__path__))])
def test_the_examples_in_docstrings_run(name):
    assert not doctest.testmod(importlib.import_module(f"helicity.{name}".rstrip("."))).failed


def reference(name):
    if "HELICITY_TEST_DATA" not in os.environ:
        pytest.skip("needs HELICITY_TEST_DATA")
    return json.loads((Path(os.environ["HELICITY_TEST_DATA"]) / "reference" / name).read_text())


def forms(case):
    each = case["initial"].items()
    return ["zeros", *(f"{name}={c} + {a}*eta + {b}*s10" for name, (c, a, b) in each)]


def test_running_curves_are_those_of_the_reference():
    for case in reference("running.json")["curves"]:
        keys = [key for key in case if key.startswith(("delta_", "g1_"))]
        model = {key: case[key] for key in ["equations", "x_start"]}
        found = helicity.distribution(
            case["x"], case["q2"], quantity=keys, coupling="running", initial=forms(case), **model
        )
        for key in keys:
            np.testing.assert_allclose(found[key], case[key], rtol=1e-6)


def test_fits_are_those_of_the_reference():
    for case in reference("running.json")["fits"]:
        found = helicity.infer(equations=case["equations"], x=case["x"])
        for key in ["chi2", "constrained", "g1_p", "g1_n_sigma", "delta_sigma", "delta_g_sigma"]:
            np.testing.assert_allclose(found[key], case[key], rtol=1e-5)
