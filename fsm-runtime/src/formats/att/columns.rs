//! Telling labels from weights.
//!
//! An arc's fourth field is an output in a transducer and a weight in an acceptor. One line cannot
//! say which, so this is decided for the whole file.

use alloc::format;

use super::advice::Setting;
use super::listing::{Arc, Listing, Weight, is_usable};
use super::{AttReader, Dialect, fault};
use crate::Error;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Columns {
    /// `from to label [weight]`
    OneLabel,
    /// `from to input output [weight]`
    TwoLabels,
}

/// What the arcs of a file look like.
struct Shape<'a> {
    /// The first arc of three fields.
    short: Option<&'a Arc<'a>>,
    /// The first arc of four.
    middle: Option<&'a Arc<'a>>,
    /// The first arc of five.
    long: Option<&'a Arc<'a>>,
    arcs: &'a [Arc<'a>],
}

/// A number with a decimal point. We never write a letter so, and the tools often write a weight so.
fn is_fraction(field: &str) -> bool {
    field.contains('.') && Weight::parse(field).is_some()
}

impl<'a> Shape<'a> {
    fn of(arcs: &'a [Arc<'a>]) -> Self {
        let first = |fields| arcs.iter().find(|arc| arc.fields.len() == fields);
        Self { short: first(1), middle: first(2), long: first(3), arcs }
    }

    /// Whether the third and the fourth field pass the test, on all arcs that have both.
    fn all(&self, test: fn(&str, &str) -> bool) -> bool {
        self.arcs.iter().all(|arc| arc.fields.len() < 2 || test(arc.fields[0], arc.fields[1]))
    }

    fn fourth_may_be_weight(&self) -> bool {
        self.long.is_none() && self.all(|_, fourth| Weight::parse(fourth).is_some())
    }

    fn fourth_repeats_third(&self) -> bool {
        self.all(|third, fourth| third == fourth)
    }
}

impl Columns {
    pub fn of(reader: &AttReader, listing: &Listing, wants_automaton: bool) -> Result<Self, Error> {
        let shape = Shape::of(&listing.arcs);
        let columns = match reader.dialect {
            _ if reader.is_acceptor => of_acceptor(reader, &shape),
            Some(dialect) => of_dialect(reader, dialect, &shape, wants_automaton)?,
            None => inferred(reader, &shape, listing.shows_zero_weights, wants_automaton)?,
        };
        refuse_lost_label(&shape)?;
        Ok(columns)
    }

    /// The arc's input and output.
    pub fn labels<'a>(self, arc: &Arc<'a>) -> [&'a str; 2] {
        match (self, &arc.fields[..]) {
            (Self::TwoLabels, &[input, output, ..]) => [input, output],
            _ => [arc.fields[0]; 2],
        }
    }

    /// Whether the arc's weight lets it be taken.
    pub fn is_usable(self, arc: &Arc) -> Result<bool, Error> {
        match (self, &arc.fields[..]) {
            (Self::OneLabel, [_, _, _]) => {
                Err(fault(arc.line, "an acceptor's line has one label and at most one weight"))
            }
            (Self::OneLabel, [_, weight]) | (Self::TwoLabels, [_, _, weight]) => {
                is_usable(arc.line, weight)
            }
            _ => Ok(true),
        }
    }
}

/// A declared acceptor may have each label twice, which is the only form that most tools have.
fn of_acceptor(reader: &AttReader, shape: &Shape) -> Columns {
    let has_short_form = matches!(reader.dialect, None | Some(Dialect::OpenFst));
    let is_doubled = shape.short.is_none() && shape.fourth_repeats_third();
    if is_doubled && !(has_short_form && shape.fourth_may_be_weight()) {
        Columns::TwoLabels
    } else {
        Columns::OneLabel
    }
}

fn of_dialect(
    reader: &AttReader,
    dialect: Dialect,
    shape: &Shape,
    wants_automaton: bool,
) -> Result<Columns, Error> {
    let may_be_acceptor = dialect == Dialect::OpenFst && shape.fourth_may_be_weight();
    match shape.short {
        Some(_) if may_be_acceptor && shape.middle.is_none() => Ok(Columns::OneLabel),
        Some(short) if shape.fourth_may_be_weight() => Err(one_label_among_two(reader, short)),
        Some(short) => Err(fault(
            short.line,
            format!("this line has one label, but {dialect} needs an input and an output"),
        )),
        None if may_be_acceptor && wants_automaton && !shape.fourth_repeats_third() => {
            Ok(Columns::OneLabel)
        }
        None => Ok(Columns::TwoLabels),
    }
}

fn inferred(
    reader: &AttReader,
    shape: &Shape,
    shows_zero_weights: bool,
    wants_automaton: bool,
) -> Result<Columns, Error> {
    if !shape.fourth_may_be_weight() {
        return Ok(Columns::TwoLabels);
    }
    if shape.all(|_, fourth| is_fraction(fourth)) {
        return Ok(Columns::OneLabel);
    }
    if let Some(short) = shape.short {
        // `fstprint` leaves out a weight of zero, but not an infinite one.
        let are_weights = shape.all(|_, fourth| is_fraction(fourth) || fourth == "Infinity");
        let readings_agree = shape.all(|third, fourth| third == "0" && fourth == "0");
        let labels_are_numbers = shape.all(|third, _| Weight::parse(third).is_some());
        if are_weights || readings_agree || (wants_automaton && !labels_are_numbers) {
            return Ok(Columns::OneLabel);
        }
        return Err(one_label_among_two(reader, short));
    }
    if shape.fourth_repeats_third() {
        return Ok(Columns::TwoLabels);
    }
    if wants_automaton {
        return Ok(Columns::OneLabel);
    }
    let hints_at_weights = shows_zero_weights || !shape.all(|_, fourth| !is_fraction(fourth));
    match shape.middle {
        Some(arc) if hints_at_weights => {
            let acceptor = reader.spell(Setting::Acceptor);
            let named = reader.spell(Setting::Dialect(Dialect::OpenFst));
            let reason = format!(
                "the fourth fields may be weights or outputs; for weights use {acceptor}, and for \
                 outputs name the dialect, as in {named}"
            );
            Err(fault(arc.line, reason))
        }
        _ => Ok(Columns::TwoLabels),
    }
}

fn one_label_among_two(reader: &AttReader, short: &Arc) -> Error {
    let acceptor = reader.spell(Setting::Acceptor);
    let reason = format!(
        "this line has only one label; add the other, or use {acceptor} if every line has one \
         label and any fourth field is a weight"
    );
    fault(short.line, reason)
}

/// Where arcs have weights, one that loses a label would have its weight taken for the output.
fn refuse_lost_label(shape: &Shape) -> Result<(), Error> {
    let Some(long) = shape.long else { return Ok(()) };
    let ends_in_weight = |arc: &&Arc| matches!(arc.fields[..], [_, last] if is_fraction(last));
    let Some(arc) = shape.arcs.iter().find(ends_in_weight) else { return Ok(()) };
    let reason = format!(
        "this line has one label and a weight, but line {} has two labels; add the missing label, \
         or a weight of 0 if `{:.40}` is a label",
        long.line, arc.fields[1],
    );
    Err(fault(arc.line, reason))
}
