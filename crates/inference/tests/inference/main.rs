//! The fit, against an independent program, an independent minimiser and made-up data.

mod asymmetries;
mod correlated;
mod layouts;
mod outside;
mod positivity;
mod posterior;
mod priors;
mod reading;
mod tables;

use helicity_inference::distributions::evolution::{EquationSet, Equations, Solver};
use helicity_inference::distributions::{Model, evolution};
use helicity_inference::table::Text;
use helicity_inference::{Analysis, Data, Error, Inference};

/// The usual model with other equations.
fn model(set: &str) -> Model {
    let usual = Analysis::default().model().clone();
    let (nf, nc) = (usual.equations().nf(), usual.equations().nc());
    let equations = Equations::new(EquationSet::named(set).unwrap(), nf, nc).unwrap();
    let running = equations.with_coupling(usual.equations().coupling().clone()).unwrap();
    let model = Model::new(running, evolution::AlphaS::new(0.25).unwrap(), 1.0).unwrap();
    model.with_x_start(0.1).unwrap()
}

fn fit(data: &Data) -> Inference {
    Analysis::default().fit(&Solver::new(), data).unwrap()
}

fn parse(text: &str) -> Result<Data, Error> {
    Data::from_table(&Data::reader().parse(&Text::new("mine.csv", text))?, None)
}

#[test]
fn results_can_cross_threads() {
    fn check<T: Send + Sync + std::fmt::Debug>() {}
    check::<(Analysis, Data, Inference, Error, helicity_inference::Forecast)>();
}
