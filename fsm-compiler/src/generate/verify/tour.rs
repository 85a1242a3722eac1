//! Words that between them take every transition of a machine.

use fsm_runtime::__private::Numbered;

/// The words of one machine are held in memory. Their letters can grow with the square of its states.
const MOST_LETTERS: usize = 1 << 25;

/// Shortest ways through a machine, as places in its alphabet.
pub struct Routes<'a> {
    machine: &'a Numbered,
    /// By state: the state before it and the letter, on a way from the start.
    arrivals: Vec<Option<(usize, usize)>>,
    /// By state: the state after it and the letter, on a way to a final state.
    exits: Vec<Option<(usize, usize)>>,
}

/// For each state that the `links` lead to from the `roots`: the state before it, and the letter.
fn search(links: &[Vec<(usize, usize)>], mut queue: Vec<usize>) -> Vec<Option<(usize, usize)>> {
    let (mut found, mut is_seen) = (vec![None; links.len()], vec![false; links.len()]);
    queue.iter().for_each(|&root| is_seen[root] = true);
    let mut done = 0;
    while let Some(&state) = queue.get(done) {
        for &(next, letter) in &links[state] {
            if !std::mem::replace(&mut is_seen[next], true) {
                found[next] = Some((state, letter));
                queue.push(next);
            }
        }
        done += 1;
    }
    found
}

fn follow(links: &[Option<(usize, usize)>], mut state: usize) -> Vec<usize> {
    let mut letters = Vec::new();
    while let Some((next, letter)) = links[state] {
        letters.push(letter);
        state = next;
    }
    letters
}

impl<'a> Routes<'a> {
    pub fn new(machine: &'a Numbered) -> Self {
        let states = machine.moves.len();
        let (mut forward, mut backward) = (vec![Vec::new(); states], vec![Vec::new(); states]);
        for (state, moves) in machine.moves.iter().enumerate() {
            for step in moves {
                forward[state].push((step.to, step.letter));
                backward[step.to].push((state, step.letter));
            }
        }
        let finals = (0..states).filter(|&state| machine.finals[state].is_some()).collect();
        Self { machine, arrivals: search(&forward, vec![0]), exits: search(&backward, finals) }
    }

    pub fn to(&self, state: usize) -> Vec<usize> {
        let mut word = follow(&self.arrivals, state);
        word.reverse();
        word
    }

    /// What must follow in this state for the word to be accepted.
    pub fn completion(&self, state: usize) -> Vec<usize> {
        follow(&self.exits, state)
    }

    /// Accepted words. Each goes to a state that has a transition left, and then on through such
    /// transitions until it has `length` letters.
    pub fn tour(&self, length: usize) -> Result<Vec<Vec<usize>>, String> {
        let mut left: Vec<_> = self.machine.moves.iter().map(|moves| moves.iter()).collect();
        let (mut words, mut letters) = (Vec::new(), 0);
        for start in 0..left.len() {
            while let Some(mut step) = left[start].next() {
                let mut word = self.to(start);
                word.push(step.letter);
                // A long way in is worth as long a walk.
                let end = if word.len() > length { usize::MAX } else { length };
                while let Some(next) = (word.len() < end).then(|| left[step.to].next()).flatten() {
                    word.push(next.letter);
                    step = next;
                }
                word.extend(self.completion(step.to));
                letters += word.len();
                if letters > MOST_LETTERS {
                    return Err(format!(
                        "words that cover this machine's transitions have more than {MOST_LETTERS} letters, too many to check its calls on\n\
                         `#[only(step, finish)]` leaves out the calls that take whole words"
                    ));
                }
                words.push(word);
            }
        }
        Ok(words)
    }
}

/// What the machine does with a word.
pub struct Trace {
    pub read: usize,
    pub state: usize,
    /// As places in the output alphabet, without the final output.
    pub written: Vec<usize>,
}

pub fn trace(machine: &Numbered, word: &[usize]) -> Trace {
    let mut trace = Trace { read: 0, state: 0, written: Vec::new() };
    while let Some(step) =
        word.get(trace.read).and_then(|&letter| machine.step(trace.state, letter))
    {
        trace.written.extend(&machine.words[step.word]);
        (trace.read, trace.state) = (trace.read + 1, step.to);
    }
    trace
}
