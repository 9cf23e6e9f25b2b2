//! One block of a member: x·f on a grid in x and Q.

use crate::Error;
use crate::interpolation::Knots;
use crate::text::{GridLine, file_error, number};

pub(super) const SEPARATOR: &str = "---";

/// The grid between two flavour thresholds. Nothing is interpolated across blocks.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Subgrid {
    pub x: Knots,
    pub q2: Knots,
    pub ids: Vec<i32>,
    /// By x, Q and column.
    pub values: Vec<f64>,
    /// The first value in each column that is not finite. It matters only if it is used.
    pub damage: Vec<Option<Error>>,
}

impl Subgrid {
    /// Every block in the `lines` after a member's header. There is at least one.
    pub fn parse_all<'a>(
        file: &str,
        mut lines: impl Iterator<Item = GridLine<'a>>,
    ) -> Result<Vec<Self>, Error> {
        let mut blocks: Vec<Self> = Vec::new();
        while let Some(first) = lines.next() {
            let new = Self::parse(first, &mut lines)?;
            if blocks.last().is_some_and(|last| new[0].q2.range().0 <= last.q2.range().0) {
                return Err(first.error("this block does not start at a higher Q than the last"));
            }
            blocks.extend(new);
        }
        if blocks.is_empty() {
            return Err(file_error(file, "it has no grid after a header that ends with ---"));
        }
        Ok(blocks)
    }

    /// The lines from `first` to the next separator. A repeated Q knot starts a new block.
    fn parse<'a>(
        first: GridLine<'a>,
        rest: &mut impl Iterator<Item = GridLine<'a>>,
    ) -> Result<Vec<Self>, Error> {
        let mut next = || rest.next().ok_or_else(|| first.error("the file ends inside this block"));
        let x = Knots::new(first.numbers()?)
            .map_err(|cause| first.error(format!("bad x knots: {cause}")))?;
        let q_line = next()?;
        let squares = |q: &[f64]| {
            Knots::new(q.to_vec()).and_then(|_| Knots::new(q.iter().map(|q| q * q).collect()))
        };
        let q = q_line.numbers()?;
        let parts: Result<Vec<_>, _> = q.chunk_by(|a, b| a != b).map(squares).collect();
        let parts = parts.map_err(|cause| q_line.error(format!("bad Q knots: {cause}")))?;
        let ids = ids(next()?)?;

        let (mut values, mut damage) = (Vec::new(), vec![None; ids.len()]);
        let wrong_count = |line: GridLine, found: &str| {
            let (nx, nq) = (x.len(), q.len());
            line.error(format!("the block has {found} rows than its {nx} x and {nq} Q knots need"))
        };
        for _ in 0..x.len() * q.len() {
            match next()? {
                line if line.text == SEPARATOR => return Err(wrong_count(line, "fewer")),
                line => values.extend(row(line, &mut damage)?),
            }
        }
        let end = next()?;
        if end.text != SEPARATOR {
            return Err(wrong_count(end, "more"));
        }
        let mut start = 0;
        let block = |q2: Knots| {
            let own = start..start + q2.len() * ids.len();
            start = own.end;
            let values = values
                .chunks(q.len() * ids.len())
                .flat_map(|at_x| &at_x[own.clone()])
                .copied()
                .collect();
            Self { x: x.clone(), q2, ids: ids.clone(), values, damage: damage.clone() }
        };
        Ok(parts.into_iter().map(block).collect())
    }

    pub fn column(&self, id: i32) -> Option<usize> {
        self.ids.iter().position(|&known| known == id)
    }

    /// Whether a column for the gluon is there, and holds anything but zeros.
    pub fn has_gluon(&self) -> bool {
        let columns = [21, 0].into_iter().filter_map(|id| self.column(id));
        columns
            .flat_map(|column| self.values.iter().skip(column).step_by(self.ids.len()))
            .any(|&value| value != 0.0)
    }
}

fn ids(line: GridLine) -> Result<Vec<i32>, Error> {
    let mut ids = Vec::new();
    for number in line.numbers()? {
        let id = number as i32;
        if f64::from(id) != number || ids.contains(&id) || ids.len() == 1000 {
            return Err(line.error(format!("{number} is not a new particle id")));
        }
        ids.push(id);
    }
    Ok(ids)
}

/// One number for each entry of `damage`, in which a `nan` or `inf` is noted.
fn row(line: GridLine, damage: &mut [Option<Error>]) -> Result<Vec<f64>, Error> {
    let mut row = Vec::with_capacity(damage.len());
    for word in line.text.split_whitespace() {
        let value = number(word).or_else(|| word.parse().ok().map(|_: f64| f64::NAN));
        let value = value.ok_or_else(|| line.not_finite(word))?;
        if let Some(first) = damage.get_mut(row.len()).filter(|_| value.is_nan()) {
            first.get_or_insert_with(|| line.not_finite(word));
        }
        row.push(value);
    }
    line.with_count(row, damage.len())
}
