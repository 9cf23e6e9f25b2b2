//! A [`Plane`] as a NumPy `.npz` archive.

use std::fmt::Display;
use std::io::{Read, Seek, Write};

use ndarray::{Array1, Array2, Array3, ArrayView1, Axis, arr0};
use ndarray_npy::{NpzReader, NpzWriter};
use serde::{Deserialize, Serialize};

use crate::{EquationSet, Equations, Error, Grid, Nc, Nf, Plane};

const FORMAT_VERSION: i64 = 1;

#[derive(Serialize, Deserialize)]
struct Settings {
    version: String,
    equations: serde_json::Value,
    nf: f64,
    nc: f64,
    ir_cutoff: bool,
    /// In the order of the amplitudes; `null` where a function gave it.
    initial: Vec<Option<String>>,
    step: f64,
    eta_max: f64,
}

impl Plane {
    /// Writes an archive that `numpy.load` opens.
    ///
    /// It holds each amplitude under its name, indexed `[eta, u]`; the axes `eta` and `u`;
    /// `settings`, the bytes of a JSON object; and the scalars `format_version`, `step`, `nf`, `nc`
    /// and `ir_cutoff`.
    pub fn write_npz(&self, writer: impl Write + Seek) -> Result<(), Error> {
        let (set, grid) = (self.equations.set(), self.grid);
        let settings = Settings {
            version: env!("CARGO_PKG_VERSION").to_owned(),
            equations: serde_json::from_str(&set.to_json()).map_err(archive)?,
            nf: self.equations.nf().get(),
            nc: self.equations.nc().get(),
            ir_cutoff: self.equations.ir_cutoff(),
            initial: self.initial.iter().map(|form| form.map(|form| form.to_string())).collect(),
            step: grid.step(),
            eta_max: grid.eta_max(),
        };
        let json = serde_json::to_vec(&settings).map_err(archive)?;
        let axis = Array1::from(grid.axis());
        let mut npz = NpzWriter::new(writer);
        npz.add_array("format_version", &arr0(FORMAT_VERSION)).map_err(archive)?;
        npz.add_array("settings", &ArrayView1::from(&json)).map_err(archive)?;
        npz.add_array("ir_cutoff", &arr0(settings.ir_cutoff)).map_err(archive)?;
        for (name, value) in [("step", settings.step), ("nf", settings.nf), ("nc", settings.nc)] {
            npz.add_array(name, &arr0(value)).map_err(archive)?;
        }
        for name in ["eta", "u"] {
            npz.add_array(name, &axis).map_err(archive)?;
        }
        for (name, values) in set.amplitudes().iter().zip(self.values.outer_iter()) {
            npz.add_array(name.as_str(), &values).map_err(archive)?;
        }
        npz.finish().map_err(archive)?.flush().map_err(archive)
    }

    /// Reads an archive made by [`write_npz`](Self::write_npz) of this or any earlier release.
    pub fn read_npz(reader: impl Read + Seek) -> Result<Self, Error> {
        let mut npz = NpzReader::new(reader).map_err(archive)?;
        let version: ndarray::Array0<i64> =
            npz.by_name("format_version").map_err(entry("format_version"))?;
        if version[()] != FORMAT_VERSION {
            return Err(archive(format!(
                "its format_version is {version}, and this release reads {FORMAT_VERSION}"
            )));
        }
        let json: Array1<u8> = npz.by_name("settings").map_err(entry("settings"))?;
        let settings: Settings =
            serde_json::from_slice(&json.to_vec()).map_err(entry("settings"))?;
        let set = EquationSet::from_json(&settings.equations.to_string())?;
        let grid = Grid::new(settings.step, settings.eta_max)?;
        let (d, size) = (set.amplitudes().len(), grid.steps() + 1);
        Self::check_size(grid, d)?;
        if settings.initial.len() != d {
            return Err(archive("it does not give one initial condition for each amplitude"));
        }
        let initial = (settings.initial.iter())
            .map(|form| form.as_deref().map(str::parse).transpose())
            .collect::<Result<_, _>>()?;
        let mut values = Array3::zeros((0, size, size));
        for name in set.amplitudes() {
            let amplitude: Array2<f64> = npz.by_name(name).map_err(entry(name))?;
            if !amplitude.iter().all(|value| value.is_finite()) {
                return Err(archive(format!("{name} holds a value that is not finite")));
            }
            values.push(Axis(0), amplitude.view()).map_err(entry(name))?;
        }
        let equations = Equations::new(set, Nf::new(settings.nf)?, Nc::new(settings.nc)?)?;
        Ok(Self { equations: equations.with_ir_cutoff(settings.ir_cutoff), initial, grid, values })
    }
}

fn archive(cause: impl Display) -> Error {
    Error::Archive { cause: cause.to_string() }
}

fn entry<E: Display>(name: &str) -> impl Fn(E) -> Error {
    move |cause| archive(format!("{name}: {cause}"))
}
