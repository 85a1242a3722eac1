//! `recoded_len` and the `recode_*` calls, around the kernels' code.

use fsm_frontend::datum::{Datum, show_letters};

use super::signatures::{Names, doc, error};
use super::{Facts, Shared};
use crate::kernels::{
    Body, Destination, Digit, FITS, Fold, Helper, Idle, PUT, Printer, Timing, texts,
};
use crate::plan::{Call, Group, Item, Items, Recoding, Target};

const REQUIRE_ROOM: Helper = Helper::of_runtime("require_room", &[]);

/// The least and the greatest digit, if the digits other than zero are three or more odd numbers in a row.
fn odd_range(digits: &[Datum]) -> Option<(i32, i32)> {
    let (mut least, mut most, mut count) = (i32::MAX, i32::MIN, 0);
    for digit in digits {
        match digit.number::<i32>()? {
            0 => {}
            even if even % 2 == 0 => return None,
            odd => (least, most, count) = (least.min(odd), most.max(odd), count + 1),
        }
    }
    (count > 2 && most.abs_diff(least) / 2 == count - 1).then_some((least, most))
}

/// A set of digits in a few words.
fn describe(digits: &[Datum]) -> String {
    let Some((least, most)) = odd_range(digits) else {
        return format!("`{}`", show_letters(digits));
    };
    let zero = if digits.contains(&Datum::int(0)) { "zero, or " } else { "" };
    format!("{zero}odd and in `{least}..={most}`")
}

/// The calls of one timing, and the kernel that they share.
struct Calls<'a> {
    recoding: &'a Recoding,
    names: &'a Names,
    timing: Timing,
    calls: &'a [Call],
}

