//! `helicity match`.

use anyhow::Result;
use helicity_asymptotics::{Intercept, SmallX};
use helicity_evolution::{AlphaS, Equations};
use helicity_pdf::{Band, Banded, Ensemble, Profile, Tail, Uncertainty};
use helicity_plot::{Axis, Chart, Color, Figure, Label, Place, Trace};
use serde::Deserialize;

use crate::error::require;
use crate::flags::defaults::{self, help};
use crate::flags::physics::{ALPHA_S, EquationFlags};
use crate::flags::scan::{self, MOST_RUNS, ScannedFlag, Spacing, Span};
use crate::flags::show::ShowFlags;
use crate::input::pdf::PdfFlags;
use crate::output::cell::Cell;
use crate::output::fields::Fields;
use crate::output::frame::Frame;
use crate::output::plot::{self, MOST_LABELS};
use crate::output::report::{Layout, Report};
use crate::output::warnings::Warnings;
use crate::session::Session;

const X0: f64 = 0.01;
const X_MIN: f64 = 1e-8;

#[derive(Debug, clap::Args, Deserialize)]
#[command(after_help = "\
Below x0, ΔΣ = k (x0/x)^alpha_h cos(omega_h ln(x0/x) + phi) (Eq. 34), with the value and slope of the PDF
at x0. With omega = 0 it is a power law, matched in value only; rule says which was used. moment is the
integral of ΔΣ from x_min to 1: twice the quark spin, in units of ħ. It is a rough estimate that depends
strongly on x0. A band has the 68% limits low and high, and the standard deviation sigma.

Example:
  helicity match --x0 0.01,0.001 --x-min 1e-8")]
pub struct Arguments {
    #[arg(long, value_delimiter = ',')]
    #[arg(help = help("The matching point; or a list, or FIRST:LAST:COUNT", X0))]
    #[serde(default, deserialize_with = "defaults::if_null")]
    x0: Vec<Span>,
    #[arg(long)]
    #[arg(help = help("The lower end of the integral. It may be 0 if alpha_h is below 1", X_MIN))]
    x_min: Option<f64>,
    #[command(flatten)]
    #[serde(flatten)]
    pdf: PdfFlags,
    #[command(flatten)]
    #[serde(flatten)]
    equations: EquationFlags,
    #[arg(long, help_heading = "Physics")]
    #[arg(help = help("The coupling α_s", ALPHA_S))]
    alpha_s: Option<f64>,
    /// The intercept, in units of κ = √(α_s N_c/2π) [default: exact, for the equations]
    #[arg(long, help_heading = "Physics")]
    alpha: Option<f64>,
    /// The frequency, in units of κ [default: exact, for the equations]
    #[arg(long, help_heading = "Physics")]
    omega: Option<f64>,
    /// Print xΔΣ and the moment against x, with their bands
    #[arg(long, help_heading = "Output")]
    #[serde(default, deserialize_with = "defaults::if_null")]
    curve: bool,
    #[command(flatten)]
    #[serde(flatten)]
    show: ShowFlags,
}

