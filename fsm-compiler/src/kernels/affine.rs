//! For a machine that remembers only its last letter, and whose digits are sums of bits of that letter and
//! the present one, as in Booth's recoding. No digit waits for another.

use super::printer::{Body, Helper, PUT_BLOCK, Printer, Source, texts};
use super::proof::{Ending, Fault, Meaning, Memory};
use super::scalar::{BITS_AT, LIMB};
use super::{Cycles, Digit, Kernel, Plan, Recoder, Schedule};

/// Beyond this many terms, scanning is about as quick.
const MOST_TERMS: usize = 24;
/// The most steps at the start that may differ from the later ones.
const MOST_PHASES: usize = 8;
/// Two letters fit 32 bits.
const MOST_BITS: usize = 16;

/// Bits of the window, moved to the places that they count in. There is no multiplication, which the
/// optimiser could turn into a choice.
struct Term {
    /// To the left; negative to the right.
    shift: i32,
    mask: u32,
    is_negative: bool,
}

/// A digit as a function of the *window*: the last letter in the low bits, the present one above it.
struct Form {
    constant: i32,
    terms: Vec<Term>,
}

/// What happens after a certain number of letters.
struct Phase {
    /// The digits if another letter follows.
    step: Vec<Form>,
    /// The digits if none does.
    finish: Vec<Form>,
}

struct Affine {
    /// The last one serves every later letter too.
    phases: Vec<Phase>,
}

fn distinct(states: &[usize]) -> Vec<usize> {
    let mut states = states.to_vec();
    states.dedup();
    states.sort_unstable();
    states.dedup();
    states
}

/// The coefficient of each bit, if `f` is `f(0)` plus a sum of multiples of its argument's bits.
fn slopes(recoder: &Recoder, f: &dyn Fn(usize) -> i64) -> Option<Vec<i64>> {
    let mut slopes = Vec::new();
    for bit in 0..recoder.letter_bits {
        slopes.push(f(1 << bit) - f(0));
    }
    let holds = |letter: usize| {
        f(letter) == f(letter & (letter - 1)) + slopes[letter.trailing_zeros() as usize]
    };
    (1..recoder.letters).all(holds).then_some(slopes)
}

/// `digit(state, letter)` as a form, where `states[last letter]` is the state.
fn form(recoder: &Recoder, states: &[usize], digit: &dyn Fn(usize, usize) -> i64) -> Option<Form> {
    let present = slopes(recoder, &|letter| digit(states[0], letter))?;
    for state in distinct(states) {
        slopes(recoder, &|letter| digit(state, letter)).filter(|slopes| *slopes == present)?;
    }
    let mut window = slopes(recoder, &|last| digit(states[last], 0))?;
    window.extend_from_slice(&present);
    let mut terms: Vec<Term> = Vec::new();
    for (bit, &slope) in window.iter().enumerate() {
        for place in 0..32 {
            if slope.abs() >> place & 1 == 0 {
                continue;
            }
            let (shift, is_negative) = (place - bit as i32, slope < 0);
            match terms
                .iter_mut()
                .find(|term| (term.shift, term.is_negative) == (shift, is_negative))
            {
                Some(term) => term.mask |= 1 << place,
                None => terms.push(Term { shift, mask: 1 << place, is_negative }),
            }
        }
    }
    (terms.len() <= MOST_TERMS).then_some(Form { constant: digit(states[0], 0) as i32, terms })
}

pub(super) fn recognise(recoder: &Recoder, _: &Schedule) -> Option<Plan> {
    if !recoder.is_numeric() || recoder.letter_bits > MOST_BITS {
        return None;
    }
    let value = |word: &[Digit], at: usize| word.get(at).map_or(0, |digit| i64::from(digit.0));
    let targets = |state| Vec::from_iter((0..recoder.letters).map(|at| recoder.step(state, at).0));
    // The state after each last letter.
    let (mut states, mut phases) = (vec![0; recoder.letters], Vec::new());
    while phases.len() < MOST_PHASES {
        let (next, mut longest_ending) = (targets(states[0]), 0);
        for state in distinct(&states) {
            if targets(state) != next {
                return None;
            }
            longest_ending = longest_ending.max(recoder.finish(state).len());
        }
        let mut phase = Phase { step: Vec::new(), finish: Vec::new() };
        for at in 0..recoder.step(states[0], 0).1.len() {
            let digit = |state, letter| value(recoder.step(state, letter).1, at);
            phase.step.push(form(recoder, &states, &digit)?);
        }
        for at in 0..longest_ending {
            let digit = |state, _| value(recoder.finish(state), at);
            phase.finish.push(form(recoder, &states, &digit)?);
        }
        phases.push(phase);
        if next == states {
            return Some(Box::new(Affine { phases }));
        }
        states = next;
    }
    None
}

