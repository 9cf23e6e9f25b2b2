//! Eq. 34 and 35 against numerical derivatives and integrals.

use helicity_pdf::{Curve, Error, Matched, Warning};
use proptest::prelude::*;

/// A cubic in ln x, which the spline must reproduce exactly.
fn cubic(x: f64) -> f64 {
    -x.ln() * (0.1 + x.ln() * (0.03 + 0.001 * x.ln()))
}

fn curve() -> Curve {
    let x: Vec<f64> = (-30..=0).map(|n| (-0.01 * f64::from(n * n)).exp()).collect();
    Curve::from_table(&x, &x.iter().copied().map(cubic).collect::<Vec<_>>()).unwrap()
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn the_spline_is_exact_for_a_cubic(log in -9.0..0.0_f64) {
        prop_assert!((curve().x_delta_sigma(log.exp()).unwrap() - cubic(log.exp())).abs() < 1e-12);
    }

    #[test]
    fn the_tail_is_smooth_and_its_integral_is_right(
        log_x0 in -8.0..-2.0_f64,
        alpha in prop_oneof![0.2..1.4, Just(1.0)],
        omega in prop_oneof![0.05..0.6, Just(0.0)],
    ) {
        let (curve, x0) = (curve(), log_x0.exp());
        let matched = if omega > 0.0 {
            Matched::oscillating(&curve, x0, alpha, omega).unwrap()
        } else {
            Matched::power_law(&curve, x0, alpha).unwrap()
        };
        let at = |offset: f64| matched.x_delta_sigma((log_x0 + offset).exp()).unwrap();
        prop_assert!((at(-1e-9) - cubic(x0)).abs() < 1e-8);
        prop_assert!(omega == 0.0 || (at(1e-5) + at(-1e-5) - 2.0 * at(0.0)).abs() < 1e-9);

        let midpoints: f64 = (0..4000).map(|n| at(-0.002 * (f64::from(n) + 0.5)) * 0.002).sum();
        let tail = matched.moment(x0 * (-8.0_f64).exp()).unwrap() - curve.moment(x0).unwrap();
        prop_assert!((tail - midpoints).abs() < 1e-5);
        match matched.moment(0.0) {
            Ok(all) if alpha < 0.9 => prop_assert!((all - matched.moment(1e-300).unwrap()).abs() < 1e-12),
            Ok(_) => prop_assert!(alpha < 1.0),
            Err(error) => prop_assert_eq!(error, Error::Diverges { alpha_h: alpha.max(1.0) }),
        }
    }
}

#[test]
fn nothing_is_frozen_outside_the_grid() {
    let curve = curve();
    assert!(matches!(curve.x_delta_sigma(1e-5), Err(Error::OutsideGrid { .. })));
    let outside = Matched::oscillating(&curve, 1e-5, 0.8, 0.2);
    assert!(matches!(outside, Err(Error::OutsideGrid { name: "x0", .. })));
    assert!(Matched::oscillating(&curve, 0.01, 0.8, 0.0).is_err());
    assert!(Matched::power_law(&curve, 0.01, 0.8).unwrap().moment(-1.0).is_err());
}

#[test]
fn doubtful_tables_warn_and_bad_ones_are_refused() {
    let x = [1e-3, 1e-2, 0.1, 0.9];
    let warnings = Curve::from_table(&x, &[2.0, 1.5, 0.9, 0.01]).unwrap().warnings(0.01);
    assert!(matches!(
        warnings[..],
        [
            Warning::EndsBelowOne { .. },
            Warning::LooksUnpolarized { .. },
            Warning::CoarseGrid { .. }
        ]
    ));
    assert_eq!(curve().warnings(0.01), []);
    for (x, values) in [
        (x, [0.0; 4]),
        (x, [1.0, f64::NAN, 1.0, 1.0]),
        ([1e-3, 1e-3, 0.1, 1.0], [1.0; 4]),
        ([1e-4, 1e-3, 1e-2, 0.1], [1.0; 4]),
    ] {
        assert!(matches!(Curve::from_table(&x, &values), Err(Error::Table { .. })));
    }
}
