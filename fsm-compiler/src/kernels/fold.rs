//! `#[fold_carry]`: the top digit absorbs the final output.

use super::printer::Printer;
use super::{Mismatch, Recoder, Timing};

/// Digit `i` of the final output is added to the top digit, shifted left by `shifts[i]`. A digit that
/// would be shifted out of its type altogether has no entry.
pub struct Fold {
    shifts: Vec<u32>,
}

/// The input that leads to a state, breadth first.
fn input_to(recoder: &Recoder, mut state: usize) -> Vec<usize> {
    let mut input = Vec::new();
    // States are numbered breadth first, so each is reached from an earlier one.
    while let Some(entry) = (0..state * recoder.letters)
        .find(|entry| recoder.step(entry / recoder.letters, entry % recoder.letters).0 == state)
    {
        input.insert(0, entry % recoder.letters);
        state = entry / recoder.letters;
    }
    input
}

/// The top digit that the letter must give if it is the last, unless that is beyond any digit type.
fn exact(recoder: &Recoder, state: usize, letter: usize) -> Option<i128> {
    let (to, word) = recoder.step(state, letter);
    let mut digits = word.iter().chain(recoder.finish(to)).rev();
    digits.try_fold(0i128, |sum, digit| {
        sum.checked_mul(recoder.letters as i128)?.checked_add(digit.0.into())
    })
}

/// Each state with each letter.
fn last_steps(recoder: &Recoder) -> impl Iterator<Item = (usize, usize)> {
    let letters = recoder.letters;
    (0..recoder.states * letters).map(move |entry| (entry / letters, entry % letters))
}

impl Fold {
    /// Or why the machine cannot be folded.
    pub fn new(recoder: &Recoder) -> Result<Self, String> {
        let writes_one_each =
            last_steps(recoder).all(|(state, letter)| recoder.step(state, letter).1.len() == 1);
        if !recoder.is_numeric() || !writes_one_each {
            return Err("`#[fold_carry]` is for a machine that recodes one scalar and writes one digit for each letter".into());
        }
        let ty = recoder.digit_types[0];
        for (state, letter) in last_steps(recoder) {
            let top = exact(recoder, state, letter);
            if top.is_none_or(|top| ty.exact(ty.wrap(top)) != top.into()) {
                let input = [input_to(recoder, state), vec![letter]].concat();
                let top = top.map_or("beyond 128 bits".into(), |top| top.to_string());
                let ty = ty.name();
                return Err(format!(
                    "for the input {input:?} the top digit would be {top}, which does not fit `{ty}`; declare wider digits, or leave out `#[fold_carry]`"
                ));
            }
        }
        let mut shifts = Vec::new();
        for state in 0..recoder.states {
            for place in shifts.len() + 1..=recoder.finish(state).len() {
                let shift = place * recoder.letter_bits;
                if shift < ty.bits as usize {
                    shifts.push(shift as u32);
                }
            }
        }
        Ok(Self { shifts })
    }

    /// The least and the greatest top digit, if the top letter has so many bits.
    pub fn range(recoder: &Recoder, top_bits: usize) -> (i128, i128) {
        let (mut least, mut most) = (0, 0);
        for state in 0..recoder.states {
            for letter in 0..1 << top_bits {
                let top = exact(recoder, state, letter).unwrap_or(0);
                (least, most) = (least.min(top), most.max(top));
            }
        }
        (least, most)
    }

    /// `Ok` if the printed arithmetic gives the exact top digit after every state and letter.
    pub fn prove(&self, recoder: &Recoder) -> Result<(), Mismatch> {
        let ty = recoder.digit_types[0];
        for (state, letter) in last_steps(recoder) {
            let (to, word) = recoder.step(state, letter);
            let mut top = i128::from(word[0].0);
            for (digit, &shift) in recoder.finish(to).iter().zip(&self.shifts) {
                top = top.wrapping_add(i128::from(digit.0).wrapping_shl(shift));
            }
            if self.shifts.iter().any(|&shift| shift >= ty.bits)
                || Some(ty.wrap(top)) != exact(recoder, state, letter)
            {
                return Err(Mismatch([input_to(recoder, state), vec![letter]].concat()));
            }
        }
        Ok(())
    }

    #[cfg(test)]
    pub fn entries(&mut self) -> Vec<&mut dyn super::tampering::Entry> {
        super::tampering::entries![self.shifts]
    }

    /// The statements that take the place of writing the digits of the `ending`.
    pub fn print(&self, printer: &mut Printer, ending: &[String]) -> String {
        // A carry that the optimiser knows to be 0 or 1 may become a branch between two top digits.
        let hide = if printer.timing == Timing::Constant { "::core::hint::black_box" } else { "" };
        let mut terms = String::new();
        for (digit, shift) in ending.iter().zip(&self.shifts) {
            if digit != "0" {
                terms += &format!(".wrapping_add({hide}({digit}) << {shift})");
            }
        }
        let empty = printer.recoder.finish(0);
        let mut code = format!(
            "// The top digit absorbs the final output.
            let top = {}.wrapping_sub(1);
            if top < digits.len() {{
                digits[top] = digits[top]{terms};
            }}",
            printer.letters()
        );
        if empty.iter().any(|digit| digit.0 != 0) {
            let (put, word) = (printer.need(&super::PUT), printer.word(empty));
            code += &format!(" else {{\nkernels::{put}(digits, 0, &{word});\n}}");
        }
        code
    }
}
