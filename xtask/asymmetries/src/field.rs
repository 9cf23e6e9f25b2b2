//! The field's data and grids, in a folder of the user's.

use std::path::{Path, PathBuf};

use anyhow::Result;
use helicity_inference::distributions::Model;
use helicity_inference::distributions::evolution::{EquationSet, Equations, Solver};
use helicity_inference::pdf::{FragmentationSet, UnpolarizedSet};
use helicity_inference::table::{Reader, Table};
use helicity_inference::{
    Analysis, CollinearSets, Data, DataReader, Inference, Observable, Target,
};

pub struct Field {
    folder: PathBuf,
    pub sets: CollinearSets,
    /// JAM's tables of inclusive and semi-inclusive asymmetries.
    pub data: Data,
    /// JAM's fitted initial conditions.
    pub replicas: Table,
}

impl Field {
    pub fn read(folder: &Path) -> Result<Self> {
        let pdf = UnpolarizedSet::open(&folder.join("pdf/JAM22-PDF_proton_nlo_pos"))?;
        let mut sets = CollinearSets::default().with_pdf(pdf);
        for hadron in ["pion", "kaon", "hadron"] {
            let path = folder.join(format!("pdf/JAM20-SIDIS_FF_{hadron}_nlo"));
            sets = sets.with_fragmentation(FragmentationSet::open(&path, None)?)?;
        }
        let read = |name: &str| DataReader::new().read(&folder.join("jam/database").join(name));
        let data = read("pidis")?.with(read("psidis")?);
        let replicas = Reader::new().read(&folder.join("jam/replica_params_dis.csv"))?;
        Ok(Self { folder: folder.to_owned(), sets, data, replicas })
    }

    /// The usual analysis, with the equations of `set` and the infrared cutoff.
    pub fn analysis(&self, set: &str) -> Result<Analysis> {
        let usual = Analysis::default();
        let (model, ctt) = (usual.model(), usual.model().equations());
        let equations = Equations::new(EquationSet::named(set)?, ctt.nf(), ctt.nc())?;
        let equations = equations.with_ir_cutoff(true).with_coupling(ctt.coupling().clone())?;
        let own = Model::new(equations, model.fixed_alpha_s(), model.lambda2())?;
        Ok(Analysis::new(own.with_x_start(model.x_start())?).with_sets(self.sets.clone()))
    }

    pub fn fit(&self, set: &str) -> Result<Inference> {
        Ok(self.analysis(set)?.fit(&Solver::new(), &self.data)?)
    }

    /// The fit with the EIC's planned A∥ on protons, up to the Q² that the grids reach.
    pub fn fit_with_the_eic(&self) -> Result<Inference> {
        let reader = DataReader::new().with_observable(Some(Observable::AParallel));
        let reader = reader.with_target(Some(Target::Proton)).as_planned();
        let data =
            self.data.clone().with(reader.read(&self.folder.join("jam/database/EIC/3000.xlsx"))?);
        Ok(self.analysis("ctt")?.with_q2_max(1500.0)?.fit(&Solver::new(), &data)?)
    }
}
