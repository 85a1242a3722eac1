//! From a path to the item that it starts with.

use proc_macro2::Ident;
use syn::{Error, Path, PathSegment};

use super::items::Definition;
use super::ty::{Assumption, Foreign, ForeignId, Head, Namesakes};
use super::{IntTy, Program, ScopeId, prelude};
use crate::suggest::closest;

pub enum Root {
    Defined(Definition),
    Primitive(Head),
    /// Not defined in the block. The path has the block's `use` items applied, and says whether
    /// there is a hint that the item exists.
    Outside(Path, Hint),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Hint {
    /// The block names it by a path or in a `use`.
    Named,
    /// A bare name, which a glob import might supply.
    Glob,
    None,
}

pub enum PathMeaning {
    /// A constant or a variant, which the interpreter can evaluate.
    Constant,
    /// A member of a type from outside.
    Member(ForeignId, Ident),
    /// No value that the block knows.
    Nothing,
}

/// The item, the segment that names it, and the segments after that.
pub struct Resolved {
    pub root: Root,
    pub segment: PathSegment,
    pub rest: Vec<PathSegment>,
}

/// A path without its generic arguments, as text.
pub fn path_key(path: &Path) -> String {
    path.segments.iter().map(|segment| segment.ident.to_string()).collect::<Vec<_>>().join("::")
}

/// By Rust's conventions, a name that starts in upper case is not a module.
pub fn is_capitalized(name: &Ident) -> bool {
    name.to_string().trim_start_matches("r#").starts_with(char::is_uppercase)
}

/// True of `Kind` and `a::Kind`, and of `crate::a::Kind` and `super::a::Kind`.
fn one_ends_with_the_other(left: &Path, right: &Path) -> bool {
    fn names(path: &Path) -> impl Iterator<Item = String> {
        let names = path.segments.iter().rev().map(|segment| segment.ident.to_string());
        names.filter(|name| !matches!(&name[..], "crate" | "$crate" | "self" | "super"))
    }
    names(left).zip(names(right)).all(|(left, right)| left == right)
}

fn primitive(name: &str) -> Option<Head> {
    match name {
        "bool" => Some(Head::Bool),
        "char" => Some(Head::Char),
        "str" => Some(Head::Str),
        _ => IntTy::named(name).map(Head::Int),
    }
}

/// `use` items may refer to each other, but not without end.
const MOST_ALIASES: usize = 16;

impl Program {
    fn chain(&self, scope: ScopeId) -> impl Iterator<Item = &super::items::Scope> {
        std::iter::successors(Some(&self.scopes[scope.0]), |scope| {
            Some(&self.scopes[scope.parent?.0])
        })
    }

