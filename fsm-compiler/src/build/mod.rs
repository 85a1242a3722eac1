//! From definitions to machines. Every algorithm is fsm-runtime's, called with [`Datum`]s as letters.

mod att;
mod constants;
mod convert;
mod expression;
mod fields;
mod function;
mod generators;
mod names;
mod states;
mod table;

use std::rc::Rc;

use fsm_runtime::__private::Map;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::{Error, Result};

pub use constants::Replay;
pub use convert::{datum_of, value_of};
pub use expression::{Hints, arguments};
pub use function::{Emission, Explored};

use crate::datum::Datum;
use crate::export::{Import, Payload};
use crate::parse::{Block, Body, Definition, Header, Invocation, Limit, Limits};
use fsm_interpreter::{Head, Program, ScopeId, Ty, Value, path_key};

pub type Machine = fsm_runtime::Transducer<Datum, Datum>;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Automaton,
    Transducer,
}

#[derive(Clone)]
pub struct Fsm {
    pub machine: Machine,
    pub kind: Kind,
}

/// The declared letter types.
#[derive(Clone)]
pub struct Letters {
    pub input: Ty,
    pub output: Option<Ty>,
}

pub struct Built {
    /// For a `machine`, it is minimal and its letters fit its types.
    pub fsm: Fsm,
    /// `None` for a `let`.
    pub letters: Option<Letters>,
    /// What a step function gave, before any state was merged.
    pub explored: Option<Explored>,
}

enum Progress {
    Waiting,
    Busy,
    Done(Result<Rc<Built>>),
}

pub struct Builder<'a> {
    pub program: Program,
    pub scope: ScopeId,
    pub runtime: &'a TokenStream,
    /// What the interpreter has computed outside of step functions.
    pub replays: Vec<Replay>,
    /// Code that only has to compile: paths of states, and the files that were read.
    pub mentions: Vec<TokenStream>,
    pub limits: Limits,
    /// The `#[cfg]`s of the machine at hand, which also go on its replays.
    cfgs: Vec<syn::Attribute>,
    definitions: &'a [Definition],
    progress: Vec<Progress>,
    /// Imported machines, by the path that names them here.
    imported: Map<String, String>,
}

/// An error of the runtime, at the user's tokens and in the macro's terms.
pub fn explain(at: &dyn ToTokens, error: &fsm_runtime::Error) -> Error {
    use fsm_runtime::Error as E;
    let message = match *error {
        E::LimitExceeded { limit: fsm_runtime::Limit::States, value, .. } => {
            Limit::States.exceeded(value)
        }
        E::LimitExceeded { limit: fsm_runtime::Limit::Memory, value, .. } => {
            Limit::Memory.exceeded(value)
        }
        E::LimitExceeded { value, .. } => Limit::Work.exceeded(value),
        E::PaddingCycle { .. } => {
            format!(
                "{error}; accept a state of that cycle, or break the cycle: a missing transition rejects"
            )
        }
        _ => error.to_string(),
    };
    Error::new_spanned(at, message)
}

/// Gives a result of the runtime the place of its error.
pub trait At<T> {
    fn at(self, tokens: &dyn ToTokens) -> Result<T>;
}

impl<T> At<T> for std::result::Result<T, fsm_runtime::Error> {
    fn at(self, tokens: &dyn ToTokens) -> Result<T> {
        self.map_err(|error| explain(tokens, &error))
    }
}

impl<'a> Builder<'a> {
    pub fn new(invocation: &'a Invocation, block: &'a Block) -> Self {
        let limits = block.options.limits;
        let mut program = Program::new(limits);
        let scope = program.add_module(&block.items, TokenStream::new());
        program.home = scope;
        let mut builder = Self {
            program,
            scope,
            runtime: &invocation.runtime,
            replays: Vec::new(),
            mentions: Vec::new(),
            limits,
            cfgs: Vec::new(),
            definitions: &block.definitions,
            progress: block.definitions.iter().map(|_| Progress::Waiting).collect(),
            imported: Map::default(),
        };
        builder.import(
            scope,
            &Import::parse_all(invocation.imports.clone()),
            None,
            &mut Map::default(),
        );
        builder
    }

