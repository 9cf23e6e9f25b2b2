//! Our fit beside JAM's replicas, as tables in Markdown.

use std::collections::BTreeMap;

use anyhow::Result;
use helicity_inference::distributions::evolution::{Solver, Tolerance};
use helicity_inference::distributions::{Band, Distribution, Probe, Resolution};
use helicity_inference::{Analysis, Comparison, Data, Inference, Replicas, Target};

use crate::field::Field;
use crate::spin;

pub const Q2: f64 = 10.0;

/// The tables by their file names.
pub fn all(field: &Field) -> Result<BTreeMap<String, String>> {
    let (solver, fit) = (Solver::new(), field.fit("ctt")?);
    let theirs = fit.analysis().compare_replicas(&solver, &field.data, &field.replicas)?;
    let with_eic = field.fit_with_the_eic()?;
    let tables = [
        ("asymmetries_chi2", chi2(fit.comparison(), &theirs)),
        ("asymmetries_bands", bands(field, &fit, &with_eic)?),
        ("asymmetries_excess", excess(field, &fit)?),
        ("asymmetries_differences", differences(field, &fit, &theirs)?),
        ("asymmetries_spin", spin::moments(field, &fit, &with_eic)?),
        ("asymmetries_evidence", spin::evidence(field, &fit)?),
    ];
    Ok(tables.into_iter().map(|(name, table)| (format!("{name}.md"), table)).collect())
}

pub fn markdown(rows: &[Vec<String>]) -> String {
    let line = |cells: &[String]| format!("| {} |\n", cells.join(" | ").replace('-', "−"));
    let rule = format!("|{}\n", " --- |".repeat(rows[0].len()));
    [line(&rows[0]), rule].into_iter().chain(rows[1..].iter().map(|row| line(row))).collect()
}

pub fn texts<const N: usize>(cells: [&str; N]) -> Vec<String> {
    cells.map(String::from).into()
}

/// To two digits of σ.
pub fn band(mean: f64, sigma: f64) -> String {
    let decimals = (1.0 - sigma.log10().floor()).max(0.0) as usize;
    format!("{mean:.decimals$} ± {sigma:.decimals$}")
}

fn chi2(ours: &Comparison, theirs: &Comparison) -> String {
    let mut rows = vec![texts(["Kind", "Target", "Points", "χ² of our fit", "χ² of JAM's mean"])];
    let numbers = |points: usize, ours: f64, theirs: f64| {
        [points.to_string(), format!("{ours:.1}"), format!("{theirs:.1}")]
    };
    for (own, other) in ours.kinds().iter().zip(theirs.kinds()) {
        let name = match (own.is_semi_inclusive(), &*own.observable().to_string()) {
            (true, _) => "A1 with a hadron",
            (_, "a1") => "A1",
            _ => "A∥",
        };
        rows.push(
            [
                texts([name, &own.target().to_string()]),
                numbers(own.points(), own.chi2(), other.chi2()).into(),
            ]
            .concat(),
        );
    }
    rows.push(
        [texts(["All", ""]), numbers(ours.points(), ours.chi2(), theirs.chi2()).into()].concat(),
    );
    markdown(&rows)
}

