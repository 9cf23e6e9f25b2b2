//! Separate flavours against equations with each flavour written out, and the responses.

use helicity_evolution::*;
use proptest::prelude::*;

use crate::{equations, everything, grid, line_difference, running, seeded, tolerance};

/// The same equations with an amplitude for each flavour: a quark amplitude feeds its own flavour
/// in full, and every other amplitude by 1/N_f.
fn written_out(equations: &Equations) -> Equations {
    let (set, mut names, mut places) = (equations.set(), Vec::new(), Vec::new());
    for (index, name) in set.amplitudes().iter().enumerate() {
        let flavors =
            if set.quarks().contains(name) { equations.flavors().unwrap() } else { &[""] };
        for flavor in flavors {
            names.push(if flavor.is_empty() { name.clone() } else { format!("{name}_{flavor}") });
            places.push((index, *flavor));
        }
    }
    let mut long = EquationSet::new("written out", &names).unwrap();
    for term in [Term::M, Term::S, Term::C, Term::B] {
        let matrix = equations.matrix(term);
        let entry = |(a, row): (usize, &str), &(b, column): &(usize, &str)| match (row, column) {
            (_, "") => matrix[[a, b]],
            ("", _) => matrix[[a, b]] / equations.nf().get(),
            _ => matrix[[a, b]] * f64::from(row == column),
        };
        let rows: Vec<Vec<f64>> = places
            .iter()
            .map(|&row| places.iter().map(|column| entry(row, column)).collect())
            .collect();
        long = long.with_matrix(term, &rows).unwrap();
    }
    let long = Equations::new(long, equations.nf(), equations.nc()).unwrap();
    long.with_ir_cutoff(equations.ir_cutoff()).with_coupling(equations.coupling().clone()).unwrap()
}

fn any_equations() -> impl Strategy<Value = Equations> {
    let each = (prop::sample::select(vec!["kps", "ctt", "bkl"]), 1..=6, any::<bool>());
    each.prop_map(
        |(set, nf, runs)| {
            if runs { running(set, f64::from(nf)) } else { equations(set, f64::from(nf)) }
        },
    )
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn flavours_equal_each_flavour_written_out(equations in any_equations(), values in prop::collection::vec(-2.0..2.0, 42)) {
        let (long, grid) = (written_out(&equations), grid(0.1, 4.0));
        let initial = InitialCondition::from_coefficients(&equations, &values[..equations.coefficients().len()]).unwrap();
        let solver = Solver::new();
        let expected = solver.line(&long, &initial, grid, 0.5).unwrap();
        for line in [solver.line(&equations, &initial, grid, 0.5), solver.plane(&equations, &initial, grid).unwrap().line(0.5)] {
            for name in expected.names() {
                let [own, expected] = [line.as_ref().unwrap(), &expected].map(|line| line.amplitude(name).unwrap().to_vec());
                prop_assert!(line_difference(&own, &expected) < 1e-11, "{name}");
            }
        }
    }

    #[test]
    fn responses_add_up_to_the_solution(equations in any_equations(), values in prop::collection::vec(-2.0..2.0, 42)) {
        let values = ndarray::arr1(&values[..equations.coefficients().len()]);
        let initial = InitialCondition::from_coefficients(&equations, &values.to_vec()).unwrap();
        let (observables, points) = (everything(&initial.amplitudes(&equations).unwrap()), [Point::new(0.8, 3.1)]);
        let query = Query::new(&observables, &points, Resolution::Continuum(tolerance(1e-9))).unwrap();
        let query = query.with_start(0.6).unwrap();
        let own = Solver::new().evaluate(&equations, &initial, &query).unwrap();
        let responses = Solver::new().respond(&equations, &query).unwrap();
        for (n, value) in own.values().iter().enumerate() {
            let terms = &responses.values().slice(ndarray::s![.., n, 0]) * &values;
            prop_assert!((terms.sum() - value).abs() < 1e-8 * terms.abs().sum());
        }
    }
}

#[test]
fn responses_of_the_singlet_and_the_non_singlet_add_up_to_their_joint_solution() {
    for singlet in
        [crate::running("ctt", 3.0), equations("kps", 3.0), equations("kps-large-nc", 3.0)]
    {
        let both = singlet.with_non_singlet();
        let count = both.coefficients().len();
        let values = ndarray::Array1::from_shape_fn(count, |n| (1.0 + n as f64).sin());
        let initial = InitialCondition::from_coefficients(&both, &values.to_vec()).unwrap();
        let observables = everything(&initial.amplitudes(&both).unwrap());
        let limit = Resolution::Continuum(tolerance(1e-9));
        let query = Query::new(&observables, &[Point::new(0.8, 3.1)], limit).unwrap();
        let query = query.with_start(0.6).unwrap();
        let own = Solver::new().evaluate(&both, &initial, &query).unwrap();
        let responses = Solver::new().respond(&both, &query).unwrap();
        for (n, value) in own.values().iter().enumerate() {
            let terms = &responses.values().slice(ndarray::s![.., n, 0]) * &values;
            assert!((terms.sum() - value).abs() < 1e-8 * terms.abs().sum());
        }
    }
}

#[test]
fn a_flavour_by_name_wins_and_the_rest_follow_the_amplitude() {
    let (one, two) = ("1".parse().unwrap(), "4".parse().unwrap());
    let initial = InitialCondition::zeros().with("Q_d", two).with("Q", one);
    let constants: Vec<_> = initial
        .linear_forms(&equations("kps", 3.0))
        .unwrap()
        .iter()
        .map(|form| form.unwrap().constant())
        .collect();
    assert_eq!(
        initial.amplitudes(&equations("kps", 3.0)).unwrap(),
        ["G", "Q", "Q_u", "Q_d", "Q_s"]
    );
    assert_eq!(constants, [0.0, 2.0, 1.0, 4.0, 1.0]);
}

#[test]
fn unknown_flavours_are_refused() {
    let forms = |name, nf| {
        InitialCondition::ones()
            .with(name, "2".parse().unwrap())
            .linear_forms(&equations("ctt", nf))
    };
    assert!(matches!(forms("Q_c", 3.0), Err(Error::UnknownFlavor { .. })));
    assert!(matches!(forms("Gt_u", 3.0), Err(Error::NotAQuark { .. })));
    assert!(matches!(forms("H_u", 3.0), Err(Error::UnknownAmplitude { .. })));
    for nf in [0.0, 2.5, 7.0] {
        assert_eq!(forms("Q_u", nf), Err(Error::FlavorsNeedWholeNf { nf }));
    }
}

#[test]
fn a_set_saved_without_its_quarks_gets_them_back() {
    for name in EquationSet::built_in_names() {
        let set = EquationSet::named(name).unwrap();
        let mut json: serde_json::Value = serde_json::from_str(&set.to_json()).unwrap();
        json.as_object_mut().unwrap().retain(|key, _| key != "quarks" && key != "g1");
        assert_eq!(EquationSet::from_json(&json.to_string()).unwrap(), set);
    }
}
