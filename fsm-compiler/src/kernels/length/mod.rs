//! `recoded_len` and `max_output_len`.
//!
//! [`growth`] proves what the lengths are, for all inputs. They are printed as a short formula where one
//! fits, and whatever is printed is read back and compared with them.

mod growth;

use fsm_runtime::__private::{Collect, Numbered};
use num_integer::gcd;

use super::printer::{Helper, Helpers, Source, array, list, texts};
use super::{Digit, Recoder};
use growth::{Growth, NONE, Recurrence};

/// A formula with more exceptions than this is no easier to read than a list.
const MOST_EXCEPTIONS: usize = 4;

/// A length for each size of input, in bits or in letters.
#[derive(Clone, PartialEq)]
pub struct Lengths {
    empty: u64,
    /// With `k` of them, entry `r` is for a size of `n * k + r + 1`, as a function of `n`.
    by_top: Vec<Growth>,
}

/// `(size - shift).div_ceil(divisor) * factor + plus`, where the difference stops at zero.
struct Formula {
    /// A size below this one is its own length.
    unchanged_below: usize,
    exceptions: Vec<(usize, u64)>,
    shift: usize,
    divisor: usize,
    factor: u64,
    plus: i64,
}

enum Printed {
    Formula(Formula),
    Listed(Lengths),
}

/// A length function as it is printed, and the lengths that it has to give.
pub struct Length {
    printed: Printed,
    truth: Lengths,
}

impl Lengths {
    /// The most that a run on up to so many letters writes, accepted or not.
    pub fn of_runs(machine: &Numbered) -> Self {
        let len = |word: &Option<usize>| word.map_or(0, |word| machine.words[word].len() as i64);
        let ends = machine.finals.iter().map(len).collect_vec();
        let recurrence = Recurrence::new(machine, ends.clone());
        Self { empty: ends[0] as u64, by_top: vec![recurrence.solve(recurrence.next(&ends), 1)] }
    }

    /// One past the highest place that can hold a digit other than zero, by the scalar's bits.
    pub fn of_digits(machine: &Numbered, recoder: &Recoder) -> Self {
        let top = |word: &[Digit]| {
            word.iter().rposition(|digit| digit.0 != 0).map_or(NONE, |at| at as i64 + 1)
        };
        let endings = (0..recoder.states).map(|state| top(recoder.finish(state))).collect_vec();
        let width = recoder.letter_bits;
        // The highest bit that a letter has in any of its scalars.
        let mut highest = Vec::new();
        for letter in 0..recoder.letters {
            let mut all = 0;
            for row in 0..recoder.rows {
                all |= letter >> (row * width) & ((1 << width) - 1);
            }
            highest.push(all.checked_ilog2().unwrap_or(0) as usize);
        }
        // By state: the top digit of one step, and that of a last step whose letter has `r + 1` bits.
        let (mut floor, mut last) =
            (vec![NONE; recoder.states], vec![vec![NONE; recoder.states]; width]);
        for state in 0..recoder.states {
            for (letter, &bit) in highest.iter().enumerate() {
                let (to, word) = recoder.step(state, letter);
                let own = top(word);
                let ended = if endings[to] >= 0 { word.len() as i64 + endings[to] } else { own };
                floor[state] = floor[state].max(own);
                last[bit][state] = last[bit][state].max(ended);
            }
            for bit in 1..width {
                last[bit][state] = last[bit][state].max(last[bit - 1][state]);
            }
        }
        let recurrence = Recurrence::new(machine, floor);
        let by_top = last.iter().map(|start| recurrence.solve(start.clone(), width)).collect_vec();
        Self { empty: endings[0].max(0) as u64, by_top }
    }

    /// One digit for each letter, where the top one has absorbed the final output.
    pub fn of_folded_digits(recoder: &Recoder) -> Self {
        let empty =
            recoder.finish(0).iter().rposition(|digit| digit.0 != 0).map_or(0, |at| at as u64 + 1);
        Self {
            empty,
            by_top: vec![Growth { head: Vec::new(), cycle: vec![(1, 1)] }; recoder.letter_bits],
        }
    }

    pub fn at(&self, size: usize) -> u64 {
        let count = self.by_top.len();
        size.checked_sub(1).map_or(self.empty, |top| self.by_top[top % count].at(top / count))
    }

