//! Each way of saving one table gives the same numbers, or says what it left out or why it cannot.

use helicity_table::{Cause, Error, Reader, Table, Text, Warning};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

fn read(text: &str) -> Result<Table, Error> {
    Reader::new().with_hints(&["x"]).parse(&Text::new("t", text))
}

/// The columns of numbers that are neither an index nor an uncertainty.
fn numbers(text: &str) -> Vec<Vec<f64>> {
    let table = read(text).unwrap_or_else(|error| panic!("{text}: {error}"));
    table.others(&[]).into_iter().map(|column| table.numbers(column).unwrap()).collect()
}

const LAYOUTS: [&str; 22] = [
    "x,f\n0.1,-2.5\n0.25,0.003\n0.5,4\n",
    "{{1/10, -5/2}, {1/4, 3.*^-3},\n {0.5`, 4}}",
    "(* made {by} hand *)\ndata = {{\"x\", \"f\"}, {0.1, -2.\\\n5}, {0.25, 3*10^-3}, {0.5, 4}};",
    "{0.1, -2.5}\n{0.25, 0.003}\n{0.5, 4}\n",
    "array([[0.1, -2.5],\n [0.25, 0.003],\n [0.5, 4.]])",
    "[[ 0.1 -2.5]\n [ 0.25 0.003]\n [ 0.5 4. ]]",
    "1/10\t-5/2\n1/4\t3/1000\n1/2\t4\n",
    ",x,f\n0,0.1,-2.5\n1,0.25,0.003\n2,0.5,4\n",
    ",0,1\n0,0.1,-2.5\n1,0.25,0.003\n2,0.5,4\n",
    "      x      f\n7  0.10 -2.500\n3  0.25  0.003\n9  0.50  4.000\n",
    "Unnamed: 0,x,f\n0,0.1,-2.5\n1,0.25,0.003\n2,0.5,4\n",
    "\"x\" \"f\"\n\"1\" 0.1 -2.5\n\"2\" 0.25 0.003\n\"3\" 0.5 4\n",
    "\"\";\"x\";\"f\"\n\"1\";0,1;-2,5\n\"2\";0,25;0,003\n\"3\";0,5;4\n",
    "| x | f |\n|--:|--:|\n| 0.1 | -2.5 |\n| 0.25 | 0.003 |\n| 0.5 | 4 |\n",
    "#: RE,,,E P --> E X,,\n$x$,$x$ LOW,$x$ HIGH,f,stat +,stat -\n0.1,0,0.2,-2.5,1,-1\n0.25,0.2,0.3,0.003,1,-1\n0.5,0.3,1,4,1,-1\n",
    " 1.000E-01-2.500E+00\n 2.500E-01 3.000E-03\n 5.000E-01 4.000E+00\n",
    "1.000D-01-2.500D+00\n2.500D-013.000D-03\n5.000D-014.000D+00\n",
    " 0.100-2.500\n 0.250 0.003\n 0.500 4.000\n",
    "# x  f(x, Q2)\n0.1 -2.5\n0.25 0.003\n0.5 4\n",
    r#"{"x": [0.1, 0.25, 0.5], "f": [-2.5, 0.003, 4]}"#,
    r#"{"x": {"0": 0.1, "1": 0.25, "2": 0.5}, "f": {"1": 0.003, "0": -2.5, "2": 4}}"#,
    r#"[{"x": 0.1, "f": -2.5}, {"x": 0.25, "f": 0.003}, {"f": 4, "x": 0.5}]"#,
];

#[test]
fn every_layout_gives_the_same_numbers_without_a_warning() {
    for text in LAYOUTS {
        assert_eq!(numbers(text), [[0.1, 0.25, 0.5], [-2.5, 0.003, 4.0]], "{text}");
        assert_eq!(read(text).unwrap().warnings(), [], "{text}");
    }
}

