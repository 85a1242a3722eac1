//! Walks through Heuberger, Krenn and Kropf, "Automata in SageMath", and prints its results.
//!
//! With a folder as argument, it also writes the paper's figures there, as TikZ and SVG.

mod machines;

use std::path::Path;

use fsm::analysis::{BigRational, Polynomial, ShortestPaths};
use fsm::formats::Side;
use fsm::generators::{identity, weight};
use machines::*;

type Outcome = Result<(), Box<dyn std::error::Error>>;

const FOURTEEN: [i32; 4] = [0, 1, 1, 1];

fn list(items: impl IntoIterator<Item = impl ToString>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

fn languages() -> Outcome {
    println!("== The language of non-adjacent forms");
    let language = naf_expression().minimize()?;
    println!(
        "states: {}, or {} with the sink",
        language.state_count(),
        language.complete()?.state_count()
    );
    println!(
        "accepts [0, -1, 0, 0, 1]: {}; accepts {FOURTEEN:?}: {}",
        language.accepts([0, -1, 0, 0, 1]),
        language.accepts(FOURTEEN)
    );
    let [first, rest @ ..] = adjacent();
    let by_intersection = rest
        .iter()
        .try_fold(first.complement()?, |all, next| all.intersection(&next.complement()?))?;
    let by_union = rest.iter().fold(first, |all, next| all.union(next)).complement()?;
    for (name, other) in [
        ("intersection", by_intersection),
        ("De Morgan", by_union),
        ("output projection", naf_of(-1..=1)?.outputs()),
    ] {
        println!("the same by {name}: {}", other.is_equivalent(&language)?.holds());
    }
    println!("words of length n: {}", language.generating_function()?.closed_form()?);
    Ok(())
}

fn non_adjacent_form() -> Outcome {
    println!("\n== Three ways to the non-adjacent form");
    let listed = naf_listed();
    let run = listed.process(FOURTEEN)?;
    println!(
        "14 unpadded: accepted {}, in state {}, output {:?}",
        run.accepted,
        listed.state_name(run.state),
        run.output
    );
    println!("14 with final outputs: {:?}", listed.pad(0)?.run(FOURTEEN)?);
    println!(
        "the transition function gives the same machine: {}",
        listed.pad(0)? == naf_of(0..=1)?
    );
    let all = naf_of(-1..=1)?;
    if let ShortestPaths::Distances(distances) =
        all.shortest_paths(|t| weight_of(&t.input) - weight_of(&t.output))?
    {
        let entries = all.states().zip(distances).filter_map(|(state, distance)| {
            Some(format!("{}: {}", all.state_name(state), distance?))
        });
        println!("least weight saved on the way to each state: {}", list(entries));
    }
    println!(
        "never heavier than its input, final outputs counted: {}",
        all.never_increases_weight()?.holds()
    );
    println!("3 * 14: {:?}", triple()?.run(FOURTEEN)?);
    println!("42 beside 14: {:?}", triple()?.product(&identity(0..=1))?.run(FOURTEEN)?);
    println!("42 - 14: {:?}", naf_by_subtraction()?.run(FOURTEEN)?);
    Ok(())
}

fn new_form() -> Outcome {
    println!("\n== The 3/2-1/2 non-adjacent form");
    let form = three_halves()?;
    println!("states: {}; 14 is {:?}", form.state_count(), form.run(FOURTEEN)?);
    let expansions = form.outputs().minimize()?;
    println!("its language has {} states with the sink", expansions.complete()?.state_count());
    println!("words of length n: {}", expansions.generating_function()?.closed_form()?);
    println!("words of up to 5 digits: {}", expansions.language(5)?.count());

    let weights = three_halves_weight()?.simplify()?;
    println!("weight of 14: {}", weights.run(FOURTEEN)?.iter().sum::<i32>());
    let (one, half) = (BigRational::from_integer(1.into()), BigRational::new(1.into(), 2.into()));
    let matrix =
        weights.adjacency_matrix(|t| Polynomial::monomial(half.clone(), t.output.iter().sum()))?;
    matrix.iter().for_each(|row| {
        println!("  {}", row.iter().map(|entry| format!("{entry:>8}")).collect::<String>())
    });
    let stationary = weights.stationary_distribution()?;
    let slope = |entry: &Polynomial| entry.derivative()?.value_at(&one);
    let expected: Vec<BigRational> =
        matrix.iter().map(|row| row.iter().filter_map(slope).sum()).collect();
    println!(
        "stationary distribution: {}\nexpected output: {}",
        list(&stationary),
        list(&expected)
    );
    println!(
        "density: {}",
        stationary.iter().zip(&expected).map(|(a, b)| a * b).sum::<BigRational>()
    );
    for (name, machine) in [
        ("3/2-1/2 form", weights),
        ("binary", identity(0..=1)),
        ("NAF", naf_by_subtraction()?.then(&weight(-1..=1))?),
    ] {
        let m = machine.moments()?;
        println!(
            "{name}: mean {} k + {}, variance {} k + {}",
            m.expectation, m.expectation_constant, m.variance, m.variance_constant
        );
    }
    Ok(())
}

fn speed() -> Outcome {
    println!("\n== How fast is it?");
    let (forbidden, start) = (speed_example(), std::time::Instant::now());
    let subsets = forbidden.determinize()?;
    let minimal = subsets.complement()?.minimize()?;
    println!(
        "{} states, determinised {}, minimal {}, in {:.2?}",
        forbidden.state_count(),
        subsets.state_count(),
        minimal.state_count(),
        start.elapsed()
    );
    Ok(())
}

fn figures(folder: &Path) -> Outcome {
    let naf = naf_listed();
    let mut placed = naf.picture().final_arrows(true);
    for (state, (x, y)) in naf.states().zip([(1.5, 3.0), (0.0, 0.0), (3.0, 0.0), (6.0, 0.0)]) {
        placed = placed
            .at(state, x, y)
            .loop_side(state, Side::Below)
            .initial_side(state, Side::Above)
            .final_side(state, Side::Left);
    }
    let pictures = [
        ("naf-language", naf_expression().minimize()?.picture().final_arrows(true)),
        ("naf", placed.tex_state(naf.initial_states()[0], r"$\mathcal{I}$")),
        ("naf-all", naf_of(-1..=1)?.picture()),
        ("three-halves", three_halves()?.picture().final_arrows(true)),
    ];
    std::fs::create_dir_all(folder)?;
    for (name, picture) in pictures {
        std::fs::write(folder.join(format!("{name}.svg")), picture.to_svg())?;
        std::fs::write(folder.join(format!("{name}.tex")), picture.standalone(true).to_tikz())?;
    }
    Ok(())
}

fn main() -> Outcome {
    languages()?;
    non_adjacent_form()?;
    new_form()?;
    speed()?;
    std::env::args_os().nth(1).map_or(Ok(()), |folder| figures(folder.as_ref()))
}
