//! Claims about the number of non-zero digits. Both ask for a path of negative cost.

use alloc::{collections::VecDeque, format, string::String, vec, vec::Vec};

use num_traits::ToPrimitive;

use super::digit::{Digit, digit_table, nonzero_letters, require_base};
use super::search::{Search, first_witness};
use super::witness::{Fault, Finding};
use crate::compact::Map;
use crate::graph::reach::Adjacency;
use crate::graph::{Graph, Interner, Label, StateId, Sym};
use crate::{Error, Limits, Transducer, Verdict};

#[derive(Clone, Copy)]
struct Step {
    read: Option<Sym>,
    cost: i64,
    to: usize,
}

#[derive(Clone, Default)]
struct Costs {
    steps: Vec<Step>,
    /// The cost of ending here.
    end: Option<i64>,
}

/// Bellman-Ford in the order of the inputs: a node is visited again only at a lower cost. If no
/// path is negative, costs are bounded below and this ends. No silent cycle may be negative.
struct Cheapest<'a> {
    nodes: &'a [Costs],
    best: Vec<i64>,
}

impl Search for Cheapest<'_> {
    type Config = (usize, i64);

    fn successors(
        &mut self,
        &(node, cost): &Self::Config,
        next: &mut Vec<(Option<Sym>, Self::Config)>,
    ) {
        // Costs only fall, so a step that does not improve on the best now never will.
        let useful =
            self.nodes[node].steps.iter().filter(|step| cost + step.cost < self.best[step.to]);
        next.extend(useful.map(|step| (step.read, (step.to, cost + step.cost))));
    }

    fn admit(&mut self, &(node, cost): &Self::Config) -> bool {
        let better = cost < self.best[node];
        self.best[node] = self.best[node].min(cost);
        better
    }

    fn breaks(&mut self, &(node, cost): &Self::Config) -> bool {
        self.nodes[node].end.is_some_and(|end| cost + end < 0)
    }
}

fn first_negative_path(
    nodes: &[Costs],
    start: &[usize],
    limits: Limits,
) -> Result<Option<Vec<Sym>>, Error> {
    let mut backwards = Vec::new();
    for (from, node) in (0..).zip(nodes) {
        backwards.extend(node.steps.iter().map(|step| (step.to as u32, from)));
    }
    let ends = (0..nodes.len()).filter(|&node| nodes[node].end.is_some());
    let live = Adjacency::new(nodes.len(), &backwards).reached_from(ends);
    let best = live.into_iter().map(|live| if live { i64::MAX } else { i64::MIN }).collect();
    first_witness(
        &mut Cheapest { nodes, best },
        start.iter().map(|&node| (node, 0)).collect(),
        limits,
    )
}

fn weight(word: &[Sym], nonzero: &[bool]) -> i64 {
    word.iter().filter(|sym| nonzero[sym.index()]).count() as i64
}

fn heavier_output(
    graph: &Graph,
    read: &[bool],
    written: &[bool],
) -> Result<Option<Finding>, Error> {
    let costs = |state: StateId| Costs {
        steps: (graph[state].edges.iter())
            .map(|edge| Step {
                read: edge.input.letter(),
                cost: weight(graph.word(&edge.input), read)
                    - weight(graph.word(&edge.output), written),
                to: edge.to.index(),
            })
            .collect(),
        end: graph.final_word(state).map(|last| -weight(last, written)),
    };
    let start: Vec<_> = graph.initial.iter().map(|state| state.index()).collect();
    let nodes: Vec<_> = graph.states().map(costs).collect();
    let Some(input) = first_negative_path(&nodes, &start, graph.limits)? else { return Ok(None) };
    let output = graph.outputs_for(&input)?.0.into_iter().max_by_key(|word| weight(word, written));
    let fault = Fault::Numbers(
        format!("has weight {}, but the", weight(&input, read)),
        format!("has weight {}", weight(output.as_deref().unwrap_or_default(), written)),
    );
    Ok(Some(Finding::new(fault, input, [output, None])))
}

/// One digit of each row.
type Column = Vec<i64>;

fn is_nonzero(column: &[i64]) -> i64 {
    column.iter().any(|&digit| digit != 0).into()
}

