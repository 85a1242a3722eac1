//! The lints that printed code does not follow, each allowed only on items that may need it.

struct Allowance {
    lints: &'static str,
    reason: &'static str,
    /// Code without any of these does not need it.
    signs: &'static [&'static str],
}

const ALLOWANCES: &[Allowance] = &[
    Allowance { lints: "dead_code", reason: "", signs: &[""] },
    Allowance {
        lints: "clippy::cast_lossless, clippy::cast_possible_truncation, clippy::cast_possible_wrap, clippy::cast_sign_loss",
        reason: "`From` is not `const`, and casts that cut or wrap are meant to",
        signs: &[" as u", " as i"],
    },
    Allowance {
        lints: "clippy::inline_always",
        reason: "lengths and widths must fold to constants",
        signs: &["#[inline(always)]"],
    },
];

/// The lines of the attributes for an item with this code.
pub(super) fn allowances(code: &str) -> String {
    let is_needed = |allowance: &&Allowance| allowance.signs.iter().any(|sign| code.contains(sign));
    let line = |Allowance { lints, reason, .. }: &Allowance| match *reason {
        "" => format!("#[allow({lints})]\n"),
        _ => format!("#[allow({lints}, reason = {reason:?})]\n"),
    };
    ALLOWANCES.iter().filter(is_needed).map(line).collect()
}
