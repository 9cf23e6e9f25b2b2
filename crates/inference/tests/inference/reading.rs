//! Small tables of each kind that must be read in one way, or refused.

use std::path::Path;

use helicity_inference::distributions::evolution::Solver;
use helicity_inference::table::Text;
use helicity_inference::*;

use crate::fit;

fn reader() -> DataReader {
    DataReader::new().with_target(Some(Target::Proton))
}

fn case_with(reader: &DataReader, name: &str) -> Result<Data, Error> {
    reader.read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/measurements").join(name))
}

fn case(name: &str) -> Data {
    case_with(&reader(), name).unwrap_or_else(|error| panic!("{error}"))
}

fn text(contents: &str) -> Result<Data, Error> {
    reader().parse(&Text::new("mine.csv", contents))
}

fn assert_each(data: &Data, of: fn(&Measurement) -> f64, expected: &[f64], name: &str) {
    let found: Vec<_> = data.measurements().iter().map(of).collect();
    let is_near = found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-4 * b.abs().max(1e-6));
    assert!(is_near && found.len() >= expected.len(), "{name}: {found:?}");
}

fn warns(data: &Data, message: &str) -> bool {
    data.warnings().iter().any(|warning| warning.to_string().contains(message))
}

#[test]
fn errors_have_their_stated_size() {
    for (name, sigmas, norm) in [
        ("sys_total.csv", &[0.05142][..], 0.0),
        ("sys_total_and_part.csv", &[0.05], 0.0),
        ("sys_up_down.csv", &[0.05], 0.0),
        ("percent_word.csv", &[0.05, 0.03], 0.0),
        ("f1_sys.csv", &[0.20616], 0.0),
        ("unit_only_on_value.csv", &[0.05, 0.04], 0.0),
        ("hep_label_percent.csv", &[0.05], 0.0),
        ("hep_other_labels.csv", &[0.06], 0.0),
        ("hep_two_blocks.csv", &[0.05, 0.05], 0.0),
        ("hep_percent_cells.csv", &[0.05, 0.05], 0.0),
        ("hep_one_sided.csv", &[0.05, 0.05], 0.0),
        ("hep_percent_norm.csv", &[0.04, 0.03], 0.08),
        ("hep_table.yaml", &[0.04, 0.03], 0.0),
        ("norm_c_negative.csv", &[0.06], 0.05),
        ("jam_percent_columns.csv", &[0.05, 0.03], 0.05),
        ("bang_comments_one.txt", &[0.05], 0.0),
        ("plus_minus.txt", &[0.05], 0.0),
    ] {
        assert_each(&case(name), Measurement::sigma, sigmas, name);
        assert_each(&case(name), Measurement::norm, &[norm, norm], name);
    }
}

#[test]
fn sources_of_any_name_add_up_and_their_total_does_not() {
    for names in ["sys_not_corr,sys_rad_corr,tot", "sys_target,sys_F2,total"] {
        let data =
            text(&format!("x,q2,target,g1,stat,{names}\n0.01,4,p,0.5,0.12,0.03,0.04,0.13\n"));
        assert_each(&data.unwrap(), Measurement::sigma, &[0.13], names);
    }
    let harmless = "# g1 is A1 multiplied by F1, and Q2 in units of GeV2\nreaction,col,exp,x,q2,g1,stat,sys_total,shared1,shared2\nDIS,A,B,0.01,4,0.5,0.1,0.05,0.03,0.04\n";
    assert_each(&text(harmless).unwrap(), Measurement::sigma, &[0.1], harmless);
    let gap = text("experiment,x,q2,g1,stat\nSMC,0.01,4,0.5,0.1\n,0.02,4,0.5,0.1\n");
    assert!(gap.unwrap_err().to_string().contains("line 3"));
}

#[test]
fn hepdata_states_the_kinematics_and_the_target() {
    assert_each(&case("hep_mean_q2.csv"), Measurement::q2, &[3.1, 9.2], "mean");
    assert_each(&case("hep_x_qualifier.csv"), Measurement::x, &[0.06, 0.06], "qualifier");
    for (name, target) in [
        ("hep_reaction_deuteron.csv", Target::Deuteron),
        ("bang_comments_one.txt", Target::Deuteron),
        ("hep_name_q_n.csv", Target::Neutron),
    ] {
        assert_eq!(case(name).measurements()[0].target(), target, "{name}");
    }
    let (blocks, gap) = (case("hep_two_blocks.csv"), case("hep_missing_value.csv"));
    let values: Vec<_> = blocks.measurements().iter().map(Measurement::value).collect();
    assert!(values == [Some(0.45), Some(0.38)] && warns(&blocks, "g1 of the same events"));
    assert!(gap.measurements().len() == 2 && warns(&gap, "line 4 is left out, with an empty bin"));
}

