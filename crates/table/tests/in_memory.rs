//! Tables that are built from numbers.

use helicity_table::{Cause, Cells, Table};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

fn table<const N: usize>(columns: [(&str, Cells); N]) -> Table {
    Table::from_cells("mine", columns.map(|(name, cells)| (name.to_owned(), cells))).unwrap()
}

fn texts(cells: &[&str]) -> Cells {
    Cells::Texts(cells.iter().map(ToString::to_string).collect())
}

#[test]
fn only_text_is_taken_for_rounded() {
    let (thirds, x) = ([0.0, 0.33, 0.67, 1.0], [0.001, 0.003162, 0.01, 0.03162]);
    let table = table([
        ("exact", Cells::Numbers(thirds.into())),
        ("printed", texts(&["0.0", "0.33", "0.67", "1.0"])),
        ("exact x", Cells::Numbers(x.into())),
        ("printed x", texts(&["0.001", "0.003162", "0.01", "0.03162"])),
    ]);
    let column = |name| table.named(name).unwrap();
    assert_eq!(table.abscissae(column("exact")).unwrap(), thirds);
    assert_ne!(table.abscissae(column("printed")).unwrap(), thirds);
    assert_eq!(table.log_abscissae(column("exact x")).unwrap(), x.map(f64::ln));
    assert_ne!(table.log_abscissae(column("printed x")).unwrap(), x.map(f64::ln));
}

#[test]
fn nan_is_missing_and_infinity_is_refused() {
    let table = table([
        ("gap", Cells::Numbers(vec![1.0, f64::NAN])),
        ("huge", Cells::Numbers(vec![1.0, f64::INFINITY])),
    ]);
    let (gap, huge) = (table.named("gap").unwrap(), table.named("huge").unwrap());
    assert_eq!(table.optional_numbers(gap).unwrap(), [Some(1.0), None]);
    assert!(table.numbers(gap).unwrap_err().to_string().contains("line 2: \"NaN\""));
    assert!(table.optional_numbers(huge).unwrap_err().to_string().contains("line 2: \"inf\""));
    assert_eq!(table, table.clone());
}

#[test]
fn rows_stay_whole_when_sorted_and_cut() {
    let mut table =
        table([("x", Cells::Numbers(vec![3.0, 1.0, 2.0])), ("name", texts(&["c", "a", "b"]))]);
    let (x, name) = (table.named("x").unwrap(), table.named("name").unwrap());
    assert!(table.texts(x).eq(["3.0", "1.0", "2.0"]));
    table.sort_by(x).unwrap();
    table.retain(x, |x| x > 1.0).unwrap();
    assert!(table.texts(x).eq(["2.0", "3.0"]) && table.texts(name).eq(["b", "c"]));
    assert!(table.lines().eq([3, 1]));
    assert_eq!(table.others(&[]), [x]);
}

#[test]
fn ragged_and_empty_columns_are_refused() {
    let cause = |lengths: &[usize]| {
        let column = |&length: &usize| (format!("c{length}"), Cells::Numbers(vec![1.0; length]));
        Table::from_cells("mine", lengths.iter().map(column)).unwrap_err().cause().clone()
    };
    assert_eq!(cause(&[3, 2]), Cause::ColumnLength { column: "c2".into(), found: 2, expected: 3 });
    assert_eq!([cause(&[]), cause(&[0, 0])], [Cause::NoData, Cause::NoData]);
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn every_finite_number_comes_back_to_the_bit(bits in prop::collection::vec(any::<u64>(), 0..20)) {
        let random = bits.into_iter().map(f64::from_bits).filter(|number| number.is_finite());
        let given: Vec<_> = random.chain([-0.0, 5e-324, f64::MAX, f64::MIN_POSITIVE]).collect();
        let table = table([("f", Cells::Numbers(given.clone()))]);
        let found = table.abscissae(table.named("f").unwrap()).unwrap();
        prop_assert!(found.into_iter().map(f64::to_bits).eq(given.into_iter().map(f64::to_bits)));
    }
}
