//! Claims about the states as they stand, with none trimmed or merged.

use alloc::{boxed::Box, string::String, vec::Vec};
use core::fmt::{self, Debug};

use super::witness::{Fault, Finding};
use crate::graph::{Graph, Node, StateId, Sym};
use crate::{Error, Letter, Transducer, Verdict};

/// What is wrong with a state.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Flaw {
    /// `trap` names a later state that has no way on but back to itself.
    DeadEnd {
        trap: Option<String>,
    },
    CannotReach {
        goal: String,
    },
    Unreachable,
    SecondStart,
    MissingLetter,
    SeveralTransitions,
    ReadsNothing,
    ReadsSeveralLetters,
}

/// A state with a flaw.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Defect {
    pub state: StateId,
    name: String,
    is_reachable: bool,
    flaw: Flaw,
}

impl Defect {
    pub fn describe(
        &self,
        f: &mut fmt::Formatter<'_>,
        input: &dyn Debug,
        letter: Option<&dyn Debug>,
    ) -> fmt::Result {
        let name = &self.name;
        if self.is_reachable {
            write!(f, "input {input:?} leads to state `{name}`")?;
        } else {
            write!(f, "no input leads to state `{name}`")?;
        }
        match &self.flaw {
            Flaw::DeadEnd { trap } => {
                f.write_str(", from which no final state can be reached")?;
                trap.iter().try_for_each(|trap| {
                    write!(f, "; further on, the machine is stuck at `{trap}`")
                })
            }
            Flaw::CannotReach { goal } => write!(f, ", from which `{goal}` cannot be reached"),
            Flaw::Unreachable => Ok(()),
            Flaw::SecondStart => f.write_str(", which is a second initial state"),
            Flaw::MissingLetter => f.write_str(", which has no transition for"),
            Flaw::SeveralTransitions => f.write_str(", which has several transitions for"),
            Flaw::ReadsNothing => f.write_str(", which has a transition that reads nothing"),
            Flaw::ReadsSeveralLetters => {
                f.write_str(", which has a transition of several letters that begins with")
            }
        }?;
        letter.iter().try_for_each(|letter| write!(f, " {letter:?}"))
    }
}

/// A state, and the first input that leads there, if any does.
type Place = (StateId, Option<Vec<Sym>>);

/// A flaw of one node, and the letter that it concerns.
type LetterFlaw = (Flaw, Option<Sym>);

/// Why a node is not deterministic, and for which letter.
fn choice(graph: &Graph, node: &Node) -> Option<LetterFlaw> {
    if let Some(edge) = node.edges.iter().find(|edge| edge.input.letter().is_none()) {
        let first = graph.word(&edge.input).first().copied();
        return Some((
            if first.is_some() { Flaw::ReadsSeveralLetters } else { Flaw::ReadsNothing },
            first,
        ));
    }
    let twins = node.edges.windows(2).find(|pair| pair[0].input == pair[1].input)?;
    Some((Flaw::SeveralTransitions, Some(twins[0].letter())))
}

impl Graph {
    /// Among the wanted states that can be reached, the one with the first input.
    fn first_reached(&self, is_wanted: &dyn Fn(StateId) -> bool) -> Result<Option<Place>, Error> {
        // Splitting adds states at the end, and those are not the user's.
        let is_own = |state: StateId| state.index() < self.len() && is_wanted(state);
        let route = self.split_inputs().route(&self.initial, &is_own)?;
        Ok(route.map(|(state, trail)| (state, Some(trail.input))))
    }

    fn finding(&self, (state, input): Place, flaw: Flaw) -> Finding {
        let defect = Defect { state, name: self.name(state), is_reachable: input.is_some(), flaw };
        Finding::new(Fault::Shape(Box::new(defect)), input.unwrap_or_default(), [None, None])
    }

    /// The first state that has a flaw. One that cannot be reached comes after all others.
    fn first_flawed(
        &self,
        flaw: &dyn Fn(&Node) -> Option<LetterFlaw>,
    ) -> Result<Option<Finding>, Error> {
        let is_flawed = |state: StateId| flaw(&self[state]).is_some();
        let Some(any) = self.states().find(|&state| is_flawed(state)) else { return Ok(None) };
        let place = self.first_reached(&is_flawed)?.unwrap_or((any, None));
        Ok(flaw(&self[place.0]).map(|(flaw, letter)| self.finding(place, flaw).with_letter(letter)))
    }

