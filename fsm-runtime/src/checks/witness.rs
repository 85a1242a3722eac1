//! The answer to a claim.

use alloc::string::{String, ToString};
use alloc::{boxed::Box, vec::Vec};
use core::fmt;

use super::shape::Defect;
use crate::graph::{StateId, Sym};
use crate::machine::Alphabet;
use crate::{Letter, Transducer};

/// Whether a claim holds for all inputs.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use = "a claim that fails is not an error"]
#[cfg_attr(docsrs, doc(cfg(feature = "alloc")))]
pub enum Verdict<I, O> {
    /// It does.
    Holds,
    /// It does not.
    Fails(Witness<I, O>),
}

impl<I, O> Verdict<I, O> {
    /// Whether the claim holds.
    #[must_use]
    pub fn holds(&self) -> bool {
        matches!(self, Self::Holds)
    }

    /// Why the claim fails, if it does.
    #[must_use]
    pub fn witness(&self) -> Option<&Witness<I, O>> {
        match self {
            Self::Holds => None,
            Self::Fails(witness) => Some(witness),
        }
    }
}

/// An input that breaks a claim. Its `Display` form is a sentence that says how.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(docsrs, doc(cfg(feature = "alloc")))]
pub struct Witness<I, O> {
    input: Vec<I>,
    output: Option<Vec<O>>,
    other: Option<Vec<O>>,
    cycle: Vec<I>,
    suffix: Vec<I>,
    letter: Option<I>,
    fault: Fault,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    Differs,
    Rejected,
    TwoOutputs,
    Drift,
    Accepted,
    Endless,
    Shape(Box<Defect>),
    /// What there is to say, in numbers, after the input and after the output.
    #[cfg(feature = "__exact")]
    Numbers(String, String),
}

impl<I, O> Witness<I, O> {
    pub(crate) fn two_outputs(input: Vec<I>, first: Vec<O>, second: Vec<O>) -> Self {
        Self::new(Fault::TwoOutputs, input, [Some(first), Some(second)])
    }

    pub(crate) fn new(fault: Fault, input: Vec<I>, outputs: [Option<Vec<O>>; 2]) -> Self {
        let [output, other] = outputs;
        Self { input, output, other, cycle: Vec::new(), suffix: Vec::new(), letter: None, fault }
    }

    /// The shortest input that breaks the claim; the first in alphabet order among those. If the
    /// witness has a [`cycle`](Self::cycle), this is the way to it, and there may be an earlier one. For a
    /// claim about shape it leads to the [`state`](Self::state), and is empty if no input does.
    #[must_use]
    pub fn input(&self) -> &[I] {
        &self.input
    }

    /// What the machine writes for it, or `None` if it rejects it or the claim is about states and cycles.
    #[must_use]
    pub fn output(&self) -> Option<&[O]> {
        self.output.as_deref()
    }

    /// What the other machine, or a second path, writes for it; `None` if there is no such output.
    #[must_use]
    pub fn other_output(&self) -> Option<&[O]> {
        self.other.as_deref()
    }

    /// For [`is_determinizable`](Transducer::is_determinizable): a word that, repeated after
    /// [`input`](Self::input), drives two paths ever further apart. For
    /// [`is_finite`](Transducer::is_finite): a word that can be repeated there at will. Otherwise empty.
    #[must_use]
    pub fn cycle(&self) -> &[I] {
        &self.cycle
    }

    /// For [`is_finite`](Transducer::is_finite): what leads from the [`cycle`](Self::cycle) to a final
    /// state. Otherwise empty.
    #[must_use]
    pub fn suffix(&self) -> &[I] {
        &self.suffix
    }

    /// For a claim about shape, such as [`has_no_dead_end`](Transducer::has_no_dead_end): the state
    /// that breaks it.
    #[must_use]
    pub fn state(&self) -> Option<StateId> {
        match &self.fault {
            Fault::Shape(defect) => Some(defect.state),
            _ => None,
        }
    }

    /// The letter for which that state has no transition or several, or with which a transition of
    /// several letters begins.
    #[must_use]
    pub fn letter(&self) -> Option<&I> {
        self.letter.as_ref()
    }
}

