"""A function's arguments get the grids that their names say."""

import functools

import helicity
import numpy as np
import pytest


def form(eta, s10):
    return 1 + 0.3 * eta - 2 * s10


def delta_sigma(initial):
    return helicity.distribution(0.01, 10, quantity="delta_sigma", initial=initial).delta_sigma


@pytest.mark.parametrize(
    "function",
    [
        np.vectorize(form),
        lambda Eta, S10: form(Eta, S10),
        lambda *, eta, s10: form(eta, s10),
        lambda eta, a=1, s10=0: a * form(eta, s10),
        lambda s, a=1, eta=0: a * form(eta, s),
        lambda s, e=0, a=1: a * form(e, s),
        lambda eta, s: form(eta, s),
        functools.partial(lambda eta, a, s10: a * form(eta, s10), a=1),
    ],
)
def test_any_signature_gives_what_the_expression_does(function):
    assert delta_sigma(function) == pytest.approx(delta_sigma("1+0.3*eta-2*s10"), rel=1e-5)


def test_a_parameter_with_a_default_is_not_taken_for_the_other_grid():
    with pytest.raises(ValueError, match="argument a has a default, and would be given s10"):
        delta_sigma(lambda eta, a=0.3: 1 + a * eta)