#[test]
fn an_asymmetry_is_never_fitted_as_g1() {
    for name in ["obs_a1.csv", "planned_a1.csv"] {
        assert_eq!(case(name).measurements()[0].observable(), Observable::A1);
        let error = Analysis::default().fit(&Solver::new(), &case(name)).unwrap_err().to_string();
        assert!(error.contains(&format!("{name}: line 2")) && error.contains("F1"), "{error}");
    }
    let with_f1 = text("x,q2,A1,F1,stat\n0.01,4,0.05,8,0.0125\n").unwrap();
    assert_eq!(
        fit(&with_f1).posterior(),
        fit(&text("x,q2,g1,F1,stat\n0.01,4,0.4,8,0.1\n").unwrap()).posterior()
    );
    for table in [
        "x,q2,Apar,F1,stat\n0.01,4,0.05,8,0.01\n",
        "x,q2,hadron,A1,F1,stat\n0.01,4,K+,0.05,8,0.01\n",
    ] {
        assert!(Analysis::default().fit(&Solver::new(), &text(table).unwrap()).is_err(), "{table}");
    }
}

#[test]
fn data_sets_of_one_name_are_not_merged() {
    for data in [case("a/g1.csv").with(case("b/g1.csv")), case("two_collaborations.csv")] {
        assert!((fit(&data).chi2() - 1.21).abs() < 0.005);
    }
    let twice = case("a/g1.csv").with(case("a/g1.csv"));
    assert_eq!(fit(&twice).experiments().len(), 2);
}

