//! Methods that have a signature and no work to do: those of a machine that failed to build, so that its
//! uses raise no further errors, and those that explain why a machine cannot recode.

use fsm_frontend::build::Alias;
use fsm_frontend::parse::{Block, Body, Definition, Ending, Fields, Steps, cfg};
use fsm_frontend::template;
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Expr, Type};

use super::expansion::{scoped, state_enum, structure};
use super::signatures::Names;
use super::{MachineCode, traits};
use crate::kernels::{NoRecoder, Timing};
use crate::plan::{Call, Group, Item, Plan, Target};

/// For a machine that would recode if it did not reject some input: calls that say which input.
pub(super) fn add_refusals(plan: &Plan, name: &Ident, code: &mut MachineCode) {
    let Err(NoRecoder::Partial { rows, witness }) = &plan.recoding else { return };
    let names = Names {
        rows: rows.to_string(),
        ..Names::of(plan, &plan.spelled.built.name, Target::Macro)
    };
    let message = format!("`{name}` cannot recode scalars, because {witness}")
        .replace('{', "{{")
        .replace('}', "}}");
    code.items.push(format!(
        "#[diagnostic::on_unimplemented(message = {message:?}, label = \"this needs a machine that accepts every word\")]
        pub trait AcceptsEveryWord {{}}"
    ));
    let mut refuse = |item: Item| {
        let signature = names.signature(item).unwrap_or_default();
        // The `for` puts the bound off until the method is called.
        code.methods.push(format!(
            "#[doc(hidden)]\npub {signature} where for<'a> Self: AcceptsEveryWord {{ ::core::unreachable!() }}"
        ));
    };
    for &call in &Call::all(Timing::Variable, Group::of(*rows)) {
        refuse(Item::Recode(call));
    }
    refuse(Item::RecodedLen);
}

/// The names in the tokens, or `None` if they have a path, a number or a call.
fn bare_names(tokens: TokenStream, names: &mut Vec<String>) -> Option<()> {
    for token in tokens {
        match token {
            TokenTree::Ident(name) if name == "_" => {}
            TokenTree::Ident(name) => names.push(name.to_string()),
            TokenTree::Punct(punct) if punct.as_char() == '|' => {}
            _ => return None,
        }
    }
    Some(())
}

/// The states of a table, as far as its text tells, if all are bare names.
fn labels(fields: &Fields, is_transducer: bool) -> Option<Vec<String>> {
    let Steps::Table(rows) = &fields.steps else { return None };
    let mut names = Vec::new();
    bare_names(fields.initial.to_token_stream(), &mut names)?;
    for row in rows {
        bare_names(row.key.elems[0].to_token_stream(), &mut names);
        match &row.result {
            Expr::Tuple(pair) if is_transducer => {
                bare_names(pair.elems.first().to_token_stream(), &mut names)
            }
            target => bare_names(target.to_token_stream(), &mut names),
        };
    }
    if let Ending::Listed(entries) = &fields.ending {
        for (state, _) in entries {
            _ = bare_names(state.to_token_stream(), &mut names);
        }
    }
    names.sort_unstable();
    names.dedup();
    Some(names)
}

/// The name and the variants of the enum that `#[states]` would most likely have defined.
fn likely_enum(
    block: &Block,
    definition: &Definition,
    is_transducer: bool,
) -> Option<(Ident, Vec<String>)> {
    let (Some(Type::Path(path)), Ok(Body::Fields(fields))) =
        (&definition.options.states, &definition.body)
    else {
        return None;
    };
    let name =
        path.path.get_ident().filter(|name| name.to_string().starts_with(char::is_uppercase))?;
    let is_named_in = |item: &syn::Item| match item {
        syn::Item::Enum(item) => item.ident == *name,
        syn::Item::Type(item) => item.ident == *name,
        syn::Item::Use(item) => super::docs::mentions(item.tree.to_token_stream(), name),
        _ => false,
    };
    Some((name.clone(), labels(fields, is_transducer)?))
        .filter(|_| !block.items.iter().any(is_named_in))
}

/// The `errors`, and a stand-in for each machine of the block.
///
/// All their methods end in one function whose body is the first error. rustc says nothing more about
/// constants that depend on that function.
pub(super) fn stubs(runtime: &TokenStream, block: &Block, errors: &[syn::Error]) -> TokenStream {
    let (mut types, mut impls) = (TokenStream::new(), TokenStream::new());
    for definition in &block.definitions {
        if let Some((ty, methods)) = stub(runtime, block, definition) {
            types.extend(ty);
            impls.extend(methods);
        }
    }
    let mut errors = errors.iter().flatten().map(syn::Error::into_compile_error);
    let first = errors.next();
    let others = quote!(#(#errors)*);
    template! {
        const _: () = {
            const fn __fsm_failed<T>() -> T {
                #first
                ::core::panic!()
            }
            #impls
        };
        #others
        #types
    }
}

/// A machine's type, and every method that it might have had.
fn stub(
    runtime: &TokenStream,
    block: &Block,
    definition: &Definition,
) -> Option<(TokenStream, TokenStream)> {
    let header = definition.header.as_ref()?;
    let rows = if let Type::Tuple(tuple) = &header.input { tuple.elems.len() } else { 1 };
    let names = Names {
        machine: format!("__Fsm_{}", syn::ext::IdentExt::unraw(&definition.name)),
        stem: String::new(),
        input: "__FsmInput".into(),
        output: "__FsmOutput".into(),
        number: "u8",
        state: "__FsmState".into(),
        rows: rows.to_string(),
        target: Target::Macro,
    };
    let mut code = MachineCode { methods: Vec::new(), items: traits::standard(&names).into() };
    for &item in &Item::all() {
        let Some(signature) = names.signature(item) else { continue };
        code.methods.push(match item {
            Item::Recode(call) if !Group::of(rows).contains(&call.group) => continue,
            Item::States | Item::Table => format!("pub {signature} = __fsm_failed();"),
            _ => format!("pub {signature} {{ __fsm_failed() }}"),
        });
    }
    code.items.push(traits::machine(&names, None));
    if rows == 1 {
        code.items.push(traits::recoder(&names, Timing::Variable));
        code.items.push(traits::recoder(&names, Timing::Constant));
    }
    let own = Alias {
        name: names.machine.clone(),
        path: fsm_interpreter::generated(&definition.name).to_token_stream(),
    };
    let methods = scoped(runtime, &[&own], &names.machine, &code);

    let states = likely_enum(block, definition, header.output.is_some());
    let states = states.map(|(name, variants)| state_enum(definition, header, &name, &variants));
    let is_known = |_: &&Type| states.is_some() || definition.body.is_ok();
    let state = definition
        .options
        .states
        .as_ref()
        .filter(is_known)
        .map_or_else(|| quote!(()), ToTokens::to_token_stream);
    let output = header
        .output
        .as_ref()
        .map_or_else(|| quote!(#runtime::NoOutput), ToTokens::to_token_stream);
    let (input, cfg) = (&header.input, cfg(&header.attrs));
    let structure =
        structure(definition, header, Some(names.number), "This machine's block failed to build.");
    let methods = template! {
        #cfg
        #[allow(deprecated)]
        const _: () = {
            type __FsmInput = #input;
            type __FsmOutput = #output;
            type __FsmState = #state;
            #methods
        };
    };
    Some((quote!(#structure #states), methods))
}
