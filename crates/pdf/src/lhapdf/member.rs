//! One member file: a header, then blocks of x·f on a grid in x and Q, each ended by `---`.

use crate::interpolation::{Cubic, Knots};
use crate::text::{Line, file_error, lines};
use crate::{Curve, Error, Flavor, Warning};

const SEPARATOR: &str = "---";

/// Some sets store q + q̄ under this plus the quark's id.
const PRIVATE_IDS: i32 = 900;

/// One member of an LHAPDF6 set, interpolated as LHAPDF does.
#[derive(Debug, Clone, PartialEq)]
pub struct Member {
    file: String,
    blocks: Vec<Block>,
}

/// The grid between two flavour thresholds. Nothing is interpolated across blocks.
#[derive(Debug, Clone, PartialEq)]
struct Block {
    x: Knots,
    q2: Knots,
    ids: Vec<i32>,
    /// By x, Q and column.
    values: Vec<f64>,
}

impl Member {
    /// Reads the text of a member. `file` names it in errors.
    pub fn parse(file: &str, text: &str) -> Result<Self, Error> {
        let mut lines = lines(file, text).peekable();
        // A header may open with the separator too, as a YAML document does.
        let opened = lines.next_if(|line| line.text == SEPARATOR).is_some();
        if !opened || lines.peek().is_some_and(|line| line.text.contains(':')) {
            for line in lines.by_ref().take_while(|line| line.text != SEPARATOR) {
                let format = line
                    .text
                    .strip_prefix("Format:")
                    .map(|name| name.trim_matches([' ', '"', '\'']));
                if let Some(format) = format.filter(|&format| format != "lhagrid1") {
                    return Err(line.error(format!("the format {format:?} is not lhagrid1")));
                }
            }
        }
        let mut blocks: Vec<Block> = Vec::new();
        while let Some(first) = lines.next() {
            let block = Block::parse(first, &mut lines)?;
            if blocks.last().is_some_and(|last| block.q2.range().0 <= last.q2.range().0) {
                return Err(first.error("this block does not start at a higher Q than the last"));
            }
            blocks.push(block);
        }
        if blocks.is_empty() {
            return Err(file_error(file, "it has no grid after a header that ends with ---"));
        }
        Ok(Self { file: file.to_owned(), blocks })
    }

    /// Whether `text` has the separator lines of a member.
    pub(crate) fn recognises(text: &str) -> bool {
        lines("", text).any(|line| line.text == SEPARATOR)
    }

    /// x times the sum of `flavors` and their antiquarks.
    pub fn x_delta_sigma(&self, x: f64, q2: f64, flavors: &[Flavor]) -> Result<f64, Error> {
        let (block, values, _) = self.at_nodes(q2, flavors)?;
        let value = Cubic::lhapdf(block.x.clone(), values).value(block.x.locate("x", x)?);
        if value.is_finite() {
            Ok(value)
        } else {
            Err(file_error(&self.file, "its values overflow"))
        }
    }

    /// The same sum as a curve in x.
    pub fn curve(&self, q2: f64, flavors: &[Flavor]) -> Result<Curve, Error> {
        let (block, values, note) = self.at_nodes(q2, flavors)?;
        let curve = Curve::new(&block.x.values, &values, Cubic::lhapdf);
        Ok(curve.map_err(|cause| file_error(&self.file, cause))?.with_note(note))
    }

    /// The sum at each x knot. Both interpolations are linear in the values, so Q² may come first.
    fn at_nodes(
        &self,
        q2: f64,
        flavors: &[Flavor],
    ) -> Result<(&Block, Vec<f64>, Option<Warning>), Error> {
        let (first, last) = (&self.blocks[0], &self.blocks[self.blocks.len() - 1]);
        let block = self.blocks.iter().rfind(|block| block.q2.range().0 <= q2).unwrap_or(first);
        let place = block.q2.locate("Q²", q2).map_err(|in_a_gap| {
            let (low, high) = (first.q2.range().0, last.q2.range().1);
            let outside = Error::OutsideGrid { name: "Q²", value: q2, low, high };
            if (low..=high).contains(&q2) { in_a_gap } else { outside }
        })?;
        let column = |id: i32| block.ids.iter().position(|&known| known == id);
        let (mut columns, mut note) = (Vec::new(), None);
        for flavor in Flavor::distinct(flavors) {
            match (column(flavor.id()), column(-flavor.id()), column(PRIVATE_IDS + flavor.id())) {
                (Some(quark), Some(antiquark), _) => columns.extend([quark, antiquark]),
                (None, None, Some(both)) => {
                    columns.push(both);
                    note = Some(Warning::PrivateIds);
                }
                _ => {
                    let (file, ids) = (self.file.clone(), block.ids.clone());
                    return Err(Error::MissingFlavor { file, flavor, ids });
                }
            }
        }
        let at_x = |rows: &[f64]| {
            let sum = |row: &[f64]| columns.iter().map(|&column| row[column]).sum();
            let sums = rows.chunks(block.ids.len()).map(sum).collect();
            Cubic::lhapdf(block.q2.clone(), sums).value(place)
        };
        Ok((block, block.values.chunks(block.q2.len() * block.ids.len()).map(at_x).collect(), note))
    }
}

impl Block {
    fn parse<'a>(
        first: Line<'a>,
        rest: &mut impl Iterator<Item = Line<'a>>,
    ) -> Result<Self, Error> {
        let mut next = || rest.next().ok_or_else(|| first.error("the file ends inside this block"));
        let knots = |line: Line, name: &str, power: i32| {
            let bad = |cause| line.error(format!("bad {name} knots: {cause}"));
            let given = Knots::new(line.numbers()?).map_err(bad)?;
            Knots::new(given.values.iter().map(|value| value.powi(power)).collect()).map_err(bad)
        };
        let (x, q2) = (knots(first, "x", 1)?, knots(next()?, "Q", 2)?);
        let (id_line, mut ids) = (next()?, Vec::new());
        for number in id_line.numbers()? {
            let id = number as i32;
            if f64::from(id) != number || ids.contains(&id) || ids.len() == 1000 {
                return Err(id_line.error(format!("{number} is not a new particle id")));
            }
            ids.push(id);
        }
        let (expected, mut values) = (x.len() * q2.len(), Vec::new());
        let wrong_count = |line: Line, found: &str| {
            let (nx, nq) = (x.len(), q2.len());
            line.error(format!("the block has {found} rows than its {nx} x and {nq} Q knots need"))
        };
        for _ in 0..expected {
            match next()? {
                line if line.text == SEPARATOR => return Err(wrong_count(line, "fewer")),
                line => values.extend(line.row(ids.len())?),
            }
        }
        match next()? {
            line if line.text == SEPARATOR => Ok(Self { x, q2, ids, values }),
            line => Err(wrong_count(line, "more")),
        }
    }
}
