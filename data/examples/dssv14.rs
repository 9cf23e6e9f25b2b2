//! Prints the built-in DSSV14 slice.

fn main() {
    let (x, x_delta_sigma) = helicity_data::dssv14();
    for (x, value) in x.iter().zip(x_delta_sigma) {
        println!("x = {x:<8}  xΔΣ = {value:9.6}");
    }
}
