//! Type variables and unification.

use super::IntTy;
use super::ty::{Head, Ty, VarId};

#[derive(Clone)]
enum Binding {
    Free,
    /// Some integer type: that of a literal without a suffix.
    Integer,
    Bound(Ty),
}

#[derive(Default)]
pub struct Unifier {
    bindings: Vec<Binding>,
    /// What to undo if the unification in progress fails.
    trail: Vec<(VarId, Binding)>,
}

/// The most parts that a type may have. Without a bound, a few lines can make one of any size.
const LARGEST: usize = 4096;

impl Unifier {
    fn variable(&mut self, binding: Binding) -> Ty {
        self.bindings.push(binding);
        Head::Var(VarId(self.bindings.len() - 1)).bare()
    }

    pub fn fresh(&mut self) -> Ty {
        self.variable(Binding::Free)
    }

    pub fn integer(&mut self) -> Ty {
        self.variable(Binding::Integer)
    }

    /// The type with its outermost variable replaced by what is known of it.
    pub fn shallow(&self, ty: &Ty) -> Ty {
        let mut ty = ty;
        while let Head::Var(id) = ty.head {
            let Binding::Bound(known) = &self.bindings[id.0] else { break };
            ty = known;
        }
        ty.clone()
    }

    pub fn is_integer_variable(&self, ty: &Ty) -> bool {
        matches!(self.shallow(ty).head, Head::Var(id) if matches!(self.bindings[id.0], Binding::Integer))
    }

    /// The type with all that is known filled in.
    pub fn known(&self, ty: &Ty) -> Ty {
        let ty = self.shallow(ty);
        ty.head.of(ty.args.iter().map(|arg| self.known(arg)))
    }

    /// The type with all that is known filled in, and open integers taken as `default`.
    pub fn resolve(&self, ty: &Ty, default: IntTy) -> Ty {
        self.resolve_within(ty, default, &mut { LARGEST })
    }

    fn resolve_within(&self, ty: &Ty, default: IntTy, room: &mut usize) -> Ty {
        let ty = self.shallow(ty);
        *room = room.saturating_sub(1);
        match ty.head {
            _ if self.is_integer_variable(&ty) => Ty::int(default),
            // Nothing constrains the type, so no value of it is ever looked at.
            Head::Var(_) => Head::Tuple.bare(),
            _ if *room == 0 => Head::Tuple.bare(),
            head => head.of(ty.args.iter().map(|arg| self.resolve_within(arg, default, room))),
        }
    }

    /// Whether the type is small enough and does not hold `variable`.
    fn admits(&self, variable: VarId, ty: &Ty, room: &mut usize) -> bool {
        let ty = self.shallow(ty);
        *room = room.saturating_sub(1);
        *room > 0
            && Head::Var(variable) != ty.head
            && ty.args.iter().all(|arg| self.admits(variable, arg, room))
    }

    pub fn is_known(&self, ty: &Ty) -> bool {
        let ty = self.shallow(ty);
        !matches!(ty.head, Head::Var(_)) && ty.args.iter().all(|arg| self.is_known(arg))
    }

    /// Makes the types equal, or changes nothing and says that they cannot be.
    pub fn unify(&mut self, left: &Ty, right: &Ty) -> bool {
        self.trail.clear();
        let unified = self.merge(left, right);
        while let Some((id, binding)) = self.trail.pop().filter(|_| !unified) {
            self.bindings[id.0] = binding;
        }
        unified
    }

    fn merge(&mut self, left: &Ty, right: &Ty) -> bool {
        let (left, right) = (self.shallow(left), self.shallow(right));
        let is_free = |ty: &Ty| matches!(ty.head, Head::Var(_)) && !self.is_integer_variable(ty);
        let (left, right) = if is_free(&right) || !matches!(left.head, Head::Var(_)) {
            (right, left)
        } else {
            (left, right)
        };
        let Head::Var(id) = left.head else {
            let mut pairs = left.args.iter().zip(right.args.iter());
            return left.head == right.head
                && left.args.len() == right.args.len()
                && pairs.all(|(a, b)| self.merge(a, b));
        };
        if left.head == right.head {
            return true;
        }
        let fits = match self.bindings[id.0] {
            Binding::Integer => matches!(right.head, Head::Int(_) | Head::Var(_)),
            _ => self.admits(id, &right, &mut { LARGEST }),
        };
        if fits {
            self.trail
                .push((id, std::mem::replace(&mut self.bindings[id.0], Binding::Bound(right))));
        }
        fits
    }
}
