//! For a machine whose state is the carry of adding a constant to each letter, as in a signed radix. One
//! wide addition then resolves all carries.

use fsm_runtime::__private::Collect;

use super::printer::{Body, Helper, PUT, Printer, Source};
use super::proof::{Ending, Fault, Meaning, Memory};
use super::scalar::LIMB;
use super::{Cycles, Digit, Kernel, Plan, Recoder, Schedule};

/// The widest letters.
const MOST_BITS: usize = 16;

/// With `sum = letter + addend + carry`, the next carry is what the sum has above the letter's bits, and
/// the digit is the rest of it plus `offset`.
struct Addition {
    addend: u64,
    offset: Digit,
    first_carry: u64,
    /// Each digit of the final output, without and with a carry.
    ending: Vec<[Digit; 2]>,
}

pub(super) fn recognise(recoder: &Recoder, schedule: &Schedule) -> Option<Plan> {
    let letters = recoder.letters;
    let writes_one_each = schedule.lens.iter().all(|&len| len == 1);
    if !recoder.is_numeric()
        || !writes_one_each
        || recoder.states != 2
        || recoder.letter_bits > MOST_BITS
    {
        return None;
    }
    (0..2).find_map(|first_carry| {
        // The initial state is 0, so this also gives the state of a carry.
        let carry_of = |state: usize| state ^ first_carry;
        let step = |carry: usize, letter: usize| {
            let (to, word) = recoder.step(carry_of(carry), letter);
            (carry_of(to), i64::from(word[0].0))
        };
        let addend = (0..letters).filter(|&letter| step(0, letter).0 == 1).count();
        let offset = step(0, 0).1 - addend as i64;
        let adds = |carry: usize, letter: usize| {
            let sum = letter + addend + carry;
            step(carry, letter) == (sum / letters, (sum % letters) as i64 + offset)
        };
        if addend == letters || !(0..letters).all(|letter| adds(0, letter) && adds(1, letter)) {
            return None;
        }
        let (without, with) = (recoder.finish(carry_of(0)), recoder.finish(carry_of(1)));
        let mut ending = Vec::new();
        for at in 0..without.len().max(with.len()) {
            let digit = |word: &[Digit]| word.get(at).copied().unwrap_or(Digit::ZERO);
            ending.push([digit(without), digit(with)]);
        }
        let (addend, offset, first_carry) =
            (addend as u64, recoder.cast(offset), first_carry as u64);
        Some(Box::new(Addition { addend, offset, first_carry, ending }) as Plan)
    })
}

/// The memory is the carry.
impl Meaning for Addition {
    fn ending(&self) -> Ending {
        Ending::Finishes
    }

    fn start(&self) -> Memory {
        [self.first_carry, 0, 0]
    }

    fn step(
        &self,
        recoder: &Recoder,
        memory: &mut Memory,
        letters: &[usize],
        digits: &mut Vec<Digit>,
    ) -> Result<(), Fault> {
        let radix = recoder.letters as u64;
        if self.addend >= radix || memory[0] > 1 {
            return Err(Fault);
        }
        let sum = letters[0] as u64 + self.addend + memory[0];
        memory[0] = sum / radix;
        digits.push(recoder.cast((sum % radix) as i64 + i64::from(self.offset.0)));
        Ok(())
    }

    fn finish(
        &self,
        _: &Recoder,
        memory: &Memory,
        _: &[usize],
        digits: &mut Vec<Digit>,
    ) -> Result<(), Fault> {
        for pair in &self.ending {
            digits.push(*pair.get(memory[0] as usize).ok_or(Fault)?);
        }
        Ok(())
    }
}

const REPEAT: Helper = Helper {
    name: "repeat",
    needs: &[],
    source: Source::Text(
        "
/// `field`, every `spacing` bits.
#[inline(always)]
const fn repeat(field: u64, spacing: usize) -> u64 {
    let (mut all, mut shift) = (field, spacing);
    while shift < 64 {
        (all, shift) = (all | (all << shift), 2 * shift);
    }
    all
}",
    ),
};