impl Term {
    /// The bits of the window that it reads.
    fn reads(&self) -> u64 {
        let mask = u64::from(self.mask);
        if self.shift >= 0 { mask >> self.shift } else { mask << -self.shift }
    }
}

impl Form {
    /// Above its two letters, the printed code's window holds whatever comes next.
    fn value(&self, recoder: &Recoder, window: u32) -> Result<Digit, Fault> {
        let mut digit = self.constant;
        for term in &self.terms {
            if term.shift.abs() > 31 || term.reads() >> (2 * recoder.letter_bits) != 0 {
                return Err(Fault);
            }
            let moved = if term.shift >= 0 { window << term.shift } else { window >> -term.shift };
            let value = (moved & term.mask) as i32;
            digit = if term.is_negative {
                digit.wrapping_sub(value)
            } else {
                digit.wrapping_add(value)
            };
        }
        Ok(recoder.cast(digit.into()))
    }

    fn print(&self, digit: &str) -> String {
        // A method call binds more tightly than a minus sign.
        let mut sum = match self.constant {
            ..0 => format!("({}_i32)", self.constant),
            _ => format!("{}_i32", self.constant),
        };
        for (at, Term { shift, mask, is_negative }) in self.terms.iter().enumerate() {
            let moved = match shift {
                0 => "window".into(),
                1.. => format!("(window << {shift})"),
                _ => format!("(window >> {})", -shift),
            };
            let term = format!("({moved} & {mask:#x}) as i32");
            sum = match (is_negative, at, self.constant) {
                (false, 0, 0) => format!("({term})"),
                (false, ..) => format!("{sum}.wrapping_add({term})"),
                (true, ..) => format!("{sum}.wrapping_sub({term})"),
            };
        }
        if self.terms.is_empty() { self.constant.to_string() } else { format!("{sum} as {digit}") }
    }
}

/// The memory is the phase, and those bits of the last letter that the phase reads.
impl Meaning for Affine {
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
        let [phase, last, _] = memory;
        let window = *last as u32 | (letters[0] as u32) << recoder.letter_bits;
        for form in &self.phases[*phase as usize].step {
            digits.push(form.value(recoder, window)?);
        }
        *phase = (*phase + 1).min(self.phases.len() as u64 - 1);
        let next = &self.phases[*phase as usize];
        let mut read = 0;
        for form in next.step.iter().chain(&next.finish) {
            for term in &form.terms {
                read |= if term.shift.abs() > 31 { u64::MAX } else { term.reads() };
            }
        }
        *last = letters[0] as u64 & read;
        Ok(())
    }

    fn finish(
        &self,
        recoder: &Recoder,
        memory: &Memory,
        _: &[usize],
        digits: &mut Vec<Digit>,
    ) -> Result<(), Fault> {
        for form in &self.phases[memory[0] as usize].finish {
            digits.push(form.value(recoder, memory[1] as u32)?);
        }
        Ok(())
    }
}

