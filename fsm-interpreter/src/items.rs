//! The index of a block's Rust items. Nothing is checked until it is used.

use std::rc::Rc;

use proc_macro2::{Ident, TokenStream};
use std::collections::BTreeMap;
use syn::{Fields, GenericParam, Generics, ImplItem, Item, Type, UseTree};

use super::{Program, prelude};

/// A block, an imported block, or a pair of braces that holds items.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct ScopeId(pub(super) usize);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct AdtId(pub(super) usize);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct FunctionId(pub(super) usize);

#[derive(Clone)]
pub enum Definition {
    Adt(AdtId),
    Alias(ScopeId, Rc<syn::ItemType>),
    Function(FunctionId),
    /// An item of a kind that cannot be interpreted, and what to say about it.
    Refused(&'static str),
}

#[derive(Default)]
pub struct Scope {
    pub parent: Option<ScopeId>,
    /// Types and values share one map. A name that is both is refused when it is used.
    pub names: BTreeMap<String, Definition>,
    uses: Vec<(String, syn::Path)>,
    pub globs: Vec<syn::Path>,
    /// Exported items that have been handed over, by the path that names them here.
    imports: Vec<(String, ScopeId, String)>,
    /// What goes before the name of one of this scope's types in generated code.
    pub prefix: TokenStream,
}

impl Scope {
    /// The path that the first `use` of `name` gives it.
    pub fn used_as(&self, name: &str) -> Option<&syn::Path> {
        self.uses.iter().find(|(known, _)| known == name).map(|(_, path)| path)
    }

    /// The module and the name of the item that was last handed over as `path`.
    pub fn import(&self, path: &str) -> Option<(ScopeId, &str)> {
        let (_, module, name) = self.imports.iter().rfind(|(known, ..)| known == path)?;
        Some((*module, name))
    }
}

pub struct Variant {
    pub name: Ident,
    pub fields: Fields,
    pub discriminant: Option<syn::Expr>,
}

pub struct Adt {
    pub name: Ident,
    pub scope: ScopeId,
    pub generics: Generics,
    pub is_enum: bool,
    /// A struct has one.
    pub variants: Vec<Variant>,
}

pub enum Source {
    Function(Box<syn::Signature>, syn::Block),
    Constant(Box<Type>, Box<syn::Expr>),
}

/// A function or a constant.
pub struct Function {
    pub name: Ident,
    pub scope: ScopeId,
    /// The header of its `impl` block.
    pub owner: Option<Rc<(Generics, Type)>>,
    pub source: Source,
}

/// The type and const parameters.
pub fn parameters(generics: &Generics) -> impl Iterator<Item = &GenericParam> {
    generics.params.iter().filter(|param| !matches!(param, GenericParam::Lifetime(_)))
}

impl Function {
    pub fn owner_parameters(&self) -> impl Iterator<Item = &GenericParam> {
        self.owner.iter().flat_map(|owner| parameters(&owner.0))
    }

    pub fn signature(&self) -> Option<&syn::Signature> {
        if let Source::Function(signature, _) = &self.source { Some(signature) } else { None }
    }

    pub fn own_parameters(&self) -> impl Iterator<Item = &GenericParam> {
        self.signature().into_iter().flat_map(|signature| parameters(&signature.generics))
    }
}

impl Program {
    pub(super) fn child_scope(&mut self, parent: ScopeId) -> ScopeId {
        self.scopes.push(Scope { parent: Some(parent), ..Scope::default() });
        ScopeId(self.scopes.len() - 1)
    }

    /// A scope for the items of one block.
    pub fn add_module<'a>(
        &mut self,
        items: impl IntoIterator<Item = &'a Item>,
        prefix: TokenStream,
    ) -> ScopeId {
        let scope = self.child_scope(prelude::SCOPE);
        self.scopes[scope.0].prefix = prefix;
        for item in items {
            self.declare(scope, item);
        }
        scope
    }

    /// Lets `path` in `scope` stand for the item `name` of `module`.
    pub fn add_import(&mut self, scope: ScopeId, path: &syn::Path, module: ScopeId, name: &Ident) {
        self.scopes[scope.0].imports.push((super::path_key(path), module, name.to_string()));
    }

    fn define(&mut self, scope: ScopeId, name: &Ident, definition: Definition) {
        let twice =
            "is defined twice, and the macro cannot evaluate `#[cfg]`; put that on the whole block";
        let entry = self.scopes[scope.0].names.entry(name.to_string());
        entry.and_modify(|known| *known = Definition::Refused(twice)).or_insert(definition);
    }

