//! The loops that generated code runs, and the tables that they run on.
//!
//! Each kernel is one file with three parts. *Recognise* makes a plan from the machine's transitions, if
//! the machine suits the kernel. The plan's [`Meaning`] reads its tables and constants back as a
//! transducer. [`Kernel::print`] writes them out, with the loop that runs them. No plan is printed
//! before [`Proved::new`](crate::plan::Proved::new) has decided that its meaning is the machine.
//!
//! [`arms`], [`blocks`] and [`length`] serve `step`, `feed`, `accepts` and the lengths. They hand back the
//! machine's own state numbers, so their proofs compare entry by entry. The rest recode whole scalars.
//!
//! To add a kernel for scalars, write such a file and add its `recognise` to one of the two lists here.

mod addition;
mod affine;
mod aligned;
pub mod arms;
pub mod blocks;
mod bytes;
mod classes;
mod destination;
mod fold;
mod idle;
mod lanes;
pub mod length;
mod letters;
mod printer;
mod proof;
mod recoder;
mod runs;
mod scalar;
mod scan;
mod schedule;
mod skip;
mod sliced;
mod stepper;
mod stride;
#[cfg(test)]
pub mod tampering;
mod window;

pub use destination::Destination;
pub use fold::Fold;
pub use idle::Idle;
pub use printer::{Body, Helper, Helpers, PUT, Printer, Source, list, texts};
pub use proof::{Mismatch, prove};
pub use recoder::{Digit, NoRecoder, Recoder};
pub use scalar::{FITS, Layout, Layouts};
pub use schedule::{Schedule, Uneven};

pub use stepper::{Stepper, WrongStep};

use proof::Meaning;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Timing {
    Variable,
    Constant,
}

/// About the cycles for a random scalar of 256 bits on a wide x86-64 core. It only ranks kernels.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cycles(pub usize);

impl Cycles {
    /// Tables that do not stay in the first-level cache beside the caller's data make each step slower.
    fn with_tables(self, bytes: usize) -> Self {
        const ROOM: usize = 24 << 10;
        Self(self.0 + self.0 * bytes.saturating_sub(ROOM) / ROOM)
    }
}

pub trait Kernel: Meaning {
    /// How it works, to follow "recoding takes".
    fn description(&self, recoder: &Recoder) -> String;

    fn cycles(&self, recoder: &Recoder) -> Cycles;

    fn table_bytes(&self, _: &Recoder) -> usize {
        0
    }

    /// Whether its code calls the machine's `step` and `finish`.
    fn needs_step(&self) -> bool {
        false
    }

    fn print(&self, printer: &mut Printer) -> Body;

    fn meaning(&self) -> &dyn Meaning;

    /// Every number that `print` takes from the plan.
    #[cfg(test)]
    fn entries(&mut self) -> Vec<&mut dyn tampering::Entry>;
}

/// What a kernel with precomposed tables must stay within.
#[derive(Clone, Copy)]
struct Bounds {
    table_bytes: usize,
    /// Those of the best kernel so far. Nothing slower is worth building.
    cycles: Cycles,
}

pub type Plan = Box<dyn Kernel>;

/// The kernels in which no branch or address depends on the scalar. Each ends with the final output,
/// which [`Fold`] needs. The last one suits every machine that has a schedule.
const STEADY: [fn(&Recoder, &Schedule) -> Option<Plan>; 5] = [
    addition::recognise,
    affine::recognise,
    aligned::recognise,
    sliced::recognise,
    scan::recognise,
];

/// The others. The first one suits every machine.
const UNSTEADY: [fn(&Recoder, Bounds) -> Option<Plan>; 4] =
    [letters::recognise, skip::recognise, window::recognise, stride::recognise];

/// The fastest kernel that can run in constant time.
pub fn fastest_steady(recoder: &Recoder, schedule: &Schedule) -> Option<Plan> {
    // They are listed fastest first, and the last is the costliest to build.
    STEADY.iter().find_map(|recognise| recognise(recoder, schedule))
}

/// The fastest kernel of all whose tables fit the budget. So a larger budget is never slower, and nor is
/// variable time slower than constant time.
pub fn fastest(recoder: &Recoder, schedule: Option<&Schedule>, table_bytes: usize) -> Option<Plan> {
    // The masked scan is always slower than taking a letter at a time.
    let mut best = schedule.and_then(|schedule| {
        STEADY[..STEADY.len() - 1].iter().find_map(|recognise| recognise(recoder, schedule))
    });
    for recognise in &UNSTEADY {
        let cycles = best.as_ref().map_or(Cycles(usize::MAX), |best| best.cycles(recoder));
        let found = recognise(recoder, Bounds { table_bytes, cycles });
        best = found.filter(|found| found.cycles(recoder) < cycles).or(best);
    }
    best
}
