//! The variants and fields of structs and enums.

use std::rc::Rc;

use proc_macro2::Ident;

use super::{Head, Program, Ty};

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Style {
    Unit,
    Tuple,
    Named(Rc<[String]>),
}

/// A struct, or one variant of an enum, with its generic arguments filled in.
pub struct Shape {
    /// `None` for a struct.
    pub variant: Option<Ident>,
    pub name: Rc<str>,
    pub style: Style,
    pub fields: Vec<(syn::Member, Ty)>,
}

impl Program {
    /// The variants of an enum, or the one shape of a struct.
    pub fn shapes(&mut self, ty: &Ty) -> syn::Result<Rc<[Shape]>> {
        if let Head::Foreign(id) = ty.head {
            let unit = |name: &Ident| Shape {
                variant: Some(name.clone()),
                name: name.to_string().into(),
                style: Style::Unit,
                fields: vec![],
            };
            return Ok(self.foreign(id).variants.iter().map(unit).collect());
        }
        if let Some(known) = self.shapes.get(ty) {
            return Ok(known.clone());
        }
        let shapes = self.lower_shapes(ty)?;
        Ok(self.shapes.entry(ty.clone()).or_insert(shapes.into()).clone())
    }
}
