//! The file's own copies of the runtime's types, made from the runtime's source.

use fsm_runtime::__private::sources;

use super::KEEP_LAYOUT;

/// One source file of the runtime.
pub struct Support {
    pub types: &'static [&'static str],
    pub source: &'static str,
}

pub static ALL: [Support; 3] = [
    Support { types: &["RunError", "RunErrorKind"], source: sources::RUN_ERROR },
    Support { types: &["Fed", "Stop"], source: sources::FED },
    Support { types: &["NoOutput"], source: sources::NO_OUTPUT },
];

pub(super) fn needed_by(code: &str) -> Vec<&'static Support> {
    let lines = || code.lines().filter(|line| !line.trim_start().starts_with("//"));
    let is_used = |name: &str| {
        lines().any(|line| line.split(|c: char| !c.is_alphanumeric()).any(|word| word == name))
    };
    ALL.iter().filter(|support| is_used(support.types[0])).collect()
}

/// The module `support`, and the import of its types.
pub(super) fn print(needed: &[&Support]) -> String {
    let items = |support: &&Support| {
        let lines = support.source.lines().filter(|line| !line.starts_with("//!"));
        let text = lines.collect::<Vec<_>>().join("\n");
        text.trim().replace("[`feed`](crate::Machine::feed)", "`feed`")
    };
    let types: Vec<_> = needed.iter().flat_map(|support| support.types).copied().collect();
    let types =
        if let [only] = types[..] { only.into() } else { format!("{{{}}}", types.join(", ")) };
    format!(
        "{KEEP_LAYOUT}#[allow(unused_imports)]
        pub use self::support::{types};

        {KEEP_LAYOUT}#[allow(dead_code)]
        mod support {{
            {}
        }}",
        needed.iter().map(items).collect::<Vec<_>>().join("\n\n")
    )
}
