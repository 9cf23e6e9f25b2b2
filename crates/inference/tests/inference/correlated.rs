//! Shared errors and matrices, against the whole covariance written out.

use helicity_inference::distributions::Probe;
use helicity_inference::distributions::evolution::{Resolution, Solver, Tolerance};
use helicity_inference::table::Text;
use helicity_inference::*;
use nalgebra::{DMatrix, DVector};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::layouts::read_back;
use crate::{fit, model};

const POINTS: usize = 8;

/// Two targets in falling x. The first row is above x_start, and so is cut.
fn table() -> (String, Vec<[f64; 6]>) {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let (mut text, mut all) =
        ("target,x,q2,g1,stat,sys,shared1,shared2,shared3\n".to_owned(), Vec::new());
    for n in 0..POINTS {
        let row = [(0.0, 0.5), (0.05, 0.1), (0.01, 0.05), (-0.1, 0.1), (-0.1, 0.1), (0.0, 0.1)];
        let row = row.map(|(low, high): (f64, f64)| rng.random_range(low..high));
        text += &format!(
            "{},{},5,{}\n",
            ["p", "d"][n % 2],
            x(n),
            row.map(|at| at.to_string()).join(",")
        );
        all.push(row);
    }
    (text, all)
}

fn x(n: usize) -> f64 {
    0.11 * 0.7_f64.powi(n as i32)
}

fn correlation(i: usize, j: usize) -> f64 {
    (-0.6_f64).powi(i.abs_diff(j) as i32)
}

fn square(entry: impl Fn(usize, usize) -> f64) -> Text {
    let row = |i| (0..POINTS).map(|j| entry(i, j).to_string()).collect::<Vec<_>>().join(" ") + "\n";
    Text::new("matrix", &(0..POINTS).map(row).collect::<String>())
}

fn data() -> Data {
    DataReader::new().parse(&Text::new("t", &table().0)).unwrap()
}

/// χ² and the mean by the textbook formulas, for a statistical correlation `rho`.
fn assert_is_textbook(data: &Data, rho: fn(usize, usize) -> f64) {
    let (rows, kept) = (table().1, POINTS - 1);
    let covariance = DMatrix::from_fn(kept, kept, |i, j| {
        let (a, b) = (rows[i + 1], rows[j + 1]);
        let shared: f64 = (3..6).map(|k| a[k] * b[k]).sum();
        a[1] * b[1] * rho(i + 1, j + 1)
            + f64::from(i == j) * a[2] * b[2]
            + f64::from(i % 2 == j % 2) * shared
    });
    let probes: Vec<_> = (1..POINTS).map(|n| Probe::at(x(n), 5.0)).collect();
    let (g1, fine) = ([Target::Proton.g1(), Target::Deuteron.g1()], Tolerance::new(1e-8).unwrap());
    let found =
        model("ctt").respond(&Solver::new(), &g1, &probes, Resolution::Continuum(fine)).unwrap();
    let responses =
        DMatrix::from_fn(kept, 15, |i, k| found.matrix(g1[(i + 1) % 2]).unwrap()[[i, k]]);
    let (values, weight) =
        (DVector::from_fn(kept, |i, _| rows[i + 1][0]), covariance.try_inverse().unwrap());
    let precision =
        responses.transpose() * &weight * &responses + DMatrix::identity(15, 15) / 100.0;
    let mean = precision.try_inverse().unwrap() * responses.transpose() * &weight * &values;
    let residuals = values - responses * &mean;

    for fit in [fit(data), fit(&read_back(data))] {
        assert!((fit.chi2() / residuals.dot(&(&weight * &residuals)) - 1.0).abs() < 1e-5);
        assert!(fit.posterior().mean().iter().zip(&mean).all(|(a, b)| (a - b).abs() < 1e-4));
    }
}

#[test]
fn shared_errors_are_shared_within_a_data_set() {
    assert_is_textbook(&data(), |i, j| f64::from(i == j));
}

#[test]
fn a_matrix_in_any_form_gives_one_fit() {
    let rows = table().1;
    let total = |i: usize, j: usize| {
        rows[i][1] * rows[j][1] * correlation(i, j) + f64::from(i == j) * rows[i][2].powi(2)
    };
    let list = |label: &dyn Fn(usize) -> f64| {
        let pairs = (0..POINTS).flat_map(|i| (0..=i).map(move |j| (i, j)));
        let lines =
            pairs.map(|(i, j)| format!("{},{},{}\n", label(i), label(j), correlation(i, j)));
        Text::new("list", &format!("first,second,rho\n{}", lines.collect::<String>()))
    };
    for matrix in [
        ErrorMatrix::correlation(&square(correlation)),
        ErrorMatrix::correlation(&square(|i, j| 100.0 * correlation(i, j))),
        ErrorMatrix::correlation(&list(&|n| n as f64)),
        ErrorMatrix::correlation(&list(&x)),
        ErrorMatrix::correlation(&square(|i, j| if i < j { 0.0 } else { correlation(i, j) })),
        ErrorMatrix::covariance(&square(|i, j| rows[i][1] * rows[j][1] * correlation(i, j))),
        ErrorMatrix::covariance(&square(total)),
    ] {
        assert_is_textbook(
            &Data::default().with(data()).with_matrix(&matrix.unwrap(), None).unwrap(),
            correlation,
        );
    }
}

