//! Tests of the readers and of the matching.

mod formats;
mod keys;
mod matching;
mod real_grids;
mod unpolarized;

fn seeded() -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(2014);
    proptest::test_runner::Config { rng_seed, failure_persistence: None, ..<_>::default() }
}