/// Rival expansions of the number that a machine writes. The *carry* is by how much the machine's
/// digits so far exceed the rival's, in units of the next place; it stays bounded.
struct Rivals {
    base: i64,
    /// The rival's digits, by their residues modulo the base.
    digits: Map<Column, Vec<Column>>,
    written: Vec<Column>,
    zero: Column,
}

impl Rivals {
    fn residues(&self, column: &[i64]) -> Column {
        column.iter().map(|digit| digit.rem_euclid(self.base)).collect()
    }

    /// Each digit that the rival may put against `written`, and the next carry.
    fn answers(
        &self,
        carry: &[i64],
        written: &[i64],
    ) -> impl Iterator<Item = (&Column, Column)> + use<'_> {
        let owed: Column = carry.iter().zip(written).map(|(carry, digit)| carry + digit).collect();
        let fitting = self.digits.get(&self.residues(&owed)).into_iter().flatten();
        fitting.map(move |rival| {
            (rival, owed.iter().zip(rival).map(|(o, r)| (o - r) / self.base).collect())
        })
    }

    /// The machine beside every rival, one written digit a step. A node is the state that comes next,
    /// or -1 after the final output; the carry; and the letters still to be written on the way there.
    fn product(&self, graph: &Graph) -> Result<Vec<Costs>, Error> {
        let mut meter = graph.limits.meter();
        let mut known = Interner::<i64>::new();
        let visit =
            |known: &mut Interner<i64>, state: Option<StateId>, carry: &[i64], rest: &[i64]| {
                known.intern(&[&[state.map_or(-1, |state| state.0.into())], carry, rest].concat()).0
            };
        for &state in &graph.initial {
            visit(&mut known, Some(state), &self.zero, &[]);
        }
        let mut nodes = Vec::new();
        while nodes.len() < known.len() {
            let key = known.get(nodes.len()).to_vec();
            let state = u32::try_from(key[0]).ok().map(StateId);
            let (carry, rest) = key[1..].split_at(self.zero.len());
            let mut costs = Costs::default();
            if let (Some(state), []) = (state, rest) {
                let edges =
                    graph[state].edges.iter().map(|edge| (edge.input, Some(edge.to), edge.output));
                for (input, to, output) in
                    edges.chain(graph[state].accept.map(|last| (Label::EMPTY, None, last)))
                {
                    let rest: Vec<_> = graph.word(&output).iter().map(|sym| sym.0.into()).collect();
                    let to = visit(&mut known, to, carry, &rest);
                    costs.steps.push(Step { read: input.letter(), cost: 0, to });
                }
            } else if rest.is_empty() && carry == self.zero {
                costs.end = Some(0);
            } else {
                let written = rest.first().map_or(&self.zero, |&sym| &self.written[sym as usize]);
                for (rival, carry) in self.answers(carry, written) {
                    let to = visit(&mut known, state, &carry, rest.get(1..).unwrap_or_default());
                    costs.steps.push(Step {
                        read: None,
                        cost: is_nonzero(rival) - is_nonzero(written),
                        to,
                    });
                }
            }
            meter.states(known.len())?;
            meter.store(128 + size_of_val(&costs.steps[..]) + size_of_val(rest))?;
            meter.work(64 * costs.steps.len())?;
            nodes.push(costs);
        }
        Ok(nodes)
    }

    /// A lightest rival of `output`, by a search over places and carries that takes zeros first.
    fn lightest(&self, output: &[Sym]) -> Option<Vec<Column>> {
        let mut open = VecDeque::from([(0, self.zero.clone(), None)]);
        // For each place and carry that is settled, the one before it and the digit between.
        let (mut settled, mut links) = (Interner::new(), Vec::<Option<(usize, &Column)>>::new());
        while let Some((place, carry, link)) = open.pop_front() {
            let (number, new) = settled.intern(&[&[place as i64], &carry[..]].concat());
            if !new {
                continue;
            }
            links.push(link);
            if place == output.len() && carry == self.zero {
                let back = core::iter::successors(link, |&(before, _)| links[before])
                    .map(|(_, digit)| digit);
                let mut rival: Vec<_> =
                    back.skip_while(|digit| **digit == self.zero).cloned().collect();
                rival.reverse();
                return Some(rival);
            }
            let written = output.get(place).map_or(&self.zero, |sym| &self.written[sym.index()]);
            for (digit, carry) in self.answers(&carry, written) {
                let next = (output.len().min(place + 1), carry, Some((number, digit)));
                if *digit == self.zero { open.push_front(next) } else { open.push_back(next) }
            }
        }
        None
    }

    fn lighter_rival(&self, graph: &Graph) -> Result<Option<Finding>, Error> {
        let start: Vec<_> = (0..graph.initial.len()).collect();
        let Some(input) = first_negative_path(&self.product(graph)?, &start, graph.limits)? else {
            return Ok(None);
        };
        for output in graph.outputs_for(&input)?.0 {
            let ours: i64 = output.iter().map(|sym| is_nonzero(&self.written[sym.index()])).sum();
            let Some(rival) = self.lightest(&output) else { continue };
            let theirs: i64 = rival.iter().map(|column| is_nonzero(column)).sum();
            if theirs < ours {
                let show = |column: &Column| {
                    super::value::show_numbers(
                        &column.iter().map(|&digit| digit.into()).collect::<Vec<_>>(),
                    )
                };
                let rival = rival.iter().map(show).collect::<Vec<String>>().join(", ");
                let after = format!(
                    "of weight {ours}, but [{rival}] has the same value and weight {theirs}"
                );
                let fault = Fault::Numbers("gives the".into(), after);
                return Ok(Some(Finding::new(fault, input, [Some(output), None])));
            }
        }
        Err(Error::invalid(
            "the search for a lighter expansion contradicts itself; please report this",
        ))
    }
}