    /// Finds the item that a path starts with. The path must have a segment.
    pub(super) fn resolve(&mut self, scope: ScopeId, path: &Path) -> Resolved {
        let mut path = path.clone();
        let mut hint = if path.segments.len() > 1 && !is_capitalized(&path.segments[0].ident) {
            Hint::Named
        } else {
            Hint::None
        };
        let mut applied: Vec<String> = Vec::new();
        loop {
            if path.segments.len() > 1 && path.segments[0].ident == "self" {
                path.segments = path.segments.into_iter().skip(1).collect();
            }
            let name = path.segments[0].ident.to_string();
            let at = |index: usize, root| Resolved {
                root,
                segment: path.segments[index].clone(),
                rest: path.segments.iter().skip(index + 1).cloned().collect(),
            };
            let mut prefix = None;
            for scope_at_hand in self.chain(scope).filter(|_| path.leading_colon.is_none()) {
                if let Some(definition) = scope_at_hand.names.get(&name) {
                    return at(0, Root::Defined(definition.clone()));
                }
                let of_enum = scope_at_hand
                    .globs
                    .iter()
                    .find(|glob| self.has_variant(scope, glob, &name))
                    .map(|glob| {
                        let mut variant = glob.clone();
                        variant.segments.push(path.segments[0].ident.clone().into());
                        variant
                    });
                prefix = scope_at_hand
                    .used_as(&name)
                    .cloned()
                    .or(of_enum)
                    .filter(|_| !applied.contains(&name));
                if prefix.is_some() {
                    break;
                }
            }
            if let Some(mut prefix) = prefix.filter(|_| applied.len() < MOST_ALIASES) {
                let mut old = path.segments.into_iter();
                if let Some((last, first)) = prefix.segments.last_mut().zip(old.next()) {
                    last.arguments = first.arguments;
                }
                prefix.segments.extend(old);
                (path, hint) = (prefix, Hint::Named);
                applied.push(name);
                continue;
            }

            let is_standard = matches!(&name[..], "core" | "std");
            if is_standard {
                self.load(prelude::FUNCTIONS);
            }
            let names_item = |segment: &PathSegment| {
                is_capitalized(&segment.ident) || primitive(&segment.ident.to_string()).is_some()
            };
            let index =
                path.segments.iter().position(names_item).unwrap_or(path.segments.len() - 1);
            let item = path.segments[index].ident.to_string();
            let mut outside =
                Path { leading_colon: path.leading_colon, segments: Default::default() };
            outside.segments.extend(
                path.segments.iter().take(index + 1).map(|s| PathSegment::from(s.ident.clone())),
            );
            let key = path_key(&outside);
            let imported = self.chain(scope).find_map(|scope| scope.import(&key));
            let definition = imported
                .and_then(|(module, name)| self.scopes[module.0].names.get(name))
                .or_else(|| {
                    // The library may go by any name, so every `Word` from a module is taken for its own.
                    self.scopes[prelude::SCOPE.0]
                        .names
                        .get(&item)
                        .filter(|_| is_standard || item == "Word")
                });
            if hint == Hint::None && self.chain(scope).any(|scope| !scope.globs.is_empty()) {
                hint = Hint::Glob;
            }
            return at(
                index,
                match (definition, primitive(&item)) {
                    (Some(definition), _) => Root::Defined(definition.clone()),
                    (None, Some(head)) => Root::Primitive(head),
                    (None, None) => Root::Outside(outside, hint),
                },
            );
        }
    }

    fn has_variant(&self, scope: ScopeId, glob: &Path, name: &str) -> bool {
        let Some(last) = glob.segments.last().map(|segment| segment.ident.to_string()) else {
            return false;
        };
        let found = self.chain(scope).find_map(|scope| {
            let path = scope.used_as(&last).unwrap_or(glob);
            let imported = || {
                scope
                    .import(&path_key(path))
                    .and_then(|(module, name)| self.scopes[module.0].names.get(name))
            };
            scope.names.get(&last).or_else(imported)
        });
        matches!(found, Some(Definition::Adt(id)) if self.adts[id.0].variants.iter().any(|variant| variant.name == name))
    }

    /// The path of an item from outside, if `path` names one.
    pub fn outside_path(&mut self, scope: ScopeId, path: &Path) -> Option<Path> {
        match self.resolve(scope, path) {
            Resolved { root: Root::Outside(path, Hint::Named | Hint::Glob), .. } => Some(path),
            _ => None,
        }
    }

    /// Whether the block names an item from outside by a path or in a `use`.
    pub fn is_imported(&mut self, scope: ScopeId, path: &Path) -> bool {
        matches!(self.resolve(scope, path).root, Root::Outside(_, Hint::Named))
    }

    /// What a path in a table's state or in an alphabet stands for.
    pub fn meaning(&mut self, scope: ScopeId, path: &Path) -> PathMeaning {
        let Resolved { root, rest, .. } = self.resolve(scope, path);
        match root {
            Root::Defined(Definition::Function(id)) => match self.functions[id.0].signature() {
                None => PathMeaning::Constant,
                Some(_) => PathMeaning::Nothing,
            },
            Root::Outside(_, Hint::Named) if rest.is_empty() => PathMeaning::Constant,
            _ if rest.is_empty() => PathMeaning::Nothing,
            Root::Outside(outside, _) => match (self.foreign_type(scope, &outside), &rest[..]) {
                (Head::Foreign(id), [member]) => PathMeaning::Member(id, member.ident.clone()),
                _ => PathMeaning::Constant,
            },
            _ => PathMeaning::Constant,
        }
    }

