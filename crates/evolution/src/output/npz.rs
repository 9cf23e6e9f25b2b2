//! A [`Plane`] as a NumPy `.npz` archive.

use std::fmt::Display;
use std::io::{Read, Seek, Write};

use ndarray::{Array0, Array1, Array2, ArrayView1, arr0};
use ndarray_npy::{NpzReader, NpzWriter, ReadableElement};
use serde::{Deserialize, Serialize};

use crate::output::record::SavedEquations;
use crate::{Error, Grid, Order, Plane, memory};

/// Version 2 adds the second-order scheme, the running coupling and separate flavours. A plane with
/// none of them is written as version 1.
const FORMAT_VERSION: i64 = 2;

#[derive(Serialize, Deserialize)]
struct PlaneSettings {
    version: String,
    #[serde(flatten)]
    equations: SavedEquations,
    /// In the order of the amplitudes; `null` where a function gave it.
    initial: Vec<Option<String>>,
    step: f64,
    eta_max: f64,
    #[serde(default = "first")]
    order: Order,
    /// Whether each flavour follows the set's own amplitudes.
    #[serde(default)]
    flavors: bool,
}

fn first() -> Order {
    Order::First
}

impl Plane {
    /// Writes an archive that `numpy.load` opens.
    ///
    /// It holds each amplitude under its name, indexed `[eta, u]`; the axes `eta` and `u`;
    /// `settings`, the bytes of a JSON object; and the scalars `format_version`, `step`, `nf`, `nc`
    /// and `ir_cutoff`.
    ///
    /// # Errors
    ///
    /// If writing fails, or the coupling is a function.
    pub fn write_npz(&self, writer: impl Write + Seek) -> Result<(), Error> {
        let settings = PlaneSettings {
            version: env!("CARGO_PKG_VERSION").to_owned(),
            equations: SavedEquations::new(&self.equations)?,
            initial: self.initial.iter().map(|form| form.map(|form| form.to_string())).collect(),
            step: self.grid.step(),
            eta_max: self.grid.eta_max(),
            order: self.order,
            flavors: self.names.len() > self.equations.set().amplitudes().len(),
        };
        let version =
            if settings.flavors || self.order != Order::First { FORMAT_VERSION } else { 1 };
        let json = serde_json::to_vec(&settings).map_err(archive)?;
        let axis = Array1::from(self.grid.axis());
        let mut npz = NpzWriter::new(writer);
        npz.add_array("format_version", &arr0(version)).map_err(archive)?;
        npz.add_array("settings", &ArrayView1::from(&json)).map_err(archive)?;
        npz.add_array("ir_cutoff", &arr0(self.equations.ir_cutoff())).map_err(archive)?;
        for (name, value) in self.scalars() {
            npz.add_array(name, &arr0(value)).map_err(archive)?;
        }
        for name in ["eta", "u"] {
            npz.add_array(name, &axis).map_err(archive)?;
        }
        for (name, values) in self.names.iter().zip(self.values.outer_iter()) {
            npz.add_array(name.as_str(), &values).map_err(archive)?;
        }
        npz.finish().map_err(archive)?.flush().map_err(archive)
    }

    /// Reads an archive made by [`write_npz`](Self::write_npz) of this or any earlier release, also
    /// after NumPy has saved it again.
    ///
    /// # Errors
    ///
    /// If it is no such archive, is damaged, or its arrays contradict its `settings`.
    pub fn read_npz(reader: impl Read + Seek) -> Result<Self, Error> {
        let mut npz = NpzReader::new(reader).map_err(archive)?;
        let version: Array0<i64> =
            npz.by_name("format_version").map_err(entry("format_version"))?;
        if !(1..=FORMAT_VERSION).contains(&version[()]) {
            return Err(archive(format!(
                "its format_version is {version}, and this release reads up to {FORMAT_VERSION}"
            )));
        }
        let json: Array1<u8> = npz.by_name("settings").map_err(entry("settings"))?;
        let settings: PlaneSettings =
            serde_json::from_slice(&json.to_vec()).map_err(entry("settings"))?;
        let (equations, grid) =
            (settings.equations.equations()?, Grid::new(settings.step, settings.eta_max)?);
        let mut names = equations.set().amplitudes().to_vec();
        if settings.flavors {
            names.extend(equations.flavor_names()?);
        }
        Self::check_size(grid, names.len())?;
        if settings.initial.len() != names.len() {
            return Err(archive("it does not give one initial condition for each amplitude"));
        }
        let initial = (settings.initial.iter())
            .map(|form| form.as_deref().map(str::parse).transpose())
            .collect::<Result<_, _>>()?;
        let size = grid.steps() + 1;
        let mut values = memory::zeros((names.len(), size, size))?;
        for (name, mut values) in names.iter().zip(values.outer_iter_mut()) {
            // The reader's own allocation would end the process if it failed.
            drop(memory::reserved::<f64>(size * size)?);
            let amplitude: Array2<f64> = npz.by_name(name).map_err(entry(name))?;
            if amplitude.dim() != (size, size) {
                let shape = amplitude.dim();
                return Err(archive(format!(
                    "{name} has the shape {shape:?}, and the grid {size} by {size}"
                )));
            }
            if !amplitude.iter().all(|value| value.is_finite()) {
                return Err(archive(format!("{name} holds a value that is not finite")));
            }
            values.assign(&amplitude);
        }
        let plane = Self { equations, names, initial, grid, order: settings.order, values };
        plane.check_copies(&mut npz)?;
        Ok(plane)
    }

    fn scalars(&self) -> [(&'static str, f64); 3] {
        [
            ("step", self.grid.step()),
            ("nf", self.equations.nf().get()),
            ("nc", self.equations.nc().get()),
        ]
    }

    /// The scalars and axes repeat the settings, so an archive in which they differ was edited.
    fn check_copies<R: Read + Seek>(&self, npz: &mut NpzReader<R>) -> Result<(), Error> {
        let scalars = self.scalars().map(|(name, value)| (name, vec![value]));
        let cutoff = ("ir_cutoff", vec![f64::from(self.equations.ir_cutoff())]);
        let axes = ["eta", "u"].map(|name| (name, self.grid.axis()));
        let present = npz.names().map_err(archive)?;
        for (name, expected) in scalars.into_iter().chain([cutoff]).chain(axes) {
            let found = numbers(npz, name, |value: f64| value)
                .or_else(|| numbers(npz, name, |value: i64| value as f64))
                .or_else(|| numbers(npz, name, |value: bool| f64::from(value)));
            let is_close = |(a, b): (&f64, &f64)| (a - b).abs() <= 1e-12 * b.abs();
            let agrees = found.is_some_and(|found| {
                found.len() == expected.len() && found.iter().zip(&expected).all(is_close)
            });
            if !agrees && present.iter().any(|known| known == name) {
                return Err(archive(format!(
                    "its {name} contradicts its settings, so it has been edited"
                )));
            }
        }
        Ok(())
    }
}

fn numbers<R: Read + Seek, T: ReadableElement + Copy>(
    npz: &mut NpzReader<R>,
    name: &str,
    number: fn(T) -> f64,
) -> Option<Vec<f64>> {
    let array: ndarray::ArrayD<T> = npz.by_name(name).ok()?;
    Some(array.iter().copied().map(number).collect())
}

fn archive(cause: impl Display) -> Error {
    Error::Archive { cause: cause.to_string() }
}

fn entry<E: Display>(name: &str) -> impl Fn(E) -> Error {
    move |cause| archive(format!("{name}: {cause}"))
}
