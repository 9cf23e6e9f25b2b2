//! Section V: DSSV14 continued to small x, in Figs. 5 and 6.

use helicity_asymptotics::Intercept;
use helicity_pdf::{Curve, Matched};
use helicity_plot::{Axis, Chart, Color, Figure, Place, Trace};

use crate::check::Check;
use crate::error::Result;
use crate::section::{Section, line, math};
use crate::settings::{ALPHA_S, equations, kappa};
use crate::study::Study;
use crate::table::{Plotted, ResultTable, TableCell};

/// The paper's matching points, with the colour and width of their curves.
const MATCHING: [(f64, Color, f64); 2] = [(0.01, Color::GREEN, 2.6), (0.001, Color::BLUE, 1.7)];

/// The figures, and the quoted moments, reach down to 10 to this power.
const LAST_DECADE: i32 = -8;

/// DSSV14, and the exponents that its tails take from our own runs.
struct Inputs {
    dssv: Curve,
    alpha_h: f64,
    omega_q: f64,
    large_nc: f64,
}

impl Inputs {
    fn new(study: &Study) -> Result<Self> {
        let ((x, values), kappa) = (helicity_data::dssv14(), kappa(ALPHA_S)?);
        let [alpha, omega, _] = study.delta_sigma()?;
        Ok(Self {
            dssv: Curve::from_table(&x, &values)?,
            alpha_h: kappa * alpha.limit.value(),
            omega_q: kappa * omega.limit.value(),
            large_nc: kappa * Intercept::new(&equations("kps-large-nc", 0.0)?)?.alpha(),
        })
    }

    fn oscillating(&self, x0: f64) -> Result<Matched<'_>> {
        Ok(Matched::oscillating(&self.dssv, x0, self.alpha_h, self.omega_q)?)
    }

    fn power_law(&self, x0: f64) -> Result<Matched<'_>> {
        Ok(Matched::power_law(&self.dssv, x0, self.large_nc)?)
    }

    /// d ln|ΔΣ|/d ln x between node `n` and the next.
    fn secant(&self, n: usize) -> f64 {
        let nodes: Vec<_> = self.dssv.nodes().collect();
        let [(x1, f1), (x2, f2)] = [nodes[n], nodes[n + 1]];
        (f2 / f1).ln() / (x2 / x1).ln() - 1.0
    }

    /// d ln|ΔΣ|/d ln x of the spline.
    fn tangent(&self, x: f64) -> Result<f64> {
        Ok(x * self.dssv.slope(x)? / self.dssv.x_delta_sigma(x)?)
    }

    /// DSSV14 continued below its grid as x to the power `exponent`.
    fn continued(&self, exponent: f64) -> Result<Matched<'_>> {
        Ok(Matched::power_law(&self.dssv, self.dssv.first_x(), -exponent)?)
    }

    /// The curves of a figure, each through `quantity`. Tails are drawn up to their x0 only.
    fn draw(
        &self,
        mut chart: Chart,
        plotted: &mut Plotted,
        with_power_laws: bool,
        quantity: impl Fn(&Matched, f64) -> std::result::Result<f64, helicity_pdf::Error>,
    ) -> Result<Chart> {
        let x =
            plotted.column("x", (40 * LAST_DECADE..=0).map(|n| 10_f64.powf(f64::from(n) / 40.0)));
        let mut trace = |key: String, matched: Matched, end: f64| -> Result<Trace> {
            let shown = x.iter().take_while(|&&x| x <= end * (1.0 + 1e-9));
            let values = shown.map(|&x| Ok(quantity(&matched, x)?)).collect::<Result<Vec<_>>>()?;
            Ok(line(&x, &plotted.column(key, values)))
        };
        for (x0, color, width) in MATCHING {
            let tail = trace(format!("eq34_x0_{x0}"), self.oscillating(x0)?, x0)?;
            let label = math(format!("Eq. 34, $x_0$ = {x0}"));
            chart = chart.with(tail.with_color(color).with_width(width).with_label(label));
        }
        for (x0, color, width) in MATCHING.into_iter().filter(|_| with_power_laws) {
            let tail =
                trace(format!("kps16_x0_{x0}"), self.power_law(x0)?, x0)?.with_dashes(5.0, 3.5);
            let label = math(format!("KPS16, $x_0$ = {x0}"));
            chart = chart.with(tail.with_color(color).with_width(width).with_label(label));
        }
        let dssv = trace("dssv14".to_owned(), self.continued(self.secant(0))?, 1.0)?;
        Ok(chart.with(dssv.with_color(Color::VERMILION).with_width(1.0).with_label(math("DSSV14"))))
    }
}

