//! For a machine that writes zeros until a window starts, and then one digit for that window: the wNAF,
//! sliding windows and fractional windows. It needs no table, and skips each idle stretch in one step.
//!
//! The kernel is guessed from the machine's digits and a few of its runs, and kept if it can be proved.

use super::printer::{Body, Helper, Printer, array, texts};
use super::proof::{Ending, Fault, Meaning, Memory, prove};
use super::scalar::LIMB;
use super::{Bounds, Cycles, Digit, Kernel, Plan, Recoder, lanes};

/// The widest window whose digit is computed, and the widest whose digit is looked up.
const MOST_COMPUTED: usize = 24;
const MOST_LISTED: usize = 8;
/// A list of this many windows is smaller than the code around it, so it needs no budget.
const TINY: usize = 64;

/// Where a window can start.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Start {
    /// At a set bit.
    One,
    /// At a bit that differs from the one below it, which is how a carry shows.
    Change,
}

/// The digit of a window, and the places that it covers.
pub(super) enum Rule {
    /// The window itself. It covers all its places.
    Unsigned,
    /// The window as a two's complement number, made odd. It covers all its places.
    Signed,
    /// The same if it is at most this large, and otherwise that of a window one bit shorter.
    Fractional(i32),
    /// By the window's bits.
    Listed { digits: Vec<Digit>, covers: Vec<usize> },
}

pub(super) struct Skip {
    pub start: Start,
    pub width: usize,
    pub rule: Rule,
}

/// The rule that the machine's digits suggest.
fn computed(recoder: &Recoder) -> Option<Skip> {
    let (least, most) = recoder.digit_range();
    let bits = most.checked_ilog2()? as usize + 1;
    let (start, width, rule) = match least {
        0 => (Start::One, bits, Rule::Unsigned),
        _ if i64::from(most) + 1 == 1 << bits => (Start::Change, bits + 1, Rule::Signed),
        _ => (Start::Change, bits + 1, Rule::Fractional(most)),
    };
    (width <= MOST_COMPUTED).then_some(Skip { start, width, rule })
}

/// The digits that the machine writes for each window.
fn listed(recoder: &Recoder, start: Start, width: usize) -> Skip {
    let (mut digits, mut covers) = (vec![Digit::ZERO; 1 << width], vec![1; 1 << width]);
    for window in (0..1 << width).filter(|window| start == Start::Change || window % 2 == 1) {
        // A window that starts with a zero needs ones below it.
        let below = if window % 2 == 0 { 2 * width } else { 0 };
        let mut bits = vec![1; below];
        for at in 0..width {
            bits.push(window >> at & 1);
        }
        let written = recoder.run(&bits);
        let digit = |at: usize| written.get(below + at).copied().unwrap_or(Digit::ZERO);
        digits[window] = digit(0);
        covers[window] = (1..width).find(|&at| digit(at) != Digit::ZERO).unwrap_or(width);
    }
    Skip { start, width, rule: Rule::Listed { digits, covers } }
}

/// The simplest rule that can be proved. Only the proof can tell a right guess from a wrong one, so the
/// right one is proved here and again with the whole plan.
fn simplest(recoder: &Recoder, table_bytes: usize) -> Option<Skip> {
    let widest = recoder.lags()?.iter().copied().max()?.min(MOST_LISTED - 1) + 1;
    if let Some(guess) = computed(recoder).filter(|guess| prove(recoder, guess).is_ok()) {
        return Some(guess);
    }
    for width in 1..=widest {
        if 1 << width > TINY && (recoder.digit_size() + 1) << width > table_bytes {
            break;
        }
        for &start in &[Start::Change, Start::One] {
            let guess = listed(recoder, start, width);
            if prove(recoder, &guess).is_ok() {
                return Some(guess);
            }
        }
    }
    None
}

pub(super) fn recognise(recoder: &Recoder, bounds: Bounds) -> Option<Plan> {
    if !recoder.is_numeric() || recoder.letter_bits != 1 || !recoder.ends_as_with_zeros() {
        return None;
    }
    let skip = simplest(recoder, bounds.table_bytes)?;
    Some(lanes::recognise(&skip, bounds).unwrap_or_else(|| Box::new(skip)))
}

