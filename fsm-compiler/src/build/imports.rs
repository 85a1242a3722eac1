//! Making what other blocks have handed over known to the interpreter.

use std::collections::BTreeMap;

use fsm_interpreter::{Program, ScopeId, path_key};
use proc_macro2::TokenStream;
use quote::quote;

use crate::export::{Import, Payload};

/// Whether the item at `path` has been handed over.
pub(super) fn has(imports: &TokenStream, path: &syn::Path) -> bool {
    let imports = Import::parse_all(imports.clone());
    imports.iter().any(|import| path_key(&import.path) == path_key(path))
}

/// Declares the imported items, and gives the imported machines by the path that names them here.
pub(super) fn declare(program: &mut Program, imports: &TokenStream) -> BTreeMap<String, String> {
    let imports = Import::parse_all(imports.clone());
    declare_items(program, program.home, &imports, None, &mut BTreeMap::new());
    let machines = imports.into_iter().filter_map(|import| match import.payload {
        Payload::Machine(text) => Some((path_key(&import.path), text)),
        Payload::Items { .. } => None,
    });
    machines.collect()
}

/// `via` is the prefix of the module through which these imports came, if they are not our own.
fn declare_items(
    program: &mut Program,
    into: ScopeId,
    imports: &[Import],
    via: Option<&TokenStream>,
    modules: &mut BTreeMap<String, ScopeId>,
) {
    let mut nested = Vec::new();
    for Import { path, name, payload } in imports {
        let Payload::Items { key, items, imports } = payload else { continue };
        // Its types are named as siblings of the import.
        let (root, parents) =
            (path.leading_colon, path.segments.iter().take(path.segments.len() - 1));
        let prefix = via.cloned().unwrap_or_else(|| quote!(#root #(#parents::)*));
        let module = *modules.entry(key.clone()).or_insert_with(|| {
            let module = program.add_module(items, prefix.clone());
            nested.push((module, imports, prefix));
            module
        });
        program.add_import(into, path, module, name);
    }
    for (module, imports, prefix) in nested {
        declare_items(program, module, imports, Some(&prefix), modules);
    }
}