    /// Whether no input, however long, gives more than some number of digits.
    fn is_bounded(&self) -> bool {
        self.by_top.iter().all(|growth| growth.cycle.iter().all(|&(_, step)| step == 0))
    }

    /// The size from which the progressions hold.
    fn settled(&self) -> usize {
        1 + self.by_top.len()
            * self.by_top.iter().map(|growth| growth.head.len()).max().unwrap_or(0)
    }

    /// A difference of sizes after which all progressions come round again.
    fn period(&self) -> usize {
        let letters = self.by_top.iter().fold(1, |all, growth| lcm(all, growth.cycle.len()));
        letters.saturating_mul(self.by_top.len())
    }

    fn formula(&self) -> Option<Formula> {
        let (settled, period) =
            (self.settled(), Some(self.period()).filter(|&period| period <= 1024)?);
        let gain = self.at(settled + period) - self.at(settled);
        let common = gcd(gain as usize, period);
        let (factor, divisor) = (gain / common as u64, period / common);
        let mut unchanged = 0;
        while unchanged < settled && self.at(unchanged) == unchanged as u64 {
            unchanged += 1;
        }
        let mut best: Option<Formula> = None;
        for &unchanged_below in &[0, unchanged] {
            for shift in 0..divisor {
                let exceptions = Vec::new();
                let guess =
                    Formula { unchanged_below, exceptions, shift, divisor, factor, plus: 0 };
                let Some(formula) = self.fitted(guess, settled + period, period) else { continue };
                if best.as_ref().is_none_or(|best| formula.cases() < best.cases()) {
                    best = Some(formula);
                }
            }
        }
        best
    }

    /// The formula with the addend that is right at the size `far`, if it then needs few exceptions, and
    /// none from there on.
    fn fitted(&self, mut formula: Formula, far: usize, period: usize) -> Option<Formula> {
        formula.plus = self.at(far) as i64 - formula.at(far) as i64;
        for size in 0..far + 2 * period {
            if formula.at(size) != self.at(size) {
                if size >= far || formula.exceptions.len() == MOST_EXCEPTIONS {
                    return None;
                }
                formula.exceptions.push((size, self.at(size)));
            }
        }
        Some(formula)
    }
}

/// It stops at `usize::MAX`.
pub fn lcm(left: usize, right: usize) -> usize {
    (left / gcd(left, right)).saturating_mul(right)
}

impl Formula {
    /// The special cases that a reader has to take in.
    fn cases(&self) -> usize {
        self.exceptions.len() + usize::from(self.unchanged_below > 0)
    }

    fn at(&self, size: usize) -> u64 {
        if size < self.unchanged_below {
            return size as u64;
        }
        if let Some(&(_, value)) = self.exceptions.iter().find(|&&(known, _)| known == size) {
            return value;
        }
        let scaled = size.saturating_sub(self.shift).div_ceil(self.divisor) as u64;
        scaled.saturating_mul(self.factor).saturating_add_signed(self.plus)
    }

    fn print(&self, size: &str) -> String {
        let Self { shift, divisor, factor, plus, .. } = *self;
        let steps = [
            (shift > 0, format!(".saturating_sub({shift})")),
            (divisor > 1, format!(".div_ceil({divisor})")),
            (factor > 1, format!(".saturating_mul({factor})")),
            (plus > 0, format!(".saturating_add({plus})")),
            (plus < 0, format!(".saturating_sub({})", -plus)),
        ];
        let mut value = size.to_owned();
        for (applies, step) in &steps {
            if *applies {
                value += step;
            }
        }
        if factor == 0 {
            value = plus.max(0).to_string();
        }
        let is_fixed = factor == 0 && self.unchanged_below == 0;
        let later = match &self.exceptions[..] {
            [] if is_fixed => format!("let _ = {size};\n{value}"),
            [] => value,
            [(known, other)] => format!("if {size} == {known} {{ {other} }} else {{ {value} }}"),
            several => {
                let mut arms = String::new();
                for (known, other) in several {
                    arms += &format!("{known} => {other}, ");
                }
                format!("match {size} {{ {arms}_ => {value} }}")
            }
        };
        match self.unchanged_below {
            0 => later,
            below if later.starts_with("if ") => {
                format!("if {size} < {below} {{ {size} }} else {later}")
            }
            below => format!("if {size} < {below} {{ {size} }} else {{ {later} }}"),
        }
    }
}