impl Calls<'_> {
    /// The qualifier and the suffix of this timing's functions.
    fn affixes(&self) -> (&'static str, &'static str) {
        if self.timing == Timing::Variable { ("const ", "_vartime") } else { ("", "") }
    }

    /// The kernel's code, in which the statements write the final output too.
    fn body(&self, shared: &mut Shared) -> Body {
        let Some(kernel) = self.recoding.kernel(self.timing) else {
            return Body::whole(String::new());
        };
        let printer = &mut Printer {
            recoder: &self.recoding.recoder,
            timing: self.timing,
            destinations: &self.destinations(),
            stem: &self.names.stem,
            helpers: &mut shared.helpers,
        };
        let mut body = kernel.print(printer);
        if let Some((place, digits)) = body.ending.take().filter(|(_, digits)| !digits.is_empty()) {
            body.statements.push('\n');
            body.statements += &match &self.recoding.fold {
                Some(fold) => fold.print(printer, &digits),
                None => {
                    let put = printer.need(&PUT);
                    format!("kernels::{put}(digits, {place}, &[{}]);", digits.join(", "))
                }
            };
        }
        body
    }

    fn destinations(&self) -> Vec<Destination> {
        let mut destinations = Vec::new();
        for call in self.calls {
            let destination = if call.into { Destination::Buffer } else { Destination::Array };
            if !destinations.contains(&destination) {
                destinations.push(destination);
            }
        }
        destinations
    }

    /// An expression of each of a call's scalars, which are slices. For several, it is an array.
    fn each(&self, call: Call, expression: &dyn Fn(&str) -> String) -> String {
        let borrow = if call.into { "" } else { "&" };
        match call.group {
            Group::Single => expression("scalar"),
            Group::Pair => format!("[{}, {}]", expression("first"), expression("second")),
            Group::Rows => {
                let rows = self.recoding.recoder.rows;
                let each = texts(rows, &|row| expression(&format!("{borrow}scalars[{row}]")));
                format!("[{}]", each.join(", "))
            }
        }
    }

    fn scalars(&self, call: Call, shared: &Shared) -> String {
        self.each(call, &|slice| shared.layouts.wrap(call.layout, slice))
    }

    /// The name and the type of the parameter for all scalars.
    fn parameter(&self, element: &str) -> (&'static str, String) {
        match self.recoding.recoder.rows {
            1 => ("scalar", element.into()),
            rows => ("scalars", format!("[{element}; {rows}]")),
        }
    }

    /// The body of a call that gives an array. `array` is the code that makes it.
    fn array_call(&self, call: Call, array: &str, shared: &mut Shared) -> String {
        let stored = format!("{} * LEN", call.layout.unit_bits());
        let bits = match self.recoding.scalar_bits {
            Some(most) => format!("if {stored} < {most} {{ {stored} }} else {{ {most} }}"),
            None => stored,
        };
        let needed = format!("Self::recoded_len({bits})");
        // In a file, the message stands beside the condition.
        let check = match self.names.target {
            Target::Macro => {
                format!("kernels::{}(N, {needed})", shared.helpers.need(&REQUIRE_ROOM, ""))
            }
            Target::File => format!("::core::assert!(N >= {needed}, \"`N` is too small\")"),
        };
        format!(
            "const {{ {check} }};
            let bits = {bits};
            {array}"
        )
    }

    /// The body of a call into a buffer.
    fn buffer_call(&self, call: Call, shared: &Shared) -> String {
        let to_limbs = match 64 / call.layout.unit_bits() {
            1 => String::new(),
            units => format!(".div_ceil({units})"),
        };
        let limbs = self.each(call, &|slice| format!("{slice}.len(){to_limbs}"));
        let ((_, suffix), scalars) = (self.affixes(), self.scalars(call, shared));
        format!("Self::fill_buffer{suffix}({scalars}, {limbs}, bits, digits)")
    }

    /// The function that every call into a buffer goes through.
    fn fill(&self, shared: &mut Shared) -> String {
        let ((qualifier, suffix), recoder) = (self.affixes(), &self.recoding.recoder);
        let ((scalars, ty), (_, limbs)) =
            (self.parameter("kernels::Scalar<'_>"), self.parameter("usize"));
        let fits = shared.helpers.need(&FITS, "");
        let at = |row: usize| if recoder.rows == 1 { String::new() } else { format!("[{row}]") };
        let misfit = texts(recoder.rows, &|row| {
            format!("!kernels::{fits}({scalars}{0}, limbs{0}, bits)", at(row))
        });
        let idle = self.recoding.idle.map(|Idle { lead, period }| {
            let width = recoder.letter_bits;
            let stored = texts(recoder.rows, &|row| format!("limbs{}", at(row))).join(" + ");
            let reduced = match period * width {
                1 => "start".into(),
                bits => format!("start + (bits - start) % {bits}"),
            };
            format!(
                "// Past the scalar's end, the machine comes to a cycle of {period} zeros that adds no digit.
                let start = usize::saturating_mul({stored}, 64).div_ceil({width}).saturating_add({lead}).saturating_mul({width});
                let bits = if bits > start {{ {reduced} }} else {{ bits }};\n"
            )
        });
        format!(
            "/// Checks the arguments of a call into a buffer, clears that, and writes the digits.
            #[inline(always)]
            {qualifier}fn fill_buffer{suffix}(
                {scalars}: {ty}, limbs: {limbs}, bits: usize, digits: &mut [{}],
            ) -> Result<usize, RunError> {{
                let (len, mut at) = (Self::recoded_len(bits), 0);
                if digits.len() < len {{
                    return {};
                }}
                if {} {{
                    return {};
                }}
                while at < digits.len() {{
                    digits[at] = {};
                    at += 1;
                }}
                {}Self::write_digits{suffix}({scalars}, bits, digits.split_at_mut(len).0);
                Ok(len)
            }}",
            self.names.output,
            error("BufferTooSmall"),
            misfit.join(" || "),
            error("ScalarTooLong"),
            recoder.spell(Digit::ZERO),
            idle.unwrap_or_default(),
        )
    }

    /// The identity, the digits, the length and the timing.
    fn doc(&self, call: Call, facts: &Facts) -> String {
        let Recoding { recoder, fold, scalar_bits, .. } = self.recoding;
        let (whose, each) = match recoder.rows {
            1 => ("a scalar".into(), "scalar"),
            rows => (format!("{rows} scalars"), "each scalar"),
        };
        let identity = match facts.identity {
            Some((1, base)) => format!("`{each} = sum(digits[i] * {base}^i)`"),
            Some((factor, base)) => format!("`{factor} * {each} = sum(digits[i] * {base}^i)`"),
            None if recoder.letter_bits == 1 => "the machine's output for its bits".into(),
            None => format!("the machine's output for letters of {} bits", recoder.letter_bits),
        };
        let mut digits = describe(&facts.digits);
        if fold.is_some() {
            let (least, most) = Fold::range(recoder, recoder.letter_bits);
            digits += &format!(", the top one in `{least}..={most}`");
            if let Some(bits) = scalar_bits.filter(|bits| bits % recoder.letter_bits != 0) {
                let (least, most) = Fold::range(recoder, bits % recoder.letter_bits);
                digits += &format!(", and for {bits} bits in `{least}..={most}`");
            }
        }
        let length = match (call.into, scalar_bits) {
            (true, _) => {
                "It gives `recoded_len(bits)`, and fills the rest of the buffer with zeros.".into()
            }
            (false, None) => "`N` must be at least `recoded_len` of the scalar's bits.".into(),
            (false, Some(most)) => format!(
                "Bits from {most} up count as zero, so `N = recoded_len({most})` is enough."
            ),
        };
        let timing = match self.timing {
            Timing::Variable => "Its time depends on the scalar.",
            Timing::Constant => "No branch or address depends on the scalar.",
        };
        let errors = match call.into {
            true => {
                "\n\n# Errors\n\nIf the buffer is shorter than that, or a bit at or above `bits` is set. It is then left as it was."
            }
            false => "",
        };
        let layout = call.layout.description();
        format!(
            "Recodes {whose} in {layout}: {identity}.\nDigits, least significant first: {digits}.\n{length} {timing}{errors}"
        )
    }

    fn print(&self, facts: &Facts, shared: &mut Shared) -> Vec<String> {
        let Body { statements, array, .. } = self.body(shared);
        let ((qualifier, suffix), output) = (self.affixes(), &self.names.output);
        let (scalars, ty) = self.parameter("kernels::Scalar<'_>");
        let zero = self.recoding.recoder.spell(Digit::ZERO);
        let member = |call: Call, body: String| {
            self.names.member(Item::Recode(call), &self.doc(call, facts), &body)
        };
        // A single call has the kernel's code in its own body, unless that may return early.
        if let [call @ Call { into: false, .. }] = *self.calls {
            if !statements.contains("return") {
                let mut code = array.unwrap_or_else(|| {
                    format!("let mut array = [{zero}; N];\nlet digits = &mut array;\n{statements}\narray")
                });
                let given = self.scalars(call, shared);
                if given != scalars {
                    code = format!("let {scalars}: {ty} = {given};\n{code}");
                }
                return vec![member(call, self.array_call(call, &code, shared))];
            }
        }
        let mut methods = Vec::new();
        for &call in self.calls {
            let body = if call.into {
                self.buffer_call(call, shared)
            } else {
                let given = self.scalars(call, shared);
                self.array_call(call, &format!("Self::make_digits{suffix}({given}, bits)"), shared)
            };
            methods.push(member(call, body));
        }
        let destinations = self.destinations();
        let needs_buffer = destinations.contains(&Destination::Buffer) || array.is_none();
        if destinations.contains(&Destination::Array) {
            let array = array.unwrap_or_else(|| {
                format!(
                    "let mut array = [{zero}; N];
                    Self::write_digits{suffix}({scalars}, bits, &mut array);
                    array"
                )
            });
            methods.push(format!(
                "/// The digits in an array, which has room for all that are not zero.
                #[inline(always)]
                {qualifier}fn make_digits{suffix}<const N: usize>({scalars}: {ty}, bits: usize) -> [{output}; N] {{
                    {array}
                }}"
            ));
        }
        if destinations.contains(&Destination::Buffer) {
            methods.push(self.fill(shared));
        }
        if needs_buffer {
            methods.push(format!(
                "/// Writes the digits to a buffer of zeros, which has room for all that are not zero.
                #[inline(always)]
                {qualifier}fn write_digits{suffix}({scalars}: {ty}, bits: usize, digits: &mut [{output}]) {{
                    {statements}
                }}"
            ));
        }
        methods
    }
}

pub(super) fn print(
    recoding: &Recoding,
    names: &Names,
    items: &Items,
    facts: &Facts,
    shared: &mut Shared,
) -> Vec<String> {
    let Some(length) = recoding.recoded_len.as_ref().filter(|_| items.contains(&Item::RecodedLen))
    else {
        return Vec::new();
    };
    let body = length.print("bits", &mut shared.helpers);
    let mut methods = vec![names.member(Item::RecodedLen, doc(Item::RecodedLen), &body)];
    for timing in [Timing::Variable, Timing::Constant] {
        let calls = items.calls(timing);
        if !calls.is_empty() {
            methods.extend(Calls { recoding, names, timing, calls: &calls }.print(facts, shared));
        }
    }
    methods
}