#[test]
fn a_matrix_that_cannot_be_that_of_the_table_is_refused() {
    let unit = |i, j| f64::from(i == j);
    for (matrix, message) in [
        (ErrorMatrix::correlation(&square(|i, j| 0.01 * correlation(i, j))), "on the diagonal"),
        (
            ErrorMatrix::correlation(&square(|i, j| if i < j { 0.2 } else { correlation(i, j) })),
            "not symmetric",
        ),
        (
            ErrorMatrix::correlation(&square(|i, j| if i == j { 1.0 } else { -0.5 })),
            "not positive definite",
        ),
        (ErrorMatrix::covariance(&square(unit)), "none of the table's errors"),
        (ErrorMatrix::correlation(&Text::new("small", "1 0.5\n0.5 1\n")), "it has 2 rows"),
    ] {
        let error = data().with_matrix(&matrix.unwrap(), None).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
    let matrix = ErrorMatrix::correlation(&square(unit)).unwrap();
    assert!(matches!(
        data().with(data()).with_matrix(&matrix, None),
        Err(Error::MatrixForSeveral { .. })
    ));
}

#[test]
fn a_percentage_of_a_planned_row_is_of_the_prediction() {
    let plan = |errors: &str| {
        let text = Text::new("plan", &format!("target,x,q2,g1,{errors}\n"));
        Data::built_in().with(DataReader::new().as_planned().parse(&text).unwrap())
    };
    let data = plan("stat [%]\np,0.002,5,77,10");
    let relative = fit(&data);
    let row = relative.fitted().iter().find(|row| row.measurement().value().is_none()).unwrap();
    assert!((row.sigma() / (0.1 * row.fit().abs()) - 1.0).abs() < 1e-12);
    for same in [plan(&format!("stat\np,0.002,5,77,{}", row.sigma())), read_back(&data)] {
        let sigmas = fit(&same).posterior().sigma().into_iter().zip(relative.posterior().sigma());
        assert!(sigmas.into_iter().all(|(a, b)| (a / b - 1.0).abs() < 1e-9));
    }
}

#[test]
fn a_percentage_that_measured_and_planned_rows_share_reads_back_as_one_source() {
    let table = "x,q2,g1p,stat,shared1 (%)\n0.03,4,0.3,0.02,30\n0.02,3,,0.02,30\n";
    let data = DataReader::new().parse(&Text::new("t", table)).unwrap();
    let [own, again] = [&data, &read_back(&data)].map(|data| fit(data).posterior().sigma());
    assert!(own.iter().zip(again).all(|(a, b)| (a / b - 1.0).abs() < 1e-9));
}

#[test]
fn a_matrix_has_a_row_for_an_empty_bin() {
    let table = "#: name: T\nX,Q2,G1P,stat +,stat -\n0.01,3,0.5,0.1,-0.1\n0.02,3,-,0,0\n0.03,3,0.4,0.1,-0.1\n";
    let data = DataReader::new().parse(&Text::new("t", table)).unwrap();
    let [whole, part] = ["1 0.1 0.6\n0.1 1 0.2\n0.6 0.2 1\n", "1 0.6\n0.6 1\n"].map(|matrix| {
        let matrix = ErrorMatrix::correlation(&Text::new("m", matrix)).unwrap();
        fit(&data.clone().with_matrix(&matrix, None).unwrap()).posterior().clone()
    });
    assert_eq!(whole, part);
}

#[test]
fn a_covariance_near_two_sums_of_rounded_errors_is_refused() {
    let rows = "target,x,q2,g1,stat,sys\np,0.01,4,0.5,0.010,0.003\np,0.02,4,0.4,0.012,0.004\n";
    let attach = |matrix: &str| {
        let matrix = ErrorMatrix::covariance(&Text::new("matrix", matrix)).unwrap();
        crate::parse(rows).unwrap().with_matrix(&matrix, None)
    };
    let refusal = attach("1.0816e-4 5e-5\n5e-5 1.5376e-4\n").unwrap_err();
    assert!(refusal.to_string().contains("more than one sum"));
    let exact = attach("1e-4 5e-5\n5e-5 1.44e-4\n").unwrap();
    assert!((exact.measurements()[0].sigma() - 0.01_f64.hypot(0.003)).abs() < 1e-12);
}
