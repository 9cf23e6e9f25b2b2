//! How much of the proton's spin the fit to g1 puts at small x, and how far to trust that.

use helicity_distributions::Distribution::{self, DeltaG, DeltaSigma, Spin};
use helicity_distributions::{DeltaGPrefactor, Model, Probe};
use helicity_evolution::{EquationSet, Equations, Resolution, Solver, Tolerance};
use helicity_inference::{Analysis, Data, Inference, Prior};

use super::g1::{Q2, X_MIN};
use crate::error::Result;
use crate::section::Section;
use crate::study::Study;
use crate::table::{Plotted, ResultTable, TableCell};

const SHOWN: [Distribution; 3] = [DeltaSigma, DeltaG, Spin];

pub(super) fn moments(study: &Study) -> Result<Section> {
    let (fit, solver, mut plotted) = (study.g1_fit()?, Solver::new(), Plotted::default());
    let ends = fit.probes_to_draw(X_MIN, Q2).into_iter().step_by(2).map(|probe| probe.x());
    let probes: Vec<_> = ends.map(|x_min| Probe::moment(x_min, Q2)).collect();
    let forecast = fit.predict(&solver, &SHOWN, &probes)?;
    plotted.column("x_min", probes.iter().map(|probe| probe.x()));
    for (of, each) in forecast.iter() {
        plotted.column(of.key(), each.iter().map(|at| at.mean()));
        plotted.column(format!("{}_sigma", of.key()), each.iter().map(|at| at.sigma()));
    }

    let columns = [
        ("fit", "Fit"),
        ("delta_sigma", "∫ΔΣ"),
        ("delta_g", "∫ΔG"),
        ("correlation", "Their correlation"),
        ("spin", "Spin"),
    ];
    let mut table = ResultTable::new("spin", columns);
    let usual = fit.analysis().model();
    let jam = usual.clone().with_delta_g_prefactor(DeltaGPrefactor::Jam)?;
    let resolution = Resolution::Continuum(Tolerance::new(Analysis::TOLERANCE)?);
    let respond =
        |model: &Model| model.respond(&solver, &SHOWN, &[Probe::moment(X_MIN, Q2)], resolution);
    let (of_usual, of_jam) = (respond(usual)?, respond(&jam)?);
    for (name, fit, responses) in [
        ("Prior 10", fit, &of_usual),
        ("The prior that the data choose", &fit.with_prior(&solver, Prior::auto())?, &of_usual),
        ("Prior 10, with JAM's prefactor", fit, &of_jam),
    ] {
        let found = fit.predict_from(responses)?;
        let band = |of| found.get(of).map(|each| TableCell::Band(each[0].mean(), each[0].sigma()));
        let correlation = TableCell::Number(found.correlation(DeltaSigma, DeltaG)?[0], 2);
        table.push([name.into(), band(DeltaSigma)?, band(DeltaG)?, correlation, band(Spin)?]);
    }
    let text = "The spin is ∫(ΔΣ/2 + ΔG) d$x$ up to $x$ = 0.1, at $Q^2$ = 10 $GeV^2$, and the proton's is ½. The \
        figure has the prior 0 ± 10, and the table starts at $x$ = $10^{−5}$. These data do not fix even \
        the sign, and the integral has not settled where it starts.";
    Ok(Section {
        tables: vec![table],
        ..Section::figure(text, fit.figure_of_bands(&forecast), plotted)
    })
}

pub(super) fn evidence(study: &Study) -> Result<Section> {
    let columns = [
        ("equations", "Set"),
        ("chi2", "$χ^2$ at prior 10"),
        ("log_evidence_1", "ln $Z$ at prior 1"),
        ("log_evidence_3", "3"),
        ("log_evidence_10", "10"),
        ("log_evidence_30", "30"),
        ("best_prior", "Best prior"),
        ("log_evidence_best", "ln $Z$ there"),
    ];
    let (mut table, solver) = (ResultTable::new("evidence", columns), Solver::new());
    let log_evidence =
        |fit: &Inference| TableCell::Number(fit.log_evidence().expect("all are measured"), 1);
    let usual = study.g1_fit()?;
    for set in ["kps", "ctt", "bkl"] {
        let model = with_set(usual.analysis().model(), set)?;
        let fit = if model == *usual.analysis().model() {
            usual
        } else {
            &Analysis::new(model).fit(&solver, &Data::built_in())?
        };
        let mut row = vec![set.into(), TableCell::Number(fit.chi2(), 1)];
        for width in [1.0, 3.0, 10.0, 30.0] {
            row.push(log_evidence(&fit.with_prior(&solver, Prior::of_width(width)?)?));
        }
        let best = fit.with_prior(&solver, Prior::auto())?;
        let width = best.analysis().prior().width().expect("it was chosen");
        table.push(row.into_iter().chain([TableCell::Number(width, 1), log_evidence(&best)]));
    }
    let text = "The evidence $Z$ is the probability density of the 51 values of $g_1$, given the equations and \
        the prior. A gap of 1 in ln $Z$ means little, and one of 5 is strong. Each set has a running \
        coupling here, and so the infrared cutoff.";
    Ok(Section::tables(text, vec![table], Vec::new()))
}

/// `usual` with other equations.
fn with_set(usual: &Model, set: &str) -> Result<Model> {
    let own = usual.equations();
    let equations =
        Equations::new(EquationSet::named(set)?, own.nf(), own.nc())?.with_ir_cutoff(true);
    let model = Model::new(
        equations.with_coupling(own.coupling().clone())?,
        usual.fixed_alpha_s(),
        usual.lambda2(),
    )?;
    Ok(model.with_x_start(usual.x_start())?)
}
