use helicity_inference::distributions::evolution::Solver;
use helicity_inference::table::{Reader, Text};
use helicity_inference::*;

use crate::{fit, model, parse};

#[test]
fn every_spelling_gives_the_same_measurement() {
    let expected = parse("target,x,q2,g1,error\np,0.01,4,0.5,0.05\n").unwrap();
    for text in [
        "Target;x_Bj;Q^2 [GeV^2];g1;stat;sys\nProton;0,01;4;0,5;0,03;0,04\n",
        "# x Q g1p stat syst\n0.01 2 0.5 0.04 0.03\n",
        "x,Q2,g1(p) [10^-2],total [%]\n0.01,4,50,10\n",
        "#: Q**2 [GEV**2],,,4\nX,X LOW,X HIGH,G1P,stat +,stat -,sys +,sys -\n0.01,0.005,0.02,0.5,0.02,-0.04,0.04,-0.04\n",
    ] {
        let data = parse(text).unwrap();
        let (found, expected) = (&data.measurements()[0], &expected.measurements()[0]);
        assert_eq!(
            (found.target(), found.x(), found.q2(), found.value()),
            (Target::Proton, 0.01, 4.0, Some(0.5))
        );
        assert!(
            (found.sigma() - expected.sigma()).abs() < 1e-15 && data.warnings().is_empty(),
            "{text}"
        );
    }
}

#[test]
fn rows_without_a_value_are_planned() {
    for text in ["target,x,q2,stat\np,0.01,4,0.05\n", "target,x,q2,g1,stat\np,0.01,4,,0.05\n"] {
        let fit = fit(&parse(text).unwrap());
        assert_eq!(
            (fit.planned(), fit.chi2(), fit.warnings()),
            (1, 0.0, &[Warning::OnlyPlanned][..])
        );
    }
}

#[test]
fn a_factor_lets_an_asymmetry_be_fitted() {
    let rows = |name: &str, f1: f64| {
        let row = |x: f64| format!("p,{x},5,{},{},{}\n", 0.4 / f1, 0.1 / f1, 1.0 / f1);
        format!("target,x,q2,{name},stat,factor\n{}{}", row(0.01), row(0.05))
    };
    let [plain, asymmetry] =
        [rows("g1", 1.0), rows("A1", 8.0)].map(|text| fit(&parse(&text).unwrap()));
    assert_eq!(plain.posterior(), asymmetry.posterior());
}

#[test]
fn what_cannot_be_used_names_its_row_column_or_cut() {
    let header = "target,x,q2,g1,stat,sys";
    for (text, message) in [
        (format!("{header}\np,0.01,4,0.5,0.1,0\np,0.02,4,0.5,0,0\n"), "line 3: the error = 0.0"),
        (format!("{header}\np,0.01,4,0.5,0.1,-0.1\n"), "line 2: the error = -0.1"),
        (format!("{header}\nHe3,0.01,4,0.5,0.1,0\n"), "line 2: unknown target \"He3\""),
        (format!("{header}\np,1.5,4,0.5,0.1,0\n"), "line 2: x = 1.5"),
        (format!("{header},norm\np,0.01,4,0.5,0.1,0,14\n"), "norm = 14"),
        (format!("{header},total\np,0.01,4,0.5,0.1,0,0.1\n"), "may overlap"),
        (format!("{header},A1,A1_stat\np,0.01,4,0.5,0.1,0,0.02,0.01\n"), "may overlap"),
        ("target,x,q2,A1,stat\np,0.01,4,0.5,0.1\n".into(), "factor"),
        ("target,x,q2,xg1,stat\np,0.01,4,0.5,0.1\n".into(), "factor"),
        ("target,x,q2,g1 (times x),stat\np,0.01,4,0.5,0.1\n".into(), "not understood"),
        ("x,q2,g1,stat\n0.01,4,0.5,0.1\n".into(), "target"),
        (format!("{header}\np,0.2,4,0.5,0.1,0\np,0.01,1,0.5,0.1,0\n"), "q2_min = 1.69 removes 1"),
    ] {
        let fit = parse(&text).and_then(|data| Analysis::default().fit(&Solver::new(), &data));
        let error = fit.unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn what_is_doubtful_is_warned_of() {
    let twice = fit(&Data::built_in().with(Data::built_in()));
    assert_eq!(twice.warnings(), [Warning::Repeated { count: 51 }]);
    let exact = fit(&parse("target,x,q2,g1,stat,lumi\np,0.01,4,0.5,1e-10,3.5\n").unwrap());
    assert!(matches!(exact.warnings(), [Warning::Unused { .. }, Warning::Numerical { .. }]));
}

#[test]
fn replicas_are_read_by_our_names_and_by_those_of_jam() {
    let read = |text: &str| {
        Replicas::from_table(&Reader::new().parse(&Text::new("t", text))?, model("ctt").equations())
    };
    let expected = [1.0, 2.0, 0.0, 3.0, 2.0, 0.0, 3.0, 2.0, 0.0, 0.0, 0.0, 4.0, 0.0, 0.0, 0.0];
    for text in [
        "replica,Q,Q_eta,Q_u [-],Gt_s10,remarks\n1,3,2,1,4,best\n",
        "Q,Q_u,Gt,chi2,seed\n3 + 2*eta,1+2*eta,4*s10,1.1,5\n",
        "up1 c,up1 a,dp1 c,dp1 a,sp1 c,sp1 a,GT b,um1 a\n1,2,3,2,3,2,4,9\n",
    ] {
        let replicas = read(text).unwrap();
        assert_eq!(replicas.values().row(0).to_vec(), expected, "{text}");
        let amplitudes = vec!["G2".to_owned()];
        assert!(replicas.warnings().contains(&Warning::Unnamed { file: "t".into(), amplitudes }));
    }
    for text in ["Q,weight\n1,0.5\n", "Q_u_eta,up1 a\n1,2\n", "1,2\n3,4\n", "Q,Q_c\n1,2\n"] {
        assert!(matches!(read(text), Err(Error::Columns { .. })), "{text}");
    }
}
