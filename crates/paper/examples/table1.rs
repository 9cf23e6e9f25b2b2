//! Recomputes Table I and prints it beside the published numbers.

use helicity_paper::{Error, Reproduction};

fn main() -> Result<(), Error> {
    for check in Reproduction::run(&["table1"], |_, _| ())?.checks() {
        let (id, published, computed) = (check.id(), check.published(), check.computed());
        println!("{id:20} {published:7.3} {computed:8.4} ± {:.4}", check.computed_error());
    }
    Ok(())
}
