//! Unpolarized sets and fragmentation functions, made up from known functions.

use std::fs;

use helicity_pdf::{Error, FragmentationSet, Species, UnpolarizedSet, Warning};
use tempfile::TempDir;

const IDS: [i32; 11] = [-5, -4, -3, -2, -1, 21, 1, 2, 3, 4, 5];
const BLOCKS: [&[f64]; 3] = [&[1.0, 1.5], &[1.5, 2.0, 3.0, 4.5], &[4.5, 9.0, 18.0, 36.0]];
const KEYS: &str = "OrderQCD: 1\nMCharm: 1.5\nMBottom: 4.5\nMTop: 20\n";

/// The Les Houches input (hep-ph/0204316), with a trace of charm and bottom.
fn proton(id: i32, x: f64) -> f64 {
    let sea = 0.1939875 * x.powf(-0.1) * (1.0 - x).powi(6);
    match id {
        21 => 1.7 * x.powf(-0.1) * (1.0 - x).powi(5),
        2 => 5.1072 * x.powf(0.8) * (1.0 - x).powi(3) + (1.0 - x) * sea,
        1 => 3.06432 * x.powf(0.8) * (1.0 - x).powi(4) + sea,
        -1 => sea,
        -2 => (1.0 - x) * sea,
        3 | -3 => 0.2 * (2.0 - x) * sea,
        _ => 0.01 * sea,
    }
}

/// Into mesons of a u and one of these `antiquarks`.
fn mesons(antiquarks: &[i32]) -> impl Fn(i32, f64) -> f64 {
    move |id, z| z * (1.0 - z).powi(if id == 2 || antiquarks.contains(&id) { 2 } else { 4 })
}

const PION: &[i32] = &[-1];
const KAON: &[i32] = &[-3];
const CHARGED: &[i32] = &[-1, -3];

/// Linear in ln Q² within a block, with a jump between blocks.
fn growth(block: usize, q2: f64) -> f64 {
    1.0 + 0.005 * q2.ln() + 0.01 * block as f64
}

/// Even in ln x, from e⁻¹⁰ to 1.
fn knots() -> Vec<f64> {
    (-100..=0).map(|n| (f64::from(n) / 10.0).exp()).collect()
}

fn member(x: &[f64], xf: impl Fn(i32, f64) -> f64) -> String {
    let line =
        |numbers: &[f64]| numbers.iter().map(|n| format!("{n:e} ")).collect::<String>() + "\n";
    let mut text = String::from("Format: lhagrid1\n---\n");
    for (block, scales) in BLOCKS.iter().enumerate() {
        text += &(line(x) + &line(scales) + &line(&IDS.map(f64::from)));
        for (&x, q) in x.iter().flat_map(|x| scales.iter().map(move |q| (x, q))) {
            text += &line(&IDS.map(|id| xf(id, x) * growth(block, q * q)));
        }
        text += "---\n";
    }
    text
}

fn folder(keys: &str, member: &str) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("toy.info"), keys).unwrap();
    fs::write(folder.path().join("toy_0000.dat"), member).unwrap();
    folder
}

fn pdf(keys: &str, xf: impl Fn(i32, f64) -> f64) -> Result<UnpolarizedSet, Error> {
    UnpolarizedSet::open(folder(keys, &member(&knots(), xf)).path())
}

fn toy(more_keys: &str) -> UnpolarizedSet {
    pdf(&format!("{KEYS}{more_keys}"), proton).unwrap()
}

fn fragments(
    keys: &str,
    hadron: Option<Species>,
    xf: impl Fn(i32, f64) -> f64,
) -> Result<FragmentationSet, Error> {
    FragmentationSet::open(folder(&format!("{KEYS}{keys}"), &member(&knots(), xf)).path(), hadron)
}

#[track_caller]
fn assert_refused<T>(result: Result<T, Error>, cause: &str) {
    let error = result.err().expect(cause).to_string();
    assert!(error.contains(cause), "{error}");
}

#[test]
fn each_block_holds_up_to_its_threshold() {
    let set = toy("");
    assert_eq!((set.name(), set.warnings()), ("toy", &[][..]));
    for (block, q2) in [
        (0, 1.0),
        (0, 2.2499),
        (1, 2.25),
        (1, 2.2501),
        (1, 7.0),
        (1, 20.2499),
        (2, 20.25),
        (2, 1296.0),
    ] {
        for x in [knots()[0], knots()[70], 1.0] {
            let found = set.at(q2).unwrap().xf(x);
            for id in IDS {
                let expected = proton(id, x) * growth(block, q2);
                assert!((found[(6 + id % 21) as usize] - expected).abs() < 1e-13, "{id} {x} {q2}");
            }
            assert_eq!([found[0], found[12]], [0.0; 2]);
        }
    }
    assert_refused(set.at(0.9), "Q² = 0.9 is outside the grid, which covers 1.0 to 1296.0");
    assert_refused(set.at(f64::NAN), "NaN");
    for x in [1e-6, 1.00001, f64::NAN] {
        assert_refused(set.at(4.0).unwrap().check(x), &format!("x = {x:?} is outside"));
    }
}

