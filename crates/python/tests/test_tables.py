"""Numbers in memory reach the commands as they are."""

import helicity
import numpy as np
import pytest

# Thirds to two decimals, which a file would have restored.
ETA = np.round(np.arange(91) / 3, 2)
VALUES = np.exp(0.5 * ETA) * np.cos(0.47 * ETA)


def structured(columns):
    return np.rec.fromarrays(list(columns.values()), names=list(columns))


def objects(columns):
    return {name: cells.astype(object) for name, cells in columns.items()}


def data_frame(columns):
    return pytest.importorskip("pandas").DataFrame(columns)


@pytest.mark.parametrize("form", [dict, structured, objects, data_frame])
def test_numbers_are_exact_unless_a_warning_says_otherwise(form):
    table = form({"eta": ETA, "f": VALUES})
    assert any("taken for even ones" in text for text in helicity.fit(table).warnings)
    fit = helicity.fit(table, method="asymptotic")
    assert (fit.alpha, fit.omega) == pytest.approx((0.5, 0.47), abs=1e-7)


def test_text_is_taken_for_rounded():
    eta = 0.375 * np.arange(81)
    values = np.exp(0.5 * eta) * np.cos(0.47 * eta)
    printed = helicity.fit([f"{one:.2f}" for one in eta], values)
    assert printed.omega == pytest.approx(helicity.fit(eta, values).omega, rel=1e-9)


def test_measurements_come_back_to_the_bit_and_none_is_planned():
    x, g1 = [0.1 / 3, np.nextafter(0.05, 1)], [np.pi / 7, None]
    fit = helicity.infer({"target": "p", "x": x, "q2": 10, "g1": g1, "error": 0.1}, x=0.01)
    assert (fit.points, fit.planned) == (1, 1)
    np.testing.assert_array_equal(fit.data.x, x)
    np.testing.assert_array_equal(fit.data.value, [np.pi / 7, np.nan])
