//! The recoder, which writes each digit as soon as one is right.

use alloc::vec::Vec;

use super::carries::ZERO;
use super::conflict::{Effort, MOST_LOOK_AHEAD, conflict, too_far};
use super::race::{Position, Referee};
use crate::graph::{Edge, Graph, Interner, Label, Node, StateId, Sym};
use crate::limits::Meter;
use crate::{Error, Limits};

/// The recoder over the numbers of letters and digits. A state is a position that has no right move
/// yet, and the final states are those that owe nothing.
pub(super) fn recoder(
    referee: Referee<'_>,
    limits: Limits,
    meter: &mut Meter,
) -> Result<Graph, Error> {
    let mut graph = Graph::new(limits);
    graph.initial.push(StateId::new(0));
    let mut positions = Vec::from([Position::START]);
    let mut states = Interner::new();
    states.intern(&Position::START.key());
    while let Some(from) = positions.get(graph.len()).cloned() {
        let accept = owes_nothing(referee, &from).then_some(Label::EMPTY);
        let mut node = Node { edges: Vec::new(), accept };
        for letter in 0..referee.carries.letters.len() {
            let (written, next) = write_digits(referee, from.after_reading(letter), meter)?;
            let (to, is_new) = states.intern(&next.key());
            if is_new {
                positions.push(next);
            }
            let (input, output) = (Label::single(Sym::new(letter)), graph.words.label(&written));
            node.edges.push(Edge { input, output, to: StateId::new(to) });
        }
        meter.states(positions.len())?;
        meter.store(node.size() + 2 * (size_of::<Position>() + size_of_val(&from.window[..])))?;
        graph.push(node);
    }
    Ok(graph)
}

/// The digits that can be written in `position`, and the position that they leave.
fn write_digits(
    referee: Referee<'_>,
    mut position: Position,
    meter: &mut Meter,
) -> Result<(Vec<Sym>, Position), Error> {
    let mut written = Vec::new();
    loop {
        meter.work((1 + position.window.len()) * (64 + 4 * referee.carries.digits.len()))?;
        match referee.right_move(&position) {
            Some(step) => {
                written.push(Sym::new(step.digit));
                position = position.after_writing(step);
            }
            None if position.window.len() < MOST_LOOK_AHEAD => return Ok((written, position)),
            // The lowest digit of every input is settled sooner, but what is left can be negative.
            None => {
                let numbers = conflict(referee, &position, Effort::UntilFound, meter)?;
                return Err(too_far(numbers, true));
            }
        }
    }
}

/// Whether carry and window add up to zero, so that zeros alone lead to the carry zero.
fn owes_nothing(referee: Referee<'_>, position: &Position) -> bool {
    let write_zero = |carry: usize, &letter: &usize| {
        let step = referee.carries.moves(carry, letter).first()?;
        (step.digit == ZERO).then_some(step.to)
    };
    position.window.iter().try_fold(position.carry, write_zero) == Some(ZERO)
}
