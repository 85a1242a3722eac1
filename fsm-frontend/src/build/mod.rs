//! From a block's definitions to machines, and from its claims to questions.
//!
//! This is the only stage that runs the interpreter. Every algorithm on machines is fsm-runtime's, called
//! with [`Datum`]s as letters.

mod alphabet;
mod att;
mod constants;
mod convert;
mod definition;
mod evidence;
mod expression;
mod fields;
mod function;
mod generators;
mod imports;
mod letter_type;
mod named_states;
mod notation;
mod question;
mod spelling;
mod table;

use std::path::{Path, PathBuf};
use std::rc::Rc;

use fsm_interpreter::{Limit, Limits, Namesakes, Program, ScopeId};
use fsm_runtime::__private::Collect;
use proc_macro2::{Span, TokenStream};
use quote::ToTokens;
use syn::{Error, Result};

pub use convert::value_of;
pub use definition::{BuiltMachine, DeclaredTypes};
pub use evidence::Evidence;
pub use function::Emission;
pub use named_states::NamedStates;
pub use spelling::{Alias, SpelledLetters};

use crate::check::Question;
use crate::datum::Datum;
use crate::parse::{Block, Definition};
use convert::datum_of;
use expression::{Hints, TypedMachine, arguments};

/// A machine whose letters have no Rust type yet.
pub type Machine = fsm_runtime::Transducer<Datum, Datum>;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Automaton,
    Transducer,
}

/// Where a block stands.
pub struct Surroundings<'a> {
    /// The path of fsm-runtime, or `None` for a file that stands alone.
    pub runtime: Option<&'a TokenStream>,
    /// What other blocks have handed over.
    pub imports: &'a TokenStream,
    /// What the paths of files are relative to.
    pub folder: &'a Path,
    /// Told of each definition and claim before the work on it.
    pub progress: &'a dyn Fn(&str),
}

/// What does not stop the build.
pub struct Warning {
    pub span: Span,
    pub message: String,
}

/// All that this stage makes of a block.
pub struct BuiltBlock {
    /// By definition.
    pub definitions: Vec<Result<BuiltDefinition>>,
    /// By claim.
    pub questions: Vec<Result<Question>>,
    /// By definition, and then by claim.
    pub evidence: Vec<Evidence>,
    pub warnings: Vec<Warning>,
}

#[derive(Clone)]
pub struct BuiltDefinition {
    pub machine: Machine,
    /// `None` for a `let`.
    pub declared: Option<Rc<BuiltMachine>>,
}

/// The block needs the item at this path, which another block may have exported.
pub struct Wanted(pub syn::Path);

enum Progress {
    Waiting,
    Busy,
    Done(Box<Result<(TypedMachine, Option<Rc<BuiltMachine>>)>>),
}

/// The state of the work on one block.
struct Builder<'a> {
    surroundings: &'a Surroundings<'a>,
    /// What goes before the runtime's names in a replay.
    runtime: &'a TokenStream,
    program: Program,
    scope: ScopeId,
    items: &'a [syn::Item],
    definitions: &'a [Definition],
    /// By definition.
    progress: Vec<Progress>,
    finished: Vec<Evidence>,
    /// Imported machines, by the path that names them here.
    imported: imports::ImportedMachines,
    warnings: Vec<Warning>,
    /// These two belong to the definition or claim at hand.
    limits: Limits,
    evidence: Evidence,
}