/// The text of the addition, for letters that the function `$split` takes apart.
macro_rules! wide_addition {
    ($name:literal, $limbs:literal, $split:literal) => {
        concat!(
            "
/// Adds `addend` to every letter of `BITS` bits in one wide addition, and writes each letter of the
/// sum plus `offset`. Gives the carry out of the last letter.
#[inline(always)]
pub(super) const fn ",
            $name,
            "<const BITS: usize>(
    scalar: Scalar<'_>, bits: usize, addend: u64, offset: $D, mut carry: u64, digits: &mut [$D],
) -> u64 {
    let (letters, mut done) = (bits.div_ceil(BITS), 0);
    // Each round takes 64 letters, which fill `BITS` limbs.
    while done < letters {
        let (mut sums, mut at) = ([0; ",
            $limbs,
            "], 0);
        let count = if letters - done < 64 { letters - done } else { 64 };
        let mut right = addend.wrapping_mul(const { repeat(1, BITS) });
        while at < BITS && 64 * at <= count * BITS {
            let left = limb(scalar, bits, done / 64 * BITS + at);
            let sum = left.wrapping_add(right).wrapping_add(carry);
            // Not a comparison, which some targets make with a branch.
            carry = ((left & right) | ((left | right) & !sum)) >> 63;
            // The addends go on where this limb cuts them off.
            right = (right >> (64 % BITS)) | (right << (BITS - 64 % BITS));
            (sums[at], at) = (sum, at + 1);
        }
        // The letter above the last is zero, so its sum shows the carry.
        carry = if count < 64 { (sum_at(&sums, count * BITS) ^ addend) & 1 } else { carry };
        let block = ",
            $split,
            "::<BITS>(&sums, offset);
        put(digits, done, block.split_at(count).0);
        done += 64;
    }
    carry
}"
        )
    };
}

const ADD: Helper = Helper {
    name: "add_to_letters_$D",
    needs: &[&SPLIT, &SUM_AT, &REPEAT, &LIMB, &PUT],
    source: Source::Text(wide_addition!("add_to_letters_$D", "9", "split_$D")),
};

const SUM_AT: Helper = Helper {
    name: "sum_at",
    needs: &[],
    source: Source::Text(
        "
/// The 64 bits from `position` up of some limbs.
#[inline(always)]
const fn sum_at(limbs: &[u64], position: usize) -> u64 {
    let (index, shift) = (position / 64, position % 64);
    (limbs[index] >> shift) | (limbs[index + 1] << 1 << (63 - shift))
}",
    ),
};

const SPLIT: Helper = Helper {
    name: "split_$D",
    needs: &[&SUM_AT, &REPEAT, &PUT],
    source: Source::Text("
/// The first 64 fields of `BITS` bits, each plus `offset`.
#[inline(always)]
const fn split_$D<const BITS: usize>(limbs: &[u64; 9], offset: $D) -> [$D; 64] {
    let (mut fields, mut at) = ([0; 64], 0);
    let masks = const { [repeat((1 << BITS) - 1, 16), repeat((1 << (2 * BITS)) - 1, 32), (1 << (4 * BITS)) - 1] };
    // Fields of 4 bits stay in pairs until a later loop, which the compiler makes vector code of.
    let spacing = const { if BITS == 4 { 8 } else { BITS } };
    // Eight fields move apart in three rounds, the upper half of each group at a time.
    while at < const { if BITS == 4 { 32 } else { 64 } } {
        let (mut eight, mut half) = (sum_at(limbs, at * spacing), 4);
        while half > 0 && spacing < 8 {
            let mask = masks[half / 2];
            eight = (eight & mask) | (((eight >> (half * BITS)) & mask) << (8 * half));
            half /= 2;
        }
        put(&mut fields, at, &eight.to_le_bytes());
        at += 8;
    }
    let (mut digits, mut at) = ([0; 64], 0);
    while BITS == 4 && at < 64 {
        digits[at] = ((fields[at / 2] & 15) as $D).wrapping_add(offset);
        digits[at + 1] = ((fields[at / 2] >> 4) as $D).wrapping_add(offset);
        at += 2;
    }
    while at < 64 {
        (digits[at], at) = ((fields[at] as $D).wrapping_add(offset), at + 1);
    }
    digits
}"),
};

const ADD_WIDE: Helper = Helper {
    name: "add_to_wide_letters_$D",
    needs: &[&SPLIT_WIDE, &SUM_AT, &REPEAT, &LIMB, &PUT],
    source: Source::Text(wide_addition!("add_to_wide_letters_$D", "17", "split_wide_$D")),
};

const SPLIT_WIDE: Helper = Helper {
    name: "split_wide_$D",
    needs: &[&SUM_AT],
    source: Source::Text(
        "
/// The first 64 fields of `BITS` bits, each plus `offset`.
#[inline(always)]
const fn split_wide_$D<const BITS: usize>(limbs: &[u64; 17], offset: $D) -> [$D; 64] {
    let (mut digits, mut at) = ([0; 64], 0);
    while at < 64 {
        let field = sum_at(limbs, at * BITS) & ((1 << BITS) - 1);
        digits[at] = (field as $D).wrapping_add(offset);
        at += 1;
    }
    digits
}",
    ),
};

impl Kernel for Addition {
    fn description(&self, _: &Recoder) -> String {
        "one wide addition".into()
    }

    fn cycles(&self, recoder: &Recoder) -> Cycles {
        let letters = recoder.typical_letters();
        Cycles(10 + if recoder.letter_bits <= 8 { letters / 2 } else { 2 * letters })
    }

    fn print(&self, printer: &mut Printer) -> Body {
        let Self { addend, offset: Digit(offset), first_carry, .. } = self;
        let (bits, digit) = (printer.recoder.letter_bits, printer.recoder.digit_type());
        let add = printer.need(if bits <= 8 { &ADD } else { &ADD_WIDE });
        let offset = printer.recoder.digit_types[0].wrap((*offset).into());
        let offset = printer.recoder.digit_types[0].exact(offset);
        let mut needs_mask = false;
        let mut chosen = |&[Digit(without), Digit(with)]: &[Digit; 2]| match (without, with) {
            _ if without == with => without.to_string(),
            (0, 1) => format!("carry as {digit}"),
            _ => {
                needs_mask = true;
                format!("({without} & !mask) | ({with} & mask)")
            }
        };
        let ending = self.ending.iter().map(&mut chosen).collect_vec();
        let is_used = self.ending.iter().any(|[without, with]| without != with);
        let mut statements = format!(
            "let (addend, offset, first_carry) = ({addend}, {offset}, {first_carry});
            {}kernels::{add}::<{bits}>(scalar, bits, addend, offset, first_carry, digits);",
            if is_used { "let carry = " } else { "" }
        );
        if needs_mask {
            let zero = printer.hidden_zero();
            statements += &format!(
                "\nlet mask = kernels::{}(carry as u32, {zero}) as {digit};",
                printer.need(&super::scan::WHEN)
            );
        }
        Body::with_ending(statements, printer.letters(), ending)
    }

    fn meaning(&self) -> &dyn Meaning {
        self
    }

    #[cfg(test)]
    fn entries(&mut self) -> Vec<&mut dyn super::tampering::Entry> {
        super::tampering::entries![self.addend, self.offset, self.first_carry, self.ending]
    }
}
