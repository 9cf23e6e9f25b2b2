//! How fast the grid's solution and its extrapolation approach the continuum.

use helicity_evolution::numerics::zero_step_weights;
use helicity_evolution::{Grid, InitialCondition, Line, Solver, Tolerance};
use helicity_plot::{Axis, Chart, Color, Figure, Panel, Place, Trace};

use crate::error::Result;
use crate::section::{Section, math};
use crate::settings::equations;
use crate::study::Study;
use crate::table::Plotted;

const ETA: f64 = 10.0;

fn last_g(line: &Line) -> Result<f64> {
    Ok(line.amplitude("G")?[line.eta().len() - 1])
}

pub(super) fn figure(_: &Study) -> Result<Section> {
    let (equations, ones, solver) =
        (equations("kps", 3.0)?, InitialCondition::ones(), Solver::new());
    let limit = |tolerance| -> Result<(f64, f64)> {
        let line = solver.continuum_line(
            &equations,
            &ones,
            Grid::new(ETA, ETA)?,
            0.0,
            Tolerance::new(tolerance)?,
        )?;
        Ok((last_g(&line)?, line.error("G")?.map_or(0.0, |errors| errors[1])))
    };
    let (truth, _) = limit(1e-10)?;
    let relative = |value: f64| (value / truth - 1.0).abs();
    let mut plotted = Plotted::default();
    let marked =
        |x: &[f64], y: &[f64]| Trace::marked_line(x.iter().copied().zip(y.iter().copied()));

    let steps = plotted.column("step", (0..7).map(|n| 0.2 / f64::from(1 << n)));
    let solve =
        |&step: &f64| last_g(&solver.line(&equations, &ones, Grid::new(step, ETA)?, 0.0)?);
    let values = steps.iter().map(solve).collect::<Result<Vec<_>>>()?;
    let error_axis = |least| Axis::log(math("relative error of $G$(0, 10)")).with_range(least, 1.0);
    let mut by_step =
        Chart::new(Axis::log(math("finest step $Δη$")).with_range(2e-3, 0.3), error_axis(1e-8));
    for order in 0..4 {
        let blank = std::iter::repeat_n(f64::NAN, order);
        let extrapolated = |(steps, values): (&[f64], &[f64])| {
            relative(zero_step_weights(steps).iter().zip(values).map(|(w, value)| w * value).sum())
        };
        let errors = steps.windows(order + 1).zip(values.windows(order + 1)).map(extrapolated);
        let errors = plotted.column(format!("error_from_{}_steps", order + 1), blank.chain(errors));
        let label = if order == 0 { "one step".to_owned() } else { format!("{} steps", order + 1) };
        by_step = by_step
            .with(marked(&steps, &errors).with_color(Color::nth(order)).with_label(math(label)));
    }

    // At a smaller tolerance the actual error is below what the reference can resolve.
    let tolerances = plotted.column("tolerance", (2..=5).map(|digits| 10_f64.powi(-digits)));
    let limits =
        tolerances.iter().map(|&tolerance| limit(tolerance)).collect::<Result<Vec<_>>>()?;
    let estimated =
        plotted.column("estimated_error", limits.iter().map(|(_, error)| error / truth.abs()));
    let actual = plotted.column("actual_error", limits.iter().map(|&(value, _)| relative(value)));
    let asked =
        Trace::line(tolerances.iter().map(|&at| (at, at))).with_color(Color::GREY).with_width(0.8);
    let by_tolerance =
        Chart::new(Axis::log(math("tolerance")).with_range(5e-6, 2e-2), error_axis(1e-12))
            .with(asked.with_dashes(4.0, 2.5).with_label(math("asked for")))
            .with(marked(&tolerances, &estimated).with_label(math("error bar")))
            .with(
                marked(&tolerances, &actual)
                    .with_color(Color::VERMILION)
                    .with_label(math("actual error")),
            );

    let panels = [
        Panel::titled(math("extrapolation in the step"), by_step.with_legend(Place::BottomRight)),
        Panel::titled(math("the continuum limit's error bar"), by_tolerance),
    ];
    let text = "$G$ at $s_{10}$ = 0, η = 10 and $N_f$ = 3, against its continuum limit at a tolerance of \
        $10^{−10}$. (a) One run is first order in the step, and each further halving that enters the \
        extrapolation gains an order. (b) The error bar lies between the tolerance and the actual error.";
    Ok(Section::figure(text, Figure::grid(2, panels).with_panel_size(320.0, 240.0), plotted))
}
