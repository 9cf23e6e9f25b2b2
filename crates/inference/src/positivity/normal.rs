//! Draws of a standard normal variable between two ends, by Robert's rejection (arXiv:0907.4010).

use rand::RngExt;
use rand_chacha::ChaCha8Rng;
use rand_distr::{Exp1, StandardNormal};

/// One draw between `low` and `high`. Over a third of the proposals are accepted, wherever those lie.
pub(super) fn between(low: f64, high: f64, random: &mut ChaCha8Rng) -> f64 {
    if high < 0.0 {
        return -between(-high, -low, random);
    }
    let (peak, length) = (low.max(0.0), high - low);
    let rate = 0.5 * (peak + peak.hypot(2.0));
    loop {
        // Each proposal comes with −ln of the chance that it is accepted.
        let (proposal, cost) = if length * rate < 2.0 {
            let at = low + length * random.random::<f64>();
            (at, 0.5 * (at - peak) * (at + peak))
        } else if low <= 0.0 {
            (random.sample(StandardNormal), 0.0)
        } else {
            let at = low + random.sample::<f64, _>(Exp1) / rate;
            (at, 0.5 * (at - rate).powi(2))
        };
        if (low..=high).contains(&proposal) && (cost == 0.0 || cost <= random.sample(Exp1)) {
            return proposal;
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    use super::*;

    #[test]
    fn draws_have_the_mean_and_variance_of_the_density() {
        let mut random = ChaCha8Rng::seed_from_u64(1);
        for (low, high) in
            [(-9.0, 9.0), (-0.5, 1.2), (-0.1, 6.0), (0.5, 1.0), (1.0, 9.0), (-41.0, -40.0)]
        {
            let nodes = (0..4000).map(|n| low + (high - low) * (f64::from(n) + 0.5) / 4000.0);
            let peak: f64 = 0.0_f64.clamp(low, high);
            let weighted = nodes.map(|t| (t, (0.5 * (peak * peak - t * t)).exp()));
            let moment =
                |power| weighted.clone().map(|(t, weight)| weight * t.powi(power)).sum::<f64>();
            let mean = moment(1) / moment(0);
            let variance = moment(2) / moment(0) - mean * mean;
            let draws: Vec<_> =
                (0..40_000).map(|_| between(low, high, &mut random) - mean).collect();
            let drawn = |power| draws.iter().map(|t| t.powi(power)).sum::<f64>() / 40_000.0;
            assert!(drawn(1).abs() < 0.02 * variance.sqrt(), "{low} to {high}");
            assert!((drawn(2) / variance - 1.0).abs() < 0.05, "{low} to {high}");
        }
    }
}
