//! Totals that stand beside their parts, so that no error is counted twice.

use super::error_name::Word;
use super::error_source::ErrorSource;
use super::meaning::Roles;
use super::role::Role;
use crate::measurements::formats::sheet::FieldCell;
use crate::measurements::repeats::half_unit;
use crate::{Error, Sharing};

/// A total may differ from its parts by this share, beside what rounding explains.
const TOTAL_SLACK: f64 = 0.03;

/// JAM's total and its parts may differ by this factor.
const JAM_SLACK: f64 = 1.5;

/// However few digits an error has, it is not taken to be rounded by more than this share.
const MOST_ROUNDING: f64 = 0.2;

impl Roles<'_> {
    /// Takes the sure totals out of `sources`, and refuses any that may be one.
    pub fn count_each_once(
        &mut self,
        sources: &mut Vec<ErrorSource>,
        values: &[Option<f64>],
    ) -> Result<(), Error> {
        self.leave_out_total(sources, values)?;
        self.leave_out_grand_total(sources, values);
        self.check_overlap(sources)?;
        self.check_no_sum(sources, values)
    }

    /// A total of the systematic errors stands beside its parts, and is not one more of them.
    fn leave_out_total(
        &mut self,
        sources: &mut Vec<ErrorSource>,
        values: &[Option<f64>],
    ) -> Result<(), Error> {
        let could_be_total = |source: &ErrorSource| {
            let is_named = source.parts.is_total() || source.parts.is_bare_systematic();
            source.sharing == Sharing::Systematic && !source.is_settled && is_named
        };
        let by_name = sources.iter().position(|at| could_be_total(at) && at.parts.is_total());
        let Some(place) = by_name.or(sources.iter().position(could_be_total)) else {
            return Ok(());
        };
        let total = sources[place].clone();
        let is_beside = |&(other, own): &(usize, &ErrorSource)| {
            other != place && [Sharing::Systematic, Sharing::Shared].contains(&own.sharing)
        };
        let with_shared: Vec<_> =
            sources.iter().enumerate().filter(is_beside).map(|(_, own)| own).collect();
        let holds_shared = total.parts.is_total() && self.add_up(&total, &with_shared, values);
        let is_part = |&(other, source): &(usize, &ErrorSource)| {
            let is_of_jam = self.is_jam && self.meanings[source.fields[0]].is_declared;
            let is_systematic =
                source.sharing == Sharing::Systematic || source.parts.has(Word::Systematic);
            other != place
                && (is_systematic
                    || holds_shared && source.sharing == Sharing::Shared
                    || is_of_jam && source.sharing != Sharing::Statistical)
        };
        let parts: Vec<_> =
            sources.iter().enumerate().filter(is_part).map(|(_, source)| source).collect();
        let has_jam_part = parts
            .iter()
            .any(|part| self.is_jam && part.is_settled && part.sharing != Sharing::Normalisation);
        let adds_up = || self.add_up(&total, &parts, values);
        // In JAM's own layout `syst` is the total, although not all of its tables add up.
        let is_in_database = total.name == "syst" && self.stems.iter().any(|stem| stem == "obs");
        // Elsewhere it must be about that, over the whole table.
        let size = |each: &[&ErrorSource]| {
            let sizes = each
                .iter()
                .flat_map(|own| (0..values.len()).map(|row| own.absolute(self, row, values[row])));
            sizes.fold(0.0, f64::hypot)
        };
        let is_about_total =
            || size(&[&total]).max(size(&parts)) <= JAM_SLACK * size(&[&total]).min(size(&parts));
        let is_sure = match (total.parts.is_total(), &parts[..]) {
            (_, []) => return Ok(()),
            _ if has_jam_part => is_in_database || is_about_total(),
            (true, _) => adds_up(),
            // JAM's total holds the normalisation, and then its other parts are missing.
            (false, [only]) if only.sharing == Sharing::Normalisation => false,
            (false, [_, _, ..]) if adds_up() => false,
            (false, _) => return Ok(()),
        };
        let fields: Vec<_> = parts.iter().map(|part| part.fields[0]).collect();
        let (name, names) = (self.listed(&total.fields[..1]), self.listed(&fields));
        if !is_sure {
            let cause = format!(
                "the errors {name} and {names} may overlap: the first may be the total of the rest, or one more"
            );
            return Err(
                self.unclear(cause, &[(total.fields[0], "unused"), (total.fields[0], "sys")])
            );
        }
        for &field in &total.fields {
            self.meanings[field].set_aside(Role::Label, format!("it is the total of {names}"));
        }
        sources.remove(place);
        Ok(())
    }

    /// So does the total of all independent errors, if two or more of them add up to it.
    fn leave_out_grand_total(&mut self, sources: &mut Vec<ErrorSource>, values: &[Option<f64>]) {
        let is_total = |own: &ErrorSource| {
            own.sharing == Sharing::Independent && !own.is_settled && own.parts.is_total()
        };
        let Some(place) = sources.iter().position(is_total) else { return };
        let is_part =
            |&(other, own): &(usize, &ErrorSource)| other != place && own.sharing.is_independent();
        let parts: Vec<_> =
            sources.iter().enumerate().filter(is_part).map(|(_, own)| own).collect();
        if self.are_several(&parts) && self.add_up(&sources[place], &parts, values) {
            for field in sources.remove(place).fields {
                self.meanings[field]
                    .set_aside(Role::Label, "it is the total of the independent errors");
            }
        }
    }

    /// A bare `sys` or `error` that equals several others in quadrature may be their total, whatever
    /// its format says.
    fn check_no_sum(&self, sources: &[ErrorSource], values: &[Option<f64>]) -> Result<(), Error> {
        for (place, own) in
            sources.iter().enumerate().filter(|(_, own)| !self.meanings[own.fields[0]].is_given())
        {
            let is_bare = ["sys", "syst", "error", "sys_u", "syst_u", "error_u"]
                .contains(&&*own.name.to_lowercase());
            let is_part = |&(other, part): &(usize, &ErrorSource)| {
                let is_within =
                    own.sharing == Sharing::Independent || part.sharing != Sharing::Statistical;
                other != place && part.sharing.is_independent() && is_within
            };
            let parts = || {
                sources.iter().enumerate().filter(is_part).map(|(_, part)| part).collect::<Vec<_>>()
            };
            if is_bare && self.are_several(&parts()) && self.add_up(own, &parts(), values) {
                let (field, role) = (own.fields[0], self.meanings[own.fields[0]].role.to_string());
                let cause = format!(
                    "{} equals the other errors in quadrature, so they may overlap",
                    self.listed(&[field])
                );
                return Err(self.unclear(cause, &[(field, "unused"), (field, &role)]));
            }
        }
        Ok(())
    }

    /// Whether two or more of `parts` are not zero throughout.
    fn are_several(&self, parts: &[&ErrorSource]) -> bool {
        let is_there = |cell: &FieldCell| cell.number.is_some_and(|number| number != 0.0);
        parts.iter().filter(|own| self.field(own.fields[0]).cells.iter().any(is_there)).count() > 1
    }

    fn add_up(&self, total: &ErrorSource, parts: &[&ErrorSource], values: &[Option<f64>]) -> bool {
        (0..values.len()).all(|row| self.adds_up(total, parts, row, values[row]))
    }

    /// Whether `total` is `parts` in quadrature, as far as their digits tell.
    fn adds_up(
        &self,
        total: &ErrorSource,
        parts: &[&ErrorSource],
        row: usize,
        value: Option<f64>,
    ) -> bool {
        let size_and_rounding = |source: &ErrorSource| {
            let size = source.absolute(self, row, value);
            let number =
                self.field(source.fields[0]).cell(row).number.filter(|&number| number != 0.0);
            (
                size,
                number.map_or(0.0, |number| {
                    size * (half_unit(number) / number.abs()).min(MOST_ROUNDING)
                }),
            )
        };
        let (stated, rounding) = size_and_rounding(total);
        let (sum, slack) = parts
            .iter()
            .map(|part| size_and_rounding(part))
            .fold((0.0_f64, 0.0_f64), |a, b| (a.0.hypot(b.0), a.1.hypot(b.1)));
        (stated - sum).abs() <= TOTAL_SLACK * stated + rounding.hypot(slack)
    }

    /// An error that does not say which it is may be the total of the others.
    fn check_overlap(&self, sources: &[ErrorSource]) -> Result<(), Error> {
        let overlaps = |own: &ErrorSource, other: &ErrorSource| match (own.sharing, other.sharing) {
            // One error, once as a size and once as a share.
            _ if own.parts.base == other.parts.base && own.unit != other.unit => true,
            (Sharing::Independent, Sharing::Shared) => own.parts.is_total(),
            (Sharing::Independent, other) => other.is_independent(),
            // Two statistical errors belong to two quantities.
            (own, other) => own == Sharing::Statistical && other == own,
        };
        for (place, own) in sources.iter().enumerate().filter(|(_, source)| !source.is_settled) {
            let others = sources
                .iter()
                .enumerate()
                .filter(|&(at, other)| at != place && overlaps(own, other));
            let fields: Vec<_> = [own]
                .into_iter()
                .chain(others.map(|(_, other)| other))
                .map(|at| at.fields[0])
                .collect();
            if fields.len() > 1 {
                let cause = format!(
                    "the errors {} may overlap: keep one total, or else its parts",
                    self.listed(&fields)
                );
                let role = self.meanings[fields[0]].role.to_string();
                return Err(self.unclear(cause, &[(fields[0], "unused"), (fields[0], &role)]));
            }
        }
        Ok(())
    }
}