/// Digits of up to 32 bits, which keeps every carry far from overflow. `None` counts as zero.
fn columns<D: Digit>(letters: &[D]) -> Result<Vec<Column>, Error> {
    let small = |digit: &Option<num_bigint::BigInt>| match digit {
        None => Ok(0),
        Some(digit) => (digit.to_i32().map(i64::from))
            .ok_or_else(|| Error::DoesNotFit { letter: format!("{digit}"), target: "i32" }),
    };
    digit_table(letters)?.iter().map(|rows| rows.iter().map(small).collect()).collect()
}

impl Graph {
    fn for_weighing(&self) -> Result<Self, Error> {
        let graph = self.split_inputs().trim().into_owned();
        graph.refuse_silent_cycles()?;
        Ok(graph)
    }
}

impl<I: Digit, O: Digit> Transducer<I, O> {
    /// Whether no accepted input has fewer non-zero letters than its output, final output included.
    pub fn never_increases_weight(&self) -> Result<Verdict<I, O>, Error> {
        let (read, written) =
            (nonzero_letters(self.reads.letters())?, nonzero_letters(self.writes.letters())?);
        Ok(self.verdict(heavier_output(&self.graph.for_weighing()?, &read, &written)?.as_ref()))
    }
}

impl<I: crate::Letter, O: Digit> Transducer<I, O> {
    /// Whether no expansion in `base` with the given `digits` and zero, of whatever length, has the
    /// value of one of the machine's outputs and fewer non-zero digits. For tuples, the weight is
    /// the number of columns that are not all zero.
    pub fn has_minimal_weight<D: Digit>(
        &self,
        digits: impl IntoIterator<Item = D>,
        base: i64,
    ) -> Result<Verdict<I, O>, Error> {
        require_base(base)?;
        let (written, mut allowed) =
            (columns(self.writes.letters())?, columns(&Vec::from_iter(digits))?);
        let rows = written.iter().chain(&allowed).next().map_or(1, Vec::len);
        if let Some(odd) = allowed.iter().find(|column| column.len() != rows) {
            let reason =
                format!("the machine writes {rows} numbers, but the digits are for {}", odd.len());
            return Err(Error::invalid(reason));
        }
        allowed.push(vec![0; rows]);
        let mut rivals = Rivals { base, digits: Map::default(), written, zero: vec![0; rows] };
        for column in allowed {
            rivals.digits.or_insert(rivals.residues(&column), |_| Vec::new()).push(column);
        }
        Ok(self.verdict(rivals.lighter_rival(&self.graph.for_weighing()?)?.as_ref()))
    }
}
