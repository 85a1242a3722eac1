//! The lints that printed code does not follow, each allowed only on items that may need it.

use super::Listing;

struct Allowance {
    lints: &'static str,
    reason: &'static str,
    /// It is asked of an item's code, as that is laid out.
    is_needed: fn(&str) -> bool,
}

fn has_any(code: &str, signs: &[&str]) -> bool {
    signs.iter().any(|sign| code.contains(sign))
}

fn has_long_literal(code: &str) -> bool {
    let mut words = code.split(|c: char| !c.is_alphanumeric() && c != '_');
    let has_long_group =
        |number: &str| number.trim_start_matches("0x").split('_').any(|group| group.len() > 5);
    words.any(|word| word.starts_with(|c: char| c.is_ascii_digit()) && has_long_group(word))
}

fn has_long_function(code: &str) -> bool {
    code.split("\n    }\n").any(|function| function.lines().count() > 100)
}

/// A table after the first line of a function.
fn has_late_table(code: &str) -> bool {
    let is_table = |line: &str| {
        line.starts_with("        ")
            && has_any(line, &["  static ", "  const "])
            && line.contains(": [")
    };
    code.lines()
        .zip(code.lines().skip(1))
        .any(|(before, line)| is_table(line) && !has_any(before, &["fn ", " -> "]))
}

/// A `match` on one line, two of whose arms give the same number.
fn has_like_arms(code: &str) -> bool {
    code.lines().any(|line| {
        let values: Vec<_> =
            line.split(" => ").skip(1).filter_map(|arm| arm.split([',', ' ']).next()).collect();
        (1..values.len()).any(|at| values[..at].contains(&values[at]))
    })
}

const ALLOWANCES: &[Allowance] = &[
    Allowance {
        lints: "clippy::cast_lossless, clippy::cast_possible_truncation, clippy::cast_possible_wrap, clippy::cast_sign_loss",
        reason: "`From` is not `const`, and casts that cut or wrap are meant to",
        is_needed: |code| has_any(code, &[" as u", " as i"]),
    },
    Allowance {
        lints: "trivial_numeric_casts, clippy::unnecessary_cast",
        reason: "the code is the same for every type of digit",
        is_needed: |code| {
            code.contains(" as ")
                && has_any(
                    code,
                    &[
                        "mut [u",
                        "mut [i3",
                        "mut [i6",
                        "mut [i12",
                        "mut [is",
                        "mut [(",
                        "-> [u64; N",
                        "-> [i32",
                        "-> [i64",
                    ],
                )
        },
    },
    Allowance {
        lints: "clippy::inline_always",
        reason: "lengths and widths must fold to constants",
        is_needed: |code| code.contains("#[inline(always)]"),
    },
    Allowance {
        lints: "unreachable_patterns, clippy::match_bool, clippy::match_same_arms, clippy::match_wildcard_for_single_variants, clippy::single_match_else",
        reason: "each `match` follows the machine, whatever the types of its letters and states",
        is_needed: |code| {
            has_any(code, &["match letter", "match self.state", "match state", "match row"])
        },
    },
    Allowance {
        lints: "clippy::match_same_arms",
        reason: "each size has its own arm",
        is_needed: has_like_arms,
    },
    Allowance {
        lints: "clippy::needless_bitwise_bool",
        reason: "without branches, a block of letters is tested at once",
        is_needed: |code| has_any(code, &["is_special |="]),
    },
    Allowance {
        lints: "clippy::verbose_bit_mask",
        reason: "the mask is that of a state in the cursor",
        is_needed: |code| code.contains("(cursor & "),
    },
    Allowance {
        lints: "clippy::type_complexity",
        reason: "types are written out",
        is_needed: |code| has_any(code, &["&[(", "&[Option<", "&[["]),
    },
    Allowance {
        lints: "clippy::items_after_statements",
        reason: "a table stands where it is used",
        is_needed: has_late_table,
    },
    Allowance {
        lints: "clippy::too_many_lines",
        reason: "a function holds a whole machine",
        is_needed: has_long_function,
    },
    Allowance {
        lints: "clippy::unreadable_literal",
        reason: "the numbers are computed",
        is_needed: has_long_literal,
    },
];

/// The lines of the attributes for an item with this code.
pub(super) fn allowances(code: &str) -> String {
    let mut listing = Listing::default();
    listing.code(code);
    let needed = ALLOWANCES.iter().filter(|allowance| (allowance.is_needed)(listing.text()));
    let lines = needed
        .map(|Allowance { lints, reason, .. }| format!("#[allow({lints}, reason = {reason:?})]\n"));
    super::MAY_BE_UNUSED.to_string() + &String::from_iter(lines)
}