pub(super) fn fig5(study: &Study) -> Result<Section> {
    let (inputs, mut plotted) = (Inputs::new(study)?, Plotted::default());
    let chart =
        Chart::new(Axis::log(math("$x$")), Axis::linear(math("$x$ ΔΣ($x$, $Q^2$ = 10 GeV^2)")));
    let chart = inputs.draw(chart, &mut plotted, false, |matched, x| matched.x_delta_sigma(x))?;

    let columns = [
        ("x0", "$x_0$"),
        ("delta_sigma_x0", "ΔΣ($x_0$)"),
        ("slope", "d lnΔΣ/d ln $x$"),
        ("k", "$K$"),
        ("phi", "$φ_q$"),
    ];
    let mut table = ResultTable::new("matching", columns);
    for (x0, ..) in MATCHING {
        let tail = inputs.oscillating(x0)?;
        let numbers = [x0, tail.delta_sigma_x0(), inputs.tangent(x0)?, tail.k(), tail.phi()];
        table.push(numbers.map(|value| TableCell::Number(value, 3)));
    }
    let text = "Eq. 34, with α and ω from our own Eq. 33 at $α_s$ = 0.25, matched in value and slope to a \
        cubic spline through the nodes of DSSV14 (arXiv:1404.4293). Below $x$ = $10^{−5}$ DSSV14 is \
        continued by the power law through its first two nodes.";
    Ok(Section { tables: vec![table], ..Section::figure(text, Figure::single(chart), plotted) })
}

pub(super) fn fig6(study: &Study) -> Result<Section> {
    let (inputs, mut plotted) = (Inputs::new(study)?, Plotted::default());
    let y = Axis::linear(math("ΔΣ^{[$x$_{min}]}($Q^2$ = 10 GeV^2)")).with_range(0.0, 0.45);
    let chart = Chart::new(Axis::log(math("$x$_{min}")), y).with_legend(Place::BottomMiddle);
    let chart = inputs.draw(chart, &mut plotted, true, |matched, x| matched.moment(x))?;
    let figure = Figure::single(chart);
    let text = "The truncated moment of Eq. 35. KPS16 is the pure-glue power law with intercept 4/√3, \
        matched in value only. The second table varies the two choices that the paper leaves open: the \
        slope at $x_0$, where the DSSV authors' interpolation has a kink, and the power below $10^{−5}$.";
    Ok(Section {
        tables: vec![moments(&inputs)?, choices(&inputs)?],
        checks: vec![dssv_moment(&inputs.dssv)?],
        ..Section::figure(text, figure, plotted)
    })
}

fn moments(inputs: &Inputs) -> Result<ResultTable> {
    let columns = [
        ("curve", "Curve"),
        ("from_1e-5", "From $10^{−5}$"),
        ("from_1e-8", "From $10^{−8}$"),
        ("from_0", "From 0"),
    ];
    let mut curves = vec![("DSSV14".to_owned(), inputs.continued(inputs.secant(0))?)];
    for (x0, ..) in MATCHING {
        curves.push((format!("Eq. 34, $x_0$ = {x0}"), inputs.oscillating(x0)?));
        curves.push((format!("KPS16, $x_0$ = {x0}"), inputs.power_law(x0)?));
    }
    let mut table = ResultTable::new("moments", columns);
    for (name, matched) in curves {
        let [a, b, c] =
            [1e-5, 1e-8, 0.0].map(|x_min| matched.moment(x_min).map(|at| TableCell::Number(at, 4)));
        table.push([TableCell::Text(name), a?, b?, c?]);
    }
    Ok(table)
}

fn choices(inputs: &Inputs) -> Result<ResultTable> {
    let columns = [
        ("curve", "Curve"),
        ("choice", "Slope taken from"),
        ("slope", "d lnΔΣ/d ln $x$"),
        ("moment", "From $10^{−8}$"),
    ];
    let (mut table, x_min) = (ResultTable::new("choices", columns), 10_f64.powi(LAST_DECADE));
    let mut push = |curve: &str, choice: &str, slope: f64, matched: Matched| -> Result<()> {
        table.push([
            curve.into(),
            choice.into(),
            TableCell::Number(slope, 3),
            TableCell::Number(matched.moment(x_min)?, 4),
        ]);
        Ok(())
    };
    for (x0, ..) in MATCHING {
        let (node, tail) =
            (inputs.dssv.nodes().filter(|&(x, _)| x < x0).count(), inputs.oscillating(x0)?);
        for (choice, slope) in [
            ("the spline (used)", inputs.tangent(x0)?),
            ("the node below", inputs.secant(node - 1)),
            ("the node above", inputs.secant(node)),
        ] {
            let tail = tail.with_oscillation(inputs.omega_q, slope * tail.delta_sigma_x0())?;
            push(&format!("Eq. 34, $x_0$ = {x0}"), choice, slope, tail)?;
        }
    }
    for (choice, slope) in [
        ("nodes 1 and 2 (used)", inputs.secant(0)),
        ("the spline at node 1", inputs.tangent(inputs.dssv.first_x())?),
        ("nodes 2 and 3", inputs.secant(1)),
    ] {
        push("DSSV14", choice, slope, inputs.continued(slope)?)?;
    }
    Ok(table)
}

/// The moment from 0.001. The DSSV authors interpolate the same nodes in another way.
fn dssv_moment(dssv: &Curve) -> Result<Check> {
    let check = Check::new("dssv14.moment", dssv.moment(1e-3)?, 0.0);
    Ok(check.with_note("the rounding; our spline is not the interpolation of the DSSV authors"))
}
