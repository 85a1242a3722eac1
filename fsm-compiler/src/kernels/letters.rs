//! For any machine: one letter at a time, through its own `step` and `finish`.

use super::printer::{Body, PUT, Printer, texts};
use super::proof::{Ending, Fault, Meaning, Memory};
use super::{Bounds, Cycles, Digit, Kernel, Plan, Recoder};

/// It has no constants of its own. The `match` in `step` has its own proof.
struct Letters;

pub(super) fn recognise(_: &Recoder, _: Bounds) -> Option<Plan> {
    Some(Box::new(Letters))
}

/// What [`print_from`] writes for some letters from a state on, if there is such a state.
pub(super) fn finish_from(
    recoder: &Recoder,
    mut state: usize,
    letters: &[usize],
    digits: &mut Vec<Digit>,
) -> Result<(), Fault> {
    if state >= recoder.states {
        return Err(Fault);
    }
    for &letter in letters {
        let (to, word) = recoder.step(state, letter);
        digits.extend_from_slice(word);
        state = to;
    }
    digits.extend_from_slice(recoder.finish(state));
    Ok(())
}

/// The memory is the machine's state.
impl Meaning for Letters {
    fn ending(&self) -> Ending {
        Ending::Finishes
    }

    fn step(
        &self,
        recoder: &Recoder,
        memory: &mut Memory,
        letters: &[usize],
        digits: &mut Vec<Digit>,
    ) -> Result<(), Fault> {
        let (to, word) = recoder.step(memory[0] as usize, letters[0]);
        digits.extend_from_slice(word);
        memory[0] = to as u64;
        Ok(())
    }

    fn finish(
        &self,
        recoder: &Recoder,
        memory: &Memory,
        letters: &[usize],
        digits: &mut Vec<Digit>,
    ) -> Result<(), Fault> {
        finish_from(recoder, memory[0] as usize, letters, digits)
    }
}

/// The loop that goes on from `start`, an expression for the state and the letters read and written.
pub(super) fn print_from(printer: &mut Printer, start: &str) -> Body {
    let (put, reads) = (printer.need(&PUT), printer.reads("read"));
    let (mask, types) = ((1u64 << printer.recoder.letter_bits) - 1, &printer.recoder.letter_types);
    let parts = texts(reads.len(), &|row| {
        format!("(kernels::{} & {mask:#x}) as {}", reads[row], types[row].name())
    });
    let letter = if let [only] = &parts[..] {
        only.clone()
    } else {
        format!("(\n{},\n)", parts.join(",\n"))
    };
    let statements = format!(
        "let (state, mut read, mut written): (usize, usize, usize) = {start};
        let mut machine = Self {{ state: state as _ }};
        // One letter at a time. None is refused, and once the buffer is full all further digits are zero.
        while read < {} && written < digits.len() {{
            let letter = {letter};
            let Ok(word) = machine.step(letter) else {{ return }};
            kernels::{put}(digits, written, word);
            (read, written) = (read + 1, written + word.len());
        }}
        if let Ok(word) = machine.finish() {{
            kernels::{put}(digits, written, word);
        }}",
        printer.letters()
    );
    Body::whole(statements)
}

impl Kernel for Letters {
    fn description(&self, _: &Recoder) -> String {
        "one letter at a time".into()
    }

    fn cycles(&self, recoder: &Recoder) -> Cycles {
        Cycles(16 * recoder.typical_letters())
    }

    fn needs_step(&self) -> bool {
        true
    }

    fn print(&self, printer: &mut Printer) -> Body {
        print_from(printer, "(0, 0, 0)")
    }

    fn meaning(&self) -> &dyn Meaning {
        self
    }

    #[cfg(test)]
    fn entries(&mut self) -> Vec<&mut dyn super::tampering::Entry> {
        Vec::new()
    }
}
