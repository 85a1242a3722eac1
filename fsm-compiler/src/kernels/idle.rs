//! For a machine that writes only so many digits, however long the scalar: its recoding can stop soon after
//! the scalar's bytes end, whatever number of bits the caller names.

use fsm_runtime::__private::Collect;

use super::Recoder;
use super::length::lcm;

/// After `lead` zero letters the machine is in a cycle, so `period` more of them change nothing.
#[derive(Clone, Copy)]
pub struct Idle {
    pub lead: usize,
    pub period: usize,
}

/// Where so many zeros lead from each state, by repeated squaring.
fn after_zeros(recoder: &Recoder, mut zeros: usize) -> Vec<usize> {
    // Where one list of targets leads, and then another.
    let then = |first: &[usize], second: &[usize]| first.iter().map(|&to| second[to]).collect_vec();
    let (mut reached, mut power) = (Vec::new(), Vec::new());
    for state in 0..recoder.states {
        reached.push(state);
        power.push(recoder.step(state, 0).0);
    }
    while zeros > 0 {
        if zeros % 2 == 1 {
            reached = then(&reached, &power);
        }
        power = then(&power, &power);
        zeros /= 2;
    }
    reached
}

impl Idle {
    pub fn recognise(recoder: &Recoder) -> Option<Self> {
        // For each state, the walk on zeros that first met it, and after how many letters.
        let (mut met, mut period) = (vec![None; recoder.states], 1);
        for walk in 0..recoder.states {
            let (mut state, mut letters) = (walk, 0);
            while met[state].is_none() {
                met[state] = Some((walk, letters));
                (state, letters) = (recoder.step(state, 0).0, letters + 1);
            }
            if let Some((_, before)) = met[state].filter(|&(first, _)| first == walk && letters > 0)
            {
                period = lcm(period, letters - before);
            }
        }
        // The printed code must hold the period on a 32-bit target.
        (period.saturating_mul(recoder.letter_bits) < 1 << 31)
            .then_some(Self { lead: recoder.states, period })
    }

    pub fn is_true(self, recoder: &Recoder) -> bool {
        self.period > 0
            && after_zeros(recoder, self.lead) == after_zeros(recoder, self.lead + self.period)
    }
}
