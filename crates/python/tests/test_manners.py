"""The package behaves as NumPy and SciPy do."""

import pickle
import signal
import subprocess
import sys
import threading

import helicity
import numpy as np
import pytest


def test_x_and_q2_broadcast_whatever_their_type_and_layout():
    x, q2 = np.geomspace(1e-5, 0.1, 6)[::-2], np.array([[2], [50]], dtype=np.int16)
    grid = helicity.distribution(x, q2, nf=[2, 3])
    assert grid.delta_sigma.shape == grid.x.shape == (2, 2, 3)
    one = helicity.distribution(x[2], 50).delta_sigma
    assert np.ndim(one) == 0
    assert grid.delta_sigma[1, 1, 2] == pytest.approx(one, rel=1e-6)
    turned = helicity.distribution(np.asfortranarray(grid.x[0]).T, q2.T.astype(">f4"))
    np.testing.assert_array_equal(turned.delta_sigma.T, grid.delta_sigma[1])
    assert helicity.distribution(q2=[2, 3]).delta_sigma.shape == (2, 8)


def test_single_precision_keeps_its_steps_even():
    line = helicity.solve(eta_max=np.int8(30), step=np.float32(0.1))
    short = helicity.fit(line.eta.astype(np.float32), line["Q"].astype(np.float32))
    assert short.omega == pytest.approx(helicity.fit(line.eta, line["Q"]).omega, abs=3e-3)


def test_results_pickle_and_show_themselves():
    results = [
        helicity.solve(eta_max=1),
        helicity.solve(eta_max=1, plane=True),
        helicity.intercept(),
        helicity.infer(),
        helicity.infer().posterior,
        helicity.response([0.1, 0.01]),
    ]
    for result in results:
        copy = pickle.loads(pickle.dumps(result))
        np.testing.assert_equal(copy.to_dict(), result.to_dict())
        assert repr(copy) == repr(result) and len(repr(result).splitlines()) < 60
        assert len({np.shape(column) for column in result.to_dict().values()}) == 1
    with pytest.raises(AttributeError, match="alpha, omega"):
        _ = results[2].omga


def test_a_function_is_called_for_whole_grids_by_the_names_of_its_arguments():
    sizes = []

    def tilted(eta, s10):
        sizes.append(eta.size)
        return 1 + 0.5 * eta - s10

    grid = {"eta_max": 3, "step": 0.5, "tolerance": 1e-8}
    expected = helicity.solve(initial={"Q": "1 + 0.5*eta - s10", "G": 2}, **grid)["G"]
    for function in [tilted, lambda s, e: 1 + 0.5 * e - s]:
        found = helicity.solve(initial={"Q": function, "G": lambda s10, eta: 2}, **grid)
        np.testing.assert_allclose(found["G"], expected, rtol=1e-7)
    assert 0 < len(sizes) < 20 and min(sizes) > 20


def test_an_exception_in_a_function_comes_through_as_it_is():
    mine = ZeroDivisionError("mine")

    def fail(*_):
        raise mine

    for keywords in [{"initial": fail}, {"progress": fail}]:
        with pytest.raises(ZeroDivisionError) as caught:
            helicity.solve(**keywords)
        assert caught.value is mine


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda: helicity.solve(step=-1), "step = -1"),
        (lambda: helicity.solve(step="fine"), "step must hold real numbers"),
        (lambda: helicity.solve(coupling="walking"), "fixed"),
        (lambda: helicity.solve(threads=-1), "threads"),
        (lambda: helicity.solve(eta_max=400), "overflow"),
        (lambda: helicity.solve(equations={"name": "bare"}), "invalid equation set"),
        (lambda: helicity.solve(initial=lambda s10, eta: eta[:3]), "shape"),
        (lambda: helicity.solve(initial=lambda s10, eta: eta * np.nan), "NaN"),
        (lambda: helicity.distribution([]), "x is empty"),
        (lambda: helicity.distribution(0.1 + 1j), "real numbers"),
        (lambda: helicity.distribution([0.1, 0.2], [1, 2, 3]), "broadcast"),
        (lambda: helicity.distribution(np.ma.masked_greater([0.1, 0.5], 0.3)), "x = NaN"),
        (lambda: helicity.fit([1, 2, 3], [1, 2]), "2 values"),
        (lambda: helicity.infer({"target": "p", "x": 0.01, "q2": 4, "g1": 1, "stat": 0}), "line 1"),
        (lambda: helicity.intercept(coupling="running"), "no intercept"),
    ],
)
def test_a_bad_value_is_a_value_error(attempt, message):
    with pytest.raises(ValueError, match=message):
        attempt()


