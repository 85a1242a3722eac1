//! The kernels of a machine that recodes scalars.

use fsm_runtime::__private::Numbered;
use proc_macro2::Span;
use syn::{Error, Result};

use super::{Item, Items};
use crate::kernels::length::{Length, Lengths};
use crate::kernels::{self, Fold, Idle, Kernel, NoRecoder, Recoder, Schedule, Timing, Uneven};
use crate::parse::Options;

pub struct Recoding {
    pub recoder: Recoder,
    /// Each is there if a call needs it.
    pub recoded_len: Option<Length>,
    pub variable_time: Option<kernels::Plan>,
    pub constant_time: Option<kernels::Plan>,
    pub fold: Option<Fold>,
    pub scalar_bits: Option<usize>,
    pub idle: Option<Idle>,
}

/// Refuses an attribute for recoders on a machine that is none.
pub(super) fn check_attributes(
    recoder: &std::result::Result<Recoder, NoRecoder>,
    options: &Options,
) -> Result<()> {
    let spans = [
        ("constant_time", options.constant_time),
        ("fold_carry", options.fold_carry),
        ("scalar_bits", options.scalar_bits.map(|(_, span)| span)),
    ];
    match (recoder, spans.into_iter().find_map(|(name, span)| Some((name, span?)))) {
        (Err(why), Some((name, span))) => Err(Error::new(
            span,
            format!("`#[{name}]` is for machines that recode every scalar, but {why}"),
        )),
        _ => Ok(()),
    }
}

fn schedule(recoder: &Recoder, span: Span) -> Result<Schedule> {
    recoder.schedule().map_err(|Uneven { inputs, written }| {
        let [first, second] = inputs.map(|input| recoder.show_input(&input));
        let message = format!(
            "this machine cannot be constant time: where its digits go depends on the scalar\n\
             after input {first} it has written {} of them, but after {second} it has written {}",
            written[0], written[1],
        );
        Error::new(span, message)
    })
}

impl Recoding {
    pub(super) fn new(
        recoder: Recoder,
        numbered: &Numbered,
        options: &Options,
        items: &Items,
        budget: usize,
    ) -> Result<Self> {
        let fold = options
            .fold_carry
            .map(|span| Fold::new(&recoder).map_err(|why| Error::new(span, why)))
            .transpose()?;
        let schedule = options
            .constant_time
            .or(options.fold_carry)
            .map(|span| schedule(&recoder, span))
            .transpose()?;

        let steady = || kernels::fastest_steady(&recoder, schedule.as_ref()?);
        let choose = |timing: Timing| {
            let is_called = items
                .iter()
                .any(|item| matches!(item, Item::Recode(call) if call.timing == timing));
            match timing {
                _ if !is_called => None,
                Timing::Variable if fold.is_none() => kernels::fastest(&recoder, budget),
                _ => steady(),
            }
        };
        let (variable_time, constant_time) = (choose(Timing::Variable), choose(Timing::Constant));

        let lengths = items.contains(&Item::RecodedLen).then(|| match fold {
            Some(_) => Lengths::of_folded_digits(&recoder),
            None => Lengths::of_digits(numbered, &recoder),
        });
        let recoded_len = lengths.map(Length::new);
        let idle = recoded_len
            .as_ref()
            .filter(|length| length.is_bounded())
            .and_then(|_| Idle::recognise(&recoder));
        let scalar_bits = options.scalar_bits.map(|(bits, _)| bits);
        Ok(Self { recoder, recoded_len, variable_time, constant_time, fold, scalar_bits, idle })
    }

    pub fn kernel(&self, timing: Timing) -> Option<&dyn Kernel> {
        if timing == Timing::Variable {
            self.variable_time.as_deref()
        } else {
            self.constant_time.as_deref()
        }
    }

    fn bytes(&self, timing: Timing) -> usize {
        self.kernel(timing).map_or(0, |kernel| kernel.table_bytes(&self.recoder))
    }

    pub(super) fn variable_time_bytes(&self) -> usize {
        self.bytes(Timing::Variable)
    }

    pub(super) fn table_bytes(&self) -> usize {
        self.bytes(Timing::Variable) + self.bytes(Timing::Constant)
    }

    pub(super) fn needs_step(&self) -> bool {
        self.variable_time.as_ref().is_some_and(|kernel| kernel.needs_step())
    }

    /// A sentence on each kernel.
    pub fn notes(&self) -> Vec<String> {
        let note = |(timing, name): (Timing, &str)| {
            let description = self.kernel(timing)?.description(&self.recoder);
            let tables = match self.bytes(timing) {
                0 => "no table".into(),
                bytes => format!("{bytes} bytes of tables"),
            };
            Some(format!("{name} recoding takes {description}; it has {tables}."))
        };
        [(Timing::Variable, "Variable-time"), (Timing::Constant, "Constant-time")]
            .into_iter()
            .filter_map(note)
            .collect()
    }
}
