//! From the fields of the lines to arcs, final states and starts.

use alloc::{format, string::String, vec::Vec};

use super::advice::Setting;
use super::fields::Record;
use super::{AttReader, Dialect, fault};
use crate::{Error, Limits};

/// The weights of the tropical and the log semiring, as far as they matter to a machine without any.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Weight {
    /// Free of cost.
    Zero,
    /// An arc that is never taken, or a state that is not final.
    Infinite,
    Other,
}

impl Weight {
    pub fn parse(field: &str) -> Option<Self> {
        match field.parse::<f64>().ok()? {
            0.0 => Some(Self::Zero),
            f64::INFINITY => Some(Self::Infinite),
            value if value.is_nan() => None,
            _ => Some(Self::Other),
        }
    }
}

/// Whether the arc or final state with this weight counts.
pub(super) fn is_usable(line: usize, weight: &str) -> Result<bool, Error> {
    match Weight::parse(weight) {
        Some(Weight::Zero) => Ok(true),
        Some(Weight::Infinite) => Ok(false),
        Some(Weight::Other) => Err(fault(
            line,
            format!("the weight {weight:.40} is not zero, and these machines have no weights"),
        )),
        None => Err(fault(line, format!("`{weight:.40}` stands where a weight belongs"))),
    }
}

/// Each of lttoolbox's sections numbers its states anew.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct State {
    pub section: u32,
    pub number: u32,
}

pub(super) struct Arc<'a> {
    pub line: usize,
    pub from: State,
    pub to: State,
    /// One to three fields: the labels, and perhaps a weight.
    pub fields: Vec<&'a str>,
}

#[derive(Default)]
pub(super) struct Listing<'a> {
    pub starts: Vec<State>,
    pub arcs: Vec<Arc<'a>>,
    /// States, and whether each is final. The last word on a state counts, as in OpenFST.
    pub finals: Vec<(State, bool)>,
    /// Whether a final state has its weight of zero written out.
    pub shows_zero_weights: bool,
}

impl<'a> Listing<'a> {
    pub fn read(
        reader: &AttReader,
        records: &mut dyn Iterator<Item = Record<'a>>,
    ) -> Result<Self, Error> {
        let mut listing = Self::default();
        let mut meter = Limits::new().meter();
        let mut section = 0;
        for Record { line, mut fields } in records {
            meter.store(2 * size_of::<Arc>() + size_of_val(&fields[..]))?;
            if fields[0] == "--" {
                allow_another_section(reader, line)?;
                section += 1;
                continue;
            }
            let state = |field| Ok(State { section, number: state_number(reader, line, field)? });
            let from = state(fields[0])?;
            if listing.starts.last().is_none_or(|start| start.section != section) {
                listing.starts.push(from);
            }
            match fields[..] {
                _ if fields.len() > 5 => return Err(fault(line, "a line has at most five fields")),
                _ if fields.contains(&"") => return Err(fault(line, "a field is empty")),
                [_] => listing.finals.push((from, true)),
                [_, weight] => {
                    let is_final = is_usable(line, weight)?;
                    listing.shows_zero_weights |= is_final;
                    listing.finals.push((from, is_final));
                }
                _ => {
                    let to = state(fields[1])?;
                    fields.drain(..2);
                    listing.arcs.push(Arc { line, from, to, fields });
                }
            }
        }
        let starts_at_zero = match reader.dialect {
            None | Some(Dialect::OpenFst) => false,
            Some(Dialect::Foma | Dialect::Hfst) => true,
            // `lt-comp` goes by the first lines only if there are several sections.
            Some(Dialect::Lttoolbox) => section == 0,
        };
        if starts_at_zero {
            for start in &mut listing.starts {
                start.number = 0;
            }
        }
        Ok(listing)
    }
}

fn allow_another_section(reader: &AttReader, line: usize) -> Result<(), Error> {
    if reader.dialect == Some(Dialect::Lttoolbox) {
        return Ok(());
    }
    let lttoolbox = reader.spell(Setting::Dialect(Dialect::Lttoolbox));
    let reason = format!(
        "a second machine starts here; keep one machine to a file, or read the union of lttoolbox's \
         sections with {lttoolbox}"
    );
    Err(fault(line, reason))
}

fn state_number(reader: &AttReader, line: usize, field: &str) -> Result<u32, Error> {
    if field.is_empty() || !field.bytes().all(|byte| byte.is_ascii_digit()) {
        let shown: String = field.chars().take(40).collect();
        return Err(fault(line, format!("{shown:?} is not a state number")));
    }
    let limit = reader.max_state;
    let number = field.parse().ok().filter(|&number| number <= limit);
    number.ok_or_else(|| {
        fault(line, format!("the state number {field:.40} is above the limit of {limit}"))
    })
}