    /// The type that a path from outside is taken to name. rustc confirms each further spelling.
    pub(super) fn foreign_type(&mut self, scope: ScopeId, path: &Path) -> Head {
        let name = path.segments.last().map(|last| last.ident.to_string()).unwrap_or_default();
        let here = self.is_home(scope);
        let namesakes = || (0..self.foreign.len()).filter(|&id| self.foreign[id].name == name);
        let is_spelled_alike = |&id: &usize| path_key(&self.foreign[id].path) == path_key(path);
        let may_be_meant = |&id: &usize| {
            let known = &self.foreign[id];
            let comparable = here && known.is_named_here && self.namesakes == Namesakes::Differ;
            !comparable || one_ends_with_the_other(&known.path, path)
        };
        let found = namesakes().find(is_spelled_alike).or_else(|| namesakes().find(may_be_meant));
        let Some(id) = found else {
            self.has_namesakes |= namesakes().next().is_some();
            let (path, variants) = (path.clone(), Vec::new());
            self.foreign.push(Foreign { name, path, variants, is_named_here: here });
            return Head::Foreign(ForeignId(self.foreign.len() - 1));
        };
        let known = &mut self.foreign[id];
        if here && !known.is_named_here {
            (known.path, known.is_named_here) = (path.clone(), true);
        } else if here && path_key(&known.path) != path_key(path) {
            self.assumptions.push(Assumption::Spelling(ForeignId(id), path.clone()));
        }
        Head::Foreign(ForeignId(id))
    }

    fn is_home(&self, scope: ScopeId) -> bool {
        self.chain(scope).any(|scope| std::ptr::eq(scope, &self.scopes[self.home.0]))
    }

    /// The error for needing the definition of an item that the block lacks. If the item may have been
    /// exported, that is noted, and the expansion asks for it instead of reporting the error.
    pub(super) fn missing(
        &mut self,
        scope: ScopeId,
        at: &Ident,
        path: &Path,
        hint: Hint,
        locals: &[String],
    ) -> Error {
        let name = at.to_string();
        let mut known = locals.to_vec();
        for scope in self.chain(scope).filter(|scope| scope.parent.is_some()) {
            for item in scope.names.keys() {
                known.push(item.clone());
            }
        }
        if let Some(close) = closest(&name, known).filter(|_| hint != Hint::Named) {
            return Error::new(
                at.span(),
                format!("cannot find `{name}` in this block; did you mean `{close}`?"),
            );
        }
        if path.segments.first().is_some_and(|first| first.ident == "core" || first.ident == "std")
        {
            return Error::new(
                at.span(),
                format!(
                    "the macro does not know `{}`; write what you need of it in the block",
                    path_key(path)
                ),
            );
        }
        // A bare name under `use Enum::*` may be a variant, which takes the enum's definition to know.
        let mut globs = Vec::new();
        for scope in self.chain(scope) {
            globs.extend_from_slice(&scope.globs);
        }
        let mut enums = globs.iter().filter(|glob| {
            hint == Hint::Glob
                && glob.segments.last().is_some_and(|last| is_capitalized(&last.ident))
        });
        let unknown = enums.find_map(|glob| match self.resolve(scope, glob).root {
            Root::Outside(path, hint) => Some((path, hint)),
            _ => None,
        });
        if let Some((unknown, Hint::Glob)) = &unknown {
            let unknown = path_key(unknown);
            return Error::new(
                at.span(),
                format!(
                    "the macro cannot see the definition of `{name}`; if it is a variant, write `{unknown}::{name}`"
                ),
            );
        }
        if self.is_home(scope) && hint != Hint::None && self.wanted.is_none() {
            self.wanted = Some(unknown.map_or_else(|| path.clone(), |(path, _)| path));
        }
        Error::new(at.span(), not_exported(&name))
    }
}

/// The message for needing an item that the block lacks.
pub fn not_exported(name: &str) -> String {
    format!(
        "the macro cannot see the definition of `{name}`; move it into this block, or put it in another \
         `transducer!` block, write `#[export]` on it there, and write `use path::to::{name};` in this block"
    )
}