/// The curves of one match, for printing or drawing.
struct MatchedCurves {
    labels: Vec<(&'static str, f64)>,
    x0: f64,
    profile: Profile,
}

type Quantity = fn(&Profile) -> &[Banded];
type BandEdge = (&'static str, fn(Band) -> f64);

const QUANTITIES: [(&str, Quantity); 2] =
    [("x_delta_sigma", Profile::x_delta_sigma), ("moment", Profile::moment)];

impl Arguments {
    pub(crate) fn run(&self, session: &Session) -> Result<Report> {
        let family = self.equations.family_with_intercept()?;
        let alpha_s = AlphaS::new(self.alpha_s.unwrap_or(ALPHA_S))?;
        let (x0, mut warnings) =
            (ScannedFlag::new("x0", &self.x0, Spacing::Logarithmic, &[X0])?, Warnings::default());
        let exponents = family.iter().map(|(equations, labels)| {
            session.proceed()?;
            scan::located(&labels, self.exponents(equations, &mut warnings))
        });
        let (exponents, plotter) =
            (exponents.collect::<Result<Vec<_>>>()?, self.show.plotter(session)?);
        session.tell("reading the set");
        let slices = self.pdf.load(&mut warnings)?;
        let count = exponents.len() * slices.len() * x0.values.len();
        require!(count <= MOST_RUNS, "{count} matches are past the limit of {MOST_RUNS}");

        let (mut records, mut runs) = (Vec::new(), Vec::new());
        for ((equations, of_nf), &(alpha, omega)) in family.iter().zip(&exponents) {
            let small_x = SmallX::new(alpha, omega, alpha_s.kappa(equations.nc()));
            for ((q2, set), &at) in
                slices.iter().flat_map(|slice| x0.values.iter().map(move |at| (slice, at)))
            {
                session.proceed()?;
                let of_q2 = q2.filter(|_| slices.len() > 1).map(|q2| ("q2", q2));
                let labels = [&of_nf, of_q2.as_slice(), &x0.label(at)].concat();
                let tail = Tail::new(at, small_x.alpha_h(), small_x.omega_h());
                let record = scan::located(&labels, self.record(tail, small_x, set))?;
                records.push(scan::record(&labels).and(record));
                warnings.add_all(tail.warnings(set));
                if self.curve || plotter.is_wanted() {
                    runs.push(MatchedCurves {
                        labels,
                        x0: at,
                        profile: tail.profile(set, self.x_min())?,
                    });
                }
            }
        }
        plotter.draw(|| Ok(figure(&runs)))?;
        let (alpha, omega) = family.nf.is_single().then_some(exponents[0]).unzip();
        let settings = self
            .pdf
            .settings(&slices)
            .with("x0", x0.setting())
            .with("x_min", self.x_min())
            .with("alpha_s", alpha_s.get())
            .with("alpha", alpha)
            .with("omega", omega);
        let settings = family.settings(settings);
        let mut report = self.show.format.records(settings, &records, warnings);
        if self.curve {
            (report.rows, report.layout) = (Frame::default(), Layout::Rows);
            runs.iter()
                .for_each(|run| report.rows.append(columns(&run.profile).under(&run.labels)));
            report.results["curve"] = report.rows.to_arrays();
        }
        Ok(report)
    }

    fn x_min(&self) -> f64 {
        self.x_min.unwrap_or(X_MIN)
    }

    /// α and ω, in units of κ.
    fn exponents(&self, equations: &Equations, warnings: &mut Warnings) -> Result<(f64, f64)> {
        if let Some(both) = self.alpha.zip(self.omega) {
            return Ok(both);
        }
        let exact = Intercept::new(equations)?;
        warnings.add_all(exact.warnings(&[]));
        Ok((self.alpha.unwrap_or(exact.alpha()), self.omega.unwrap_or(exact.omega())))
    }

    fn record(&self, tail: Tail, small_x: SmallX, set: &Ensemble) -> Result<Fields> {
        let (central, moment) = (tail.matched(set.central())?, tail.moment(set, self.x_min())?);
        let mut record = Fields::new()
            .with("delta_sigma_x0", central.delta_sigma_x0())
            .with("k", central.k())
            .with("phi", central.phi())
            .with("moment", moment.central())
            .with("alpha_h", small_x.alpha_h())
            .with("omega_h", small_x.omega_h())
            .with("members", set.members());
        if let Some(band) = moment.band() {
            let kind =
                if set.uncertainty() == Uncertainty::Replicas { "replicas" } else { "hessian" };
            let band = Fields::new()
                .with("mean", band.mean())
                .with("low", band.low())
                .with("high", band.high())
                .with("from", kind)
                .with("sigma", band.sigma())
                .with("parameter_sigma", band.parameter_sigma());
            record = record.with_group("moment_band", band);
        }
        Ok(record.with("rule", Cell::name_of(tail.rule())))
    }
}

/// x, then xΔΣ and the moment with the edges of their bands, and then their standard deviations.
fn columns(profile: &Profile) -> Frame {
    let mut frame = Frame::default();
    let push_edges = |frame: &mut Frame, key: &str, each: &[Banded], edges: &[BandEdge]| {
        for (name, edge) in edges.iter().filter(|_| each[0].band().is_some()) {
            frame.push(&format!("{key}_{name}"), each.iter().map(|at| at.band().map(edge)));
        }
    };
    frame.push("x", profile.x().iter().copied());
    for (key, of) in QUANTITIES {
        frame.push(key, of(profile).iter().map(|at| at.central()));
        push_edges(
            &mut frame,
            key,
            of(profile),
            &[("mean", Band::mean), ("low", Band::low), ("high", Band::high)],
        );
    }
    QUANTITIES
        .iter()
        .for_each(|(key, of)| push_edges(&mut frame, key, of(profile), &[("sigma", Band::sigma)]));
    frame
}

fn figure(runs: &[MatchedCurves]) -> Figure {
    let titles =
        [("$x$", "$x$ ΔΣ", Place::TopLeft), ("$x$_{min}", "ΔΣ^{[$x$_{min}]}", Place::BottomMiddle)];
    let charts = QUANTITIES.iter().zip(titles).map(|((_, of), (x_title, y_title, legend))| {
        let chart = Chart::new(Axis::log(Label::math(x_title)), Axis::linear(Label::math(y_title)));
        let traces = runs
            .iter()
            .enumerate()
            .flat_map(|(n, run)| traces(run, of(&run.profile), n, legend == Place::TopLeft));
        traces.fold(chart, Chart::with).with_legend(legend)
    });
    Figure::grid(2, charts).with_panel_size(320.0, 240.0)
}

/// A single match has a colour for each side of x0, and those of a scan one colour each.
fn traces(
    MatchedCurves { labels, x0, profile }: &MatchedCurves,
    each: &[Banded],
    n: usize,
    is_labelled: bool,
) -> Vec<Trace> {
    let rows = || profile.x().iter().copied().zip(each);
    let points = || rows().map(|(x, at)| (x, at.central()));
    let edges: Option<Vec<_>> =
        rows().map(|(x, at)| at.band().map(|band| (x, band.low(), band.high()))).collect();
    let (band, joint) = (edges.map(Trace::band), profile.x().partition_point(|x| x < x0));
    if labels.is_empty() {
        let tail = Trace::line(points().take(joint + 1)).with_label(Label::plain("tail"));
        let pdf = Trace::line(points().skip(joint))
            .with_color(Color::VERMILION)
            .with_label(Label::plain("PDF"));
        let band =
            band.map(|band| band.with_color(Color::GREY).with_label(Label::plain("68% band")));
        return band.into_iter().chain([tail, pdf]).collect();
    }
    let label =
        plot::label(Label::default(), if is_labelled && n < MOST_LABELS { labels } else { &[] });
    let line = Trace::line(points()).with_label(label);
    band.into_iter().chain([line]).map(|trace| trace.with_color(Color::nth(n))).collect()
}
