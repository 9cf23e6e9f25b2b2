//! `helicity match`.

use anyhow::Result;
use helicity_asymptotics::Intercept;
use helicity_evolution::AlphaS;
use helicity_pdf::{Curve, Ensemble, Error, Matched, Uncertainty};
use helicity_plot::{Axis, Chart, Color, Figure, Label, Place, Trace};
use serde_json::json;

use super::pdf_input::PdfFlags;
use crate::exit::tell;
use crate::output::{Column, FormatFlag, Report, joined};
use crate::physics::{self, EquationFlags};
use crate::plot::PlotFlag;
use crate::progress::Progress;

/// Points of the printed or drawn curve.
const CURVE_POINTS: u32 = 161;

/// Where the curve starts if x_min is zero.
const CURVE_START: f64 = 1e-8;

#[derive(clap::Args)]
#[command(
    allow_negative_numbers = true,
    after_help = "\
Below x0, ΔΣ = k (x0/x)^alpha_h cos(omega_h ln(x0/x) + phi) (Eq. 34), with the value and slope of the PDF
at x0. With omega = 0 it is a power law, matched in value only. moment is the integral of ΔΣ from x_min
to 1: twice the quark spin, in units of ħ. It is a rough estimate that depends strongly on x0.

Example:
  helicity match --x0 0.01 --x-min 1e-8"
)]
pub struct Arguments {
    /// The matching point
    #[arg(long, default_value_t = 0.01)]
    x0: f64,
    /// The lower end of the integral. It may be 0 if alpha_h is below 1
    #[arg(long, default_value = "1e-8")]
    x_min: f64,
    #[command(flatten)]
    pdf: PdfFlags,
    #[command(flatten)]
    equations: EquationFlags,
    /// The coupling α_s
    #[arg(long, default_value_t = 0.25, help_heading = "Physics")]
    alpha_s: f64,
    /// The intercept, in units of κ = √(α_s N_c/2π) [default: exact, for the equations]
    #[arg(long, help_heading = "Physics")]
    alpha: Option<f64>,
    /// The frequency, in units of κ [default: exact, for the equations]
    #[arg(long, help_heading = "Physics")]
    omega: Option<f64>,
    /// Print xΔΣ and the moment against x, with their bands
    #[arg(long, help_heading = "Output")]
    curve: bool,
    #[command(flatten)]
    format: FormatFlag,
    #[command(flatten)]
    plot: PlotFlag,
}

#[derive(Clone, Copy)]
struct Tail {
    x0: f64,
    alpha_h: f64,
    omega_h: f64,
}

impl Tail {
    fn matched(self, curve: &Curve) -> Result<Matched<'_>, Error> {
        if self.omega_h == 0.0 {
            Matched::power_law(curve, self.x0, self.alpha_h)
        } else {
            Matched::oscillating(curve, self.x0, self.alpha_h, self.omega_h)
        }
    }
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let (equations, x_min) = (arguments.equations.equations()?, arguments.x_min);
    let kappa = AlphaS::new(arguments.alpha_s)?.kappa(equations.nc());
    let (alpha, omega) = match (arguments.alpha, arguments.omega) {
        (Some(alpha), Some(omega)) => (alpha, omega),
        (alpha, omega) => {
            let exact = Intercept::new(&equations)?;
            (alpha.unwrap_or(exact.alpha()), omega.unwrap_or(exact.omega()))
        }
    };
    let tail = Tail { x0: arguments.x0, alpha_h: kappa * alpha, omega_h: kappa * omega };
    let plotter = arguments.plot.prepare()?;
    let progress = Progress::start("reading the set");
    let set = arguments.pdf.load()?;
    drop(progress);

    let central = tail.matched(set.central())?;
    let mut results = json!({
        "delta_sigma_x0": central.delta_sigma_x0(),
        "k": central.k(),
        "phi": central.phi(),
        "moment": central.moment(x_min)?,
        "alpha_h": tail.alpha_h,
        "omega_h": tail.omega_h,
        "members": set.members(),
    });
    if let Some(band) = set.band(|curve| tail.matched(curve)?.moment(x_min))? {
        let kind = if set.uncertainty() == Uncertainty::Replicas { "replicas" } else { "hessian" };
        results["moment_band"] =
            json!({"mean": band.mean(), "low": band.low(), "high": band.high(), "from": kind});
    }
    let warnings = set.warnings(tail.x0);
    warnings.iter().for_each(|warning| tell("warning", warning));

    let start = if x_min > 0.0 { x_min } else { CURVE_START }.min(tail.x0);
    let is_needed = arguments.curve || plotter.is_wanted();
    let mut columns = if is_needed { curves(&set, tail, start)? } else { Vec::new() };
    plotter.draw(|| Ok(figure(&columns, tail.x0)))?;
    if arguments.curve {
        results["curve"] =
            columns.iter().map(|(key, values)| (key.clone(), json!(values))).collect();
    } else {
        columns.clear();
    }
    let own = json!({"x0": tail.x0, "x_min": x_min, "alpha_s": arguments.alpha_s, "alpha": alpha, "omega": omega});
    let settings = physics::settings(&equations, joined(arguments.pdf.settings(), own));
    arguments.format.print(Report { settings, results, columns })
}

