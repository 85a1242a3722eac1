//! Types.

use std::rc::Rc;

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::items::AdtId;
use super::{IntTy, Program, prelude};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct VarId(pub(super) usize);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct ForeignId(pub(super) usize);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Head {
    Int(IntTy),
    Bool,
    Char,
    Str,
    Tuple,
    /// Of an element type and a length.
    Array,
    Slice,
    Ref,
    RefMut,
    /// A struct or enum whose definition is known.
    Adt(AdtId),
    Foreign(ForeignId),
    /// The argument of a const generic.
    Const(i128),
    /// Not inferred yet.
    Var(VarId),
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ty {
    pub head: Head,
    pub args: Rc<[Ty]>,
}

/// A type from outside the block. It is taken for an enum whose variants have no fields, and only
/// those that the block mentions are known.
pub struct Foreign {
    pub name: String,
    pub path: syn::Path,
    pub variants: Vec<Ident>,
    /// Whether the block at hand names it. A path from an imported block means nothing here.
    pub is_named_here: bool,
}

/// Something about a type from outside the block that only rustc can confirm.
pub enum Assumption {
    /// The member is a value of the type, and differs from its other members.
    Member(ForeignId, Ident),
    /// The path is another way to name the type.
    Spelling(ForeignId, syn::Path),
}

/// How to read two paths from outside that end alike, such as `a::Kind` and `b::Kind`.
#[derive(Clone, Copy, PartialEq)]
pub enum Namesakes {
    Differ,
    /// One may be a re-export of the other.
    Agree,
}

impl Head {
    pub fn of(self, args: impl IntoIterator<Item = Ty>) -> Ty {
        // Collecting straight into an `Rc` compiles much more code for each caller.
        let mut list = Vec::new();
        for arg in args {
            list.push(arg);
        }
        Ty { head: self, args: list.into() }
    }

    pub fn bare(self) -> Ty {
        self.of([])
    }
}

impl Ty {
    pub fn int(int: IntTy) -> Self {
        Head::Int(int).bare()
    }

    pub fn array(element: Self, len: usize) -> Self {
        Head::Array.of([element, Head::Const(len as i128).bare()])
    }

    pub fn option(inner: Self) -> Self {
        Head::Adt(prelude::OPTION).of([inner])
    }

    /// The `T` of an `Option<T>`.
    pub fn option_of(&self) -> Option<&Self> {
        self.args.first().filter(|_| self.head == Head::Adt(prelude::OPTION))
    }

    pub fn is_unit(&self) -> bool {
        self.head == Head::Tuple && self.args.is_empty()
    }

    /// Whether this is `&str`.
    pub fn is_text(&self) -> bool {
        self.head == Head::Ref && self.args[0].head == Head::Str
    }

    pub fn is_word(&self) -> bool {
        self.head == Head::Adt(prelude::WORD)
    }

    /// The element type of an array, slice or `Word`, or of a reference to one.
    pub fn element(&self) -> Option<&Self> {
        match self.head {
            Head::Ref => self.args[0].element(),
            Head::Array | Head::Slice => self.args.first(),
            _ => self.args.first().filter(|_| self.is_word()),
        }
    }

    /// How the type's values compare and wrap, if they are single numbers.
    pub fn scalar(&self) -> Option<IntTy> {
        match self.head {
            Head::Int(int) => Some(int),
            Head::Bool => Some(IntTy::BOOL),
            Head::Char => Some(IntTy::U32),
            _ => None,
        }
    }
}

impl Program {
    pub fn foreign(&self, id: ForeignId) -> &Foreign {
        &self.foreign[id.0]
    }

    /// What has been assumed since the last call.
    pub fn take_assumptions(&mut self) -> Vec<Assumption> {
        std::mem::take(&mut self.assumptions)
    }

    /// The number of a foreign enum's variant.
    pub fn foreign_variant(&mut self, id: ForeignId, name: &Ident) -> u32 {
        self.assumptions.push(Assumption::Member(id, name.clone()));
        let variants = &mut self.foreign[id.0].variants;
        let known = variants.iter().position(|variant| variant == name);
        known.unwrap_or_else(|| {
            variants.push(name.clone());
            variants.len() - 1
        }) as u32
    }

    /// A struct or enum, with `()` for each generic argument.
    pub fn with_blank_arguments(&self, head: Head) -> Ty {
        let Head::Adt(id) = head else { return head.bare() };
        head.of(super::items::parameters(&self.adts[id.0].generics).map(|_| Head::Tuple.bare()))
    }

    /// The type as a message shows it.
    pub fn show(&self, ty: &Ty) -> String {
        let mut args = Vec::new();
        for arg in ty.args.iter() {
            args.push(self.show(arg));
        }
        match ty.head {
            Head::Int(int) => int.name(),
            Head::Bool => "bool".into(),
            Head::Char => "char".into(),
            Head::Str => "str".into(),
            Head::Tuple => format!("({})", args.join(", ")),
            Head::Array | Head::Slice => format!("[{}]", args.join("; ")),
            Head::Ref => format!("&{}", args.concat()),
            Head::RefMut => format!("&mut {}", args.concat()),
            Head::Adt(id) if args.is_empty() => self.adts[id.0].name.to_string(),
            Head::Adt(id) => format!("{}<{}>", self.adts[id.0].name, args.join(", ")),
            Head::Foreign(id) if self.has_namesakes => super::path_key(&self.foreign(id).path),
            Head::Foreign(id) => self.foreign(id).name.clone(),
            Head::Const(value) => value.to_string(),
            Head::Var(_) => "_".into(),
        }
    }

    /// The path of a struct or enum, as the block's module can name it.
    pub fn type_path(&self, head: Head, runtime: &TokenStream) -> TokenStream {
        match head {
            Head::Adt(prelude::OPTION) => quote!(::core::option::Option),
            Head::Adt(prelude::RESULT) => quote!(::core::result::Result),
            Head::Adt(prelude::ORDERING) => quote!(::core::cmp::Ordering),
            Head::Adt(prelude::WORD) => quote!(#runtime::Word),
            Head::Adt(id) => {
                let adt = &self.adts[id.0];
                let (prefix, name) = (&self.scopes[adt.scope.0].prefix, generated(&adt.name));
                quote!(#prefix #name)
            }
            Head::Foreign(id) => quote::ToTokens::to_token_stream(&self.foreign(id).path),
            _ => {
                let name = Ident::new(&self.show(&head.bare()), Span::call_site());
                quote!(::core::primitive::#name)
            }
        }
    }

    /// For each generic argument of a struct or enum, its text if it is a `bool` or a `char`.
    pub fn const_arguments(&self, ty: &Ty) -> impl Iterator<Item = Option<String>> {
        let adt = if let Head::Adt(id) = ty.head { Some(&self.adts[id.0]) } else { None };
        let parameters = adt.into_iter().flat_map(|adt| super::items::parameters(&adt.generics));
        parameters.zip(ty.args.iter()).map(|(parameter, argument)| {
            let syn::GenericParam::Const(parameter) = parameter else { return None };
            let (syn::Type::Path(ty), Head::Const(value)) = (&parameter.ty, argument.head) else {
                return None;
            };
            if ty.path.is_ident("bool") {
                return Some((value != 0).to_string());
            }
            let letter = char::from_u32(value as u32).filter(|_| ty.path.is_ident("char"))?;
            Some(format!("{letter:?}"))
        })
    }

    /// The type as generated code writes it.
    pub fn type_tokens(&self, ty: &Ty, runtime: &TokenStream) -> TokenStream {
        let (mut args, mut texts) = (Vec::new(), self.const_arguments(ty));
        for arg in ty.args.iter() {
            let literal = texts.next().flatten().and_then(|text| text.parse().ok());
            args.push(literal.unwrap_or_else(|| self.type_tokens(arg, runtime)));
        }
        match ty.head {
            Head::Tuple => quote!((#(#args,)*)),
            Head::Array | Head::Slice => quote!([#(#args);*]),
            Head::Ref => quote!(&'static #(#args)*),
            Head::RefMut => quote!(&'static mut #(#args)*),
            Head::Const(value) => {
                quote::ToTokens::to_token_stream(&proc_macro2::Literal::i128_unsuffixed(value))
            }
            Head::Var(_) => quote!(_),
            head => {
                let path = self.type_path(head, runtime);
                if args.is_empty() { path } else { quote!(#path<#(#args),*>) }
            }
        }
    }
}

/// The user's name, as macro output, so that lints about the code around it stay quiet.
pub fn generated(name: &Ident) -> Ident {
    let mut name = name.clone();
    name.set_span(Span::call_site());
    name
}
