//! The names that results use for themselves, which a set's own quantities may not take.

/// The keys and columns that stand beside those of quantities.
const TAKEN: &str = "alpha_s chi2 constrained correlation_of_spin_terms data error experiments \
    format_version high joint kinds log_evidence low max mean min moments nf parameters planned points \
    positivity posterior predictions prior prior_from pull q2 q2_min quantity readings removed replicas settings \
    smallest_x start step_error value version warnings x x_max x_min x_start";

/// The endings that mark a statistic of another quantity.
const ENDINGS: [&str; 8] =
    ["sigma", "_error", "_share", "_shift", "_planned", "_mean", "_low", "_high"];

pub(crate) fn is_free(name: &str) -> bool {
    TAKEN.split(' ').all(|taken| !taken.eq_ignore_ascii_case(name))
        && !ENDINGS.iter().any(|end| name.ends_with(end))
}