#[test]
fn whatever_is_left_out_is_reported() {
    let warnings =
        |above: &str| read(&format!("{above}1.5,2.5\n3.5,4.5\n")).unwrap().warnings().to_vec();
    assert!(
        matches!(&warnings("Run 3\nx,f\n")[..], [Warning::Skipped { lines, .. }] if *lines == [1])
    );
    assert_eq!(warnings("x,f\n# 0.5,1\n"), [Warning::CommentedOut { lines: vec![2] }]);
    assert_eq!(warnings("0,1\n"), [Warning::MaybeHeader { line: 1 }]);
    let with_units = read("x,f\n-,%\n1,2\n3,4\n").unwrap();
    assert_eq!(with_units.warnings(), [Warning::Units { line: 2 }]);
    assert_eq!(with_units.heading(with_units.named("f").unwrap()).factor(), Some(0.01));
}

#[test]
fn a_first_row_that_fills_other_columns_than_the_rest_is_a_row() {
    let names = "target,x,q2,value,stat,observable,hadron,z_min,z_max,y";
    let rest = "p,0.02,3,0.1,0.02,a1,pi+,0.2,0.8,\nd,0.03,3,0.1,0.02,a1,K+,0.2,0.8,\n";
    for first in [
        "p,0.05,3,0.1,0.02,a-par,,,,0.5",
        "p,0.05,3,0.1,0.02,a1,,,,",
        "p,0.05,3,,5%,x,,,,0.5",
        ",0.05,3,0.1,0.02,,,,,",
        "p,0.05,,,,,,,,",
        "p,,,,,a1,,,,",
    ] {
        for separator in [",", ";", "\t"] {
            let text = format!("{names}\n{first}\n{first}\n{rest}{rest}").replace(',', separator);
            let table = read(&text).unwrap_or_else(|error| panic!("{text}: {error}"));
            let found: Vec<_> = table.columns().map(|column| table.name(column)).collect();
            assert_eq!((found.join(","), table.warnings()), (names.to_owned(), &[][..]), "{text}");
            assert!(table.lines().eq(2..=7), "{text}");
        }
    }
    // With no name that marks the header, such a row must not take its place either.
    let unknown = read("a,b,c,d\np,1,2,3\np,4,5,\nn,6,7,\n").unwrap();
    assert!(unknown.named("d").is_ok() && unknown.lines().eq(2..=4));
    let with_units = read(&format!("{names}\n,,GeV^2,1e-3\n{rest}")).unwrap();
    assert_eq!(with_units.warnings(), [Warning::Units { line: 2 }]);
}

#[test]
fn a_damaged_row_is_named_wherever_it_is() {
    for damaged in [
        "nan,nan",
        "NA,NA",
        "#N/A,#N/A",
        "inf,-inf",
        "*****,*****",
        "1.2.3,4.5.6",
        "0.5",
        "Indeterminate,None",
    ] {
        for (text, line) in [
            (format!("x,f\n{damaged}\n1,2\n3,4\n"), 2),
            (format!("{damaged}\n1,2\n3,4\n"), 1),
            (format!("x,f\n1,2\n{damaged}\n3,4\n"), 3),
        ] {
            let error = read(&text)
                .and_then(|table| table.numbers(table.named("1")?))
                .unwrap_err()
                .to_string();
            assert!(error.contains(&format!("line {line}")), "{text}: {error}");
        }
    }
    assert_eq!(
        read("x,f\n1,2\n\n#: other\nx,g\n1,3\n").unwrap_err().cause(),
        &Cause::SecondTable { line: 5 }
    );
    assert!(read("{{1, 2}, {3, 4").unwrap_err().to_string().contains("not closed"));
}

#[test]
fn a_range_is_not_two_touching_numbers() {
    let table = read("0.10-0.20 1.5 2.5\n0.20-0.30 3.5 4.5\n").unwrap();
    assert_eq!((table.columns().count(), table.others(&[]).len()), (3, 2));
}

