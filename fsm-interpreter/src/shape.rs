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
            let mut shapes = Vec::new();
            for name in &self.foreign(id).variants {
                let (variant, name) = (Some(name.clone()), name.to_string().into());
                shapes.push(Shape { variant, name, style: Style::Unit, fields: Vec::new() });
            }
            return Ok(shapes.into());
        }
        for (known, shapes) in &self.shapes {
            if known == ty {
                return Ok(shapes.clone());
            }
        }
        let shapes = Rc::<[Shape]>::from(self.lower_shapes(ty)?);
        self.shapes.push((ty.clone(), shapes.clone()));
        Ok(shapes)
    }
}
