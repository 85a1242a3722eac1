//! For a small machine: 64 letters at a time, by a prefix scan over bit slices.
//!
//! A *plane* holds one fact about each of 64 positions. The planes "this letter takes state `p` to `q`"
//! form a matrix; six rounds of multiplying it by a shifted copy of itself give the state after every
//! prefix. Each bit of the digits is then a few ANDs and ORs of planes.

use super::printer::{Body, Helper, PUT, PUT_BLOCK, Printer, Source, array, texts};
use super::proof::{Ending, Fault, Meaning, Memory};
use super::scalar::BITS_AT;
use super::scan::{Scan, WHEN, WHEN_EQUAL};
use super::{Cycles, Digit, Kernel, Plan, Recoder, Schedule};

/// Beyond these sizes, scanning is about as quick.
const MOST_BITS: usize = 4;
const MOST_STATES: usize = 5;
/// The most letters at the start that are left to the scan.
const MOST_SCANNED: usize = 8;

struct Sliced {
    /// Serves the first letters, and the final output.
    scan: Scan,
    /// From this letter on, each writes one digit and only the states of `rows` occur.
    first: usize,
    /// Those states, as the rows of the scan.
    rows: Vec<u32>,
    /// For each of them in turn, for each letter: the next state's place in `rows`, and the digit less `offset`.
    next: Vec<usize>,
    codes: Vec<u8>,
    offset: Digit,
}

/// The states that one letter leads to from these, in order.
fn successors(recoder: &Recoder, states: &[usize]) -> Vec<usize> {
    let mut targets = Vec::new();
    for &state in states {
        for letter in 0..recoder.letters {
            targets.push(recoder.step(state, letter).0);
        }
    }
    targets.sort_unstable();
    targets.dedup();
    targets
}

pub(super) fn recognise(recoder: &Recoder, schedule: &Schedule) -> Option<Plan> {
    if !recoder.is_numeric() || recoder.letter_bits > MOST_BITS {
        return None;
    }
    // The states that occur after `first` or more letters.
    let (mut first, mut states) = (0, Vec::from_iter(0..recoder.states));
    while first < MOST_SCANNED {
        let later = successors(recoder, &states);
        if later.len() == states.len() {
            break;
        }
        (first, states) = (first + 1, later);
    }
    if states.len() > MOST_STATES {
        return None;
    }
    let mut offset = i32::MAX;
    for &state in &states {
        for letter in 0..recoder.letters {
            let (_, &[Digit(digit)]) = recoder.step(state, letter) else { return None };
            offset = offset.min(digit);
        }
    }
    let (mut rows, mut next, mut codes) = (Vec::new(), Vec::new(), Vec::new());
    for &state in &states {
        rows.push((state * recoder.letters) as u32);
        for letter in 0..recoder.letters {
            let (to, word) = recoder.step(state, letter);
            next.push(states.binary_search(&to).ok()?);
            codes.push(u8::try_from(word[0].0.checked_sub(offset)?).ok()?);
        }
    }
    let scan = Scan::new(recoder, schedule);
    Some(Box::new(Sliced { scan, first, rows, next, codes, offset: Digit(offset) }))
}

/// The memory is the scan's, and then the number of letters that the scan has read. Once the slices have
/// taken over, the scan's place in its schedule is no longer needed, and holds one more than their state.
impl Meaning for Sliced {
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
        let first = self.first as u64;
        if memory[2] < first {
            memory[2] += 1;
            return self.scan.step(recoder, memory, letters, digits);
        }
        let state = if memory[2] == first {
            let is_row = |&row: &u32| u64::from(row) == memory[0];
            let state = self.rows.iter().position(is_row).ok_or(Fault)?;
            if self.rows[state + 1..].contains(&self.rows[state]) {
                return Err(Fault);
            }
            state
        } else {
            memory[1] as usize
        };
        let entry = state * recoder.letters + letters[0];
        let next = self.next[entry];
        digits.push(recoder.cast(i64::from(self.codes[entry]) + i64::from(self.offset.0)));
        *memory = [u64::from(*self.rows.get(next).ok_or(Fault)?), next as u64, first + 1];
        Ok(())
    }

    fn finish(
        &self,
        recoder: &Recoder,
        memory: &Memory,
        letters: &[usize],
        digits: &mut Vec<Digit>,
    ) -> Result<(), Fault> {
        self.scan.finish(recoder, memory, letters, digits)
    }
}

