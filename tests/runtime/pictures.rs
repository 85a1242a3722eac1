use fastrand::Rng;
use fsm::Transducer;
use fsm::generators::{three_halves, wnaf};

use crate::model::Model;

fn sample() -> Transducer<char, i8> {
    let digits = ('0'..='9').chain(['x']).map(|letter| ("a\"b", "a\"b", Some(letter), vec![-1]));
    Transducer::from_transitions(
        digits.chain([("a\"b", "<end>", None, vec![])]),
        ["a\"b"],
        [("<end>", vec![1, 0])],
    )
}

#[test]
fn ranges_names_and_final_outputs() {
    let (machine, [dot, mermaid, svg, tikz]) = (
        sample(),
        [Transducer::to_dot, Transducer::to_mermaid, Transducer::to_svg, Transducer::to_tikz]
            .map(|draw| draw(&sample())),
    );
    assert!(
        [
            r#"label="a\"b""#,
            r#"s0 -> s0 [label="0..=9, x | -1"]"#,
            r#"label="ε | ε""#,
            r#"label="$ | 1 0""#,
            "in0 -> s0"
        ]
        .iter()
        .all(|part| dot.contains(part)),
        "{dot}"
    );
    assert!(
        mermaid.contains(r##"s1((("#60;end#62;")))"##) && svg.contains(">&lt;end&gt;<"),
        "{mermaid}"
    );
    assert!(tikz.contains(r"$\overline{1}$") && tikz.contains(r"a\symbol{34}{}b"), "{tikz}");
    let styled = machine
        .picture()
        .overline_negatives(false)
        .reversed_words(true)
        .tex_letter(&'x', r"$\xi$")
        .at(machine.initial_states()[0], 1.5, -2.0)
        .to_tikz();
    assert!(
        ["$-1$", "$0$ $1$", r"$\xi$", "(s0) at (1.50, -2.00)"]
            .iter()
            .all(|part| styled.contains(part)),
        "{styled}"
    );
}

/// The left, top, right and bottom of each text, and of the whole image.
fn boxes(svg: &str) -> (Vec<[f64; 4]>, [f64; 4]) {
    let attribute = |tag: &str, name: &str| {
        tag.split(&format!("{name}=\"")).nth(1).unwrap().split('"').next().unwrap().to_owned()
    };
    let texts = svg.split("<text").skip(1).map(|tag| {
        let [x, y] = ["x", "y"].map(|name| attribute(tag, name).parse::<f64>().unwrap());
        let half = 3.9 * tag.split(['>', '<']).nth(1).unwrap().chars().count() as f64;
        [x - half, y - 11.0, x + half, y + 3.0]
    });
    let view: Vec<f64> =
        attribute(svg, "viewBox").split(' ').map(|number| number.parse().unwrap()).collect();
    (texts.collect(), [view[0], view[1], view[0] + view[2], view[1] + view[3]])
}

#[test]
fn no_label_overlaps_another_or_is_cut_off() {
    let rng = &mut Rng::with_seed(1);
    let mut pictures = vec![three_halves().unwrap().to_svg(), wnaf(4).unwrap().to_svg()];
    pictures.extend((0..60).map(|round| {
        Model::deterministic(rng, &[-1, 0, 1], 1 + round % 10, &[-1, 0, 1], (80, 60))
            .build()
            .to_svg()
    }));
    for svg in &pictures {
        let (texts, view) = boxes(svg);
        for (at, a) in texts.iter().enumerate() {
            assert!(view[0] <= a[0] && view[1] <= a[1] && a[2] <= view[2] && a[3] <= view[3]);
            assert!(
                texts[..at]
                    .iter()
                    .all(|b| a[2] <= b[0] || b[2] <= a[0] || a[3] <= b[1] || b[3] <= a[1]),
                "{svg}"
            );
        }
    }
}