    fn add_function(
        &mut self,
        scope: ScopeId,
        name: &Ident,
        owner: Option<&Rc<(Generics, Type)>>,
        source: Source,
    ) {
        let id = FunctionId(self.functions.len());
        self.functions.push(Rc::new(Function {
            name: name.clone(),
            scope,
            owner: owner.cloned(),
            source,
        }));
        match owner {
            Some(_) => self.associated.push((name.to_string(), id)),
            None => self.define(scope, name, Definition::Function(id)),
        }
    }

    fn add_adt(&mut self, adt: Adt) {
        self.define(adt.scope, &adt.name, Definition::Adt(AdtId(self.adts.len())));
        self.adts.push(Rc::new(adt));
    }

    pub(super) fn declare(&mut self, scope: ScopeId, item: &Item) {
        let function = |signature: &syn::Signature, block: &syn::Block| {
            Source::Function(signature.clone().into(), block.clone())
        };
        let constant =
            |ty: &Type, expr: &syn::Expr| Source::Constant(ty.clone().into(), expr.clone().into());
        match item {
            Item::Fn(item) => {
                self.add_function(scope, &item.sig.ident, None, function(&item.sig, &item.block))
            }
            Item::Const(item) => {
                self.add_function(scope, &item.ident, None, constant(&item.ty, &item.expr))
            }
            Item::Static(item) if matches!(item.mutability, syn::StaticMutability::None) => {
                self.add_function(scope, &item.ident, None, constant(&item.ty, &item.expr));
            }
            Item::Static(item) => self.define(
                scope,
                &item.ident,
                Definition::Refused("is a `static mut`; use a `const`"),
            ),
            Item::Union(item) => {
                self.define(scope, &item.ident, Definition::Refused("is a union; use an enum"))
            }
            Item::Mod(item) => {
                let reason = "is a module, which the macro does not look into; move its items into the block";
                self.define(scope, &item.ident, Definition::Refused(reason));
            }
            Item::Type(item) => {
                self.define(scope, &item.ident, Definition::Alias(scope, item.clone().into()))
            }
            Item::Struct(item) => {
                let variants = vec![Variant {
                    name: item.ident.clone(),
                    fields: item.fields.clone(),
                    discriminant: None,
                }];
                self.add_adt(Adt {
                    name: item.ident.clone(),
                    scope,
                    generics: item.generics.clone(),
                    is_enum: false,
                    variants,
                });
            }
            Item::Enum(item) => {
                let mut variants = Vec::new();
                for variant in &item.variants {
                    let (name, fields) = (variant.ident.clone(), variant.fields.clone());
                    let discriminant =
                        variant.discriminant.as_ref().map(|(_, value)| value.clone());
                    variants.push(Variant { name, fields, discriminant });
                }
                let (name, generics) = (item.ident.clone(), item.generics.clone());
                self.add_adt(Adt { name, scope, generics, is_enum: true, variants });
            }
            Item::Impl(item) => {
                let owner = Rc::new((item.generics.clone(), (*item.self_ty).clone()));
                for member in &item.items {
                    match member {
                        ImplItem::Const(c) => self.add_function(
                            scope,
                            &c.ident,
                            Some(&owner),
                            constant(&c.ty, &c.expr),
                        ),
                        // A trait's methods cannot be `const`.
                        ImplItem::Fn(f) if item.trait_.is_none() => {
                            self.add_function(
                                scope,
                                &f.sig.ident,
                                Some(&owner),
                                function(&f.sig, &f.block),
                            );
                        }
                        _ => {}
                    }
                }
            }
            Item::Use(item) => {
                let root =
                    syn::Path { leading_colon: item.leading_colon, segments: Default::default() };
                self.add_use(scope, root, &item.tree);
            }
            _ => {}
        }
    }

    fn add_use(&mut self, scope: ScopeId, mut path: syn::Path, tree: &UseTree) {
        let (name, alias) = match tree {
            UseTree::Path(step) => {
                path.segments.push(step.ident.clone().into());
                return self.add_use(scope, path, &step.tree);
            }
            UseTree::Group(group) => {
                for tree in &group.items {
                    self.add_use(scope, path.clone(), tree);
                }
                return;
            }
            UseTree::Glob(_) if path.segments.is_empty() => return,
            UseTree::Glob(_) => return self.scopes[scope.0].globs.push(path),
            UseTree::Name(leaf) => (&leaf.ident, None),
            UseTree::Rename(leaf) => (&leaf.ident, Some(&leaf.rename)),
        };
        if name != "self" {
            path.segments.push(name.clone().into());
        }
        if let Some(last) = path.segments.last() {
            let name = alias.unwrap_or(&last.ident).to_string();
            self.scopes[scope.0].uses.push((name, path));
        }
    }
}