    fn first_dead_end(&self) -> Result<Option<Finding>, Error> {
        let live = self.live();
        let Some(place) = self.first_reached(&|state| !live[state.index()])? else {
            return Ok(None);
        };
        // A forgotten transition dooms the states before it too, so also say where the way ends.
        let successors = self.successors(|_| true);
        let ahead = successors.reached_from(alloc::vec![place.0.index()]);
        let trap = successors.final_components().into_iter().find(|trap| ahead[trap[0]]);
        let trap = trap.filter(|trap| !trap.contains(&place.0.index()));
        let trap = trap.map(|trap| self.name(StateId::new(trap[0])));
        Ok(Some(self.finding(place, Flaw::DeadEnd { trap })))
    }

    fn first_unreachable(&self) -> Option<Finding> {
        let state = self.reachable().iter().position(|reached| !reached)?;
        Some(self.finding((StateId::new(state), None), Flaw::Unreachable))
    }

    fn first_cut_off_from(&self, goal: StateId) -> Result<Option<Finding>, Error> {
        let can_reach = self.predecessors(|_| true).reached_from(alloc::vec![goal.index()]);
        let place = self.first_reached(&|state| !can_reach[state.index()])?;
        Ok(place.map(|place| self.finding(place, Flaw::CannotReach { goal: self.name(goal) })))
    }

    fn first_nondeterministic(&self) -> Result<Option<Finding>, Error> {
        match self.initial.get(1) {
            Some(&second) => Ok(Some(self.finding((second, Some(Vec::new())), Flaw::SecondStart))),
            None => self.first_flawed(&|node| choice(self, node)),
        }
    }

    fn first_incomplete(&self, letters: usize) -> Result<Option<Finding>, Error> {
        self.first_flawed(&|node| {
            choice(self, node).or_else(|| {
                let missing = (0..letters).map(Sym::new).find(|&sym| node.step(sym).is_none())?;
                Some((Flaw::MissingLetter, Some(missing)))
            })
        })
    }
}

impl<I: Letter, O: Letter> Transducer<I, O> {
    /// Whether a final state can be reached from every state that some input leads to.
    ///
    /// The witness of this and the other claims about shape has the [`state`](crate::Witness::state)
    /// at fault, and the shortest input that leads there.
    ///
    /// ```
    /// use fsm_runtime::Automaton;
    ///
    /// let arcs = [("shut", "open", ["push"]), ("open", "shut", ["pull"]), ("open", "off", ["kick"])];
    /// let door = Automaton::from_arcs(arcs, ["shut"], ["shut"]);
    /// assert_eq!(
    ///     door.has_no_dead_end()?.witness().unwrap().to_string(),
    ///     r#"input ["push", "kick"] leads to state `off`, from which no final state can be reached"#,
    /// );
    /// # Ok::<(), fsm_runtime::Error>(())
    /// ```
    pub fn has_no_dead_end(&self) -> Result<Verdict<I, O>, Error> {
        Ok(self.verdict(self.graph.first_dead_end()?.as_ref()))
    }

    /// Whether some input leads to each state. The witness has the first state that none leads to.
    pub fn has_no_unreachable_state(&self) -> Result<Verdict<I, O>, Error> {
        Ok(self.verdict(self.graph.first_unreachable().as_ref()))
    }

    /// Whether `goal` can be reached from every state that some input leads to. A state reaches itself.
    pub fn can_always_reach(&self, goal: StateId) -> Result<Verdict<I, O>, Error> {
        Ok(self.verdict(self.graph.first_cut_off_from(self.check(goal)?)?.as_ref()))
    }

    /// [`is_deterministic`](Self::is_deterministic) with a witness: a state that has a choice, the
    /// shortest input that leads there, and the [`letter`](crate::Witness::letter).
    pub fn check_deterministic(&self) -> Result<Verdict<I, O>, Error> {
        Ok(self.verdict(self.graph.first_nondeterministic()?.as_ref()))
    }

    /// [`is_complete`](Self::is_complete) with a witness: a state that does not have exactly one
    /// transition for a [`letter`](crate::Witness::letter), and the shortest input that leads there.
    pub fn check_complete(&self) -> Result<Verdict<I, O>, Error> {
        Ok(self.verdict(self.graph.first_incomplete(self.reads.len())?.as_ref()))
    }
}