def test_a_missing_file_is_an_os_error(tmp_path):
    missing = tmp_path / "no" / "file.json"
    for function in [helicity.load, helicity.fit, helicity.infer, helicity.match]:
        with pytest.raises(FileNotFoundError, match="file.json"):
            function(missing)
    with pytest.raises(FileNotFoundError):
        helicity.solve(output=missing)


def test_a_warning_points_at_the_caller():
    with pytest.warns(helicity.HelicityWarning, match="tolerance") as caught:
        line = helicity.solve(eta_max=1)
    assert (caught[0].filename, [str(caught[0].message)]) == (__file__, line.warnings)


def test_other_threads_run_while_it_solves():
    started, answered = threading.Event(), threading.Event()
    threading.Thread(target=lambda: started.wait() and answered.set(), daemon=True).start()
    seen = []

    def progress(_):
        seen.append(answered.is_set())
        started.set()

    # With so long an interval the other thread gets a turn only if the GIL is released.
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        helicity.solve(step=0.004, threads=1, progress=progress)
        assert answered.is_set() and not seen[0]
    finally:
        sys.setswitchinterval(interval)


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_stops_a_long_call():
    # Under a shell's background job the signal starts out ignored, and Python then leaves it so.
    script = (
        "import helicity, signal; signal.signal(signal.SIGINT, signal.default_int_handler);"
        "helicity.solve(step=2e-4, progress=lambda _: print(flush=True))"
    )
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script], **pipes) as child:
        child.stdout.readline()
        child.send_signal(signal.SIGINT)
        rest, error = child.communicate()
    # The whole solution would report its progress thousands of times.
    assert b"KeyboardInterrupt" in error and len(rest) < 100


def test_an_array_is_read_whatever_its_stride():
    def field(s10, eta):
        records = np.zeros(eta.size, dtype=[("value", "f8"), ("flag", "i4")])
        records["value"] = 1 + eta
        return records["value"]

    assert helicity.solve(eta_max=2, initial=field)["Q"][-1] == pytest.approx(19.1952, abs=1e-4)
    x = field(None, np.array([-0.99, -0.999]))
    np.testing.assert_array_equal(*(helicity.distribution(at).delta_sigma for at in [x, list(x)]))
    with pytest.raises(ValueError, match="two columns named 1"):
        helicity.fit({1: [1, 2], "1": [3, 4]})


@pytest.mark.skipif(sys.platform == "win32", reason="needs fork")
def test_a_forked_child_can_repeat_what_its_parent_did(tmp_path):
    script = """
import helicity, os, signal
def work():
    helicity.reproduce(["eq33", "exact"], out="results")
    helicity.solve(step=0.02, threads=2, plot="line.png")
    helicity.infer()
work()
if os.fork() == 0:
    signal.alarm(300)
    work()
    os._exit(0)
raise SystemExit(os.wait()[1] != 0)
"""
    subprocess.run([sys.executable, "-W", "ignore", "-c", script], cwd=tmp_path, check=True)


def test_replicas_read_back_with_their_model():
    fit = helicity.infer(x=0.01)
    drawn = fit.posterior.replicas(500, seed=1)
    for parameters in [drawn, drawn[:400], pickle.loads(pickle.dumps(drawn)).to_dict()]:
        band = helicity.distribution(0.01, quantity="g1_p", parameters=parameters)
        assert band.g1_p_sigma == pytest.approx(fit.g1_p_sigma, rel=0.1) and not band.warnings
    with pytest.warns(helicity.HelicityWarning, match="assumed: equations = ctt"):
        plain = helicity.distribution(0.01, quantity="g1_p", parameters=drawn * 1, **drawn.model)
    assert plain.g1_p == band.g1_p
    with pytest.warns(helicity.HelicityWarning, match="does not state its model"):
        helicity.distribution(0.01, parameters=np.roll(drawn, 3, axis=1), **drawn.model)