impl<I: fmt::Debug, O: fmt::Debug> fmt::Display for Witness<I, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { input, cycle, suffix, .. } = self;
        let (output, other) =
            (self.output().unwrap_or_default(), self.other_output().unwrap_or_default());
        if !matches!(self.fault, Fault::Shape(_)) {
            write!(f, "input {input:?} ")?;
        }
        match (&self.fault, &self.output, &self.other) {
            (Fault::Shape(defect), ..) => {
                defect.describe(f, input, self.letter().map(|letter| letter as &dyn fmt::Debug))
            }
            (Fault::Accepted, ..) => f.write_str("is accepted"),
            (Fault::Endless, ..) if suffix.is_empty() => {
                write!(f, "followed by any number of {cycle:?} is accepted")
            }
            (Fault::Endless, ..) => {
                write!(f, "followed by any number of {cycle:?} and then {suffix:?} is accepted")
            }
            (Fault::Rejected, ..) => f.write_str("is rejected"),
            (Fault::Differs, Some(_), Some(_)) => {
                write!(f, "gives {output:?}, but the other machine gives {other:?}")
            }
            (Fault::Differs, Some(_), None) if output.is_empty() => {
                f.write_str("is accepted, but the other machine rejects it")
            }
            (Fault::Differs, Some(_), None) => {
                write!(f, "gives {output:?}, but the other machine rejects it")
            }
            (Fault::Differs, None, _) if other.is_empty() => {
                f.write_str("is rejected, but the other machine accepts it")
            }
            (Fault::Differs, None, _) => {
                write!(f, "is rejected, but the other machine gives {other:?}")
            }
            (Fault::TwoOutputs, ..) => write!(f, "gives both {output:?} and {other:?}"),
            (Fault::Drift, ..) => write!(
                f,
                "followed by {cycle:?} has one path that writes {output:?} and one that writes \
                 {other:?}, and each further {cycle:?} leaves more output undecided"
            ),
            #[cfg(feature = "__exact")]
            (Fault::Numbers(read, written), ..) => write!(f, "{read} output {output:?} {written}"),
        }
    }
}

/// A [`Witness`] whose letters are still numbers.
pub(crate) type Finding = Witness<Sym, Sym>;

impl Finding {
    pub(crate) fn with_suffix(self, suffix: Vec<Sym>) -> Self {
        Self { suffix, ..self }
    }

    pub(crate) fn with_letter(self, letter: Option<Sym>) -> Self {
        Self { letter, ..self }
    }

    pub(crate) fn with_cycle(self, cycle: Vec<Sym>) -> Self {
        Self { cycle, ..self }
    }
}

fn verdict<I: Letter, O: Letter>(
    finding: Option<&Finding>,
    reads: &Alphabet<I>,
    writes: &Alphabet<O>,
) -> Verdict<I, O> {
    finding.map_or(Verdict::Holds, |found| {
        Verdict::Fails(Witness {
            input: reads.spell(&found.input),
            output: found.output.as_ref().map(|word| writes.spell(word)),
            other: found.other.as_ref().map(|word| writes.spell(word)),
            cycle: reads.spell(&found.cycle),
            suffix: reads.spell(&found.suffix),
            letter: found.letter.map(|sym| reads.letter(sym).clone()),
            fault: found.fault.clone(),
        })
    })
}

/// Lets code that knows only numbers word an error in the user's letters.
pub(crate) trait Spelling {
    fn explain(&self, finding: &Finding) -> String;
}

impl<I: Letter, O: Letter> Spelling for Transducer<I, O> {
    fn explain(&self, finding: &Finding) -> String {
        self.verdict(Some(finding)).witness().map(ToString::to_string).unwrap_or_default()
    }
}

impl<I: Letter, O: Letter> Transducer<I, O> {
    pub(crate) fn spelling(&self) -> &dyn Spelling {
        self
    }

    pub(crate) fn verdict(&self, finding: Option<&Finding>) -> Verdict<I, O> {
        verdict(finding, &self.reads, &self.writes)
    }
}
