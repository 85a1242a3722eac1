//! `least_weight` and `lightest`, against known densities and against a search for shortest paths.

use std::collections::{BTreeSet, HashMap, VecDeque};

use fsm::generators::{
    Column, jsf, least_weight, least_weight_within, lightest, lightest_within, weight, wnaf,
};
use fsm::{Digit, Error, Limit, Limits, Transducer};

/// Finds least weights on whole numbers, and knows nothing of carries or machines.
struct Oracle<const N: usize> {
    digits: Vec<[i32; N]>,
    base: i128,
    known: HashMap<[i128; N], Option<usize>>,
}

impl<const N: usize> Oracle<N> {
    fn new(digits: &[[i32; N]], base: i64) -> Self {
        let digits = digits.iter().copied().chain([[0; N]]).collect();
        Self { digits, base: base.into(), known: HashMap::new() }
    }

    /// Each digit that `number` can begin with, its weight, and the number that it leaves.
    fn steps(&self, number: [i128; N]) -> Vec<([i32; N], usize, [i128; N])> {
        let step = |&digit: &[i32; N]| {
            let rest: [i128; N] = std::array::from_fn(|row| number[row] - i128::from(digit[row]));
            let fits = rest.iter().all(|row| row % self.base == 0);
            fits.then(|| (digit, usize::from(digit != [0; N]), rest.map(|row| row / self.base)))
        };
        self.digits.iter().filter_map(step).collect()
    }

    fn weight(&mut self, number: [i128; N]) -> Option<usize> {
        if let Some(&weight) = self.known.get(&number) {
            return weight;
        }
        // A number that is larger than all digits leaves a smaller one, so only small ones have cycles.
        let largest = self.digits.iter().flatten().map(|digit| digit.abs()).max().unwrap();
        let weight = if number.iter().any(|row| row.abs() > i128::from(largest)) {
            let steps = self.steps(number).into_iter();
            steps.filter_map(|(_, weight, rest)| Some(weight + self.weight(rest)?)).min()
        } else {
            self.shortest_path(number)
        };
        self.known.insert(number, weight);
        weight
    }

    fn shortest_path(&self, number: [i128; N]) -> Option<usize> {
        let (mut open, mut settled) = (VecDeque::from([(number, 0)]), BTreeSet::new());
        while let Some((number, so_far)) = open.pop_front() {
            if number == [0; N] {
                return Some(so_far);
            }
            if settled.insert(number) {
                for (_, weight, rest) in self.steps(number) {
                    match weight {
                        0 => open.push_front((rest, so_far)),
                        _ => open.push_back((rest, so_far + 1)),
                    }
                }
            }
        }
        None
    }

    /// The digits that begin a lightest expansion.
    fn lowest_digits(&mut self, number: [i128; N]) -> BTreeSet<[i32; N]> {
        let least = self.weight(number);
        assert!(least.is_some(), "{number:?} has no expansion");
        let mut steps = self.steps(number);
        steps.retain(|&(_, weight, rest)| self.weight(rest).map(|rest| rest + weight) == least);
        steps.into_iter().map(|(digit, ..)| digit).collect()
    }

    fn common_lowest_digits(&mut self, numbers: impl Iterator<Item = [i128; N]>) -> Vec<[i32; N]> {
        let sets = numbers.map(|number| self.lowest_digits(number));
        Vec::from_iter(sets.reduce(|all, one| &all & &one).unwrap())
    }

    fn value(&self, word: &[[i32; N]]) -> [i128; N] {
        let row = |row: usize| {
            word.iter().rev().fold(0, |value, digit| value * self.base + i128::from(digit[row]))
        };
        std::array::from_fn(row)
    }

    /// All inputs of this length, in ascending order.
    fn words(&self, length: u32) -> impl Iterator<Item = Vec<[i32; N]>> + use<N> {
        let radix = self.base.abs() as i32;
        (0..radix.pow(N as u32 * length)).map(move |mut number| {
            let mut next_digit = || {
                let digit = number % radix;
                number /= radix;
                digit
            };
            let mut word: Vec<_> = (0..length).map(|_| [0; N].map(|_| next_digit())).collect();
            word.iter_mut().for_each(|letter| letter.reverse());
            word
        })
    }

