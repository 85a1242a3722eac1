//! The kernels of a machine that recodes scalars.

use fsm_frontend::parse::Options;
use fsm_runtime::__private::Numbered;
use proc_macro2::Span;
use syn::{Error, Result};

use super::{Item, Items};
use crate::kernels::length::{Length, Lengths};
use crate::kernels::{self, Fold, Idle, Kernel, NoRecoder, Recoder, Timing, Uneven};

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

fn not_constant_time(recoder: &Recoder, Uneven { inputs, written }: Uneven, span: Span) -> Error {
    let message = format!(
        "this machine cannot be constant time: where its digits go depends on the scalar\n\
         after input {} it has written {} of them, but after {} it has written {}",
        recoder.show_input(&inputs[0]),
        written[0],
        recoder.show_input(&inputs[1]),
        written[1],
    );
    Error::new(span, message)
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
        let schedule = match (recoder.schedule(), options.constant_time.or(options.fold_carry)) {
            (Ok(schedule), _) => Some(schedule),
            (Err(_), None) => None,
            (Err(uneven), Some(span)) => return Err(not_constant_time(&recoder, uneven, span)),
        };

        let choose = |timing: Timing| match timing {
            _ if items.calls(timing).is_empty() => None,
            Timing::Variable if fold.is_none() => {
                kernels::fastest(&recoder, schedule.as_ref(), budget)
            }
            _ => kernels::fastest_steady(&recoder, schedule.as_ref()?),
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
        let mut notes = Vec::new();
        for &(timing, name) in &[(Timing::Variable, "Variable"), (Timing::Constant, "Constant")] {
            let Some(kernel) = self.kernel(timing) else { continue };
            let description = kernel.description(&self.recoder);
            let tables = match self.bytes(timing) {
                0 => "no table".into(),
                bytes => format!("{bytes} bytes of tables"),
            };
            notes.push(format!("{name}-time recoding takes {description}; it has {tables}."));
        }
        notes
    }
}
