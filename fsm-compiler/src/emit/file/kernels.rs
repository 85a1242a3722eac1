//! The file's module `kernels`, with its own copies of the functions that the macro's code imports.

use fsm_runtime::__private::sources;

use crate::emit::Shared;
use crate::kernels::{Layout, Source};

/// The runtime's function of this name, with its documentation.
fn copy(name: &str) -> String {
    let defines =
        |item: &&str| ["(", "<"].iter().any(|next| item.contains(&format!(" fn {name}{next}")));
    let source = sources::KERNELS.replace("\r\n", "\n");
    let item =
        source.split("\n\n").find(defines).expect("the runtime has each helper without a text");
    item.trim().replace("pub const fn", "pub(super) const fn")
}

/// The type `Scalar` with only these layouts, and the function `stored` that reads it.
fn scalar(layouts: &[Layout]) -> String {
    let slice = |layout: Layout| format!("[u{}]", layout.unit_bits());
    if let [only] = *layouts {
        let signature = format!("{}(scalar: &{}", only.name(), slice(only));
        let stored = copy(only.name()).replace(&signature, "stored(scalar: Scalar<'_>");
        return format!("pub(super) type Scalar<'a> = &'a {};\n\n{stored}", slice(only));
    }
    let (mut variants, mut arms, mut functions) = (String::new(), String::new(), String::new());
    for &layout in layouts {
        let (variant, name) = (layout.variant(), layout.name());
        variants += &format!("{variant}(&'a {}),\n", slice(layout));
        arms += &format!("Scalar::{variant}(scalar) => {name}(scalar, index),\n");
        functions += &format!("\n\n{}", copy(name));
    }
    format!(
        "#[derive(Clone, Copy)]
        pub(super) enum Scalar<'a> {{
            {variants}}}

        #[inline(always)]
        const fn stored(scalar: Scalar<'_>, index: usize) -> u64 {{
            match scalar {{
                {arms}}}
        }}{functions}"
    )
}

pub(super) fn items(shared: &Shared) -> Vec<String> {
    let text = |(name, source): &(String, Source<String>)| match source {
        Source::Runtime => copy(name),
        Source::Text(own) => own.trim().into(),
    };
    let mut items = Vec::from_iter(shared.helpers.all().iter().map(text));
    let layouts = shared.layouts.all();
    items.extend((!layouts.is_empty()).then(|| scalar(layouts)));
    items
}