#[test]
fn the_stated_interpolator_and_floor_are_used() {
    let charm = |keys: &str, shape: fn(f64) -> f64, x: f64, q2: f64| {
        let xf = |id, x| if id == 4 { 1e-3 * shape(x) } else { proton(id, x) };
        let set = pdf(&format!("{KEYS}{keys}"), xf).unwrap();
        1e3 * set.at(q2).unwrap().xf(x)[10] / growth(usize::from(q2 > 2.25), q2)
    };
    // On even knots the cubic is exact for a parabola, and a chord lies h²/4 above its middle.
    let (parabola, x) = (|x: f64| x.ln().powi(2), (-2.05_f64).exp());
    for (found, expected) in [
        (charm("", parabola, x, 5.0), 4.2025),
        (charm("Interpolator: log", parabola, x, 5.0), 4.205),
        (charm("", parabola, x, 2.0), 4.205),
        (charm("Interpolator: linear", |x| x, x, 4.0), x),
        (charm("Interpolator: cubic", |x| x, x, 4.0), x),
        (charm("", f64::ln, x, 4.0), -2.05),
        (charm("ForcePositive: 1", f64::ln, x, 4.0), 0.0),
        (charm("ForcePositive: 2", f64::ln, x, 4.0), 1e-7 / growth(1, 4.0)),
        (charm("Flavors: [-3, -2, -1, 1, 2, 3, 21]", parabola, x, 4.0), 0.0),
    ] {
        assert!((found - expected).abs() < 1e-12, "{found} is not {expected}");
    }
}

#[test]
fn a_grid_that_ends_early_is_zero_above() {
    let set = UnpolarizedSet::open(folder(KEYS, &member(&knots()[..100], proton)).path()).unwrap();
    assert_eq!(set.at(4.0).unwrap().xf(0.95), [0.0; 13]);
    assert!(matches!(set.warnings(), [Warning::ZeroAbove { .. }]));
}

#[test]
fn alpha_s_starts_afresh_at_a_repeated_threshold() {
    let alpha =
        |piece: u8, q: f64| 0.5 - 0.02 * f64::from(piece) - 0.2 * q.ln() + 0.03 * q.ln().powi(2);
    let table = [(0, 1.0), (0, 2.0), (0, 4.0), (1, 4.0), (1, 8.0), (1, 16.0), (1, 32.0)];
    let (scales, values) = (table.map(|row| row.1), table.map(|(piece, q)| alpha(piece, q)));
    let set = toy(&format!("AlphaS_Type: ipol\nAlphaS_Qs: {scales:?}\nAlphaS_Vals: {values:?}"));
    // An edge's slope is one secant, which lifts the middle of its interval by an eighth of a h².
    let lift = 0.03 * 2_f64.ln().powi(2) / 8.0;
    for (piece, q2, offset) in [
        (0, 8.0, lift),
        (0, 16.0 - 1e-11, 0.0),
        (1, 16.0, 0.0),
        (1, 32.0, lift),
        (1, 100.0, 0.0),
        (1, 1024.0, 0.0_f64),
    ] {
        let expected = alpha(piece, f64::sqrt(q2)) + offset;
        assert!((set.alpha_s(q2).unwrap() - expected).abs() < 1e-12, "{q2}");
    }
    assert_refused(set.alpha_s(1100.0), "1100");
    for (keys, cause) in [
        ("AlphaS_Type: ode", "AlphaS_Type = ode"),
        ("AlphaS_Qs: [1, 2, 3]\nAlphaS_Vals: [0.4, 0.3]", "2 AlphaS_Vals for 3"),
        ("AlphaS_Qs: [3, 2]\nAlphaS_Vals: [0.4, 0.3]", "must rise"),
        ("AlphaS_Qs: [2, 2]\nAlphaS_Vals: [0.4, 0.3]", "2 different"),
    ] {
        assert_refused(toy(keys).alpha_s(4.0), cause);
    }
}

#[test]
fn flavors_follow_the_masses_and_the_scheme() {
    for (keys, expected) in [
        ("", [3, 4, 4, 5, 5]),
        ("ThresholdCharm: 2", [3, 3, 4, 5, 5]),
        ("FlavorScheme: variable\nNumFlavors: 4", [3, 4, 4, 4, 4]),
        ("FlavorScheme: fixed\nNumFlavors: 4", [4; 5]),
    ] {
        let set = toy(keys);
        assert_eq!(
            [2.24, 2.25, 20.24, 20.25, 1000.0].map(|q2| set.flavors(q2)),
            expected,
            "{keys}"
        );
    }
    let with_top = member(&knots(), proton).replace(" -3e0 -2e0", " 6e0 -2e0");
    let set = UnpolarizedSet::open(folder(KEYS, &with_top).path()).unwrap();
    assert_eq!([399.0, 401.0].map(|q2| set.flavors(q2)), [5, 6]);
    assert_refused(pdf("", proton), "MCharm");
}