    /// `via` is the prefix of the module through which these imports came, if they are not our own.
    fn import(
        &mut self,
        into: ScopeId,
        imports: &[Import],
        via: Option<&TokenStream>,
        modules: &mut Map<String, ScopeId>,
    ) {
        let mut nested = Vec::new();
        for Import { path, name, payload } in imports {
            match payload {
                Payload::Machine(text) if via.is_none() => {
                    self.imported.insert_new(path_key(path), text.clone());
                }
                Payload::Machine(_) => {}
                Payload::Items { key, items, imports } => {
                    // Its types are named as siblings of the import.
                    let (root, parents) =
                        (path.leading_colon, path.segments.iter().take(path.segments.len() - 1));
                    let prefix = via.cloned().unwrap_or_else(|| quote!(#root #(#parents::)*));
                    let module = *modules.or_insert(key.clone(), |_| {
                        let module = self.program.add_module(items, prefix.clone());
                        nested.push((module, imports, prefix));
                        module
                    });
                    self.program.add_import(into, path, module, name);
                }
            }
        }
        for (module, imports, prefix) in nested {
            self.import(module, imports, Some(&prefix), modules);
        }
    }

    fn runtime_limits(&self) -> fsm_runtime::Limits {
        fsm_runtime::Limits::new()
            .states(self.limits[Limit::States])
            .work(self.limits[Limit::Work])
            .memory(self.limits[Limit::Memory])
    }

    /// Runs `work` with the limits of one machine or claim.
    pub fn with_limits<T>(&mut self, limits: Limits, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.program.allow((limits, limits[Limit::Steps]));
        self.limits = limits;
        let result = work(self);
        self.limits = outer.0;
        self.program.allow(outer);
        result
    }

    /// Builds a definition, once. Its error is also that of everything which uses it; rustc shows
    /// identical errors once.
    pub fn definition(&mut self, index: usize) -> Result<Rc<Built>> {
        let definition = &self.definitions[index];
        match &self.progress[index] {
            Progress::Done(result) => return result.clone(),
            Progress::Busy => {
                return Err(Error::new(
                    definition.name.span(),
                    format!("`{}` is defined in terms of itself", definition.name),
                ));
            }
            Progress::Waiting => self.progress[index] = Progress::Busy,
        }
        let cfgs = definition.header.as_ref().map(|header| crate::parse::cfgs(&header.attrs));
        let outer = std::mem::replace(&mut self.cfgs, cfgs.unwrap_or_default());
        let result =
            self.with_limits(definition.options.limits, |this| this.build(definition)).map(Rc::new);
        self.check_variants();
        self.cfgs = outer;
        self.progress[index] = Progress::Done(result.clone());
        result
    }

    fn mention(&mut self, code: &TokenStream) {
        let cfgs = &self.cfgs;
        self.mentions.push(quote!(#(#cfgs)* const _: () = { #code };));
    }

    /// Has rustc confirm what was assumed about enums from outside the block.
    pub fn check_variants(&mut self) {
        for (ty, members) in self.program.unchecked_variants() {
            self.mention(&names::distinct_variants(&ty, &members));
        }
    }

    fn letter_type(&mut self, written: &syn::Type) -> Result<Ty> {
        fn is_letter(ty: &Ty) -> bool {
            !matches!(ty.head, Head::Str | Head::Slice | Head::Ref | Head::RefMut)
                && !ty.is_word()
                && ty.args.iter().all(is_letter)
        }
        let ty = self.program.lower_type(self.scope, written)?;
        let complaint =
            "letters are integers, `bool`, `char`, enums, and tuples and `Option`s of these";
        if is_letter(&ty) { Ok(ty) } else { Err(Error::new_spanned(written, complaint)) }
    }

    fn build(&mut self, definition: &Definition) -> Result<Built> {
        let body = definition.body.as_ref().map_err(Clone::clone)?;
        let header = definition.header.as_ref();
        let letters = header.map(|Header { input, output, .. }| {
            Ok::<_, Error>(Letters {
                input: self.letter_type(input)?,
                output: output.as_ref().map(|ty| self.letter_type(ty)).transpose()?,
            })
        });
        let letters = letters.transpose()?;
        let (fsm, explored, at): (_, _, &dyn ToTokens) = match (body, &letters) {
            (Body::Fields(fields), Some(letters)) => {
                let (fsm, explored) = self.fields(fields, letters)?;
                (fsm, explored, &definition.name)
            }
            (Body::Expr(expr), _) => {
                (self.expression(expr, Hints::of(letters.as_ref()))?, None, expr)
            }
            (Body::Fields(_), None) => {
                return Err(Error::new(definition.name.span(), "expected an expression"));
            }
        };
        let Some(declared) = &letters else { return Ok(Built { fsm, letters, explored }) };
        let fsm = self
            .finish(&definition.name, fsm, declared, at)
            .map_err(|error| self.with_width_hint(error, body, declared))?;
        Ok(Built { fsm, letters, explored })
    }

    /// Minimises a machine that is to be emitted, and checks it against its declaration.
    fn finish(
        &mut self,
        name: &Ident,
        Fsm { machine, kind }: Fsm,
        letters: &Letters,
        at: &dyn ToTokens,
    ) -> Result<Fsm> {
        let complain = |message: String| Err(Error::new_spanned(at, message));
        match (kind, &letters.output) {
            (Kind::Transducer, None) => {
                return complain(format!(
                    "this is a transducer; declare `{name}<In, Out>`, or take its `.inputs()` or `.outputs()`"
                ));
            }
            (Kind::Automaton, Some(_)) => {
                return complain(format!(
                    "this is an automaton; declare `{name}<In>`, or take its `.echo()`"
                ));
            }
            _ => {}
        }
        let machine = machine.minimize().at(at)?.map(Datum::clone);
        if machine.state_count() == 0 {
            return complain(format!(
                "`{name}` accepts nothing: no final state can be reached from the initial one"
            ));
        }
        if machine.transition_count() as u64 > self.limits[Limit::Transitions] {
            return complain(self.limits.exceeded(Limit::Transitions));
        }
        self.check_fit(machine.input_alphabet(), &letters.input, "the machine reads", at)?;
        if let Some(output) = &letters.output {
            self.check_fit(machine.output_alphabet(), output, "the machine writes", at)?;
        }
        Ok(Fsm { machine, kind })
    }

    fn check_fit(
        &mut self,
        letters: &[Datum],
        ty: &Ty,
        subject: &str,
        at: &dyn ToTokens,
    ) -> Result<()> {
        self.values(letters, ty, subject, at).map(drop)
    }

    /// Each letter as a value of the type.
    fn values(
        &mut self,
        letters: &[Datum],
        ty: &Ty,
        subject: &str,
        at: &dyn ToTokens,
    ) -> Result<Vec<Value>> {
        let values = letters
            .iter()
            .map(|letter| crate::build::value_of(&mut self.program, letter, ty).ok_or(letter));
        let letter = match values.collect() {
            Ok(values) => return Ok(values),
            Err(letter) => letter,
        };
        let range = match ty.head {
            Head::Int(int) => format!(" ({}..={})", int.exact(int.min()), int.exact(int.max())),
            _ => String::new(),
        };
        Err(Error::new_spanned(
            at,
            format!("{subject} {letter:?}, which does not fit `{}`{range}", self.program.show(ty)),
        ))
    }
}
