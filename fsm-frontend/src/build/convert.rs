//! Between the interpreter's values and [`Datum`]s, which need no type beside them.

use std::rc::Rc;

use fsm_interpreter::{Head, Program, Shape, Ty, Value};
use fsm_runtime::__private::Collect;

use crate::datum::{Datum, Int, Variant};

pub fn datum_of(program: &mut Program, value: &Value, ty: &Ty) -> syn::Result<Datum> {
    if let Some(element) = ty.element() {
        return Ok(Datum::Array(
            value
                .fields()
                .iter()
                .map(|item| datum_of(program, item, element))
                .try_collect_vec()?
                .into(),
        ));
    }
    let mut all = |types: &mut dyn Iterator<Item = &Ty>| {
        value
            .fields()
            .iter()
            .zip(types)
            .map(|(field, ty)| datum_of(program, field, ty))
            .try_collect_vec()
            .map(Rc::from)
    };
    Ok(match ty.head {
        Head::Int(int) => Datum::Int(Int::new(value.int(), int)),
        Head::Bool => Datum::Bool(value.int() != 0),
        Head::Char => Datum::Char(char::from_u32(value.int() as u32).unwrap_or_default()),
        Head::Str => Datum::Text(value.text().into()),
        Head::Ref => datum_of(program, value, &ty.args[0])?,
        Head::Adt(_) | Head::Foreign(_) => {
            let shapes = program.shapes(ty)?;
            let Some(Shape { name, style, fields, .. }) = shapes.get(value.tag() as usize) else {
                return Ok(Datum::unit());
            };
            let fields = value
                .fields()
                .iter()
                .zip(fields)
                .map(|(field, (_, ty))| datum_of(program, field, ty));
            Datum::Variant(
                Variant {
                    name: name.clone(),
                    style: style.clone(),
                    fields: fields.try_collect_vec()?,
                }
                .into(),
            )
        }
        _ => Datum::Tuple(all(&mut ty.args.iter())?),
    })
}

/// The datum as a value of a letter type, if it is one.
pub fn value_of(program: &mut Program, datum: &Datum, ty: &Ty) -> Option<Value> {
    let mut all = |data: &[Datum], types: &[&Ty]| {
        let fields = data.iter().zip(types).map(|(datum, ty)| value_of(program, datum, ty));
        fields.collect_some().filter(|_| data.len() == types.len())
    };
    Some(match (datum, ty.head) {
        (Datum::Int(value), Head::Int(int)) => Value::Int(value.as_type(int)?),
        (Datum::Bool(truth), Head::Bool) => (*truth).into(),
        (Datum::Char(letter), Head::Char) => Value::Int(u32::from(*letter).into()),
        (Datum::Tuple(parts), Head::Tuple) => {
            Value::list(all(parts, &ty.args.iter().collect_vec())?)
        }
        (Datum::Array(parts), Head::Array)
            if ty.args[1].head == Head::Const(parts.len() as i128) =>
        {
            Value::list(all(parts, &vec![&ty.args[0]; parts.len()])?)
        }
        (Datum::Variant(variant), Head::Foreign(id)) if variant.fields.is_empty() => {
            Value::Compound(
                program.foreign_variant(id, &syn::parse_str(&variant.name).ok()?),
                Rc::default(),
            )
        }
        (Datum::Variant(variant), Head::Adt(_)) => {
            let shapes = program.shapes(ty).ok()?;
            let tag = shapes.iter().position(|shape| {
                shape.name == variant.name && shape.fields.len() == variant.fields.len()
            })?;
            let fields = variant
                .fields
                .iter()
                .zip(&shapes[tag].fields)
                .map(|(datum, (_, ty))| value_of(program, datum, ty));
            Value::Compound(tag as u32, Rc::new(fields.collect_some()?))
        }
        (_, Head::Ref) => value_of(program, datum, &ty.args[0])?,
        _ => return None,
    })
}