const WINDOWS_AT: Helper = Helper {
    name: "windows_at",
    needs: &[&BITS_AT, &LIMB],
    source: Source::Text("
/// The letters of `width` bits from the one before number `at` up. Before the first, there is a zero.
#[inline(always)]
const fn windows_at(scalar: Scalar<'_>, bits: usize, width: usize, at: usize) -> u64 {
    if at == 0 { limb(scalar, bits, 0) << width } else { bits_at(scalar, bits, (at - 1) * width) }
}"),
};

impl Affine {
    /// The array of the forms' digits, filled up to `len`, and a statement that reads their window.
    fn print_forms(forms: &[Form], len: usize, digit: &str, window: &str) -> (String, String) {
        let digits = texts(len, &|at| forms.get(at).map_or("0".into(), |form| form.print(digit)));
        let reads = forms.iter().any(|form| !form.terms.is_empty());
        let read = if reads { format!("let window = {window} as u32;\n") } else { String::new() };
        (format!("[{}]", digits.join(", ")), read)
    }

    fn print_step(phase: &Phase, digit: &str, window: &str) -> String {
        let len = phase.step.len();
        if len == 0 {
            return String::new();
        }
        let (word, read) = Self::print_forms(&phase.step, len, digit, window);
        format!("{read}put_block(digits, written, &{word});\nwritten += {len};\n")
    }
}

impl Kernel for Affine {
    fn description(&self, _: &Recoder) -> String {
        "a sum of bits for each digit".into()
    }

    fn cycles(&self, recoder: &Recoder) -> Cycles {
        let later = self.phases[self.phases.len() - 1].step.iter();
        let operations: usize = later.map(|form| 2 + 3 * form.terms.len()).sum();
        Cycles(20 + recoder.typical_letters() * operations / 4)
    }

    fn print(&self, printer: &mut Printer) -> Body {
        printer.need(&WINDOWS_AT);
        printer.need(&PUT_BLOCK);
        let (width, digit) = (printer.recoder.letter_bits, printer.recoder.digit_type());
        let first = self.phases.len() - 1;
        let at =
            |place: &dyn std::fmt::Display| format!("windows_at(scalar, bits, {width}, {place})");
        let writes = self.phases.iter().any(|phase| !phase.step.is_empty());
        let mut body = format!(
            "let (letters, {}written) = ({}, 0);\n",
            if writes { "mut " } else { "" },
            printer.letters()
        );
        for (place, phase) in self.phases[..first].iter().enumerate() {
            if !phase.step.is_empty() {
                let step = Self::print_step(phase, &digit, &at(&place));
                body += &format!("if letters > {place} {{\n{step}}}\n");
            }
        }
        let later = &self.phases[first];
        if later.step.iter().any(|form| !form.terms.is_empty()) {
            let served = 64 / width - 1;
            body += &format!(
                "let mut at = {first};
                // One read of 64 bits serves {served} letters.
                while at + {served} <= letters {{
                    let (windows, mut done) = ({}, 0);
                    while done < {served} {{
                        {}done += 1;
                    }}
                    at += {served};
                }}\n",
                at(&"at"),
                Self::print_step(
                    later,
                    &digit,
                    &if width == 1 {
                        "(windows >> done)".into()
                    } else {
                        format!("(windows >> ({width} * done))")
                    }
                ),
            );
        } else if !later.step.is_empty() {
            body += &format!("let mut at = {first};\n");
        }
        if !later.step.is_empty() {
            let step = Self::print_step(later, &digit, &at(&"at"));
            body += &format!(
                "// The letters that are left.\nwhile at < letters {{\n{step}at += 1;\n}}\n"
            );
        }
        let len = self.phases.iter().map(|phase| phase.finish.len()).max().unwrap_or(0);
        let mut arms = String::new();
        for (place, phase) in self.phases.iter().enumerate() {
            let (word, read) = Self::print_forms(&phase.finish, len, &digit, &at(&"letters"));
            let pattern = if place == first { "_".into() } else { place.to_string() };
            arms += &if read.is_empty() {
                format!("{pattern} => {word},\n")
            } else {
                format!("{pattern} => {{\n{read}{word}\n}}\n")
            };
        }
        body += &format!("let ending = match letters {{\n{arms}}};\n(written, ending)");
        let doc = "Each digit is a sum of bits of a `window`, which has the last letter and the present one.\n\
                   /// Gives the number of digits written, and the final output.";
        let function = printer.define(doc, "", &format!("(usize, [{digit}; {len}])"), &body);
        Body::from_call(&format!("{function}(scalar, bits, digits)"), len)
    }

    fn meaning(&self) -> &dyn Meaning {
        self
    }

    #[cfg(test)]
    fn entries(&mut self) -> Vec<&mut dyn super::tampering::Entry> {
        let forms =
            self.phases.iter_mut().flat_map(|phase| phase.step.iter_mut().chain(&mut phase.finish));
        let mut all = Vec::new();
        for Form { constant, terms } in forms {
            all.extend(super::tampering::entries![*constant]);
            for Term { shift, mask, is_negative } in terms {
                all.extend(super::tampering::entries![*shift, *mask, *is_negative]);
            }
        }
        all
    }
}