type Quantity = fn(&Matched, f64) -> Result<f64, Error>;

/// x from `start` to 1, then xΔΣ and the moment, each followed by its band if there is one.
fn curves(set: &Ensemble, tail: Tail, start: f64) -> Result<Vec<Column>> {
    let x: Vec<f64> = (0..CURVE_POINTS)
        .rev()
        .map(|n| start.powf(f64::from(n) / f64::from(CURVE_POINTS - 1)))
        .collect();
    let quantities: [(&str, Quantity); 2] = [
        ("x_delta_sigma", |matched, x| matched.x_delta_sigma(x)),
        ("moment", |matched, x| matched.moment(x)),
    ];
    let mut columns = vec![("x".to_owned(), x.clone())];
    for (key, quantity) in quantities {
        let at = |curve: &Curve, x: f64| quantity(&tail.matched(curve)?, x);
        columns.push((
            key.to_owned(),
            x.iter().map(|&x| at(set.central(), x)).collect::<Result<_, _>>()?,
        ));
        let bands: Option<Vec<_>> =
            x.iter().map(|&x| set.band(|curve| at(curve, x))).collect::<Result<_, _>>()?;
        if let Some(bands) = bands {
            columns.push((format!("{key}_mean"), bands.iter().map(|band| band.mean()).collect()));
            columns.push((format!("{key}_low"), bands.iter().map(|band| band.low()).collect()));
            columns.push((format!("{key}_high"), bands.iter().map(|band| band.high()).collect()));
        }
    }
    Ok(columns)
}

fn figure(columns: &[Column], x0: f64) -> Figure {
    let (x, rest) = (&columns[0].1, &columns[1..]);
    let titles =
        [("$x$", "$x$ ΔΣ", Place::TopLeft), ("$x$_{min}", "ΔΣ^{[$x$_{min}]}", Place::BottomMiddle)];
    let charts =
        rest.chunks(rest.len() / 2).zip(titles).map(|(quantity, (x_title, y_title, legend))| {
            let mut chart =
                Chart::new(Axis::log(Label::math(x_title)), Axis::linear(Label::math(y_title)));
            if let [_, _, (_, low), (_, high)] = quantity {
                let band = Trace::band((0..x.len()).map(|n| (x[n], low[n], high[n])));
                chart =
                    chart.with(band.with_color(Color::GREY).with_label(Label::plain("68% band")));
            }
            let points = || x.iter().copied().zip(quantity[0].1.iter().copied());
            let joint = x.partition_point(|&x| x < x0);
            chart
                .with(Trace::line(points().take(joint + 1)).with_label(Label::plain("tail")))
                .with(
                    Trace::line(points().skip(joint))
                        .with_color(Color::VERMILION)
                        .with_label(Label::plain("PDF")),
                )
                .with_legend(legend)
        });
    Figure::grid(2, charts).with_panel_size(320.0, 240.0)
}
