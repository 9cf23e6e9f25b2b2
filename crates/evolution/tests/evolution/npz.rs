//! Saved planes.

use std::io::Cursor;

use helicity_evolution::{Error, InitialCondition, Plane, Solver};

use crate::{equations, grid, local_difference};

fn small_plane() -> Plane {
    let initial = InitialCondition::ones().with("Q", "0.5 - eta/3".parse().unwrap());
    let equations = equations("kps", 2.5).with_ir_cutoff(true);
    Solver::new().plane(&equations, &initial, grid(0.25, 1.0)).unwrap()
}

#[test]
fn a_plane_reads_back_whole_and_a_cut_file_is_refused() {
    let (plane, mut file) = (small_plane(), Cursor::new(Vec::new()));
    plane.write_npz(&mut file).unwrap();
    let bytes = file.into_inner();
    assert_eq!(Plane::read_npz(Cursor::new(&bytes)).unwrap(), plane);
    let cut = Plane::read_npz(Cursor::new(&bytes[..bytes.len() / 2]));
    assert!(matches!(cut, Err(Error::Archive { .. })));
}

#[test]
fn a_file_of_format_1_still_opens() {
    let saved = Plane::read_npz(Cursor::new(include_bytes!("../data/format-1.npz"))).unwrap();
    let fresh = small_plane();
    assert_eq!(saved.equations(), fresh.equations());
    assert_eq!(saved.initial_forms(), fresh.initial_forms());
    assert!(local_difference(&saved, &fresh) < 1e-14);
}

#[test]
fn running_coupling_and_flavours_read_back_whole() {
    let initial = InitialCondition::ones().with("Qt_d", "s10 - 2".parse().unwrap());
    let plane =
        Solver::new().plane(&crate::running("bkl", 3.0), &initial, grid(0.25, 1.0)).unwrap();
    let mut file = Cursor::new(Vec::new());
    plane.write_npz(&mut file).unwrap();
    assert_eq!(Plane::read_npz(file).unwrap(), plane);

    let saved = Plane::read_npz(Cursor::new(include_bytes!("../data/format-2.npz"))).unwrap();
    assert_eq!((saved.equations(), saved.names()), (plane.equations(), plane.names()));
    assert!(local_difference(&saved, &plane) < 1e-14);
}

#[test]
fn numpy_may_compress_a_plane_but_not_contradict_it() {
    let read = |bytes: &[u8]| Plane::read_npz(Cursor::new(bytes));
    let compressed = read(include_bytes!("../data/compressed.npz")).unwrap();
    assert_eq!(compressed, read(include_bytes!("../data/original.npz")).unwrap());
    let edited = read(include_bytes!("../data/edited.npz")).unwrap_err().to_string();
    assert!(edited.contains("contradicts its settings"), "{edited}");
}