    /// Checks the reason of a refusal, and gives its kind.
    fn confirm(&mut self, error: &Error, length: u32) -> &'static str {
        match error {
            Error::NoExpansion { number, .. } => {
                let values: Vec<_> = self.words(length).map(|word| self.value(&word)).collect();
                assert_eq!(self.weight(parse(number)), None);
                let first = values.into_iter().find(|&value| self.weight(value).is_none());
                assert!(first.is_none_or(|first| first == parse(number)), "{first:?}: {error}");
                "no expansion"
            }
            Error::LookAhead { letters, numbers, .. } => {
                let numbers: Vec<[i128; N]> = numbers.iter().map(|number| parse(number)).collect();
                let modulus = self.base.pow(*letters as u32);
                let low = |number: &[i128; N]| number.map(|row| row.rem_euclid(modulus));
                assert!(numbers.iter().all(|number| low(number) == low(&numbers[0])), "{error}");
                assert!(self.common_lowest_digits(numbers.into_iter()).is_empty(), "{error}");
                "look-ahead"
            }
            _ => panic!("{:?} in base {}: {error}", self.digits, self.base),
        }
    }
}

fn parse<const N: usize>(number: &str) -> [i128; N] {
    let rows = number.trim_matches(['(', ')']).split(", ").map(|row| row.parse().unwrap());
    Vec::from_iter(rows).try_into().unwrap()
}

/// Compares both machines with the oracle on all inputs of `length`, and tells how `lightest` fared.
fn compare<const N: usize>(digits: &[[i32; N]], base: i64, length: u32) -> &'static str {
    let mut oracle = Oracle::new(digits, base);
    let recoder = lightest(digits.iter().copied(), base);
    let outcome =
        recoder.as_ref().map_or_else(|error| oracle.confirm(error, length), |_| "recoder");
    let weigher = match (least_weight(digits.iter().copied(), base), &recoder) {
        (Ok(weigher), _) => weigher,
        (Err(Error::WeightsDrift { .. }), Err(Error::LookAhead { can_weigh: false, .. })) => {
            return "drift";
        }
        (Err(error), _) => {
            assert_eq!(Some(error), recoder.err());
            assert_eq!(outcome, "no expansion");
            return outcome;
        }
    };
    for word in oracle.words(length) {
        let number = oracle.value(&word);
        let least = oracle.weight(number).unwrap();
        let sum: i32 = weigher.run(&word).unwrap().iter().sum();
        assert_eq!(sum as usize, least, "{number:?} with {digits:?} in base {base}");
        if let Ok(recoder) = &recoder {
            let written = recoder.run(&word).unwrap();
            assert_eq!(oracle.value(&written), number);
            assert!(written.iter().all(|digit| oracle.digits.contains(digit)));
            assert_eq!(written.iter().filter(|&&digit| digit != [0; N]).count(), least);
        }
    }
    outcome
}

fn assert_all_occur(outcomes: impl Iterator<Item = &'static str>) {
    let outcomes: BTreeSet<_> = outcomes.collect();
    for outcome in ["recoder", "look-ahead", "no expansion"] {
        assert!(outcomes.contains(outcome), "{outcome}");
    }
}

fn random_digits(random: &mut fastrand::Rng, largest: i32, most: usize) -> Vec<[i32; 1]> {
    let one = random.bool().then_some([1]);
    (0..random.usize(1..=most)).map(|_| [random.i32(-largest..=largest)]).chain(one).collect()
}

#[test]
fn random_binary_digits_agree_with_shortest_paths() {
    let mut random = fastrand::Rng::with_seed(14);
    assert_all_occur((0..40).map(|_| compare(&random_digits(&mut random, 9, 6), 2, 12)));
}

#[test]
fn random_digits_of_other_bases_agree_with_shortest_paths() {
    let mut random = fastrand::Rng::with_seed(3);
    for (base, length) in [(3, 6), (4, 5), (-2, 9)] {
        assert_all_occur((0..20).map(|_| compare(&random_digits(&mut random, 5, 9), base, length)));
    }
}

#[test]
fn random_pairs_agree_with_shortest_paths() {
    let mut random = fastrand::Rng::with_seed(2);
    let mut pairs = || {
        let mut digits = vec![[0, 1], [1, 0], [1, 1]];
        digits.truncate(random.usize(1..6));
        digits.extend((0..random.usize(1..6)).map(|_| [random.i32(-1..=1), random.i32(-1..=2)]));
        digits
    };
    assert_all_occur((0..16).map(|_| compare(&pairs(), 2, 5)));
}

