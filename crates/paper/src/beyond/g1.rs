//! The fit to measurements of g1, which the paper leaves for the future.

use helicity_distributions::{Distribution, Probe};
use helicity_evolution::Solver;
use helicity_inference::{Fitted, Inference, Prediction, Prior};

use crate::error::Result;
use crate::section::Section;
use crate::study::Study;
use crate::table::{Plotted, ResultTable, TableCell};

pub(super) const Q2: f64 = 10.0;
pub(super) const X_MIN: f64 = 1e-5;
const SHOWN: [Distribution; 3] =
    [Distribution::G1Proton, Distribution::DeltaSigma, Distribution::DeltaG];

pub(super) fn fit(study: &Study) -> Result<Section> {
    let (fit, mut plotted) = (study.g1_fit()?, Plotted::default());
    let forecast = fit.predict(&Solver::new(), &SHOWN, &fit.probes_to_draw(X_MIN, Q2))?;
    plotted.column("x", forecast.probes().iter().map(|probe| probe.x()));
    for (distribution, each) in forecast.iter() {
        plotted.column(distribution.key(), each.iter().map(|at| at.mean()));
        plotted.column(format!("{}_sigma", distribution.key()), each.iter().map(|at| at.sigma()));
    }
    let columns = [
        ("experiment", "Experiment"),
        ("target", "Target"),
        ("points", "Points"),
        ("chi2", "$χ^2$"),
    ];
    let mut table = ResultTable::new("experiments", columns);
    let each = fit
        .experiments()
        .iter()
        .map(|at| (at.name(), at.target().to_string(), at.points(), at.chi2()));
    for (name, target, points, chi2) in
        each.chain([("All", String::new(), fit.points(), fit.chi2())])
    {
        table.push([
            name.into(),
            TableCell::Text(target),
            TableCell::Number(points as f64, 0),
            TableCell::Number(chi2, 1),
        ]);
    }
    let text = "The ctt equations with three flavours, a running coupling and evolution from $x$ = 0.1, \
        fitted to the points with $Q^2$ > 1.69 $GeV^2$. This is the model of the JAM collaboration \
        (arXiv:2308.07461) on fewer data, not their analysis. Above: the data, and lines through the fit \
        at each point's own $Q^2$. Below: the extrapolation, with a prior of 0 ± 10 on each coefficient.";
    Ok(Section { tables: vec![table], ..Section::figure(text, fit.figure(&forecast), plotted) })
}

pub(super) fn pulls(study: &Study) -> Result<Section> {
    let (fit, mut plotted) = (study.g1_fit()?, Plotted::default());
    plotted.column("x", fit.fitted().iter().map(|row| row.measurement().x()));
    plotted.column("q2", fit.fitted().iter().map(|row| row.measurement().q2()));
    plotted.column("fit", fit.fitted().iter().map(Fitted::fit));
    plotted.column("pull", fit.fitted().iter().filter_map(Fitted::pull));
    let text = "Each point less the fit, over its statistical, systematic and normalisation errors in \
        quadrature.";
    Ok(Section::figure(text, fit.figure_of_pulls(), plotted))
}

pub(super) fn priors(study: &Study) -> Result<Section> {
    let columns = [
        ("prior", "Prior"),
        ("chi2", "$χ^2$"),
        ("constrained", "Constrained"),
        ("g1_p_0.05", "$g_{1p}$(0.05)"),
        ("g1_p_0.01", "$g_{1p}$(0.01)"),
        ("g1_p_0.001", "$g_{1p}$(0.001)"),
        ("delta_sigma_moment", "∫ΔΣ"),
        ("delta_g_moment", "∫ΔG"),
    ];
    let (mut table, usual) = (ResultTable::new("priors", columns), study.g1_fit()?);
    for width in [3.0, Prior::USUAL_WIDTH, 30.0] {
        let fit = usual.with_prior(&Solver::new(), Prior::of_width(width)?)?;
        let summary = [(width, 0), (fit.chi2(), 1), (fit.constrained(), 1)];
        let bands = quoted(&fit)?.into_iter().map(|at| TableCell::Band(at.mean(), at.sigma()));
        table.push(
            summary.map(|(at, decimals)| TableCell::Number(at, decimals)).into_iter().chain(bands),
        );
    }
    let text = "Each of the 15 coefficients has the prior 0 ± the first column. The data constrain about \
        half of the directions, so where they end the prior sets both the value and its band. All is at \
        $Q^2$ = 10 $GeV^2$, and the integrals run from $x$ = $10^{−5}$ to 0.1.";
    Ok(Section::tables(text, vec![table], Vec::new()))
}

/// g1 of the proton at three values of x, and the moments of ΔΣ and ΔG.
fn quoted(fit: &Inference) -> Result<Vec<Prediction>> {
    let [a, b, c] = [0.05, 0.01, 0.001].map(|x| Probe::at(x, Q2));
    let forecast = fit.predict(&Solver::new(), &SHOWN, &[a, b, c, Probe::moment(X_MIN, Q2)])?;
    let [g1, sigma, g] = SHOWN.map(|distribution| forecast.get(distribution));
    Ok([&g1?[..3], &sigma?[3..], &g?[3..]].concat())
}
