//! Machines from a table.

mod as_match;
mod names;
mod rows;
mod states;

use std::collections::BTreeMap;
use std::rc::Rc;

use fsm_interpreter::{Head, Ty, Value};
use fsm_runtime::__private::{Collect, Interner, Reach};
use proc_macro2::Span;
use quote::ToTokens;
use syn::{Error, Expr, Result, spanned::Spanned};

use super::fields::WrittenStates;
use super::letter_type::{LetterType, Letters};
use super::{At, Builder, DeclaredTypes, Machine, Warning};
use crate::parse::{Ending, Fields, Row, gather};
use crate::replay::Source;
use names::{Names, Place, Synonyms};
use rows::{Reader, Rule};
use states::{Form, State};

/// The states that a table mentions, and the rows between them.
pub(super) struct TableStates {
    /// In the order of their first mention, which starts with the initial one.
    all: Vec<State>,
    numbers: BTreeMap<State, usize>,
    synonyms: Synonyms,
    has_labels: bool,
    /// The place of each row, and the pairs of states that it joins.
    rows: Vec<(Span, Vec<[usize; 2]>)>,
}

/// Which row applies where.
struct Layout {
    /// For each row, the states that its pattern matches.
    sources: Vec<Vec<usize>>,
    /// For each row, the transitions that no earlier row has taken: a state, and an index into the
    /// outputs of the row's reading.
    taken: Vec<Vec<(usize, usize)>>,
}

impl TableStates {
    pub fn find(&self, builder: &mut Builder, state: &Expr) -> Result<Option<usize>> {
        let mut names = Names::default();
        names.synonyms = self.synonyms.clone();
        Ok(self.numbers.get(&builder.table_state(state, &mut names)?).copied())
    }

    /// The states' names, if each is just a name.
    pub fn labels(&self) -> Option<Vec<&str>> {
        let labels = self.all.iter().map(|state| match state {
            State::Label(name) => Some(&**name),
            State::Compound(Form::Variant { name, .. }, parts) if parts.is_empty() => Some(&**name),
            _ => None,
        });
        labels.collect_some()
    }

    pub fn has_labels(&self) -> bool {
        self.has_labels
    }

    /// Whether every state is a number, a character or a `bool`.
    pub fn has_only_scalars(&self) -> bool {
        self.all.iter().all(|state| matches!(state, State::Scalar(_)))
    }

    /// Each state as a value of `ty`. A name of the table's own is the variant that has this name.
    pub fn values(
        &self,
        builder: &mut Builder,
        ty: &Ty,
        subject: &str,
        at: &dyn ToTokens,
    ) -> Result<Vec<Value>> {
        let mut own_type = LetterType::Any;
        for state in &self.all {
            own_type = builder.agree(&own_type, &builder.state_type(state), at)?;
        }
        let letters =
            Letters { letters: self.all.iter().map(State::datum).collect_vec(), ty: own_type };
        builder.values(&letters, ty, subject, at)
    }

    /// A warning for each row of which no transition is left once `machine` is trimmed.
    pub fn lost_rows(&self, machine: &Machine) -> Vec<Warning> {
        let Reach { is_reachable, is_live, .. } = Reach::of(machine);
        let ids = machine.states().collect_vec();
        let name = |state: usize| machine.state_name(ids[state]);
        let is_kept = |&[from, to]: &[usize; 2]| is_reachable[from] && is_live[to];
        let lost = self.rows.iter().filter(|(_, joined)| !joined.iter().any(is_kept));
        let warn = |(span, joined): &(Span, Vec<[usize; 2]>)| {
            let reason = match joined.iter().find(|[from, _]| is_reachable[*from]) {
                Some(&[_, to]) => {
                    format!("no final state can be reached from state `{}`", name(to))
                }
                None => format!("no input leads to state `{}`", name(joined[0][0])),
            };
            let message = format!(
                "this row is lost, because {reason}; if that is intended, write `#[allow(lost_rows)]` on the machine"
            );
            Warning { span: *span, message }
        };
        lost.map(warn).collect_vec()
    }
}

