//! For a machine that writes zeros until a window starts, and then one digit for that window: the wNAF,
//! sliding windows and fractional windows. It needs no table, and skips each idle stretch in one step.
//!
//! The kernel is guessed from the machine's digits and a few of its runs, and kept if it can be proved.

use super::printer::{Body, Helper, Printer, Source, texts};
use super::proof::{Ending, Fault, Meaning, Memory, prove};
use super::scalar::BITS_AT;
use super::{Bounds, Cycles, Destination, Digit, Kernel, Plan, Recoder, lanes};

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
    fn print_loop(&self, destination: Destination, digit: &str, covers: &str) -> String {
        let len = destination.len();
        let (place, starts) = match self.start {
            Start::One => ("a set bit", "word"),
            Start::Change => ("a bit that differs from the one below it", "(word ^ (word << 1))"),
        };
        format!(
            "let (mut first, mut free) = (0, 1);
            while first <= bits && first < {len} {{
                let word = bits_at(scalar, bits, first);
                // A window can start at {place}. The top ones wait for the next word.
                let starts = {starts} & (u64::MAX >> WIDTH);
                // `free` marks the lowest place that no window covers. Subtracting it clears the next start.
                while free <= starts {{
                    let start = starts & !(starts - free);
                    let (window, place) = (word >> start.trailing_zeros(), first + start.trailing_zeros() as usize);
                    {digit}
                    if place < {len} {{
                        digits[place] = digit;
                    }}
                    free = start << {covers};
                }}
                // The next word starts with the last place that is done, as the bit below the others.
                (first, free) = (first + 63 - WIDTH as usize, free >> (63 - WIDTH));
                free = if free < 2 {{ 2 }} else {{ free }};
            }}"
        )
    }

    /// For a rule in which only the width differs from machine to machine. `digit` lacks only its
    /// cast, and `kind` says what sort of number it is.
    fn print_shared(&self, printer: &mut Printer, kind: &str, digit: &str) -> Body {
        let (ty, width) = (printer.recoder.digit_type(), self.width);
        let digit = format!("{digit} as {ty};");
        let doc = format!("One {kind} odd digit for each window of `WIDTH` bits");
        let (writes, gives) =
            (format!("write_{kind}_windows_{ty}"), format!("{kind}_windows_{ty}"));
        if printer.destinations.contains(&Destination::Buffer) && !printer.helpers.has(&writes) {
            let body = self.print_loop(Destination::Buffer, &digit, "WIDTH");
            printer.helpers.add(&writes, format!(
                "/// {doc}. It leaves the zeros between.
                #[inline]
                pub(super) const fn {writes}<const WIDTH: u32>(scalar: Scalar<'_>, bits: usize, digits: &mut [{ty}]) {{
                    {body}
                }}"
            ));
        }
        if printer.destinations.contains(&Destination::Array) && !printer.helpers.has(&gives) {
            let body = self.print_loop(Destination::Array, &digit, "WIDTH");
            printer.helpers.add(
                &gives,
                format!(
                    "/// {doc}, and zeros between.
                #[inline]
                pub(super) const fn {gives}<const WIDTH: u32, const N: usize>(
                    scalar: Scalar<'_>, bits: usize,
                ) -> [{ty}; N] {{
                    let mut digits = [0; N];
                    {body}
                    digits
                }}"
                ),
            );
        }
        Body {
            statements: format!("kernels::{writes}::<{width}>(scalar, bits, digits);"),
            ending: None,
            array: Some(format!("kernels::{gives}::<{width}, N>(scalar, bits)")),
        }
    }

    /// For any other rule. `digit` is the statements that make `digit` and `covers`.
    fn print_own(&self, printer: &mut Printer, doc: &str, digit: &str) -> Body {
        printer.define_loops(doc, &|destination| {
            let statements = self.print_loop(destination, digit, "covers");
            format!("const WIDTH: u32 = {};\n{statements}", self.width)
        })
    }
}

const SIGNED_WINDOW: Helper = Helper {
    name: "signed_window",
    needs: &[],
    source: Source::Text("
/// The low `width` bits as a two's complement number, made odd. That adds the carry, if there is one.
#[inline(always)]
const fn signed_window(bits: u64, width: u32) -> i32 {
    ((bits as i32) << (32 - width) >> (32 - width)) | 1
}"),
};

impl Kernel for Skip {
    fn description(&self, _: &Recoder) -> String {
        format!("one window of {} bits at a time, and skips the zeros between", self.width)
    }

    fn cycles(&self, _: &Recoder) -> Cycles {
        // Where a window's length varies, the next step has to wait for it.
        let each = if matches!(self.rule, Rule::Signed | Rule::Unsigned) { 4 } else { 13 };
        Cycles(60 + each * 256 / (self.width + 1))
    }

    fn table_bytes(&self, recoder: &Recoder) -> usize {
        if let Rule::Listed { digits, .. } = &self.rule {
            digits.len() * (recoder.digit_size() + 1)
        } else {
            0
        }
    }

    fn print(&self, printer: &mut Printer) -> Body {
        let ty = printer.recoder.digit_type();
        let body = match &self.rule {
            Rule::Unsigned => {
                self.print_shared(printer, "unsigned", "let digit = (window & ((1 << WIDTH) - 1))")
            }
            Rule::Signed => self.print_shared(
                printer,
                "signed",
                "// The window as a two's complement number. Making it odd adds the carry, if there is one.
                let digit = (((window as i32) << (32 - WIDTH) >> (32 - WIDTH)) | 1)",
            ),
            Rule::Fractional(most) => {
                printer.need(&SIGNED_WINDOW);
                let doc = "One digit for each window, which is one bit shorter where the digit would be too large.";
                let digit = format!(
                    "let covers = if signed_window(window, WIDTH).abs() <= {most} {{ WIDTH }} else {{ WIDTH - 1 }};
                    let digit = signed_window(window, covers) as {ty};"
                );
                self.print_own(printer, doc, &digit)
            }
            Rule::Listed { digits, covers } => {
                let entry = |window: usize| format!("({}, {})", digits[window].0, covers[window]);
                let table = printer.define_table(
                    "WINDOWS",
                    "For the bits of each window: its digit, and the places that it covers.",
                    &format!("({ty}, u8)"),
                    &texts(digits.len(), &entry),
                );
                let mask = digits.len() - 1;
                let digit = format!("let (digit, covers) = {table}[(window & {mask:#x}) as usize];");
                self.print_own(printer, "One digit for each window, and zeros between.", &digit)
            }
        };
        printer.need(&BITS_AT);
        body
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
