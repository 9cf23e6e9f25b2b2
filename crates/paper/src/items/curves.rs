//! Figs. 3, 4, 7 and 9: the amplitudes at s10 = 0, and ΔΣ, on the figures' grid.

use helicity_evolution::{InitialCondition, Line, Solver};
use helicity_fit::{PaperFit, log_curvature};
use helicity_plot::{Axis, Chart, Color, Figure, Panel, Place, Trace};

use crate::error::Result;
use crate::section::{Section, line, math};
use crate::settings::{
    ALPHA_S, AMPLITUDES, FLAVORS, delta_sigma, equations, figure_grid, kappa, series,
};
use crate::study::Study;
use crate::table::Plotted;

fn solve(nf: f64) -> Result<Line> {
    Ok(Solver::new().line(
        &equations("kps", nf)?,
        &InitialCondition::published(),
        figure_grid()?,
        0.0,
    )?)
}

fn eta_axis() -> Axis {
    Axis::linear(math("$η$"))
}

/// sgn(f) ln|f|, recorded under `key`, as a line that breaks where f changes sign.
fn signed_log(plotted: &mut Plotted, key: &str, x: &[f64], f: &[f64]) -> Trace {
    let y =
        plotted.column(format!("sgn_ln_abs_{key}"), f.iter().map(|f| f.signum() * f.abs().ln()));
    Trace::line((0..f.len()).flat_map(|n| {
        let gap = (n > 0 && f[n].signum() != f[n - 1].signum()).then_some((x[n], f64::NAN));
        gap.into_iter().chain([(x[n], y[n])])
    }))
}

pub(super) fn fig3(_: &Study) -> Result<Section> {
    let (solution, mut plotted, mut panels) = (solve(3.0)?, Plotted::default(), Vec::new());
    let eta = plotted.column("eta", solution.eta().to_vec());
    for (n, name) in AMPLITUDES.into_iter().enumerate() {
        let trace = signed_log(&mut plotted, name, &eta, series(&solution, name)?.values());
        let y = Axis::linear(math(format!("sgn(${name}$) ln |${name}$|"))).with_range(-72.0, 72.0);
        let chart = Chart::new(eta_axis(), y).with(trace.with_color(Color::nth(n)));
        panels.push(Panel::titled(math(format!("${name}(0, η)$,  $N_f$ = 3")), chart));
    }
    let text = "Δη = 0.075. Each break in a curve is a change of sign.";
    Ok(Section::figure(text, Figure::grid(2, panels), plotted))
}

pub(super) fn fig4(_: &Study) -> Result<Section> {
    let (series, kappa, mut plotted) =
        (delta_sigma(figure_grid()?)?, kappa(ALPHA_S)?, Plotted::default());
    let x = plotted.column("x", series.eta().iter().map(|eta| (-eta / kappa).exp()));
    let x_axis = Axis::log(math("$x$")).with_range(x[x.len() - 1], 1.0);
    let chart = Chart::new(x_axis, Axis::linear(math("sgn(ΔΣ) ln |ΔΣ|"))).with(signed_log(
        &mut plotted,
        "delta_sigma",
        &x,
        series.values(),
    ));
    let text = "Eq. 31 at $N_f$ = 3, $α_s$ = 0.25, $Q^2$ = $Λ^2$ and Δη = 0.075. Each break in the curve is \
        a change of sign.";
    Ok(Section::figure(text, Figure::single(chart), plotted))
}

pub(super) fn fig7(_: &Study) -> Result<Section> {
    let (solution, mut plotted, mut panels) = (solve(3.0)?, Plotted::default(), Vec::new());
    let eta = plotted.column("eta", solution.eta().to_vec());
    for (n, name) in AMPLITUDES.into_iter().enumerate() {
        let series = series(&solution, name)?;
        let curvature = log_curvature(&series)?.into_iter().map(|value| value.unwrap_or(f64::NAN));
        let curvature = plotted.column(format!("d2_ln_abs_{name}"), curvature);
        let omega = PaperFit::new(&series)?.omega();
        let level =
            plotted.column(format!("minus_omega2_{name}"), eta.iter().map(|_| -omega * omega));
        let y = Axis::linear(math(format!("d^2 ln |${name}$| / d$η^2$"))).with_range(-3.0, 1.0);
        let level =
            line(&eta, &level).with_color(Color::BLACK).with_width(0.7).with_dashes(3.0, 2.0);
        let chart = Chart::new(eta_axis(), y)
            .with(level.with_label(math(format!("$−ω^2$, with $ω$ = {omega:.3}"))))
            .with(line(&eta, &curvature).with_color(Color::nth(n)))
            .with_legend(Place::TopRight);
        panels.push(Panel::titled(math(format!("${name}(0, η)$,  $N_f$ = 3")), chart));
    }
    let text = "Δη = 0.075. The curves fall to −∞ at each zero of the amplitude. The height of the last \
        maximum gives ω (Eq. A3), and its place gives φ.";
    Ok(Section::figure(text, Figure::grid(2, panels), plotted))
}

pub(super) fn fig9(_: &Study) -> Result<Section> {
    let solutions = FLAVORS.into_iter().map(solve).collect::<Result<Vec<_>>>()?;
    let (mut plotted, mut panels) = (Plotted::default(), Vec::new());
    let eta = plotted.column("eta", solutions[0].eta().to_vec());
    for (n, name) in AMPLITUDES.into_iter().enumerate() {
        for (nf, solution) in FLAVORS.into_iter().zip(&solutions) {
            let series = series(solution, name)?;
            let alpha = PaperFit::new(&series)?.alpha();
            let damped = eta.iter().zip(series.values()).map(|(eta, f)| f * (-alpha * eta).exp());
            let damped = plotted.column(format!("damped_{name}_nf{nf}"), damped);
            let y = Axis::linear(math(format!("e$^{{−α_{name}η}}$ ${name}(0, η)$")));
            let chart =
                Chart::new(eta_axis(), y).with(line(&eta, &damped).with_color(Color::nth(n)));
            panels.push(Panel::titled(
                math(format!("$N_f$ = {nf},  $α_{name}$ = {alpha:.3}")),
                chart,
            ));
        }
    }
    let text = "Δη = 0.075 and $η_{max}$ = 30. Each α is the one fitted to that same run.";
    Ok(Section::figure(text, Figure::grid(3, panels).with_panel_size(270.0, 190.0), plotted))
}
