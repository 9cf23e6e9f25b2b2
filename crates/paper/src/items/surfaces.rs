//! The extrapolation surfaces: Eq. A5 and B1, and Figs. 8 and 10.

use helicity_extrapolate::{Sample, Surface};
use helicity_plot::{Axis, Color, Figure, Panel, SurfacePlot, Vertex};

use crate::check::Check;
use crate::error::Result;
use crate::scan::GridScan;
use crate::section::{Section, math};
use crate::settings::{ALPHA_S, AMPLITUDES, FLAVORS, PARAMETERS, RANGES, STEPS, kappa};
use crate::study::Study;
use crate::table::{Plotted, ResultTable, TableCell};

/// A scan with the id of its published surface, and its symbol.
struct Named {
    id: String,
    symbol: String,
    scan: GridScan,
}

fn of_amplitudes(study: &Study) -> Result<Vec<Named>> {
    let mut all = Vec::new();
    for (name, scans) in AMPLITUDES.iter().zip(study.table1(3.0)?) {
        all.extend(PARAMETERS.iter().zip(scans).map(|((key, symbol), scan)| Named {
            id: format!("eqA5.{key}_{name}"),
            symbol: format!("${symbol}_{name}$"),
            scan: scan.clone(),
        }));
    }
    Ok(all)
}

/// Eq. B1 has the factor κ in α and ω.
fn of_delta_sigma(study: &Study) -> Result<Vec<Named>> {
    let factors = [kappa(ALPHA_S)?, kappa(ALPHA_S)?, 1.0];
    let named = |(((key, symbol), scan), factor): (((&str, &str), &GridScan), f64)| {
        Ok(Named {
            id: format!("eqB1.{key}"),
            symbol: format!("${symbol}_q$"),
            scan: scan.scaled(factor)?,
        })
    };
    PARAMETERS.into_iter().zip(study.delta_sigma()?).zip(factors).map(named).collect()
}

/// Compares two surfaces where they differ most for their tolerance, among our grid's points.
///
/// A surface is as uncertain as its own points are far from it. The paper's points are unknown, so
/// its surface gets the same error as ours, and the rounding of its coefficients.
fn compare(id: &str, scan: &GridScan, published: [f64; 6], half_units: [f64; 6]) -> Check {
    let at = |surface: Surface, sample: &Sample| surface.at(sample.step(), sample.eta_max());
    let (ours, published) = (scan.limit.quadratic(), Surface::new(published));
    let error = scan.samples.iter().map(|s| (s.value() - at(ours, s)).abs()).fold(0.0, f64::max);
    let tolerance =
        |sample: &Sample, error: f64| 2.0 * error + at(Surface::new(half_units), sample);
    let strain = |sample: &&Sample| {
        (at(ours, sample) - at(published, sample)).abs() / tolerance(sample, error)
    };
    let worst =
        scan.samples.iter().max_by(|a, b| strain(a).total_cmp(&strain(b))).expect("it has samples");
    Check::within(id, at(published, worst), (at(ours, worst), error), |error| {
        tolerance(worst, error)
    })
    .with_note(&format!(
        "worst point: Δη = {}, $η_{{max}}$ = {}",
        worst.step(),
        worst.eta_max()
    ))
}