const GROWN: Helper = Helper {
    name: "grown",
    needs: &[],
    source: Source::Text("
/// Entry `n` of a sequence that, after its `head`, takes turns among progressions, each of which has a
/// first value and a step. It stops at `usize::MAX`.
#[inline]
pub(super) const fn grown(head: &[u64], cycle: &[(u64, u64)], n: usize) -> usize {
    let value = if n < head.len() {
        head[n]
    } else if let Some(turn) = (n - head.len()).checked_rem(cycle.len()) {
        let (first, step) = cycle[turn];
        first.saturating_add(step.saturating_mul(((n - head.len()) / cycle.len()) as u64))
    } else {
        u64::MAX
    };
    if value > usize::MAX as u64 { usize::MAX } else { value as usize }
}"),
};

impl Length {
    pub fn new(truth: Lengths) -> Self {
        let printed =
            truth.formula().map_or_else(|| Printed::Listed(truth.clone()), Printed::Formula);
        Self { printed, truth }
    }

    pub fn is_bounded(&self) -> bool {
        self.truth.is_bounded()
    }

    /// Whether what is printed gives the true length for every size.
    ///
    /// From some size on, both take turns among progressions. Two progressions that agree twice are one.
    pub fn is_true(&self) -> bool {
        let formula = match &self.printed {
            Printed::Listed(lengths) => return *lengths == self.truth,
            Printed::Formula(Formula { divisor: 0, .. }) => return false,
            Printed::Formula(formula) => formula,
        };
        let Formula { unchanged_below, exceptions, shift, divisor, plus, .. } = formula;
        let past_exceptions = exceptions.iter().map(|(size, _)| size + 1).max().unwrap_or(0);
        let past_saturation = divisor.saturating_mul(plus.unsigned_abs() as usize);
        let settled = past_saturation.saturating_add(unchanged_below + past_exceptions + shift);
        let horizon = settled
            .max(self.truth.settled())
            .saturating_add(2 * lcm(*divisor, self.truth.period()));
        (0..horizon).all(|size| formula.at(size) == self.truth.at(size))
    }

    /// The body of a function of `size`.
    pub fn print(&self, size: &str, helpers: &mut Helpers) -> String {
        let Lengths { empty, by_top } = match &self.printed {
            Printed::Formula(formula) => return formula.print(size),
            Printed::Listed(lengths) => lengths,
        };
        let (grown, count) = (helpers.need(&GROWN, ""), by_top.len());
        let entry = |top: usize| {
            let Growth { head, cycle } = &by_top[top];
            let cycle =
                texts(cycle.len(), &|turn| format!("({}, {})", cycle[turn].0, cycle[turn].1));
            format!("(&{}, &{})", list(head), array(&cycle))
        };
        let (turn, round) = match count {
            1 => ("0".into(), "top".into()),
            _ => (format!("top % {count}"), format!("top / {count}")),
        };
        format!(
            "const GROWTH: [(&[u64], &[(u64, u64)]); {count}] = {};
            let Some(top) = {size}.checked_sub(1) else {{ return {empty} }};
            let (head, cycle) = GROWTH[{turn}];
            kernels::{grown}(head, cycle, {round})",
            array(&texts(count, &entry)),
        )
    }

    #[cfg(test)]
    pub fn entries(&mut self) -> Vec<&mut dyn super::tampering::Entry> {
        use super::tampering::entries;
        match &mut self.printed {
            Printed::Formula(Formula {
                unchanged_below,
                exceptions,
                shift,
                divisor,
                factor,
                plus,
            }) => {
                entries![*unchanged_below, *exceptions, *shift, *divisor, *factor, *plus]
            }
            Printed::Listed(Lengths { empty, by_top }) => {
                let listed =
                    by_top.iter_mut().flat_map(|Growth { head, cycle }| entries![*head, *cycle]);
                listed.chain(entries![*empty]).collect_vec()
            }
        }
    }
}
