//! The values of the interpreter. They carry no types; the code that handles them does.

use std::rc::Rc;

/// There is no interior mutability in a `const fn`, so a shared reference is just the value.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Value {
    /// An integer, `bool` or `char`.
    Int(i128),
    /// The number of an enum's variant, or 0, and the fields or elements. Copied when written to.
    Compound(u32, Rc<Vec<Value>>),
    /// A mutable reference.
    Pointer(Rc<Place>),
    Unit,
}

/// Part of a variable.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    pub slot: usize,
    pub path: Vec<usize>,
    /// For part of an array.
    pub range: Option<(usize, usize)>,
}

impl Place {
    pub fn field(mut self, index: usize) -> Self {
        self.path.push(index + self.range.take().map_or(0, |(start, _)| start));
        self
    }

    pub fn part(self, start: usize, end: usize) -> Self {
        let offset = self.range.map_or(0, |(start, _)| start);
        Self { range: Some((offset + start, offset + end)), ..self }
    }
}

impl Value {
    pub fn list(values: Vec<Self>) -> Self {
        Self::Compound(0, Rc::new(values))
    }

    pub fn bytes(bytes: &[u8]) -> Self {
        let mut values = Vec::new();
        for &byte in bytes {
            values.push(Self::Int(byte.into()));
        }
        Self::list(values)
    }

    pub fn none() -> Self {
        Self::list(Vec::new())
    }

    pub fn some(value: Self) -> Self {
        Self::Compound(1, Rc::new(vec![value]))
    }

    pub fn int(&self) -> i128 {
        if let Self::Int(value) = self { *value } else { 0 }
    }

    pub fn tag(&self) -> u32 {
        if let Self::Compound(tag, _) = self { *tag } else { 0 }
    }

    pub fn fields(&self) -> &[Self] {
        if let Self::Compound(_, fields) = self { fields } else { &[] }
    }

    pub fn text(&self) -> String {
        let mut bytes = Vec::new();
        for byte in self.fields() {
            bytes.push(byte.int() as u8);
        }
        String::from_utf8_lossy(&bytes).into_owned()
    }

    /// The number of values that this one is made of, or a number above `most`.
    pub fn size(&self, most: u64) -> u64 {
        let mut size = 1;
        for field in self.fields() {
            if size > most {
                break;
            }
            size += field.size(most - size);
        }
        size
    }
}

impl From<bool> for Value {
    fn from(truth: bool) -> Self {
        Self::Int(truth as i128)
    }
}