#[test]
fn only_the_named_member_is_read() {
    let folder = folder(KEYS, "damaged");
    fs::write(folder.path().join("toy_0003.dat"), member(&knots(), proton)).unwrap();
    for name in ["3", "toy_0003.dat"] {
        assert_eq!(UnpolarizedSet::open(&folder.path().join(name)).unwrap().name(), "toy/3");
    }
    assert_refused(UnpolarizedSet::open(folder.path()), "toy_0000.dat");
}

#[test]
fn another_order_or_none_is_warned_of() {
    let warnings =
        |order| pdf(&KEYS.replace("OrderQCD: 1", order), proton).unwrap().warnings().to_vec();
    assert!(matches!(warnings("OrderQCD: 2")[..], [Warning::NotNextToLeadingOrder { .. }]));
    assert!(matches!(warnings("AlphaS_OrderQCD: 1")[..], [Warning::NoOrder { .. }]));
    assert_eq!(warnings("OrderQCD: 1.000"), []);
}

#[test]
fn only_an_unpolarized_proton_passes_for_one() {
    for key in ["Particle: -2212", "Particle: 1000822080", "SetType: fragfn", "Polarized: true"] {
        assert_refused(pdf(key, proton), &key.replace(':', " ="));
    }
    let neutron = |id: i32, x| proton(if id.abs() < 3 { id.signum() * 3 - id } else { id }, x);
    assert_refused(pdf(KEYS, |id, x| x * proton(id, x)), "polarized");
    assert_refused(pdf(KEYS, neutron), "valence");
    assert_refused(pdf(KEYS, |id, x| (neutron(id, x) + proton(id, x)) / 2.0), "valence");
    assert_refused(pdf(KEYS, |id, x| proton(if id == 21 { id } else { -id }, x)), "valence");
}

#[test]
fn fragmentation_is_always_into_the_positive_hadron() {
    use Species::{Charged, Kaon, Pion};
    for (keys, asked, sign, antiquarks, species) in [
        ("Particle: 211", None, 1, PION, Pion),
        ("Particle: -321", Some(Kaon), -1, KAON, Kaon),
        ("Particle: h-", None, -1, CHARGED, Charged),
        ("", Some(Charged), 1, CHARGED, Charged),
        ("", Some(Kaon), 1, KAON, Kaon),
        ("", Some(Pion), -1, PION, Pion),
    ] {
        let set = fragments(keys, asked, |id, z| mesons(antiquarks)(sign * id, z)).unwrap();
        assert_eq!((set.species(), species.to_string().parse()), (species, Ok(species)));
        assert_eq!(set.warnings().len(), usize::from(keys.is_empty() && sign < 0));
        let (z, densities) = (knots()[90], set.at(1.0).unwrap());
        for id in -5..=5 {
            assert!((densities.xf(z)[(6 + id) as usize] - mesons(antiquarks)(id, z)).abs() < 1e-14);
        }
    }
}

#[test]
fn what_is_not_one_charged_hadron_s_fragmentation_is_refused() {
    let (pion, both) =
        (Some(Species::Pion), |id: i32, z| mesons(PION)(id, z) + mesons(PION)(-id, z));
    assert_refused(fragments("Particle: 321", pion, mesons(KAON)), "for K, not for pi");
    assert_refused(fragments("", pion, mesons(KAON)), "for K, not for pi");
    assert_refused(fragments("", None, mesons(PION)), "no Particle");
    assert_refused(fragments("Particle: 111", pion, mesons(PION)), "Particle = 111");
    assert_refused(fragments("Particle: -211", pion, mesons(PION)), "negative");
    assert_refused(fragments("Particle: 211", pion, both), "both charges");
    assert_refused(fragments("", pion, proton), "it is a PDF");
    let pion_pdf = |id, x: f64| match id {
        2 | -1 => 0.75 * x.sqrt() * (1.0 - x),
        21 => 2.4 * (1.0 - x).powi(3),
        _ => 0.0,
    };
    assert_refused(fragments("Particle: 211", pion, pion_pdf), "it is a PDF");
}

#[test]
fn the_numbers_must_be_those_of_the_species_whoever_names_it() {
    use Species::{Charged, Kaon, Pion};
    let all = [(Pion, "211", PION), (Kaon, "321", KAON), (Charged, "h+", CHARGED)];
    for (claimed, particle, _) in all {
        for (own, _, antiquarks) in all.into_iter().filter(|(own, ..)| *own != claimed) {
            let cause = format!("looks like a set for {own}, not for {claimed}");
            let keys = format!("Particle: {particle}");
            assert_refused(fragments(&keys, None, mesons(antiquarks)), &cause);
            assert_refused(fragments("", Some(claimed), mesons(antiquarks)), &cause);
        }
        // A grid that misses small x keeps no sum rule, but its valence quarks are still a proton's.
        let short = folder(KEYS, &member(&knots()[75..], proton));
        assert_refused(FragmentationSet::open(short.path(), Some(claimed)), "a proton's PDF");
    }
}