fn signed(window: u64, width: usize) -> i64 {
    (window << (64 - width)) as i64 >> (64 - width) | 1
}

impl Skip {
    /// The digit for the `width` bits of a window, and the places that it covers.
    pub fn digit(&self, window: u64) -> Result<(i64, usize), Fault> {
        let width = self.width;
        match &self.rule {
            Rule::Unsigned => Ok((window as i64, width)),
            Rule::Signed => Ok((signed(window, width), width)),
            Rule::Fractional(most) if signed(window, width).abs() <= (*most).into() => {
                Ok((signed(window, width), width))
            }
            Rule::Fractional(_) if width > 1 => Ok((signed(window, width - 1), width - 1)),
            Rule::Fractional(_) => Err(Fault),
            Rule::Listed { digits, covers } if digits.len() == 1 << width => {
                Ok((digits[window as usize].0.into(), covers[window as usize]))
            }
            Rule::Listed { .. } => Err(Fault),
        }
    }
}

/// The memory is the bits that have been read but have no digit yet, their number, and the bit below them.
impl Meaning for Skip {
    fn ending(&self) -> Ending {
        Ending::ReadsZeros
    }

    fn step(
        &self,
        recoder: &Recoder,
        memory: &mut Memory,
        letters: &[usize],
        digits: &mut Vec<Digit>,
    ) -> Result<(), Fault> {
        let [waiting, count, below] = memory;
        if !(1..=MOST_COMPUTED).contains(&self.width) {
            return Err(Fault);
        }
        *waiting |= (letters[0] as u64) << *count;
        *count += 1;
        while *count > 0 {
            let (digit, covers) = match *waiting & 1 == *below {
                true => (0, 1),
                false if *count < self.width as u64 => break,
                false => self.digit(*waiting)?,
            };
            if !(1..=self.width).contains(&covers) {
                return Err(Fault);
            }
            digits.push(recoder.cast(digit));
            digits.resize(digits.len() + covers - 1, Digit::ZERO);
            *below = if self.start == Start::Change { *waiting >> (covers - 1) & 1 } else { 0 };
            *waiting >>= covers;
            *count -= covers as u64;
        }
        Ok(())
    }
}

impl Skip {
    /// The loop. `digit` is the statements that make `digit` of `window`, which covers `covers` places.
    fn print_loop(start: Start, digit: &str, covers: &str) -> String {
        let (below, starts, keep) = match start {
            Start::One => ("let (mut index, mut covered) = (0, 0);", "low", ""),
            Start::Change => (
                "let (mut index, mut covered, mut below) = (0, 0, 0);",
                "(low ^ ((low << 1) | below))",
                "below = low >> 63;\n",
            ),
        };
        let place = if start == Start::One {
            "a set bit"
        } else {
            "a bit that differs from the one below it"
        };
        format!(
            "{below}
            while index <= bits / 64 && index < digits.len().div_ceil(64) {{
                let (low, high) = (limb(scalar, bits, index), limb(scalar, bits, index + 1));
                // A window starts at {place}, unless the last window covers it.
                let mut starts = {starts} & (u64::MAX << covered);
                covered = 0;
                // Each round takes the lowest start, and clears those that its window covers.
                while starts != 0 {{
                    let at = starts.trailing_zeros();
                    let window = (low >> at) | (high << 1 << (63 - at));
                    {digit}
                    let place = 64 * index + at as usize;
                    if place < digits.len() {{
                        digits[place] = digit;
                    }}
                    starts &= (starts ^ starts.wrapping_neg()) << ({covers} - 1);
                    covered = (at + {covers}).saturating_sub(64);
                }}
                {keep}index += 1;
            }}"
        )
    }

    /// For a rule in which only the width differs from machine to machine.
    fn print_shared(&self, printer: &mut Printer, name: &str, doc: &str, digit: &str) -> String {
        let ty = printer.recoder.digit_type();
        let name = format!("{name}_{ty}");
        if !printer.helpers.has(&name) {
            let body =
                Self::print_loop(self.start, &format!("let digit = {digit} as {ty};"), "WIDTH");
            printer.helpers.define(&name, |name| {
                format!(
                    "/// {doc}
                    #[inline]
                    pub(super) const fn {name}<const WIDTH: u32>(scalar: Scalar<'_>, bits: usize, digits: &mut [{ty}]) {{
                        {body}
                    }}"
                )
            });
        }
        format!("kernels::{name}::<{}>", self.width)
    }
}