/// On every window of up to six bits, the lowest digit is written if and only if one is right for all
/// the continuations of eight bits, and it is the one that the rule for ties names.
#[test]
fn digits_are_written_as_soon_as_one_is_right() {
    let sets: [&[i32]; 6] = [
        &[-1, 1],
        &[1, 2, 3, 4, 5],
        &[-2, 1],
        &[-2, -1, 1, 2],
        &[-1, 1, 3],
        &[-5, -3, -1, 1, 3, 5],
    ];
    for digits in sets {
        let digits: Vec<_> = digits.iter().map(|&digit| [digit]).collect();
        let recoder = lightest(digits.clone(), 2).unwrap();
        let mut oracle = Oracle::new(&digits, 2);
        let mut windows = vec![(recoder.initial_states()[0], 0, 0)];
        while let Some((state, below, length)) = windows.pop() {
            assert!(length < 6);
            for step in recoder.transitions_from(state) {
                let low = below + (i128::from(step.input[0][0]) << length);
                let numbers = (0..256).map(|high| [low + (high << (length + 1))]);
                let right = oracle.common_lowest_digits(numbers);
                let preferred = right.iter().min_by_key(|[digit]| (digit.abs(), -digit));
                assert_eq!(step.output.first(), preferred, "{low} with {digits:?}");
                if preferred.is_none() {
                    windows.push((step.to, low, length + 1));
                }
            }
        }
    }
}

#[test]
fn ties_between_columns_stay_as_they_are() {
    let recoder = lightest(columns::<2>(&[-1, 0, 1]), 2).unwrap();
    let run =
        |a: i32, b: i32| recoder.run((0..3).map(|place| [(a >> place) & 1, (b >> place) & 1]));
    // (3, 2) is also (-1, 0) + 2 (0, 1) + 4 (1, 0), which is heavier.
    assert_eq!(run(3, 2).unwrap()[..2], [[1, 0], [1, 1]]);
    assert_eq!(run(3, 1).unwrap()[..3], [[-1, 1], [0, 0], [1, 0]]);
    // 2 is (2) or (0, 1), and the zero comes first.
    assert_eq!(lightest([1, 2], 2).unwrap().run([0, 1]).unwrap()[..2], [0, 1]);
}

fn columns<const N: usize>(digits: &[i32]) -> Vec<[i32; N]> {
    let count = digits.len();
    let column =
        |number: usize| std::array::from_fn(|row| digits[number / count.pow(row as u32) % count]);
    (0..count.pow(N as u32)).map(column).collect()
}

fn assert_moments<D: Column + Digit + Default>(digits: &[D], expected: [&str; 2]) {
    let moments = |machine: Transducer<D, i32>| {
        [machine.expectation().unwrap().to_string(), machine.variance().unwrap().to_string()]
    };
    assert_eq!(moments(least_weight(digits.to_vec(), 2).unwrap()), expected);
    let recoder = lightest(digits.to_vec(), 2).unwrap();
    assert_eq!(
        moments(recoder.then(&weight(recoder.output_alphabet().to_vec())).unwrap()),
        expected
    );
}

#[test]
fn means_and_variances_are_the_known_ones() {
    let odd = |largest: i32| Vec::from_iter((-largest..=largest).step_by(2));
    assert_moments(&odd(1), ["1/3", "2/27"]);
    assert_moments(&odd(5), ["2/9", "2/81"]);
    assert_moments(&odd(9), ["4/21", "20/1323"]);
    assert_moments(&[0, 1, 2, 3, 4, 5], ["2/7", "18/343"]);
    assert_moments(&columns::<2>(&[-1, 0, 1]), ["1/2", "1/16"]);
    assert_moments(&columns::<3>(&[-1, 0, 1]), ["23/39", "2800/59319"]);
    assert_moments(&columns::<2>(&[-3, -1, 0, 1, 3]), ["281/786", "1397284/60698457"]);
}

#[test]
fn known_recoders_come_out() {
    for w in 2..=5 {
        let largest = (1 << (w - 1)) - 1;
        let recoder = lightest((-largest..=largest).step_by(2), 2).unwrap();
        assert!(recoder.is_equivalent(&wnaf(w).unwrap()).unwrap().holds());
    }
    let pairs = columns::<2>(&[-1, 0, 1]).into_iter().map(|[a, b]| (a, b));
    assert_eq!(lightest(pairs, 2).unwrap().input_alphabet(), jsf().unwrap().input_alphabet());
}

