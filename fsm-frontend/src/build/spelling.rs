//! Letters, states and their types as source text, for the stages that print.

use fsm_interpreter::{Head, IntTy, Program, Style, Ty, Value};
use fsm_runtime::__private::Collect;
use fsm_runtime::formats::Notation;
use proc_macro2::{Span, TokenStream};
use quote::ToTokens;
use syn::{Error, Result};

use super::value_of;
use crate::datum::Datum;

/// The names that generated code has for its own. A type of the user's that has one is given an alias.
const RESERVED: &[&str] = &[
    "ConstantTimeRecoder",
    "Fed",
    "IntoIterator",
    "Iter",
    "LEN",
    "Machine",
    "N",
    "NoOutput",
    "Option",
    "Parts",
    "Recoder",
    "Result",
    "RunError",
    "RunErrorKind",
    "Stop",
    "Table",
    "kernels",
    "support",
    "None",
    "Some",
    "Ok",
    "Err",
];

/// Another name for a type of the user's, whose own means something else in generated code.
pub struct Alias {
    pub name: String,
    pub path: TokenStream,
}

impl Alias {
    /// The item that defines it.
    pub fn item(&self) -> TokenStream {
        let (name, path) = (quote::format_ident!("{}", self.name), &self.path);
        // Only an import serves a generic type, but rustc finds one ambiguous if a macro has defined a name
        // that the prelude has too.
        match &path.to_string()[..] {
            "Option" | "Some" | "None" | "Result" | "Ok" | "Err" | "IntoIterator" => {
                quote::quote!(type #name = #path;)
            }
            _ => quote::quote!(use #path as #name;),
        }
    }
}

/// An alphabet as source text.
pub struct SpelledLetters {
    pub ty: String,
    /// Each is an expression, and also a pattern.
    pub letters: Vec<String>,
    /// The type of each row, if a letter is an integer or a tuple of them.
    pub integers: Option<Vec<IntTy>>,
    /// The bytes that a letter takes at most, if that is known.
    pub size: Option<usize>,
}

pub(super) struct Speller {
    may_alias: bool,
    pub aliases: Vec<Alias>,
}

/// An enum from outside is taken to need no more than four bytes.
fn size(ty: &Ty) -> Option<usize> {
    match ty.head {
        Head::Tuple => {
            let sizes = ty.args.iter().map(size).collect_some()?;
            Some(sizes.iter().max()? * sizes.len())
        }
        Head::Adt(_) => Some(2 * size(ty.option_of()?)?),
        Head::Foreign(_) => Some(4),
        _ => Some(ty.scalar()?.bits.div_ceil(8) as usize),
    }
}

fn integers(ty: &Ty) -> Option<Vec<IntTy>> {
    let int = |ty: &Ty| if let Head::Int(int) = ty.head { Some(int) } else { None };
    match ty.head {
        Head::Tuple if ty.args.len() > 1 => ty.args.iter().map(int).collect_some(),
        _ => Some(vec![int(ty)?]),
    }
}

fn tuple(parts: &[String]) -> String {
    format!("({}{})", parts.join(", "), if parts.len() == 1 { "," } else { "" })
}

impl Speller {
    pub fn new(may_alias: bool) -> Self {
        Self { may_alias, aliases: Vec::new() }
    }

    /// The path as text, or an alias where the text would not mean the same.
    pub fn path(&mut self, path: TokenStream, span: Span) -> Result<String> {
        let text = path.to_string().replace([' ', '\n'], "");
        let first = text.split("::").next().unwrap_or_default();
        if !RESERVED.contains(&first) && !text.contains('$') {
            return Ok(text);
        }
        if !self.may_alias {
            let message = format!("a generated file has its own `{first}`; choose another name");
            return Err(Error::new(span, message));
        }
        let name = format!("__Fsm_{}", text.replace(|c: char| !c.is_alphanumeric(), "_"));
        if self.aliases.iter().all(|alias| alias.name != name) {
            self.aliases.push(Alias { name: name.clone(), path });
        }
        Ok(name)
    }

    /// The name of a struct or enum.
    fn head(&mut self, program: &Program, ty: &Ty) -> Result<String> {
        if ty.option_of().is_some() {
            return Ok("Option".into());
        }
        self.path(program.type_path(ty.head, &TokenStream::new()), Span::call_site())
    }

    pub fn ty(&mut self, program: &Program, ty: &Ty) -> Result<String> {
        let arguments = ty.args.iter().map(|argument| self.ty(program, argument));
        let arguments = arguments.try_collect_vec()?;
        Ok(match ty.head {
            Head::Tuple => tuple(&arguments),
            Head::Array => format!("[{}]", arguments.join("; ")),
            Head::Adt(_) | Head::Foreign(_) if arguments.is_empty() => self.head(program, ty)?,
            Head::Adt(_) => {
                let arguments = program.const_arguments(ty).zip(arguments);
                let arguments =
                    arguments.map(|(special, plain)| special.unwrap_or(plain)).collect_vec();
                format!("{}<{}>", self.head(program, ty)?, arguments.join(", "))
            }
            _ => program.show(ty),
        })
    }

    /// A value of a letter type.
    pub fn value(&mut self, program: &mut Program, value: &Value, ty: &Ty) -> Result<String> {
        let mut fields = |program: &mut Program, types: &mut dyn Iterator<Item = &Ty>| {
            let fields = value.fields().iter().zip(types);
            fields.map(|(field, ty)| self.value(program, field, ty)).try_collect_vec()
        };
        Ok(match ty.head {
            Head::Tuple => tuple(&fields(program, &mut ty.args.iter())?),
            Head::Array => {
                format!("[{}]", fields(program, &mut std::iter::repeat(&ty.args[0]))?.join(", "))
            }
            Head::Adt(_) | Head::Foreign(_) => {
                let shapes = program.shapes(ty)?;
                let shape = &shapes[value.tag() as usize];
                let fields = fields(program, &mut shape.fields.iter().map(|(_, ty)| ty))?;
                let path = match &shape.variant {
                    Some(variant) if ty.option_of().is_some() => variant.to_string(),
                    Some(variant) => format!("{}::{variant}", self.head(program, ty)?),
                    None => self.head(program, ty)?,
                };
                match shape.style {
                    Style::Unit => path,
                    Style::Tuple => format!("{path}({})", fields.join(", ")),
                    Style::Named(_) => {
                        let members =
                            shape.fields.iter().map(|(member, _)| member.to_token_stream());
                        let fields =
                            members.zip(fields).map(|(member, field)| format!("{member}: {field}"));
                        format!("{path} {{ {} }}", fields.collect_vec().join(", "))
                    }
                }
            }
            _ => format!("{:?}", super::datum_of(program, value, ty)?),
        })
    }

    /// The letters are known to fit the type.
    pub fn letters(
        &mut self,
        program: &mut Program,
        letters: &[Datum],
        ty: &Ty,
    ) -> Result<SpelledLetters> {
        let spell = |letter: &Datum| match value_of(program, letter, ty) {
            Some(value) if ty.scalar().is_none() => self.value(program, &value, ty),
            // A literal like `b'a'` would fit only a `u8`.
            _ if letter.notation() == Notation::ByteCharacters => {
                Ok(format!("{:?}", letter.in_notation(Notation::Hexadecimal)))
            }
            _ => Ok(format!("{letter:?}")),
        };
        let letters = letters.iter().map(spell).try_collect_vec()?;
        Ok(SpelledLetters {
            ty: self.ty(program, ty)?,
            letters,
            integers: integers(ty),
            size: size(ty),
        })
    }
}