const SIGNED_WINDOW: Helper = Helper {
    name: "signed_window",
    needs: &[],
    text: "
/// The low `width` bits as a two's complement number, made odd. That adds the carry, if there is one.
#[inline(always)]
const fn signed_window(bits: u64, width: u32) -> i32 {
    ((bits as i32) << (32 - width) >> (32 - width)) | 1
}",
};

impl Kernel for Skip {
    fn description(&self, _: &Recoder) -> String {
        format!("one window of {} bits at a time, and skips the zeros between", self.width)
    }

    fn cycles(&self, _: &Recoder) -> Cycles {
        // Where a window's length varies, the next step has to wait for it.
        let each = if matches!(self.rule, Rule::Signed | Rule::Unsigned) { 5 } else { 13 };
        Cycles(90 + each * 256 / (self.width + 1))
    }

    fn table_bytes(&self, recoder: &Recoder) -> usize {
        if let Rule::Listed { digits, .. } = &self.rule {
            digits.len() * (recoder.digit_size() + 1)
        } else {
            0
        }
    }

    fn print(&self, printer: &mut Printer) -> Body {
        let (ty, width) = (printer.recoder.digit_type(), self.width);
        if matches!(self.rule, Rule::Signed | Rule::Fractional(_)) {
            printer.need(&SIGNED_WINDOW);
        }
        let function = match &self.rule {
            Rule::Unsigned => {
                let doc = "Writes one odd digit for each window of `WIDTH` bits, and leaves the zeros between.";
                self.print_shared(printer, "unsigned_windows", doc, "(window & ((1 << WIDTH) - 1))")
            }
            Rule::Signed => {
                let doc = "Writes one signed odd digit for each window of `WIDTH` bits, and leaves the zeros between.";
                self.print_shared(printer, "signed_windows", doc, "signed_window(window, WIDTH)")
            }
            Rule::Fractional(most) => {
                let digit = format!(
                    "let covers = if signed_window(window, WIDTH).abs() <= LARGEST {{ WIDTH }} else {{ WIDTH - 1 }};
                    let digit = signed_window(window, covers) as {ty};"
                );
                let body = Self::print_loop(self.start, &digit, "covers");
                let body =
                    format!("const WIDTH: u32 = {width};\nconst LARGEST: i32 = {most};\n{body}");
                printer.define("Writes one digit for each window, which is one bit shorter where the digit would be too large.", "", "", &body)
            }
            Rule::Listed { digits, covers } => {
                let entry = |window: usize| format!("({}, {})", digits[window].0, covers[window]);
                let entries = array(&texts(digits.len(), &entry));
                let digit = format!(
                    "let (digit, covers) = WINDOWS[(window & {:#x}) as usize];",
                    digits.len() - 1
                );
                let body = format!(
                    "// For the bits of each window: its digit, and the places that it covers.
                    static WINDOWS: [({ty}, u8); {}] = {entries};\n{}",
                    digits.len(),
                    Self::print_loop(self.start, &digit, "covers as u32")
                );
                printer.define(
                    "Writes one digit for each window, and leaves the zeros between.",
                    "",
                    "",
                    &body,
                )
            }
        };
        printer.need(&LIMB);
        Body { statements: format!("{function}(scalar, bits, digits);"), ending: None }
    }

    fn meaning(&self) -> &dyn Meaning {
        self
    }

    #[cfg(test)]
    fn entries(&mut self) -> Vec<&mut dyn super::tampering::Entry> {
        match &mut self.rule {
            Rule::Unsigned | Rule::Signed => super::tampering::entries![self.width],
            Rule::Fractional(most) => super::tampering::entries![self.width, *most],
            Rule::Listed { digits, covers } => {
                super::tampering::entries![self.width, *digits, *covers]
            }
        }
    }
}
