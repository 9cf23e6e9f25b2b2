//! Large allocations, which fail with an error instead of ending the process.

use ndarray::{Array, Dimension, IntoDimension};

use crate::Error;

/// An empty vector with room for `count` items.
pub(crate) fn reserved<T>(count: usize) -> Result<Vec<T>, Error> {
    let mut items = Vec::new();
    let bytes = count.saturating_mul(size_of::<T>());
    items.try_reserve_exact(count).map_err(|_| Error::OutOfMemory { bytes })?;
    Ok(items)
}

pub(crate) fn filled<T: Clone + Default>(count: usize) -> Result<Vec<T>, Error> {
    let mut items = reserved(count)?;
    items.resize(count, T::default());
    Ok(items)
}

pub(crate) fn zeros<D: IntoDimension>(shape: D) -> Result<Array<f64, D::Dim>, Error> {
    let shape = shape.into_dimension();
    let values = filled(shape.size_checked().unwrap_or(usize::MAX))?;
    Ok(Array::from_shape_vec(shape, values).expect("the length is that of the shape"))
}

#[cfg(test)]
mod tests {
    #[test]
    fn more_than_any_machine_has_is_an_error() {
        let result = super::zeros((1 << 28, 1 << 28));
        assert_eq!(result, Err(crate::Error::OutOfMemory { bytes: 1 << 59 }));
    }
}
