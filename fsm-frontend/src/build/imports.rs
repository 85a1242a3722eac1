//! Making what other blocks have handed over known to the interpreter.

use fsm_interpreter::{Program, ScopeId, path_key};
use proc_macro2::TokenStream;
use quote::quote;

use crate::export::{Import, Payload};

/// Whether the item at `path` has been handed over.
pub(super) fn has(imports: &TokenStream, path: &syn::Path) -> bool {
    let imports = Import::parse_all(imports.clone());
    imports.iter().any(|import| path_key(&import.path) == path_key(path))
}

/// The machines that have been handed over: the path that names each here, and its text.
pub(super) struct ImportedMachines(Vec<(String, String)>);

impl ImportedMachines {
    pub fn text(&self, path: &syn::Path) -> Option<&str> {
        let key = path_key(path);
        self.0.iter().find(|(known, _)| *known == key).map(|(_, text)| &text[..])
    }
}

/// Declares the imported items, and gives the imported machines.
pub(super) fn declare(program: &mut Program, imports: &TokenStream) -> ImportedMachines {
    let imports = Import::parse_all(imports.clone());
    declare_items(program, program.home, &imports, None, &mut Vec::new());
    let mut machines = Vec::new();
    for import in imports {
        if let Payload::Machine(text) = import.payload {
            machines.push((path_key(&import.path), text));
        }
    }
    ImportedMachines(machines)
}

/// `via` is the prefix of the module through which these imports came, if they are not our own.
fn declare_items(
    program: &mut Program,
    into: ScopeId,
    imports: &[Import],
    via: Option<&TokenStream>,
    modules: &mut Vec<(String, ScopeId)>,
) {
    let mut nested = Vec::new();
    for Import { path, name, payload } in imports {
        let Payload::Items { key, items, imports } = payload else { continue };
        // Its types are named as siblings of the import.
        let (root, parents) =
            (path.leading_colon, path.segments.iter().take(path.segments.len() - 1));
        let prefix = via.cloned().unwrap_or_else(|| quote!(#root #(#parents::)*));
        let known = modules.iter().find(|(known, _)| known == key).map(|&(_, module)| module);
        let module = known.unwrap_or_else(|| {
            let module = program.add_module(items, prefix.clone());
            modules.push((key.clone(), module));
            nested.push((module, imports, prefix));
            module
        });
        program.add_import(into, path, module, name);
    }
    for (module, imports, prefix) in nested {
        declare_items(program, module, imports, Some(&prefix), modules);
    }
}
