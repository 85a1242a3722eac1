//! Plots the exact distribution of the weight of 256-bit scalars: `cargo run --example weights > weights.svg`.

use fsm::analysis::{BigInt, BigRational};
use fsm::generators::{identity, three_halves, weight, wnaf};

const BITS: usize = 256;
/// The ranges of the axes.
const WEIGHTS: (u32, u32) = (30, 170);
const TOP_PERCENT: u32 = 30;

fn x(weight: f64) -> f64 {
    60.0 + 680.0 * (weight - f64::from(WEIGHTS.0)) / f64::from(WEIGHTS.1 - WEIGHTS.0)
}

fn y(probability: f64) -> f64 {
    320.0 - 280.0 * 100.0 * probability / f64::from(TOP_PERCENT)
}

/// Only for drawing; everything before is exact.
fn rounded(fraction: &BigRational) -> f64 {
    let millionths = (fraction * BigInt::from(1_000_000)).round().to_integer();
    i32::try_from(millionths).map_or(f64::NAN, |millionths| f64::from(millionths) / 1e6)
}

fn main() -> Result<(), fsm::Error> {
    println!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 760 370" font-family="sans-serif" font-size="13" text-anchor="middle">"#
    );
    println!(r#"<rect width="760" height="370" fill="white"/>"#);
    println!(
        r#"<text x="400" y="22" font-size="15">Exact distribution of the weight of a random {BITS}-bit scalar</text>"#
    );
    println!(r#"<text x="400" y="360">non-zero digits</text>"#);
    for percent in (0..=TOP_PERCENT).step_by(5) {
        let y = y(f64::from(percent) / 100.0);
        println!(
            r##"<path d="M60 {y:.1}H740" stroke="#ddd"/><text x="52" y="{:.1}" text-anchor="end">{percent}%</text>"##,
            y + 4.0
        );
    }
    for weight in (WEIGHTS.0..=WEIGHTS.1).step_by(10) {
        println!(r#"<text x="{:.1}" y="338">{weight}</text>"#, x(weight.into()));
    }
    let forms = [
        ("wNAF-5", wnaf(5)?, "#0072b2"),
        ("NAF", wnaf(2)?, "#009e73"),
        ("binary", identity(0..=1), "#666666"),
        ("3/2-1/2", three_halves()?, "#d55e00"),
    ];
    for (name, recoder, colour) in forms {
        let distribution = recoder.then(&weight(-15..=15))?.output_distribution(BITS)?;
        let mean =
            rounded(&distribution.iter().map(|(weight, probability)| probability * weight).sum());
        let mut peak = 0.0f64;
        for weight in WEIGHTS.0..=WEIGHTS.1 {
            let probability = distribution.get(&weight.into()).map_or(0.0, rounded);
            peak = peak.max(probability);
            if probability > 1e-4 {
                println!(
                    r#"<path d="M{:.1} 320V{:.1}" stroke="{colour}" stroke-width="3.6" opacity="0.7"/>"#,
                    x(weight.into()),
                    y(probability)
                );
            }
        }
        let (x, y) = (x(mean), y(peak));
        println!(
            r#"<g fill="{colour}"><text x="{x:.1}" y="{:.1}">{name}</text><text x="{x:.1}" y="{:.1}">{mean:.1}</text></g>"#,
            y - 22.0,
            y - 7.0
        );
    }
    println!("</svg>");
    Ok(())
}