fn bands(field: &Field, fit: &Inference, with_eic: &Inference) -> Result<String> {
    use Distribution::*;
    let probes = [0.05, 0.001].map(|x| Probe::at(x, Q2));
    let shown = [
        ("g1ᵖ(0.05)", G1Proton, 0),
        ("Δu⁻(0.05)", DeltaUMinus, 0),
        ("Δs⁺(0.05)", DeltaSPlus, 0),
        ("Δs⁻(0.05)", DeltaSMinus, 0),
        ("g1ᵖ(0.001)", G1Proton, 1),
    ];
    let (model, fine) = (fit.posterior().model(), Resolution::Continuum(Tolerance::new(1e-7)?));
    let responses = model.respond(&Solver::new(), &shown.map(|(_, of, _)| of), &probes, fine)?;
    let row =
        |name: &str, band_of: &dyn Fn(Distribution) -> Result<Band, helicity_inference::Error>| {
            let cell = |&(_, of, n): &(_, _, usize)| {
                band_of(of).map(|own| band(own.mean()[n], own.sigma()[n]))
            };
            [Ok(name.to_owned())]
                .into_iter()
                .chain(shown.iter().map(cell))
                .collect::<Result<Vec<_>, _>>()
        };
    let of_fit =
        |name: &str, fit: &Inference| row(name, &|of| fit.posterior().band(&responses, of));
    let replicas = Replicas::for_model(&field.replicas, model)?;
    Ok(markdown(&[
        [texts([""]), texts(shown.map(|(name, ..)| name))].concat(),
        of_fit(
            "The 51 values of g1",
            &Analysis::default().fit(&Solver::new(), &Data::built_in())?,
        )?,
        of_fit("The 226 asymmetries", fit)?,
        row("JAM's replicas", &|of| replicas.band(&responses, of))?,
        of_fit("The 226 and the EIC's planned A∥", with_eic)?,
    ]))
}

/// How far each result lies above the published g1 of the proton.
fn excess(field: &Field, fit: &Inference) -> Result<String> {
    let (solver, g1, usual) = (Solver::new(), Data::built_in(), Analysis::default());
    let row = |name: &str, found: &Comparison| {
        let protons =
            found.fitted().iter().filter(|row| row.measurement().target() == Target::Proton);
        // The factor by which the data would have to be scaled, in the sense of least squares.
        let (overlap, norm) = protons.fold((0.0, 0.0), |(overlap, norm), row| {
            let weighted = row.fit() / row.sigma().powi(2);
            (
                overlap + weighted * row.measurement().value().unwrap_or(0.0),
                norm + weighted * row.fit(),
            )
        });
        texts([
            name,
            &format!("{:.1}", found.chi2()),
            &format!("{:.0}%", 100.0 * (norm / overlap - 1.0)),
        ])
    };
    Ok(markdown(&[
        texts(["", "χ² on the 51 values of g1", "Above the published g1ᵖ by"]),
        row("Our fit to them", usual.fit(&solver, &g1)?.comparison()),
        row(
            "Our fit to the 226 asymmetries",
            &usual.compare_posterior(&solver, &g1, fit.posterior())?,
        ),
        row("JAM's replicas", &usual.compare_replicas(&solver, &g1, &field.replicas)?),
    ]))
}

/// The two results of JAM's replicas that our fit does not reproduce.
fn differences(field: &Field, fit: &Inference, theirs: &Comparison) -> Result<String> {
    let pairs: Vec<_> = fit.fitted().iter().zip(theirs.fitted()).collect();
    let data_sets = pairs.chunk_by(|a, b| a.0.measurement().is_with(b.0.measurement()));
    let of_deuterons = data_sets.filter(|rows| {
        let first = rows[0].0.measurement();
        first.target() == Target::Deuteron && first.hadron().is_none()
    });
    let excesses = of_deuterons.map(|rows| {
        let (ours, theirs) = rows.iter().fold((0.0, 0.0), |(ours, theirs), (own, other)| {
            (ours + own.fit(), theirs + other.fit())
        });
        100.0 * (theirs / ours - 1.0)
    });
    let (least, most) =
        excesses.fold((f64::MAX, f64::MIN), |(low, high), own| (own.min(low), own.max(high)));

    let (model, of) = (fit.posterior().model(), Distribution::DeltaSMinus);
    let fine = Resolution::Continuum(Tolerance::new(1e-7)?);
    let responses = model.respond(&Solver::new(), &[of], &[Probe::at(0.05, Q2)], fine)?;
    let spread = Replicas::for_model(&field.replicas, model)?.band(&responses, of)?.sigma()[0];
    let ratio = spread / fit.posterior().band(&responses, of)?.sigma()[0];
    Ok(markdown(&[
        texts(["Quantity", "JAM's replicas, against our fit"]),
        texts([
            "The mean asymmetry of each inclusive data set on deuterons",
            &format!("{least:.0}% to {most:.0}% higher"),
        ]),
        texts(["The band of Δs⁻(0.05)", &format!("{ratio:.1} times as wide")]),
    ]))
}