#[test]
fn tuples_of_three_and_four_keep_their_rows_in_order() {
    let triples = columns::<3>(&[0, 1]).into_iter().map(|[a, b, c]| (a, b, c)).chain([(3, 0, 0)]);
    let weigher = least_weight(triples, 2).unwrap();
    let twice = |letter| weigher.run([letter; 2]).unwrap().iter().sum::<i32>();
    assert_eq!([twice((1, 0, 0)), twice((0, 0, 1))], [1, 2]);

    let quadruples = columns::<4>(&[-1, 0, 1]).into_iter().map(|[a, b, c, d]| (a, b, c, d));
    let written = lightest(quadruples, 2).unwrap().run([(1, 0, 0, 1), (1, 0, 0, 0), (1, 1, 0, 0)]);
    assert_eq!(written.unwrap()[..4], [(-1, 0, 0, 1), (0, 0, 0, 0), (0, -1, 0, 0), (1, 1, 0, 0)]);
}

#[test]
fn the_least_number_without_an_expansion_is_named() {
    let message = |error: Error| error.to_string();
    assert_eq!(message(lightest([-1, 2], 3).unwrap_err()), "1 has no expansion with these digits");
    assert_eq!(
        message(least_weight([1, 2, 3], 10).unwrap_err()),
        "4 has no expansion with these digits"
    );
    let no_pairs: [(i32, i32); 0] = [];
    assert_eq!(
        message(lightest(no_pairs, 2).unwrap_err()),
        "(0, 1) has no expansion with these digits"
    );
}

#[test]
fn endless_look_ahead_is_refused_with_two_numbers() {
    for digits in [&[[1], [-5]][..], &[[1], [-1], [5], [-5]]] {
        assert_eq!(compare(digits, 2, 12), "look-ahead");
        let error = lightest(digits.to_vec(), 2).unwrap_err();
        assert!(error.to_string().ends_with("`least_weight` gives the weight alone"), "{error}");
        assert!(matches!(error, Error::LookAhead { numbers, .. } if numbers.len() == 2));
    }
}

/// No single carry dominates the one that falls behind here, and yet the machine is finite.
#[test]
fn a_carry_that_only_several_others_replace_is_dropped() {
    assert_eq!(compare(&[[1], [-2]], 2, 12), "recoder");
}

/// The least weight of the digits 1 2..2 1 2..2 grows with the shorter run. So any two lengths of the first
/// run are told apart by a second, and no finite machine can do that.
#[test]
fn weights_without_a_finite_machine_are_refused() {
    let digits = [[1], [2], [-2]];
    let mut oracle = Oracle::new(&digits, 3);
    let mut weight_of_runs = |first: usize, second: usize| {
        let word = [vec![[1]], vec![[2]; first], vec![[1]], vec![[2]; second]].concat();
        oracle.weight(oracle.value(&word)).unwrap()
    };
    for (first, second) in [(3, 30), (30, 3), (20, 30), (30, 20), (35, 35)] {
        assert_eq!(weight_of_runs(first, second), (first + 3).min(second + 2));
    }
    assert_eq!(compare(&digits, 3, 4), "drift");
    let Err(Error::WeightsDrift { number, gap, .. }) = least_weight(digits, 3) else { panic!() };
    assert!(oracle.weight(parse(&number)).unwrap() > gap);
}

#[test]
fn bad_arguments_are_refused() {
    for base in [i64::MIN, -1, 0, 1, 65537] {
        assert!(lightest([1], base).unwrap_err().to_string().starts_with("the base must be"));
    }
    assert_eq!(lightest([[1; 5]], 2).unwrap_err().to_string(), "a digit has 1 to 4 rows, not 5");
    assert_eq!(
        least_weight([[1; 0]], 2).unwrap_err().to_string(),
        "a digit has 1 to 4 rows, not 0"
    );
}

#[test]
fn both_stop_at_each_limit() {
    let hit = |error: Error| match error {
        Error::LimitExceeded { limit, .. } => limit,
        other => panic!("{other}"),
    };
    let small = [
        (Limits::new().states(5), Limit::States),
        (Limits::new().memory(2000), Limit::Memory),
        (Limits::new().work(10_000), Limit::Work),
    ];
    for (limits, limit) in small {
        let digits = (-9..=9).step_by(2);
        assert_eq!(hit(lightest_within(digits.clone(), 2, limits).unwrap_err()), limit);
        assert_eq!(hit(least_weight_within(digits, 2, limits).unwrap_err()), limit);
    }
    assert_eq!(hit(lightest([1, -1, i32::MAX, i32::MIN], 2).unwrap_err()), Limit::Memory);
    assert_eq!(hit(least_weight([(1, 1, 1, 1)], 65536).unwrap_err()), Limit::Memory);
}
