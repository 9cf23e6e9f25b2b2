//! The spin at small x, and the evidence, from the field's data.

use anyhow::{Context, Result};
use helicity_inference::distributions::Distribution::{self, DeltaG, DeltaSigma, Spin};
use helicity_inference::distributions::evolution::{Solver, Tolerance};
use helicity_inference::distributions::{Band, DeltaGPrefactor, Probe, Resolution, Responses};
use helicity_inference::{Error, Inference, Positivity, Prior, Replicas};

use crate::field::Field;
use crate::tables::{Q2, band, markdown, texts};

const SHOWN: [Distribution; 3] = [DeltaSigma, DeltaG, Spin];

pub fn moments(field: &Field, fit: &Inference, with_eic: &Inference) -> Result<String> {
    let (solver, fine) = (Solver::new(), Resolution::Continuum(Tolerance::new(1e-7)?));
    let respond = |prefactor| {
        let model = fit.posterior().model().clone().with_delta_g_prefactor(prefactor)?;
        model.respond(&solver, &SHOWN, &[Probe::moment(1e-5, Q2)], fine)
    };
    let (usual, of_jam) = (respond(DeltaGPrefactor::Dipole)?, respond(DeltaGPrefactor::Jam)?);
    let row = |name: &str, band_of: &dyn Fn(&Responses, Distribution) -> Result<Band, Error>| {
        let columns = SHOWN.map(|of| (&usual, of)).into_iter().chain([(&of_jam, Spin)]);
        let cells = columns.map(|(responses, of)| {
            band_of(responses, of).map(|own| band(own.mean()[0], own.sigma()[0]))
        });
        [Ok(name.to_owned())].into_iter().chain(cells).collect::<Result<Vec<_>, _>>()
    };
    let of_fit = |name: &str, fit: &Inference| {
        row(name, &|responses, of| fit.posterior().band(responses, of))
    };
    let bounded =
        fit.analysis().clone().with_positivity(Positivity::at(Q2)?).fit(&solver, &field.data)?;
    let mut with_bounds = of_fit("Prior 10, with positivity", &bounded)?;
    // The other prefactor would move the bound on ΔG, and so be another fit.
    with_bounds[SHOWN.len() + 1].clear();
    let replicas = Replicas::for_model(&field.replicas, fit.posterior().model())?;
    Ok(markdown(&[
        texts(["", "∫ΔΣ", "∫ΔG", "Spin", "Spin with JAM's prefactor"]),
        of_fit("Prior 10", fit)?,
        of_fit("The prior that the data choose", &fit.with_prior(&solver, Prior::auto())?)?,
        with_bounds,
        of_fit("Prior 10, with the EIC's planned A∥", with_eic)?,
        row("JAM's replicas", &|responses, of| replicas.band(responses, of))?,
    ]))
}

pub fn evidence(field: &Field, ctt: &Inference) -> Result<String> {
    let header =
        ["Set", "χ² at prior 10", "ln Z at prior 1", "3", "10", "30", "Best prior", "ln Z there"];
    let (mut rows, solver) = (vec![texts(header)], Solver::new());
    for (set, fit) in [("kps", &field.fit("kps")?), ("ctt", ctt), ("bkl", &field.fit("bkl")?)] {
        let mut numbers = vec![Some(fit.chi2())];
        for width in [1.0, 3.0, 10.0, 30.0] {
            numbers.push(fit.with_prior(&solver, Prior::of_width(width)?)?.log_evidence());
        }
        let best = fit.with_prior(&solver, Prior::auto())?;
        numbers.extend([best.analysis().prior().width(), best.log_evidence()]);
        let cells = numbers.into_iter().map(|number| Some(format!("{:.1}", number?)));
        rows.push(
            [Some(set.to_owned())]
                .into_iter()
                .chain(cells)
                .collect::<Option<_>>()
                .context("nothing is measured")?,
        );
    }
    Ok(markdown(&rows))
}