#[test]
fn what_is_unclear_is_refused_with_roles_that_settle_it() {
    let tables = [
        "x,q2,g1,A1,stat\n0.01,4,0.5,0.05,0.01\n",
        "x,q2,g1p,g1p_err,g1d,g1d_err\n0.01,4,0.5,0.1,0.2,0.05\n",
        "x,q2,g1 [10^-2],stat\n0.01,4,50,5\n",
        "x,q2,g1,stat,pol_sys\n0.01,4,0.5,0.1,0.02\n",
        "x,q2,g1,stat,F1,sys_F1\n0.01,4,0.5,0.1,8,0.4\n",
        "x,q2,g1,stat_rel\n0.01,4,0.5,0.1\n",
        "x,q2,g1,stat,sys_norm\n0.01,4,0.5,0.1,0.05\n",
        "x,q2,g1,stat,sys,sys1,sys2\n0.01,4,0.5,0.1,0.05,0.03,0.04\n",
        "x,q2,g1,stat,sys_total,sys1\n0.01,4,0.5,0.1,0.09,0.03\n",
        "x,q2,g1,stat,sys_up\n0.01,4,0.5,0.1,0.05\n",
        "x,q2,g1,stat_u,norm_c\n0.01,4,0.5,0.1,0.05\n0.02,4,0.3,0.1,0.05\n",
        "x,q2,g1,stat,nucleus\n0.01,4,0.5,0.1,d\n",
        "x,q2,value,stat,kind\n0.01,4,0.5,0.1,A1\n",
        "x,q2,g1,error (68%)\n0.01,4,0.5,0.1\n",
        "x,q2,g1,stat,sys,sys (%)\n0.01,4,0.5,0.1,0.02,4\n",
        "x,q2,g1,stat,sys_pol_corr\n0.01,4,0.5,0.1,0.02\n",
        "x,q2,A1d,error,F1p\n0.01,4,0.05,0.01,20\n",
        "x,q2,A1,error,F1,z\n0.01,4,0.05,0.01,20,0.4\n",
        "x,q2,g1,stat,unit\n0.01,4,400,50,1e-3\n",
        "x q2 g1p stat\n0.01 4 0.5 0.1\n# x q2 g1d stat\n0.02 4 0.1 0.1\n",
        "# values are x*g1\nx,q2,value,stat\n0.01,4,0.5,0.1\n",
        "#: ,All values multiplied by 100\nX,Q2,G1,stat +,stat -\n0.01,4,50,10,-10\n",
        "x,q2,g1,stat_u,sys,pol_c\n0.01,4,0.5,0.1,0.09,0.01\n",
        "x,q2,g1,stat_u,sys_u,error_u\n0.01,4,0.5,0.04,0.03,0.05\n",
        "x,q2,g1,stat_u,A1_stat_u\n0.01,4,0.5,0.04,0.01\n",
        "x,q2,g1,stat,norm_c\n0.01,4,0.5,0.04,0.05\n",
        "x,q2,A1,A1_err,g1,g1_err,factor\n0.01,4,0.1,0.01,0.5,0.05,0.2\n",
        "# unit = 1e-3\nx,q2,g1,stat\n0.01,4,500,10\n",
        "# target = NH3\nx,q2,g1,stat\n0.01,4,0.5,0.1\n",
        "# g1 at Q2 = 10\nx,q2,g1,stat\n0.01,4,0.5,0.1\n0.02,5,0.5,0.1\n",
        "#: name: T\nX,Q2,G1,stat +,stat -,sys +,sys -,error +,error -\n0.01,4,0.5,0.04,-0.04,0.03,-0.03,0.05,-0.05\n",
        "# errors in percent\nx,q2,g1,stat\n0.01,4,0.5,10\n",
        "# g1 of the deuteron\nx,q2,g1,stat\n0.01,4,0.5,0.1\n",
        "# norm = 5%\nx,q2,g1,stat\n0.01,4,0.5,0.1\n",
        "# Q2 = 10\nx,q2,g1,stat\n0.01,4,0.5,0.1\n",
        "x,q2,g1,stat\n0.01,4,0.5,0.1\n# target = d\n0.02,4,0.5,0.1\n",
        "#: RE,MU+ NH3 --> MU+ X\nX,Q2,G1,stat +,stat -\n0.01,4,0.5,0.1,-0.1\n",
        "#: name: T\nX,Q2,G1,stat +,stat -,\"sys,overall scale +\",\"sys,overall scale -\"\n0.01,4,0.5,0.1,-0.1,5%,-5%\n",
    ];
    let files = ["y_yerr.csv", "two_targets.csv", "hep_evolved_qualifier.csv", "percent_twice.csv"];
    type Read<'a> = Box<dyn Fn(&DataReader) -> Result<Data, Error> + 'a>;
    let of_tables = tables
        .map(|table| Box::new(move |own: &DataReader| own.parse(&Text::new("t", table))) as Read);
    let of_files = files.map(|name| Box::new(move |own: &DataReader| case_with(own, name)) as Read);
    for (read, name) in of_tables.into_iter().chain(of_files).zip(tables.into_iter().chain(files)) {
        let Err(Error::Unclear { settings, .. }) = read(&reader()) else {
            panic!("{name} is not refused")
        };
        for setting in &settings {
            let settled = reader().with_columns(setting).unwrap();
            match read(&settled) {
                Ok(data) => settled.check_columns(&data).unwrap(),
                // One doubt may hide the next, but none may come back.
                Err(Error::Unclear { settings: next, .. }) => {
                    assert!(!next.contains(setting), "{name} {setting}")
                }
                Err(other) => panic!("{name} {setting}: {other}"),
            }
        }
        assert!(read(&reader().with_columns(&settings[0]).unwrap()).is_ok(), "{name} {settings:?}");
    }
}

#[test]
fn a_role_that_is_given_keeps_the_unit_in_the_name() {
    for (role, sigma) in [
        ("stat [%]=stat:value-unit", 0.008),
        ("stat=stat:absolute", 0.008),
        ("5=stat:percent", 0.0004),
    ] {
        let data = case_with(&reader().with_columns(role).unwrap(), "percent_twice.csv").unwrap();
        assert_each(&data, Measurement::sigma, &[sigma], role);
    }
    let shared = reader().with_columns("sys_percent=shared").unwrap();
    let shared = case_with(&shared, "percent_word.csv").unwrap();
    assert_eq!(shared.measurements()[0].uncertainties()[1].size(), Size::Relative(0.08));
    let unused = reader().with_columns("sys,lumi=shared,G1(Q=N)=g1").unwrap();
    let error = unused.check_columns(&case_with(&unused, "hep_name_q_n.csv").unwrap());
    assert_eq!(error, Err(Error::UnknownColumn { name: "sys,lumi".into() }));
    assert!(["x", "x=abscissa"].iter().all(|list| reader().with_columns(list).is_err()));
}

#[test]
fn what_states_no_scale_or_is_no_table_is_called_what_it_is() {
    for (name, message) in [("cut_comment.csv", "column q2"), ("hep_table.json", "HEPData's JSON")]
    {
        assert!(case_with(&reader(), name).unwrap_err().to_string().contains(message), "{name}");
    }
    let anchors = (1..30).map(|n| format!("a{n}: &a{n} [*a{0}, *a{0}]\n", n - 1));
    let bomb = format!("a0: &a0 [1]\n{}dependent_variables: []\n", anchors.collect::<String>());
    assert!(text(&bomb).unwrap_err().to_string().contains("past the limit"));
}

