//! Values as tokens, and the code that compares and copies them in a `const`, where traits cannot.

use fsm_interpreter::{Head, Program, Shape, Style, Ty, Value, generated};
use fsm_runtime::__private::Collect;
use proc_macro2::{Literal, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::{Error, Result};

use crate::template;
use crate::tokens::{bracketed, number, tuple};

pub struct Writer<'p, 'r> {
    pub program: &'p mut Program,
    runtime: &'r TokenStream,
    /// The variants of enums from outside that have been written. Others that the block names may not
    /// exist under every `cfg`, so comparisons know only these.
    written: Vec<(Head, u32)>,
}

/// A type that holds a reference to itself would need code without end.
const DEEPEST: usize = 24;

impl<'p, 'r> Writer<'p, 'r> {
    pub fn new(program: &'p mut Program, runtime: &'r TokenStream) -> Self {
        Self { program, runtime, written: Vec::new() }
    }

    pub fn ty(&self, ty: &Ty) -> TokenStream {
        self.program.type_tokens(ty, self.runtime)
    }

    /// A struct or variant, with the given fields.
    fn construct(&self, ty: &Ty, shape: &Shape, fields: &[TokenStream]) -> TokenStream {
        let (path, variant) =
            (self.program.type_path(ty.head, self.runtime), shape.variant.iter().map(generated));
        let members = shape.fields.iter().map(|(member, _)| match member {
            syn::Member::Named(name) => generated(name).into_token_stream(),
            syn::Member::Unnamed(index) => number(index.index).into_token_stream(),
        });
        match shape.style {
            Style::Unit => quote!(#path #(::#variant)*),
            Style::Tuple => quote!(#path #(::#variant)* (#(#fields),*)),
            Style::Named(_) => quote!(#path #(::#variant)* { #(#members: #fields),* }),
        }
    }

    pub fn value(&mut self, value: &Value, ty: &Ty) -> Result<TokenStream> {
        let mut all = |types: &mut dyn Iterator<Item = &Ty>| {
            value
                .fields()
                .iter()
                .zip(types)
                .map(|(field, ty)| self.value(field, ty))
                .try_collect_vec()
        };
        Ok(match ty.head {
            Head::Int(int) if int.is_u128() => {
                Literal::u128_unsuffixed(value.int() as u128).into_token_stream()
            }
            Head::Int(_) => number(value.int()).into_token_stream(),
            Head::Bool => (value.int() != 0).into_token_stream(),
            Head::Char => {
                char::from_u32(value.int() as u32).unwrap_or_default().into_token_stream()
            }
            Head::Ref if ty.args[0].head == Head::Str => value.text().into_token_stream(),
            Head::Ref => self.value(value, &ty.args[0]).map(|target| quote!(&#target))?,
            Head::Tuple => tuple(&all(&mut ty.args.iter())?),
            Head::Array | Head::Slice => bracketed(&all(&mut std::iter::repeat(&ty.args[0]))?),
            _ if ty.is_word() => {
                let (letters, runtime) = (all(&mut std::iter::repeat(&ty.args[0]))?, self.runtime);
                quote!({ let mut __fsm_word = #runtime::Word::new(); #(__fsm_word.push(#letters);)* __fsm_word })
            }
            Head::Adt(_) | Head::Foreign(_) => {
                let variant = (ty.head, value.tag());
                if matches!(ty.head, Head::Foreign(_)) && !self.written.contains(&variant) {
                    self.written.push(variant);
                }
                let shapes = self.program.shapes(ty)?;
                let shape =
                    shapes.get(value.tag() as usize).ok_or_else(|| self.cannot_replay(ty))?;
                let fields = value
                    .fields()
                    .iter()
                    .zip(&shape.fields)
                    .map(|(field, (_, ty))| self.value(field, ty));
                let fields = fields.try_collect_vec()?;
                self.construct(ty, shape, &fields)
            }
            _ => return Err(self.cannot_replay(ty)),
        })
    }

    fn cannot_replay(&self, ty: &Ty) -> Error {
        Error::new(
            Span::call_site(),
            format!("a `{}` cannot be part of a state or a letter", self.program.show(ty)),
        )
    }

    /// One variable for each field.
    fn bindings(side: char, depth: usize, count: usize) -> Vec<TokenStream> {
        (0..count)
            .map(|at| format_ident!("__fsm_{side}{depth}_{at}").into_token_stream())
            .collect_vec()
    }

    /// Whether the values at two places are equal. One of them must have been written before.
    pub fn same(
        &mut self,
        ty: &Ty,
        left: &TokenStream,
        right: &TokenStream,
        depth: usize,
    ) -> Result<TokenStream> {
        let all =
            |this: &mut Self, types: &mut dyn Iterator<Item = &Ty>, names: [&[TokenStream]; 2]| {
                let tests = types
                    .zip(names[0].iter().zip(names[1]))
                    .map(|(ty, (a, b))| this.same(ty, &quote!((*#a)), &quote!((*#b)), depth + 1));
                tests
                    .try_collect_vec()
                    .map(|tests| if tests.is_empty() { quote!(true) } else { quote!(#(#tests)&&*) })
            };
        let taken_apart = |a: &TokenStream, b: &TokenStream, test: &TokenStream| {
            template! {
                ({ let (#a, #b) = (&#left, &#right); #test })
            }
        };
        let names = |count| ['a', 'b'].map(|side| Self::bindings(side, depth, count));
        Ok(match ty.head {
            _ if depth > DEEPEST => return Err(self.cannot_replay(ty)),
            Head::Int(_) | Head::Bool | Head::Char => quote!((#left == #right)),
            Head::Ref => {
                self.same(&ty.args[0], &quote!((*#left)), &quote!((*#right)), depth + 1)?
            }
            Head::Str => {
                let bytes = Head::Slice.of([Ty::int(fsm_interpreter::IntTy::U8)]);
                self.same(
                    &bytes,
                    &template!((*#left.as_bytes())),
                    &template!((*#right.as_bytes())),
                    depth,
                )?
            }
            Head::Tuple => {
                let [a, b] = names(ty.args.len());
                let test = all(self, &mut ty.args.iter(), [&a, &b])?;
                taken_apart(&tuple(&a), &tuple(&b), &test)
            }
            // rustc's evaluator compares these several times faster without a loop.
            Head::Array if short_len(ty).is_some() => {
                let len = short_len(ty).unwrap_or(0);
                let [a, b] = names(len);
                let test = all(self, &mut std::iter::repeat_n(&ty.args[0], len), [&a, &b])?;
                taken_apart(&bracketed(&a), &bracketed(&b), &test)
            }
            _ if ty.element().is_some() => {
                let ([a, b], view) = (names(2), ty.is_word().then(|| quote!(.as_slice())));
                let test = all(self, &mut ty.args.iter(), [&a[..1], &b[..1]])?;
                let (a, b, rest_a, rest_b) = (&a[0], &b[0], &a[1], &b[1]);
                template!(({
                    let (mut #rest_a, mut #rest_b): (&[_], &[_]) = (&#left #view, &#right #view);
                    loop {
                        match (#rest_a, #rest_b) {
                            ([#a, __fsm_left @ ..], [#b, __fsm_right @ ..]) if #test => (#rest_a, #rest_b) = (__fsm_left, __fsm_right),
                            ([], []) => break true,
                            _ => break false,
                        }
                    }
                }))
            }
            Head::Adt(_) | Head::Foreign(_) => {
                let mut arms = TokenStream::new();
                for (tag, shape) in (0..).zip(self.program.shapes(ty)?.iter()) {
                    let is_foreign = matches!(ty.head, Head::Foreign(_));
                    if is_foreign && !self.written.contains(&(ty.head, tag)) {
                        continue;
                    }
                    let [a, b] = names(shape.fields.len());
                    let test = all(self, &mut shape.fields.iter().map(|(_, ty)| ty), [&a, &b])?;
                    let (a, b) = (self.construct(ty, shape, &a), self.construct(ty, shape, &b));
                    // An associated constant, unlike a variant, does not match through a reference.
                    let through = is_foreign.then(|| quote!(&));
                    arms.extend(template!((#through #a, #through #b) => #test,));
                }
                template!((match (&#left, &#right) { #arms _ => false }))
            }
            _ => return Err(self.cannot_replay(ty)),
        })
    }

    /// A copy of the value at a place, whose type need not be `Copy`.
    pub fn copy(&mut self, ty: &Ty, place: &TokenStream, depth: usize) -> Result<TokenStream> {
        fn is_copy(ty: &Ty) -> bool {
            ty.head == Head::Ref
                || ty.is_word()
                || (!matches!(ty.head, Head::Adt(_)) || ty.option_of().is_some())
                    && ty.args.iter().all(is_copy)
        }
        let all = |this: &mut Self, types: Vec<&Ty>| {
            let names = Self::bindings('a', depth, types.len());
            let copies = types
                .iter()
                .zip(&names)
                .map(|(ty, name)| this.copy(ty, &quote!((*#name)), depth + 1));
            copies.try_collect_vec().map(|copies| (names, copies))
        };
        let rebuilt = |pattern: &TokenStream, value: &TokenStream| {
            template! {
                { let #pattern = &#place; #value }
            }
        };
        Ok(match (ty.head, ty.args.get(1).map(|len| len.head)) {
            _ if is_copy(ty) => place.clone(),
            _ if depth > DEEPEST => return Err(self.cannot_replay(ty)),
            (Head::Tuple, _) => {
                let (names, copies) = all(self, ty.args.iter().collect_vec())?;
                rebuilt(&tuple(&names), &tuple(&copies))
            }
            (Head::Array, Some(Head::Const(len))) => {
                let (names, copies) = all(self, vec![&ty.args[0]; len as usize])?;
                rebuilt(&bracketed(&names), &bracketed(&copies))
            }
            _ => {
                let mut arms = TokenStream::new();
                for shape in self.program.shapes(ty)?.iter() {
                    let (names, copies) =
                        all(self, shape.fields.iter().map(|(_, ty)| ty).collect_vec())?;
                    let (pattern, value) =
                        (self.construct(ty, shape, &names), self.construct(ty, shape, &copies));
                    arms.extend(quote!(#pattern => #value,));
                }
                quote!(match &#place { #arms })
            }
        })
    }
}

/// The length of a short array of integers, characters or `bool`s.
fn short_len(ty: &Ty) -> Option<usize> {
    match &ty.args[..] {
        [element, Ty { head: Head::Const(len @ 0..=32), .. }] if element.scalar().is_some() => {
            Some(*len as usize)
        }
        _ => None,
    }
}