pub(super) fn equations(study: &Study) -> Result<Section> {
    let columns = [
        ("parameter", "Parameter"),
        ("source", ""),
        ("constant", "1"),
        ("step", "Δη"),
        ("inverse", "1/$η_{max}$"),
        ("step2", "$Δη^2$"),
        ("step_inverse", "Δη/$η_{max}$"),
        ("inverse2", "1/$η_{max}^2$"),
        ("r_squared", "$R^2$"),
    ];
    let (mut table, mut checks) = (ResultTable::new("surfaces", columns), Vec::new());
    for Named { id, symbol, scan } in
        of_amplitudes(study)?.into_iter().chain(of_delta_sigma(study)?)
    {
        let published =
            helicity_data::published_surface(&id).expect("Eq. A5 and B1 are in the data");
        for (source, coefficients, r_squared) in [
            ("published", published.coefficients(), "".into()),
            (
                "ours",
                scan.limit.quadratic().coefficients(),
                TableCell::Number(scan.limit.r_squared(), 4),
            ),
        ] {
            let numbers = coefficients.map(|coefficient| TableCell::Number(coefficient, 3));
            table.push(
                [symbol.as_str().into(), source.into()]
                    .into_iter()
                    .chain(numbers)
                    .chain([r_squared]),
            );
        }
        checks.push(compare(&id, &scan, published.coefficients(), published.half_units()));
        if let Some(mended) = published.mended() {
            checks.push(compare(&format!("{id}.mended"), &scan, mended, published.half_units()));
        }
    }
    let least =
        |scans: &[GridScan]| scans.iter().map(|scan| scan.limit.r_squared()).fold(1.0, f64::min);
    let mut amplitudes = 1.0_f64;
    for nf in FLAVORS {
        amplitudes = amplitudes.min(least(study.table1(nf)?.as_flattened()));
    }
    checks.push(Check::at_least("eqA5.r_squared", amplitudes).with_note("the least of 18"));
    checks.push(
        Check::at_least("eqB1.r_squared", least(study.delta_sigma()?)).with_note("the least of 3"),
    );
    let text = "The coefficients depend on the grid of settings, which the paper does not list, so the \
        surfaces are compared by their values at our 24 points. The tolerance is twice the largest \
        distance of our points from our surface, once for each side, plus the rounding of the printed \
        coefficients. $ω_Q$ agrees only if its printed 1/$η_{max}$ coefficient, 0.012, is read as 0.112, \
        which we take to be a misprint. $φ_G$ and $φ_Q$ lie a little outside the tolerance at the coarsest \
        step. There the paper's recursion (Eq. 25 and 27) gives phases 0.003 above those of Eq. 23, which \
        we solve; that is half the gap. Our least $R^2$ falls short of the published bounds.";
    Ok(Section::tables(text, vec![table], checks))
}

fn figure(text: &'static str, scans: &[Named]) -> Section {
    const CELLS: u32 = 10;
    let mut plotted = Plotted::default();
    plotted.column("step", scans[0].scan.samples.iter().map(|at| at.step()));
    plotted.column("eta_max", scans[0].scan.samples.iter().map(|at| at.eta_max()));
    let panel = |Named { id, symbol, scan }: &Named| {
        let (key, surface) = (id.rsplit('.').next().unwrap_or(id), scan.limit.quadratic());
        plotted.column(key, scan.samples.iter().map(|at| at.value()));
        plotted.column(
            format!("{key}_surface"),
            scan.samples.iter().map(|at| surface.at(at.step(), at.eta_max())),
        );
        let vertex = |row: u32, column: u32| {
            let [step, inverse] = [(row, STEPS[0]), (column, 1.0 / RANGES[0])]
                .map(|(index, end)| end * f64::from(index) / f64::from(CELLS));
            Vertex::new([step, inverse, surface.at(step, 1.0 / inverse)], Color::BLUE)
        };
        let mesh = (0..=CELLS)
            .map(|row| (0..=CELLS).map(|column| vertex(row, column)).collect())
            .collect();
        // Each axis runs uphill from the viewer, so that the surface is seen from above.
        let rise = |step, eta_max| surface.at(step, eta_max) - surface.at(0.0, f64::INFINITY);
        let axis = |title, end: f64, rise: f64| {
            let axis = Axis::linear(math(title));
            if rise < 0.0 { axis.with_range(end, 0.0) } else { axis.with_range(0.0, end) }
        };
        let axes = [
            axis("$Δη$", STEPS[0], rise(STEPS[0], f64::INFINITY)),
            axis("1/$η$_{max}", 1.0 / RANGES[0], rise(0.0, RANGES[0])),
            Axis::linear(math(symbol)),
        ];
        let dots = scan.samples.iter().map(|at| [at.step(), 1.0 / at.eta_max(), at.value()]);
        let plot = SurfacePlot::new(axes, mesh).with_dots(dots).with_circle([
            0.0,
            0.0,
            scan.limit.value(),
        ]);
        Panel::titled(math(format!("{symbol} → {}", scan.cell().shown())), plot)
    };
    let figure = Figure::grid(3, scans.iter().map(panel)).with_panel_size(300.0, 240.0);
    Section::figure(text, figure, plotted)
}

pub(super) fn fig8(study: &Study) -> Result<Section> {
    let text = "The parameters of $G$ and $Q$ at $N_f$ = 3. Dots are runs, the sheet is the best quadratic \
        surface, and the circle is its value at Δη = 1/$η_{max}$ = 0.";
    Ok(figure(text, &of_amplitudes(study)?))
}

pub(super) fn fig10(study: &Study) -> Result<Section> {
    Ok(figure("As Fig. 8, for ΔΣ at $N_f$ = 3 and $α_s$ = 0.25.", &of_delta_sigma(study)?))
}