/// An error of the runtime, at the user's tokens and in the macro's terms.
pub fn explain(at: &dyn ToTokens, error: &fsm_runtime::Error) -> Error {
    use fsm_runtime::{Error as E, Limit as L};
    let message = match *error {
        E::LimitExceeded { limit, value, needed, can_be_raised: true, .. } => {
            let limit = match limit {
                L::States => Limit::States,
                L::Memory => Limit::Memory,
                _ => Limit::Work,
            };
            needed.map_or_else(|| limit.exceeded(value), |needed| limit.too_low(value, needed))
        }
        E::PaddingCycle { .. } => format!(
            "{error}; accept a state of that cycle, or break the cycle: a missing transition rejects"
        ),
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

/// Builds every definition, and reads every claim.
pub fn build(
    block: &Block,
    surroundings: &Surroundings,
) -> std::result::Result<BuiltBlock, Wanted> {
    let mut has_namesakes = false;
    let apart = attempt(block, surroundings, Namesakes::Differ, &mut has_namesakes);
    if !has_namesakes || apart.as_ref().is_ok_and(|built| !built.has_errors()) {
        return apart;
    }
    // One of `a::Kind` and `b::Kind` may be a re-export of the other. rustc checks either reading.
    match attempt(block, surroundings, Namesakes::Agree, &mut has_namesakes) {
        Ok(built) if built.has_errors() => apart,
        together => together,
    }
}

impl BuiltBlock {
    fn has_errors(&self) -> bool {
        self.definitions.iter().any(Result::is_err) || self.questions.iter().any(Result::is_err)
    }
}

/// `has_namesakes` is set if the reading of `namesakes` makes a difference.
fn attempt(
    block: &Block,
    surroundings: &Surroundings,
    namesakes: Namesakes,
    has_namesakes: &mut bool,
) -> std::result::Result<BuiltBlock, Wanted> {
    let own_crate = quote::quote!(crate::fsm);
    let mut program = Program::new(block.options.limits, namesakes);
    let scope = program.add_module(&block.items, TokenStream::new());
    program.home = scope;
    let imported = imports::declare(&mut program, surroundings.imports);
    let mut builder = Builder {
        surroundings,
        runtime: surroundings.runtime.unwrap_or(&own_crate),
        program,
        scope,
        items: &block.items,
        definitions: &block.definitions,
        progress: block.definitions.iter().map(|_| Progress::Waiting).collect_vec(),
        finished: block.definitions.iter().map(|_| Evidence::default()).collect_vec(),
        imported,
        warnings: Vec::new(),
        limits: block.options.limits,
        evidence: Evidence::default(),
    };
    let built = builder.block(block);
    *has_namesakes |= builder.program.has_namesakes;
    built
}

impl Builder<'_> {
    fn block(&mut self, block: &Block) -> std::result::Result<BuiltBlock, Wanted> {
        for export in &block.exports {
            self.program.reach(self.scope, &export.name);
            self.check_wanted()?;
        }
        let mut definitions = Vec::new();
        for index in 0..block.definitions.len() {
            let built = self.definition(index);
            self.check_wanted()?;
            definitions.push(
                built.map(|(typed, declared)| BuiltDefinition { machine: typed.machine, declared }),
            );
        }
        let (mut questions, mut of_claims) = (Vec::new(), Vec::new());
        for claim in &block.claims {
            (self.surroundings.progress)(&format!("reading {}", claim.text()));
            let (question, evidence) = self.apart(claim.limits, |builder| builder.question(claim));
            self.check_wanted()?;
            questions.push(question);
            of_claims.push(evidence);
        }
        let mut evidence = std::mem::take(&mut self.finished);
        evidence::settle_conditions(block, &mut evidence, &mut of_claims);
        evidence.append(&mut of_claims);
        Ok(BuiltBlock {
            definitions,
            questions,
            evidence,
            warnings: std::mem::take(&mut self.warnings),
        })
    }

    /// Stops for an item from elsewhere, unless that has been asked for already.
    fn check_wanted(&mut self) -> std::result::Result<(), Wanted> {
        let wanted = self.program.wanted.take().filter(|_| self.surroundings.runtime.is_some());
        match wanted {
            Some(path) if !imports::has(self.surroundings.imports, &path) => Err(Wanted(path)),
            _ => Ok(()),
        }
    }

    fn runtime_limits(&self) -> fsm_runtime::Limits {
        fsm_runtime::Limits::new()
            .states(self.limits[Limit::States])
            .work(self.limits[Limit::Work])
            .memory(self.limits[Limit::Memory])
    }

    /// Where the file is that a path in the block names.
    fn locate(&self, path: &str) -> PathBuf {
        self.surroundings.folder.join(path)
    }

    /// Works on one definition or claim, with its own limits and its own evidence.
    fn apart<T>(
        &mut self,
        limits: Limits,
        work: impl FnOnce(&mut Self) -> Result<T>,
    ) -> (Result<T>, Evidence) {
        self.evidence.note_assumptions(&mut self.program);
        let outer_evidence = std::mem::take(&mut self.evidence);
        let outer_allowance = self.program.allow((limits, limits[Limit::Steps]));
        self.limits = limits;
        let result = work(self);
        self.evidence.close(&mut self.program);
        self.limits = outer_allowance.0;
        self.program.allow(outer_allowance);
        let evidence = std::mem::replace(&mut self.evidence, outer_evidence);
        // What has failed needs no second error from rustc.
        let evidence = if result.is_ok() { evidence } else { Evidence::default() };
        (result, evidence)
    }

    /// Builds a definition, once. Its error is also that of everything which uses it; rustc shows
    /// identical errors once.
    fn definition(&mut self, index: usize) -> Result<(TypedMachine, Option<Rc<BuiltMachine>>)> {
        let definition = &self.definitions[index];
        let name = &definition.name;
        match &self.progress[index] {
            Progress::Done(result) => return (**result).clone(),
            Progress::Busy => {
                return Err(Error::new(
                    name.span(),
                    format!("`{name}` is defined in terms of itself"),
                ));
            }
            Progress::Waiting => self.progress[index] = Progress::Busy,
        }
        (self.surroundings.progress)(&format!("building {name}"));
        let (result, evidence) =
            self.apart(definition.options.limits, |this| this.define(definition));
        self.finished[index] = evidence;
        self.progress[index] = Progress::Done(Box::new(result.clone()));
        result
    }
}
