"""None gives the default, for every keyword of every function."""

import inspect

import helicity
import numpy as np
import pytest

ETA = np.linspace(0, 30, 301)
STEP, ETA_MAX = (each.ravel() for each in np.meshgrid([0.1, 0.08, 0.05], [20, 30, 50]))

# What a function cannot be called without.
REQUIRED = {
    "fit": {"data": {"eta": ETA, "f": np.exp(2.3 * ETA) * np.cos(0.47 * ETA)}},
    "extrapolate": {"data": {"step": STEP, "eta_max": ETA_MAX, "f": 2 + STEP**3 - 4 / ETA_MAX}},
    "response": {"x": 0.01},
    "compare": {"initial": "ones"},
}

FUNCTIONS = [name for name in helicity.__all__ if inspect.isfunction(getattr(helicity, name))]


def keywords(function):
    each = inspect.signature(function).parameters.values()
    return {one.name: one.default for one in each if one.default is not one.empty}


def comparable(result):
    if isinstance(result, dict):
        return {key: comparable(value) for key, value in result.items()}
    return result.to_json() if isinstance(result, helicity.Posterior) else result


def assert_none_is_the_default(function, given):
    expected = comparable(function(**given))
    for keyword in keywords(function).keys() - given.keys():
        found = comparable(function(**given, **{keyword: None}))
        np.testing.assert_equal(found, expected, err_msg=keyword)


@pytest.mark.parametrize("name", sorted(set(FUNCTIONS) - {"load", "reproduce"}))
def test_none_is_the_default(name):
    assert_none_is_the_default(getattr(helicity, name), REQUIRED.get(name, {}))


def test_none_is_the_default_of_replicas():
    posterior = helicity.infer().posterior
    assert_none_is_the_default(posterior.replicas, {})
    np.testing.assert_array_equal(posterior.replicas(), posterior.replicas(100, seed=0))


def test_none_is_the_default_of_reproduce(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    # All of the paper takes long, so `names` is left to the next test.
    assert_none_is_the_default(helicity.reproduce, {"names": "eq33"})
    assert (tmp_path / "results" / "report.html").is_file()


def test_python_has_no_default_of_its_own():
    for function in [helicity.Posterior.replicas, *(getattr(helicity, n) for n in FUNCTIONS)]:
        for keyword, default in keywords(function).items():
            assert default is None or default is False, f"{function.__name__}({keyword})"


def test_a_response_is_of_delta_sigma_by_default():
    expected = helicity.response(0.01, 10, quantity="delta_sigma", equations="ctt")
    np.testing.assert_array_equal(helicity.response(0.01, equations="ctt"), expected)
