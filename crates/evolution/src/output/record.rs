//! Equations in a saved file.

use serde::{Deserialize, Serialize};

use crate::{Coupling, EquationSet, Equations, Error, Nc, Nf};

/// Equations as JSON. It is flattened into the settings of a saved plane.
#[derive(Serialize, Deserialize)]
pub(crate) struct SavedEquations {
    equations: serde_json::Value,
    nf: f64,
    nc: f64,
    ir_cutoff: bool,
    /// Absent for a fixed coupling.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    one_loop: Option<OneLoop>,
}

#[derive(Serialize, Deserialize)]
struct OneLoop {
    lambda_qcd: f64,
    lambda2: f64,
}

impl SavedEquations {
    pub fn new(equations: &Equations) -> Result<Self, Error> {
        if equations.coupling().is_function() {
            return Err(Error::Archive {
                cause: "a coupling that is a function cannot be saved".into(),
            });
        }
        let one_loop = equations.coupling().scales();
        Ok(Self {
            equations: serde_json::from_str(&equations.set().to_json()).expect("it is JSON"),
            nf: equations.nf().get(),
            nc: equations.nc().get(),
            ir_cutoff: equations.ir_cutoff(),
            one_loop: one_loop.map(|(lambda_qcd, lambda2)| OneLoop { lambda_qcd, lambda2 }),
        })
    }

    pub fn equations(&self) -> Result<Equations, Error> {
        let set = EquationSet::from_json(&self.equations.to_string())?;
        let coupling = match self.one_loop {
            Some(OneLoop { lambda_qcd, lambda2 }) => Coupling::one_loop(lambda_qcd, lambda2)?,
            None => Coupling::FIXED,
        };
        let equations = Equations::new(set, Nf::new(self.nf)?, Nc::new(self.nc)?)?;
        equations.with_ir_cutoff(self.ir_cutoff).with_coupling(coupling)
    }
}

/// It fails for a coupling that is a function.
impl Serialize for Equations {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        SavedEquations::new(self).map_err(serde::ser::Error::custom)?.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Equations {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        SavedEquations::deserialize(deserializer)?.equations().map_err(serde::de::Error::custom)
    }
}
