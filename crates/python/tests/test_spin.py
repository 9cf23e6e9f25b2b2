"""Priors, positivity, moments and figures, as Python gives and takes them."""

import pickle

import helicity
import numpy as np
import pytest

MODEL = {"equations": "ctt", "coupling": "running", "x_start": 0.1}
POINT = {"x": [0.003], "q2": 5, "g1p": 0.6, "error": 0.2}


def test_each_form_of_a_prior_is_the_flag(tmp_path):
    by_text = helicity.infer(prior="auto,G2=1")
    assert helicity.infer(prior=["auto", {"G2": 1}]).prior == by_text.prior
    assert by_text.posterior.prior == {"common": by_text.prior, "widths": {"G2": 1}}
    first = helicity.infer(output=tmp_path / "a,b.json")
    forms = [first, first.posterior, tmp_path / "a,b.json", str(tmp_path / "a,b.json")]
    assert len({helicity.infer(POINT, prior=form).log_evidence for form in forms}) == 1


def test_an_empty_prior_is_not_taken_for_the_default():
    pandas = pytest.importorskip("pandas")
    for empty in [], {}, pandas.Series(dtype=float):
        with pytest.raises(ValueError, match="empty"):
            helicity.infer(prior=empty)


def test_a_scan_has_an_entry_for_each_fit():
    scan = helicity.infer(x=[0.01, 0.001], prior=np.array([3, 10]), q2_min=[1.69, 3])
    assert scan.log_evidence.shape == scan.moments.spin.shape == (4,)
    assert scan.predictions.spin[2:4].tolist() == helicity.infer(x=[0.01, 0.001]).spin.tolist()
    assert "<img" not in scan._repr_html_()


def test_responses_of_moments_give_the_joint_covariance():
    asked = {"quantity": ["delta_sigma", "spin"], "x_min": 1e-4, "x_max": 0.01}
    fit = helicity.infer(x=0.01, joint=True, **asked)
    rows = np.asarray(helicity.response(0.01, **asked, **MODEL).moments)
    expected = rows @ fit.posterior.covariance @ rows.T
    np.testing.assert_allclose(np.array(fit.joint.covariance)[1::2, 1::2], expected, rtol=1e-5)


def test_a_set_names_a_quantity():
    own = {"Twice_G": {"value": "2*G2", "units": "delta_g"}}
    named = {**MODEL, "equations": {**helicity.equations("ctt"), "quantities": own}}
    twice, once = helicity.response(0.01, quantity=["twice_g", "delta_g"], **named)
    np.testing.assert_allclose(twice, 2 * once, rtol=1e-5)


def test_replicas_of_a_truncated_posterior_obey_its_bounds():
    posterior = helicity.infer(positivity=10, pdf="made-up", seed=1).posterior
    polarizations = posterior.replicas(200) @ np.array(posterior.positivity["bounds"]).T
    assert 0.99 < abs(polarizations).max() <= 1


def test_a_result_is_drawn_later_as_it_would_have_been(tmp_path):
    table = tmp_path / "point.csv"
    table.write_text("x,q2,g1p,error\n0.01,5,0.6,0.2\n")
    fit = helicity.infer(table, plot=tmp_path / "then.svg", output=tmp_path / "fit.json")
    (tmp_path / "fit.json").unlink()
    assert pickle.loads(pickle.dumps(fit)).plot().svg == (tmp_path / "then.svg").read_text()
    fit.plot(tmp_path / "now.png")
    assert (tmp_path / "now.png").read_bytes().startswith(b"\x89PNG")
    assert "<img" in fit._repr_html_()
    assert not (tmp_path / "fit.json").exists()
    table.write_text("x,q2,g1p,error\n0.01,5,0.7,0.2\n")
    with pytest.raises(ValueError, match="changed"):
        fit.plot()


def test_a_result_of_a_function_is_drawn_and_still_pickles():
    line = helicity.solve(eta_max=2, initial=lambda s10, eta: 1 + 0 * eta)
    assert "<svg" in line.plot().svg
    with pytest.raises(ValueError, match="pickling"):
        pickle.loads(pickle.dumps(line)).plot()
    with pytest.raises(ValueError, match="no figure"):
        helicity.data().plot()