#[test]
fn the_abscissa_is_guessed_only_if_one_column_can_be_it() {
    let guesses = |header: &str, row: fn(f64) -> String| {
        let table =
            read(&(header.to_owned() + &(0..9).map(|n| row(n.into()) + "\n").collect::<String>()))
                .unwrap();
        table.listed(table.possible_abscissae(&[]))
    };
    assert_eq!(guesses("index,Y,Q\n", |n| format!("{n},{},{}", n / 4.0, n.exp())), ["Y"]);
    assert_eq!(guesses("", |n| format!("{n},{},{}", n / 4.0, n.exp())), ["2"]);
    assert_eq!(guesses("", |n| format!("{n},{}", n.exp())), ["1"]);
    assert_eq!(
        guesses("Y_lo,Y_hi,Y,Q\n", |n| format!("{n},{},{},{}", n + 1.0, n + 0.5, n.sin())),
        ["Y"]
    );
    assert_eq!(guesses("Y,u,Q\n", |n| format!("{},{},{}", n / 4.0, n / 2.0, n.sin())), ["Y", "u"]);
    assert_eq!(guesses("", |n| format!("{n},{},{}", n.sin(), n.exp())).len(), 3);
}

#[test]
fn a_file_that_is_no_text_is_called_what_it_is() {
    for (bytes, kind) in [
        (&b"\x1f\x8b\x08\0"[..], "gzip"),
        (b"PK\x03\x04..xl/workbook.xml", "Excel"),
        (b"PK\x03\x04..G.npy", "NumPy"),
        (b"PK\x03\x04..a.csv", "ZIP"),
    ] {
        assert!(Text::decode("t", bytes).unwrap_err().to_string().contains(kind));
    }
}

#[test]
fn rounded_logarithmic_steps_are_restored_and_round_ones_left_alone() {
    let logs = |x: Vec<String>| {
        let table = read(&x.iter().map(|x| format!("{x} 1.5\n")).collect::<String>()).unwrap();
        table.log_abscissae(table.named("1").unwrap()).unwrap()
    };
    let rounded =
        logs((0..50).map(|n| format!("{:.4e}", (0.1 * f64::from(n) - 9.0).exp())).collect());
    assert!(rounded.windows(2).all(|pair| (pair[1] - pair[0] - 0.1).abs() < 1e-6));
    assert_eq!(
        logs(["0.01", "0.02", "0.05", "0.1"].map(String::from).into()),
        [0.01, 0.02, 0.05, 0.1].map(f64::ln)
    );
}

proptest! {
    #![proptest_config(Config { cases: 3000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn damage_never_panics(
        layout in prop::sample::select(&LAYOUTS[..]),
        edits in prop::collection::vec((0.0..1.0, 0..9_usize, "[\n,;\t \"#.eE0-9−é{}\\[\\]()*/-]{0,3}"), 1..5),
    ) {
        let mut bytes = layout.as_bytes().to_vec();
        for (place, length, new) in edits {
            let start = (place * bytes.len() as f64) as usize;
            bytes.splice(start..(start + length).min(bytes.len()), new.bytes());
        }
        if let Ok(table) = read(&String::from_utf8_lossy(&bytes)) {
            for column in table.possible_abscissae(&[]) {
                prop_assert!(table.abscissae(column).map_or(true, |values| values.len() == table.lines().len()));
            }
        }
    }
}

#[test]
fn a_scale_is_found_however_it_is_spelt() {
    let scale = |text: String| Reader::new().parse(&Text::new("t", &text)).unwrap().scale();
    let of_column = |name: &str, cell: &str| scale(format!("x;{name}\n0.1;{cell}\n0.2;{cell}\n"));
    for (name, cell) in [
        ("Q2", "4"),
        ("Q", "2"),
        ("μ² (GeV²)", "4"),
        ("$Q^{2}$ [GEV**2]", "4"),
        ("Q^2 [(GeV/c)^2]", "4"),
        ("<Q2>", "4"),
        ("mu_F/GeV", "2"),
        ("q2_gev2", "4"),
        ("Q [MeV]", "2000"),
        ("scale [GeV]", "2"),
    ] {
        assert_eq!(of_column(name, cell).unwrap().expect(name).squares(), [4.0, 4.0], "{name}");
    }
    for name in ["scale", "Q [GeV^2]", "Q2 [fm^-2]"] {
        assert!(of_column(name, "4").is_err(), "{name}");
    }
    assert_eq!(of_column("quark", "4"), Ok(None));
    let stated = scale("# Q = 2 GeV\nx,f\n0.1,1\n0.2,2\n".to_owned()).unwrap().unwrap();
    assert_eq!((stated.column(), stated.squares()), (None, &[4.0, 4.0][..]));
}