impl Builder<'_> {
    fn state_type(&self, state: &State) -> LetterType {
        let State::Compound(form, parts) = state else {
            return if let State::Scalar(scalar) = state {
                LetterType::of_untyped(std::slice::from_ref(scalar))
            } else {
                LetterType::Any
            };
        };
        let mut parts = parts.iter().map(|part| self.state_type(part));
        match form {
            Form::Tuple => LetterType::Tuple(parts.collect_vec()),
            Form::Array => LetterType::Any,
            Form::Variant { owner, .. } if *owner == Ty::option(Head::Tuple.bare()).head => {
                LetterType::Option(parts.next().unwrap_or(LetterType::Any).into())
            }
            Form::Variant { owner, .. } => {
                self.letter_type(&self.program.with_blank_arguments(*owner))
            }
        }
    }

    /// The rules, and the states in the order of their mention.
    fn rules<'r>(
        &mut self,
        reader: &mut Reader,
        fields: &Fields,
        rows: &'r [Row],
        names: &mut Names,
    ) -> Result<(Vec<Rule<'r>>, Vec<State>)> {
        let (mut rules, mut errors) = (Vec::new(), Ok(()));
        let mut mentioned = vec![self.table_state(&fields.initial, names)?];
        for row in rows {
            match self.rule(reader, row, names) {
                Ok(rule) => rules.push(rule),
                Err(error) => gather(&mut errors, error),
            }
        }
        for rule in &rules {
            mentioned.append(&mut rule.from.listed().unwrap_or_default());
            if let Some((to, _)) = &rule.to {
                mentioned.push(to.clone());
            }
        }
        names.enter(Place::Field);
        if let Ending::Listed(entries) = &fields.ending {
            for (state, _) in entries {
                mentioned.push(self.table_state(state, names)?);
            }
        }
        errors.map(|()| (rules, mentioned))
    }

    /// Gives each pair of a state and a letter to the first row that matches it.
    fn lay_out(
        &mut self,
        rules: &[Rule],
        states: &TableStates,
        errors: &mut Result<()>,
    ) -> Result<Layout> {
        let mut layout = Layout { sources: Vec::new(), taken: Vec::new() };
        for Rule { from, row, .. } in rules {
            let sources: Vec<_> = match from.listed() {
                Some(listed) => listed.iter().map(|state| states.numbers[state]).collect_vec(),
                None => {
                    self.program.spend(states.all.len() as u64, row.key.span())?;
                    (0..states.all.len())
                        .filter(|&state| from.matches(&states.all[state]))
                        .collect_vec()
                }
            };
            layout.sources.push(sources);
        }
        self.check_table_size(rules, &layout.sources, states.all.len())?;
        let mut pairs = Interner::new();
        for (rule, sources) in rules.iter().zip(&layout.sources) {
            let mut taken = Vec::new();
            for &source in sources {
                for (index, (place, _)) in rule.reading.outputs.iter().enumerate() {
                    let (_, is_new) = pairs.intern(&[source, *place]);
                    if is_new {
                        taken.push((source, index));
                    }
                }
            }
            let key = &rule.row.key;
            if sources.is_empty() {
                gather(
                    errors,
                    Error::new_spanned(
                        &key.elems[0],
                        "this matches no state that the table mentions",
                    ),
                );
            } else if taken.is_empty() {
                let hidden = "this row can never apply: earlier rows cover all that it matches";
                gather(errors, Error::new_spanned(key, hidden));
            }
            layout.taken.push(taken);
        }
        Ok(layout)
    }

    /// Counts the transitions before any is made.
    fn check_table_size(
        &mut self,
        rules: &[Rule],
        sources: &[Vec<usize>],
        states: usize,
    ) -> Result<()> {
        let (mut most, mut largest, mut largest_size) = (0, None, 0);
        for (rule, sources) in rules.iter().zip(sources) {
            let size = (rule.reading.outputs.len() * sources.len()) as u64;
            most += size;
            if size >= largest_size {
                (largest, largest_size) = (Some(rule), size);
            }
        }
        let Some(largest) = largest else { return Ok(()) };
        if most > self.limits[fsm_interpreter::Limit::Transitions] {
            // Rows may overlap. States that the same rows match read equally many letters.
            let mut rows_of = vec![Vec::new(); states];
            for (row, sources) in sources.iter().enumerate() {
                for &source in sources {
                    rows_of[source].push(row);
                }
            }
            let (mut known, mut counts, mut total) = (Interner::new(), Vec::new(), 0);
            for rows in &rows_of {
                let (number, is_new) = known.intern(rows);
                if is_new {
                    let mut places = Vec::new();
                    for &row in rows {
                        let outputs = &rules[row].reading.outputs;
                        self.program.spend(outputs.len() as u64, largest.row.key.span())?;
                        for (place, _) in outputs {
                            places.push(*place);
                        }
                    }
                    places.sort_unstable();
                    places.dedup();
                    counts.push(places.len() as u128);
                }
                total += counts[number];
            }
            self.check_transition_count(total, &largest.row.key)?;
        }
        Ok(self.program.spend(8 * most, largest.row.key.span())?)
    }

    /// Names the states; two of one name are told apart by their enums.
    fn add_states(&self, machine: &mut Machine, states: &[State]) -> Vec<fsm_runtime::StateId> {
        let names = states.iter().map(|state| format!("{:?}", state.datum())).collect_vec();
        let mut counts = BTreeMap::<String, usize>::new();
        for name in &names {
            *counts.entry(name.clone()).or_insert(0) += 1;
        }
        let mut ids = Vec::new();
        for (number, (state, name)) in states.iter().zip(&names).enumerate() {
            ids.push(machine.add_state(match state {
                _ if counts[name] == 1 => name.clone(),
                State::Compound(Form::Variant { owner, .. }, parts) if parts.is_empty() => {
                    format!("{}::{name}", self.program.show(&owner.bare()))
                }
                _ => format!("{name} #{number}"),
            }));
        }
        ids
    }

    pub(super) fn table(
        &mut self,
        mut machine: Machine,
        fields: &Fields,
        rows: &[Row],
        types: &DeclaredTypes,
        padding: Option<usize>,
    ) -> Result<(Source, WrittenStates)> {
        let letters = Letters { letters: machine.input_alphabet().to_vec(), ty: LetterType::Any };
        let values = self.values(&letters, &types.input, "this holds", &fields.input)?;
        let alphabet = &letters.letters[..];
        let places = crate::datum::places(alphabet);
        let reader = &mut Reader {
            types,
            alphabet,
            values,
            places,
            readings: Vec::new(),
            known: BTreeMap::new(),
        };

        let mut names = Names::default();
        let (mut rules, mut mentioned) = self.rules(reader, fields, rows, &mut names)?;
        let synonyms = self.synonyms(&names);
        if !synonyms.is_empty() {
            names = Names::default();
            names.synonyms = synonyms.clone();
            (rules, mentioned) = self.rules(reader, fields, rows, &mut names)?;
        }
        let mut errors = names.check();
        self.confirm_names(&names);

        let (mut all, mut numbers) = (Vec::new(), BTreeMap::new());
        for state in mentioned {
            numbers.entry(state).or_insert_with_key(|state| {
                all.push(state.clone());
                all.len() - 1
            });
        }
        let mut states = TableStates {
            all,
            numbers,
            synonyms,
            has_labels: names.has_labels(),
            rows: Vec::new(),
        };
        let layout = self.lay_out(&rules, &states, &mut errors)?;
        let ids = self.add_states(&mut machine, &states.all);
        machine.set_initial(ids[0], true).at(&fields.initial)?;
        for (rule, taken) in rules.iter().zip(&layout.taken) {
            let mut joined = Vec::new();
            for &(from, index) in taken {
                let to = rule.to.as_ref().map_or(from, |(to, _)| states.numbers[to]);
                let (place, output) = &rule.reading.outputs[index];
                let letter = [alphabet[*place].clone()];
                machine
                    .add_transition(ids[from], ids[to], letter, output.iter().cloned())
                    .at(&rule.row.key)?;
                if joined.last() != Some(&[from, to]) {
                    joined.push([from, to]);
                }
            }
            states.rows.push((rule.row.key.paren_token.span.join(), joined));
        }

        let states = Rc::new(states);
        let written = WrittenStates::Table(states.clone());
        if let Err(error) = self.end(&mut machine, &fields.ending, (&written, &|_| None), types) {
            gather(&mut errors, error);
        }
        errors?;
        Ok((
            self.as_match(machine, (&fields.initial, &rules, &layout), &states, reader, padding)?,
            written,
        ))
    }
}
