//! Items that compile only if a guess about a name from outside the block is right.

use fsm_runtime::__private::Collect;
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::Path;

use crate::template;
use crate::tokens::{primitive, quietly_at};

/// A way to show rustc a type: a value of the type `whole` has one at `place`, such as `.0.unwrap()`.
pub struct TypeWitness {
    pub whole: TokenStream,
    pub place: TokenStream,
}

impl TypeWitness {
    pub fn of(ty: impl ToTokens) -> Self {
        Self { whole: ty.into_token_stream(), place: TokenStream::new() }
    }
}

fn respanned(tokens: TokenStream, span: Span) -> TokenStream {
    let respan = |mut token: TokenTree| {
        if let TokenTree::Group(group) = &token {
            token = Group::new(group.delimiter(), respanned(group.stream(), span)).into();
        }
        token.set_span(span);
        token
    };
    TokenStream::from_iter(tokens.into_iter().map(respan).collect_vec())
}

/// The two are one type. If not, rustc reports mismatched types at `span`.
pub fn same_type(expected: &TypeWitness, found: &TypeWitness, span: Span) -> TokenStream {
    let (first, second) = (&expected.place, &found.place);
    let closure = template!(|__fsm_expected, __fsm_found| {
        let _ = [__fsm_expected #first, __fsm_found #second];
    });
    let (first, second, closure) =
        (&expected.whole, &found.whole, respanned(closure, quietly_at(span)));
    template!(const _: fn(#first, #second) = #closure;)
}

fn assertion(condition: &TokenStream, message: &str, span: Span) -> TokenStream {
    quote_spanned!(quietly_at(span)=> ::core::assert!(#condition, #message);)
}

/// The two are different types, so that their variants named `variant` are different states.
pub fn different_types(
    runtime: &TokenStream,
    types: [&TokenStream; 2],
    variant: &Ident,
) -> TokenStream {
    let [first, second] = types;
    let message = format!(
        "two paths name this one `{variant}`; write its enum in one way throughout the table"
    );
    let differ = template!(!#runtime::__private::probe::Pair::<#first, #second>::IS_ONE_TYPE);
    let check = assertion(&differ, &message, variant.span());
    template!(const _: () = { use #runtime::__private::probe::AnyPair as _; #check };)
}

/// The `members` of an enum are different values. An associated constant looks just like a variant, and
/// would be taken for one more.
pub fn distinct_members(ty: &Path, members: &[Ident]) -> TokenStream {
    let (mut arms, mut checks) = (TokenStream::new(), TokenStream::new());
    for (place, member) in members.iter().enumerate() {
        // The pattern is macro output, so that a repeated value raises no lint beside the error.
        let pattern = fsm_interpreter::generated(member);
        arms.extend(template!(#ty::#pattern => #place,));
        let message = format!(
            "`{member}` is the same value as another member of its enum; name the variant itself, or export the enum"
        );
        let is_in_place = template!(__fsm_place(&#ty::#member) == #place);
        checks.extend(assertion(&is_in_place, &message, member.span()));
    }
    let usize = primitive("usize");
    template! {
        const _: () = {
            const fn __fsm_place(__fsm_value: &#ty) -> #usize {
                match *__fsm_value { #arms _ => #usize::MAX }
            }
            #checks
        };
    }
}

/// The `members` are variants, and no associated constants. Only a variant can be written with braces.
pub fn true_variants(ty: &Path, members: &[Ident]) -> TokenStream {
    let mut values = TokenStream::new();
    for member in members {
        let ty = respanned(ty.to_token_stream(), member.span());
        values.extend(quote_spanned!(quietly_at(member.span())=> let _ = #ty::#member {};));
    }
    template!(const _: fn() = || { #values };)
}

/// The enum `ty`, whose path this is, has these variants and no other.
pub fn has_variants(ty: &TokenStream, path: &TokenStream, variants: &[Ident]) -> TokenStream {
    let mut arms = TokenStream::new();
    for variant in variants {
        let variant = fsm_interpreter::generated(variant);
        arms.extend(template!(#path::#variant { .. } => {}));
    }
    template!(const _: fn(&#ty) = |__fsm_value| match *__fsm_value { #arms };)
}

/// The bare `name` is the variant of that name of `ty`.
pub fn is_variant(name: &Ident, ty: &TokenStream) -> TokenStream {
    let message = format!(
        "`{name}` is not the variant of this name that the table also has; give one of them another name"
    );
    let variant = fsm_interpreter::generated(name);
    let check =
        assertion(&template!(::core::matches!(#name, #ty::#variant)), &message, name.span());
    template!(const _: () = { #check };)
}

pub fn looks_like_a_variant(name: &Ident) -> bool {
    let text = name.to_string();
    text.starts_with(char::is_uppercase) && text.contains(char::is_lowercase)
}

/// No constant called `name` is in scope, so that a table may have a state of that name.
pub fn is_no_constant(runtime: &TokenStream, name: &Ident) -> TokenStream {
    let message = format!(
        "`{name}` is a constant outside this block, whose value the macro cannot see; move it into the block, or give the state another name"
    );
    // Functions and unit structs have no size. A name like `Open` may be a variant of some other enum,
    // which is no state's value either.
    let mut is_constant = template!(::core::mem::size_of_val(&__FSM_NAMED) > 0);
    if looks_like_a_variant(name) {
        is_constant.extend(template!(&&probe::answer(|| probe::Value(&__FSM_NAMED).is_plain())));
    }
    let check = assertion(&quote!(!(#is_constant)), &message, name.span());
    about_value(runtime, name, &template!(use probe::AnyValue as _; #check))
}

/// Statements in which `__FSM_NAMED` is the value called `name`, or `()` if there is none.
fn about_value(runtime: &TokenStream, name: &Ident, statements: &TokenStream) -> TokenStream {
    let name = fsm_interpreter::generated(name);
    // The enum makes the import succeed. If the name is also a value, that hides the outer constant.
    template! {
        const _: () = {
            enum #name {}
            const __FSM_NAMED: () = ();
            {
                use #name as __FSM_NAMED;
                use #runtime::__private::probe;
                #statements
            }
        };
    }
}

/// An expression for whether `value` is of the type `ty`.
fn is_of_type(value: &TokenStream, ty: &TokenStream) -> TokenStream {
    template!(probe::answer(|| probe::Of::<#ty, _>(::core::marker::PhantomData, &#value).is_of_type()))
}

/// If `name` is a value of the enum `ty`, it is the variant of that name, and no second name for another.
pub fn is_no_alias(runtime: &TokenStream, name: &Ident, ty: &TokenStream) -> TokenStream {
    let message = format!(
        "`{name}` is another name for a value of this table's enum, which the macro cannot see; write the variant itself"
    );
    let member = fsm_interpreter::generated(name);
    // A variant hides the constant of this trait.
    let fallback = template! {
        trait __FsmAny { const #member: () = (); }
        impl<T> __FsmAny for T {}
    };
    let is_value = is_of_type(&quote!(__FSM_NAMED), &quote!(__FsmEnum));
    let is_no_member = is_of_type(&quote!(__FsmEnum::#member), &quote!(()));
    let check = assertion(&template!(!(#is_value && #is_no_member)), &message, name.span());
    let check = about_value(runtime, name, &template!(use probe::OfAnyType as _; #fallback #check));
    template!(const _: () = { type __FsmEnum = #ty; #check };)
}

/// This `None` is that of `Option`. If not, rustc reports mismatched types there.
pub fn is_none_of_option(none: &Ident) -> TokenStream {
    template!(const _: ::core::option::Option<()> = #none;)
}
