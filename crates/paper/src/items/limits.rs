//! The intercepts without oscillation: N_f = 0 (Section VI) and large N_c (Appendix A).

use helicity_evolution::InitialCondition;

use super::born;
use crate::check::Check;
use crate::error::Result;
use crate::scan::{GridScan, scan_amplitudes};
use crate::section::Section;
use crate::settings::equations;
use crate::study::Study;
use crate::table::{ResultTable, TableCell};

/// The least and the greatest sample.
fn spread(scan: &GridScan) -> (f64, f64) {
    let values = scan.samples.iter().map(|sample| sample.value());
    values.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)))
}

pub(super) fn limits(_: &Study) -> Result<Section> {
    let columns = [
        ("case", "Case"),
        ("alpha", "α, extrapolated"),
        ("lowest", "Lowest run"),
        ("highest", "Highest run"),
        ("approach", "Approached"),
    ];
    let (mut table, mut checks) = (ResultTable::new("limits", columns), Vec::new());
    // −1 if every run is below the limit, and +1 if every run is above it.
    let mut record = |case: &str, scan: &GridScan| {
        let (low, high) = spread(scan);
        let (side, approach) = match scan.limit.value() {
            limit if high < limit => (-1.0, "from below"),
            limit if low > limit => (1.0, "from above"),
            _ => (0.0, "from both sides"),
        };
        table.push([
            case.into(),
            scan.cell(),
            TableCell::Number(low, 4),
            TableCell::Number(high, 4),
            approach.into(),
        ]);
        side
    };
    let compare = |id: &str, of, scan: &GridScan| {
        scan.check_against(id, of).with_note("our error and the rounding")
    };

    let no_quarks = scan_amplitudes(&equations("kps", 0.0)?, &InitialCondition::published())?;
    record("$Q$ at $N_f$ = 0", &no_quarks[1][0]);
    checks.push(compare("nf0.alpha_Q", "nf0.alpha_Q", &no_quarks[1][0]));
    for (key, case, initial) in [
        ("ones", "large $N_c$, $G^{(0)}$ = 1", InitialCondition::ones()),
        ("born", "large $N_c$, Born", born::initial()?),
    ] {
        let [alpha, ..] = &scan_amplitudes(&equations("kps-large-nc", 0.0)?, &initial)?[0];
        checks.push(compare(&format!("large_nc.alpha.{key}"), "large_nc.alpha", alpha));
        let side = Check::new(&format!("large_nc.side.{key}"), record(case, alpha), 0.0);
        checks.push(side.with_note("−1 is from below, 1 from above"));
    }
    let text = "These amplitudes do not oscillate, so each run gets a pure exponential fit. The pure-glue \
        intercept is 4/√3 = 2.3094.";
    Ok(Section::tables(text, vec![table], checks))
}
