//! An interpreter for the Rust of a `const fn`. It serves fsm-compiler, and is no public interface.
//!
//! A procedural macro sees tokens, so it cannot call the user's functions. `items` indexes them,
//! `lower` infers the types of one function at a time and gives a tree of `ir`, and `run` walks
//! that tree. None of it is trusted: the expansion has rustc replay what it computed.
//!
//! rustc checks the same code, so the interpreter may be lenient with a program that is ill-typed. It
//! must only never panic on one.

#![forbid(unsafe_code)]

mod infer;
mod int;
mod int_methods;
mod ir;
mod items;
mod limits;
mod lower;
mod prelude;
mod resolve;
mod run;
mod shape;
pub mod suggest;
mod syntax;
mod ty;
mod value;

use std::rc::Rc;

pub use int::IntTy;
pub use ir::InstanceId;
pub use items::ScopeId;
pub use limits::{Limit, Limits};
pub use lower::{Callable, Constructor};
pub use resolve::{PathMeaning, not_exported, path_key};
pub use run::Fault;
pub use shape::{Shape, Style};
pub use syntax::plain;
pub use ty::{Assumption, ForeignId, Head, Namesakes, Ty, generated};
pub use value::Value;

use std::collections::BTreeMap;

/// The items that a block can use, and what has been worked out about them so far.
pub struct Program {
    scopes: Vec<items::Scope>,
    adts: Vec<Rc<items::Adt>>,
    functions: Vec<Rc<items::Function>>,
    /// The functions and constants of all `impl` blocks, with their names.
    associated: Vec<(String, items::FunctionId)>,
    /// Which parts of the prelude have been parsed.
    loaded: Vec<&'static str>,
    instances: Vec<ir::Instance>,
    instance_ids: BTreeMap<(items::FunctionId, Vec<Ty>), InstanceId>,
    shapes: Vec<(Ty, Rc<[Shape]>)>,
    foreign: Vec<ty::Foreign>,
    assumptions: Vec<Assumption>,
    namesakes: Namesakes,
    /// Whether two types from outside with the same name have been taken to differ.
    pub has_namesakes: bool,
    /// An item from outside whose definition is needed and may have been exported.
    pub wanted: Option<syn::Path>,
    /// The block at hand. Paths in an imported one mean nothing here, so nothing is fetched for it.
    pub home: ScopeId,
    limits: Limits,
    /// The steps that are left.
    fuel: u64,
    /// An address near the top of the stack.
    stack_top: usize,
}

/// rustc and rust-analyzer run macros on a stack of at least 8 MiB.
const STACK_BUDGET: usize = 5 << 20;

fn stack_position() -> usize {
    let marker = 0u8;
    std::ptr::from_ref(std::hint::black_box(&marker)).addr()
}

impl Program {
    pub fn new(limits: Limits, namesakes: Namesakes) -> Self {
        let mut program = Self {
            scopes: vec![items::Scope::default()],
            adts: Vec::new(),
            functions: Vec::new(),
            associated: Vec::new(),
            loaded: Vec::new(),
            instances: Vec::new(),
            instance_ids: BTreeMap::default(),
            shapes: Vec::new(),
            foreign: Vec::new(),
            assumptions: Vec::new(),
            namesakes,
            has_namesakes: false,
            wanted: None,
            home: prelude::SCOPE,
            limits,
            fuel: limits[Limit::Steps],
            stack_top: stack_position(),
        };
        program.load(prelude::TYPES);
        program
    }

    /// Starts on another machine or claim, with a fresh allowance. Gives the allowance it replaces.
    pub fn allow(&mut self, (limits, fuel): (Limits, u64)) -> (Limits, u64) {
        (std::mem::replace(&mut self.limits, limits), std::mem::replace(&mut self.fuel, fuel))
    }

    pub fn fuel(&self) -> u64 {
        self.fuel
    }

    /// Fails well before the stack would overflow.
    pub fn check_stack(&self, span: proc_macro2::Span) -> syn::Result<()> {
        if self.stack_top.abs_diff(stack_position()) < STACK_BUDGET {
            return Ok(());
        }
        Err(syn::Error::new(
            span,
            "this is nested too deeply to evaluate; use a loop, or split it up",
        ))
    }
}
