//! Lists the columns of the table named as the argument, or of a Mathematica list.

use helicity_table::{Error, Reader, Text};

fn main() -> Result<(), Error> {
    let table = match std::env::args_os().nth(1) {
        Some(path) => Reader::new().read(path.as_ref())?,
        None => Reader::new().parse(&Text::new("example", r#"{{"x", "f"}, {1/10, 2.5*^-3}}"#))?,
    };
    table.warnings().iter().for_each(|warning| println!("warning: {warning}"));
    for column in table.others(&[]) {
        println!("{}: {:?}", table.name(column), table.numbers(column)?);
    }
    Ok(())
}