pub(super) const TRANSPOSE: Helper = Helper {
    name: "transpose",
    needs: &[],
    source: Source::Text(
        "
/// Swaps the rows and columns of 8 by 8 bits, whose rows are the bytes.
#[inline(always)]
const fn transpose(rows: [u8; 8]) -> [u8; 8] {
    /// Swaps the bits of `mask` with those `shift` places above them.
    const fn swap(bits: u64, shift: u32, mask: u64) -> u64 {
        let differing = (bits ^ (bits >> shift)) & mask;
        bits ^ differing ^ (differing << shift)
    }
    let bits = swap(u64::from_le_bytes(rows), 7, 0x00aa_00aa_00aa_00aa);
    swap(swap(bits, 14, 0x0000_cccc_0000_cccc), 28, 0xf0f0_f0f0).to_le_bytes()
}",
    ),
};

const LETTER_PLANES: Helper = Helper {
    name: "letter_planes",
    needs: &[&BITS_AT, &TRANSPOSE],
    source: Source::Text("
/// For each of the `LETTERS` letters of `BITS` bits, where it stands among the 64 from number `first`.
#[inline(always)]
const fn letter_planes<const BITS: usize, const LETTERS: usize>(
    scalar: Scalar<'_>, bits: usize, first: usize,
) -> [u64; LETTERS] {
    let (mut planes, mut group) = ([0; BITS], 0);
    if BITS == 1 {
        (planes[0], group) = (bits_at(scalar, bits, first), 8);
    }
    // Eight letters at a time go into a byte each, and their transpose has a byte for each bit.
    while group < 8 {
        let (read, mut rows, mut at) = (bits_at(scalar, bits, (first + 8 * group) * BITS), [0; 8], 0);
        while at < 8 {
            rows[at] = (read >> (at * BITS)) as u8;
            at += 1;
        }
        let (columns, mut bit) = (transpose(rows), 0);
        while bit < BITS {
            planes[bit] |= (columns[bit] as u64) << (8 * group);
            bit += 1;
        }
        group += 1;
    }
    let (mut is, mut letter) = ([u64::MAX; LETTERS], 0);
    // A letter stands where all its bits agree.
    while letter < LETTERS {
        let mut bit = 0;
        while bit < BITS {
            is[letter] &= if (letter >> bit) & 1 == 1 { planes[bit] } else { !planes[bit] };
            bit += 1;
        }
        letter += 1;
    }
    is
}"),
};

const TIMES: Helper = Helper {
    name: "times",
    needs: &[],
    source: Source::Text(
        "
/// A row of planes times a matrix of them.
#[inline(always)]
const fn times<const N: usize>(row: &[u64; N], matrix: &[[u64; N]; N]) -> [u64; N] {
    let (mut product, mut from) = ([0; N], 0);
    while from < N {
        let mut to = 0;
        while to < N {
            product[to] |= row[from] & matrix[from][to];
            to += 1;
        }
        from += 1;
    }
    product
}",
    ),
};

const STATES_BEFORE: Helper = Helper {
    name: "states_before",
    needs: &[&TIMES, &WHEN],
    source: Source::Text("
/// For each state, the positions before which the machine is in it. `moves[p][q]` marks the letters that
/// take `p` to `q`. `state` has all ones for the present state, and moves on by `count` letters.
#[inline(always)]
const fn states_before<const N: usize>(
    mut moves: [[u64; N]; N], state: &mut [u64; N], count: usize, zero: i32,
) -> [u64; N] {
    /// Makes each position's entry, which covers the `distance` letters up to it, cover twice as many.
    #[inline(always)]
    const fn double<const N: usize>(moves: &mut [[u64; N]; N], distance: u32) {
        let (later, mut from) = (*moves, 0);
        while from < N {
            let (mut earlier, mut to) = (later[from], 0);
            while to < N {
                earlier[to] <<= distance;
                to += 1;
            }
            earlier[from] |= (1 << distance) - 1;
            moves[from] = times(&earlier, &later);
            from += 1;
        }
    }
    // Written out, so that the compiler drops the products of entries that are always zero.
    double(&mut moves, 1);
    double(&mut moves, 2);
    double(&mut moves, 4);
    double(&mut moves, 8);
    double(&mut moves, 16);
    double(&mut moves, 32);
    let (after, mut before, mut at) = (times(state, &moves), [0; N], 0);
    while at < N {
        before[at] = (after[at] << 1) | (state[at] & 1);
        state[at] = when((after[at] >> ((count - 1) % 64)) as u32, zero) as u64;
        at += 1;
    }
    before
}"),
};

const PUT_PLANES: Helper = Helper {
    name: "put_planes_$D",
    needs: &[&TRANSPOSE, &PUT, &PUT_BLOCK],
    source: Source::Text("
/// Writes `count` digits from `place` on. Bit `b` of each digit less `offset` is in `planes[b]`.
#[inline(always)]
const fn put_planes_$D(digits: &mut [$D], place: usize, count: usize, planes: &[u64; 8], offset: $D) {
    let (mut all, mut done) = ([0; 64], 0);
    // Eight digits at a time are the transpose of a byte of each plane.
    while done < 64 {
        let (mut rows, mut at) = ([0; 8], 0);
        while at < 8 {
            rows[at] = (planes[at] >> done) as u8;
            at += 1;
        }
        let (codes, mut at) = (transpose(rows), 0);
        while at < 8 {
            all[done + at] = (codes[at] as $D).wrapping_add(offset);
            at += 1;
        }
        done += 8;
    }
    match all.split_at_checked(count) {
        Some((first, [_, ..])) => put(digits, place, first),
        _ => put_block(digits, place, &all),
    }
}"),
};

/// The OR of the terms that there are for the numbers below `count`. Among several, each is in brackets if
/// it has an operator.
fn union(count: usize, term: &dyn Fn(usize) -> Option<String>) -> String {
    let mut terms = Vec::new();
    for at in 0..count {
        terms.extend(term(at));
    }
    match &terms[..] {
        [] => "0".into(),
        [only] => only.clone(),
        several => texts(several.len(), &|at| bracketed(&several[at])).join(" | "),
    }
}

fn bracketed(term: &str) -> String {
    if term.contains(' ') { format!("({term})") } else { term.into() }
}

impl Sliced {
    /// The plane of the letters that take one state to another.
    fn print_move(&self, letters: usize, from: usize, to: usize) -> String {
        union(letters, &|letter| {
            (self.next[from * letters + letter] == to).then(|| format!("is[{letter}]"))
        })
    }

    /// The plane of one bit of the digits.
    fn print_plane(&self, letters: usize, bit: usize) -> String {
        union(self.rows.len(), &|from| {
            let set = union(letters, &|letter| {
                let is_set = self.codes[from * letters + letter] >> bit & 1 == 1;
                is_set.then(|| format!("is[{letter}]"))
            });
            (set != "0").then(|| format!("before[{from}] & {}", bracketed(&set)))
        })
    }
}

impl Kernel for Sliced {
    fn description(&self, _: &Recoder) -> String {
        "a prefix scan over bit slices".into()
    }

    fn cycles(&self, recoder: &Recoder) -> Cycles {
        let states = self.rows.len();
        let each_block =
            110 + 4 * states.pow(3) + recoder.letters * (4 * states + 8 * recoder.letter_bits);
        Cycles(60 * self.first + recoder.typical_letters().div_ceil(64) * each_block)
    }

    fn table_bytes(&self, recoder: &Recoder) -> usize {
        self.scan.table_bytes(recoder)
    }

    fn print(&self, printer: &mut Printer) -> Body {
        let Recoder { letter_bits: width, letters, .. } = *printer.recoder;
        let (first, states) = (self.first, self.rows.len());
        printer.need(&LETTER_PLANES);
        printer.need(&STATES_BEFORE);
        printer.need(&WHEN_EQUAL);
        let put = printer.need(&PUT_PLANES);
        let start = match first {
            0 => "let (mut row, mut written, mut at) = (0, 0, 0);\n".into(),
            _ => self.scan.print_loop(printer, &format!("letters && at < {first}")),
        };
        let moves = texts(states, &|from| {
            format!("[{}],\n", texts(states, &|to| self.print_move(letters, from, to)).join(", "))
        });
        let planes = texts(8, &|bit| self.print_plane(letters, bit));
        let entered =
            array(&texts(states, &|at| format!("when_equal({}, row, zero) as u64", self.rows[at])));
        let left = union(states, &|at| {
            (self.rows[at] != 0).then(|| format!("state[{at}] as u32 & {}", self.rows[at]))
        });
        let ty = printer.recoder.digit_types[0];
        let statements = format!(
            "let letters = {};
            {start}let mut state = {entered};
            // Each round takes 64 letters. A plane has one bit for each of them.
            while at < letters {{
                let count = if letters - at < 64 {{ letters - at }} else {{ 64 }};
                let is = letter_planes::<{width}, {letters}>(scalar, bits, at);
                let moves = [\n{}];
                let before = states_before(moves, &mut state, count, zero);
                let planes = {};
                {put}(digits, written, count, &planes, {});
                (written, at) = (written + count, at + count);
                row = {left};
            }}\n",
            printer.letters(),
            moves.concat(),
            array(&planes),
            ty.exact(ty.wrap(self.offset.0.into())),
        );
        self.scan.print_function(
            printer,
            "Finds the state before each of 64 letters at once.",
            &statements,
        )
    }

    fn meaning(&self) -> &dyn Meaning {
        self
    }

    #[cfg(test)]
    fn entries(&mut self) -> Vec<&mut dyn super::tampering::Entry> {
        let mut all =
            super::tampering::entries![self.first, self.rows, self.next, self.codes, self.offset];
        all.extend(self.scan.entries());
        all
    }
}