#[test]
fn all_that_is_not_used_is_reported() {
    let data =
        text("# Run 7\n# beam = muons\nx,q2,g1,stat,lumi,remark\n0.01,4,0.5,0.1,3,good # late\n")
            .unwrap();
    assert!(warns(&data, "lumi, remark") && warns(&data, "#Run 7; #beam = muons; #late"));
    let roles: Vec<_> = data.readings()[0].entries().iter().map(ReadingEntry::role).collect();
    assert_eq!(roles[..5], ["x", "q2", "g1", "stat", "unused"]);
}

#[test]
fn points_that_repeat_to_within_rounding_are_named() {
    let rounded = text("x,q2,g1p,error\n0.024,4.1,0.51,0.08\n0.03,4.1,0.51,0.08\n").unwrap();
    let fit = fit(&Data::built_in().with(rounded));
    let [Warning::NearlyRepeated { count: 1, first, second }] = fit.warnings() else {
        panic!("{:?}", fit.warnings())
    };
    assert_eq!([first.as_str(), second], ["mine.csv: line 2", "built-in: line 15"]);
}

#[test]
fn cuts_and_exclusions_leave_what_they_say() {
    let points = |data: Result<Data, Error>| fit(&data.unwrap()).points();
    assert_eq!(points(Data::built_in().without("smc")), 51 - 12);
    assert_eq!(points(Data::built_in().without_each(&["SMC:d", "SMC", "HERMES:n"])), 51 - 14);
    assert!(matches!(Data::built_in().without("HERMES:he3"), Err(Error::UnknownDataSet { .. })));
    let low = Analysis::default()
        .with_q2_max(10.0)
        .unwrap()
        .fit(&Solver::new(), &Data::built_in())
        .unwrap();
    assert!(low.fitted().iter().all(|row| row.measurement().q2() <= 10.0));
    assert!(low.removed().by_q2_max() > 0 && low.points() + low.removed().by_q2_max() == 51);
}

#[test]
fn what_an_asymmetry_does_not_use_or_has_to_assume_is_reported() {
    for (columns, cells, warning) in [
        ("Apar,y,F1", "0.5,8", Some("\"F1\" is not used for a-par, as on line 2")),
        ("A1,y,F1", "0.5,8", None),
        ("A1,hadron,z_min", "pi+,0.2", Some("no z_max, as on line 2")),
        ("A1,hadron,z_min,z_max", "pi+,0.2,", Some("no z_max, as on line 2")),
        ("A1,hadron,<z>", "pi+,0.4", Some("\"<z>\" is taken for a mean")),
        ("A1,hadron,z,z_min,z_max", "pi+,0.7,0.6,0.8", None),
    ] {
        let data = text(&format!("x,q2,stat,{columns}\n0.01,4,0.01,0.1,{cells}\n")).unwrap();
        assert_eq!(data.warnings().len(), usize::from(warning.is_some()), "{columns}");
        assert!(warning.is_none_or(|own| warns(&data, own)), "{:?}", data.warnings());
    }
}

#[test]
fn bins_of_z_without_their_edges_are_refused() {
    for (error, z) in [("stat", "0.7"), ("stat_u", "0.25"), ("stat", "0.2-0.4")] {
        let table =
            format!("x,q2,A1,{error},hadron,z\n0.01,4,0.1,0.01,pi+,0.4\n0.01,4,0.2,0.01,pi+,{z}\n");
        let refusal = text(&table).unwrap_err().to_string();
        assert!(refusal.contains(&format!("line 3: \"z\" is {z}")), "{refusal}");
        let settled = reader().with_columns("z=label").unwrap().parse(&Text::new("t", &table));
        assert_eq!(settled.unwrap().warnings(), []);
    }
}

#[test]
fn points_in_different_bins_of_z_are_no_repeats() {
    let repeats = |second: &str| {
        let rows = format!("0.01,4,0.01,pi+,0.1,0.2,0.4\n0.01,4,0.01,pi+,{second}\n");
        text(&format!("x,q2,stat,hadron,A1,z_min,z_max\n{rows}")).unwrap().repeats()
    };
    assert_eq!(repeats("0.1,0.4,0.8"), []);
    assert_eq!(repeats("0.1001,0.4,0.8"), []);
    assert!(repeats("0.1,0.2,0.4").contains(&Warning::Repeated { count: 1 }));
    assert!(matches!(repeats("0.1,,")[..], [Warning::NearlyRepeated { .. }]));
}
