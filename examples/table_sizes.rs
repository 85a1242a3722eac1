//! How many points should a scalar multiplication store, and which?
//!
//! `cargo run --release --example table_sizes -- table-sizes.svg` prints a table and draws it.
//!
//! A table of m points serves m positive digits and their negatives. The usual choice is 1, 3, ..,
//! 2m - 1. This tries every odd number below 32 in place of the last of them.

use std::fmt::Write;

use fsm::analysis::{BigInt, BigRational};
use fsm::generators::{fractional_window, least_weight_within, lightest, weight};
use fsm::{Error, Limits, Transducer};

const BITS: i32 = 256;
const MOST_POINTS: i32 = 16;
const LARGEST_DIGIT: i32 = 2 * MOST_POINTS - 1;

/// With few points and a large digit, the weighing machine has many thousands of states.
const SEARCH_LIMITS: Limits = Limits::new().states(2000);

/// The last digit of a table, and the additions that a scalar then needs on average.
#[derive(Clone, Copy)]
struct Choice {
    last: i32,
    additions: f64,
}

struct Row {
    points: i32,
    usual: Choice,
    /// The best for which `lightest` has a recoder.
    best: Choice,
    /// The best if the whole scalar may be searched for its lightest expansion.
    unlimited: Choice,
}

impl Row {
    /// After one doubling, each point of the usual table takes one addition.
    fn with_table(&self) -> f64 {
        self.usual.additions + f64::from(self.points - 1)
    }
}

/// One addition for each non-zero digit but the highest, which only copies its point. The mean weight
/// is linear in the length, up to an error that falls exponentially.
fn additions(weigher: &Transducer<i32, i32>) -> Result<f64, Error> {
    let moments = weigher.moments()?;
    let weight = moments.expectation * BigInt::from(BITS) + moments.expectation_constant;
    Ok(rounded(&weight) - 1.0)
}

/// To hundredths.
fn rounded(fraction: &BigRational) -> f64 {
    let hundredths = (fraction * BigInt::from(100)).round().to_integer();
    i32::try_from(hundredths).map_or(f64::NAN, |hundredths| f64::from(hundredths) / 100.0)
}

fn search(points: i32) -> Result<Row, Error> {
    let last = 2 * points - 1;
    let weigher = fractional_window(last.unsigned_abs())?.then(&weight(-last..=last))?;
    let usual = Choice { last, additions: additions(&weigher)? };
    let mut row = Row { points, usual, best: usual, unlimited: usual };
    if points == 1 {
        // The only point must be the base point.
        return Ok(row);
    }
    for last in (usual.last + 2..=LARGEST_DIGIT).step_by(2) {
        let positive = (1..usual.last).step_by(2).chain([last]);
        let digits: Vec<i32> = positive.flat_map(|digit| [digit, -digit]).collect();
        let choice = match least_weight_within(digits.clone(), 2, SEARCH_LIMITS) {
            Ok(weigher) => {
                Choice { last, additions: additions(&weigher.with_limits(Limits::new()))? }
            }
            Err(Error::LimitExceeded { .. }) => {
                eprintln!("left out as too large: {points} points with the last digit {last}");
                continue;
            }
            Err(error) => return Err(error),
        };
        if choice.additions < row.unlimited.additions {
            row.unlimited = choice;
        }
        if choice.additions < row.best.additions {
            match lightest(digits, 2) {
                Ok(_) => row.best = choice,
                Err(Error::LookAhead { .. }) => {}
                Err(error) => return Err(error),
            }
        }
    }
    Ok(row)
}

fn print_table(rows: &[Row]) {
    println!("| Points | Usual digits | With the table | Best recoder | Unlimited look-ahead |");
    println!("|---|---|---|---|---|");
    let show = |choice: Choice| format!("{:.2} ({})", choice.additions, choice.last);
    for row in rows {
        let [usual, best, unlimited] = [row.usual, row.best, row.unlimited].map(show);
        println!("| {} | {usual} | {:.2} | {best} | {unlimited} |", row.points, row.with_table());
    }
}

/// The range of the vertical axis.
const ADDITIONS: (i32, i32) = (30, 90);

const ORANGE: &str = "#d55e00";
const BLUE: &str = "#0072b2";
const GREEN: &str = "#009e73";

/// A name, a colour, and what is shown for each table size.
type Line<T> = (&'static str, &'static str, fn(&Row) -> T);

fn x(points: i32) -> f64 {
    150.0 + 580.0 * f64::from(points - 1) / f64::from(MOST_POINTS - 1)
}

fn y(additions: f64) -> f64 {
    320.0 - 280.0 * (additions - f64::from(ADDITIONS.0)) / f64::from(ADDITIONS.1 - ADDITIONS.0)
}

fn plot(rows: &[Row]) -> Result<String, std::fmt::Error> {
    let mut svg = String::new();
    writeln!(
        svg,
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 760 410" font-family="sans-serif" font-size="13" text-anchor="middle">"#
    )?;
    writeln!(svg, r#"<rect width="760" height="410" fill="white"/>"#)?;
    writeln!(
        svg,
        r#"<text x="430" y="22" font-size="15">Expected point additions for a random {BITS}-bit scalar</text>"#
    )?;
    for additions in (ADDITIONS.0..=ADDITIONS.1).step_by(10) {
        let y = y(additions.into());
        writeln!(svg, r##"<path d="M130 {y:.1}H745" stroke="#ddd"/>"##)?;
        writeln!(svg, r#"<text x="122" y="{:.1}" text-anchor="end">{additions}</text>"#, y + 4.0)?;
    }

    // The legend covers a grid line.
    writeln!(svg, r#"<rect x="365" y="92" width="385" height="56" fill="white"/>"#)?;
    // Each series has smaller dots than the one before, so that both show where they coincide.
    let series: [Line<f64>; 3] = [
        ("digits 1, 3, 5, …, with the additions that make the table", ORANGE, Row::with_table),
        ("the best last digit, table not counted", BLUE, |row| row.best.additions),
        ("the same with unlimited look-ahead", GREEN, |row| row.unlimited.additions),
    ];
    for (line, (name, colour, value)) in (0..).zip(series) {
        let radius = [4.5, 4.2, 2.2][line];
        let places = rows.iter().map(|row| (x(row.points), y(value(row))));
        let path: Vec<_> = places.clone().map(|(x, y)| format!("{x:.1} {y:.1}")).collect();
        writeln!(svg, r#"<g fill="{colour}">"#)?;
        writeln!(
            svg,
            r#"<path d="M{}" fill="none" stroke="{colour}" stroke-width="1.6"/>"#,
            path.join("L")
        )?;
        for (x, y) in places {
            writeln!(svg, r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius}"/>"#)?;
        }
        writeln!(
            svg,
            r#"<text x="740" y="{}" text-anchor="end">{name}</text></g>"#,
            104 + 18 * line
        )?;
    }
    if let Some(row) = rows.iter().min_by(|a, b| a.with_table().total_cmp(&b.with_table())) {
        let (x, y) = (x(row.points), y(row.with_table()) - 10.0);
        let least = row.with_table();
        writeln!(svg, r#"<text x="{x:.1}" y="{y:.1}" fill="{ORANGE}">least: {least:.1}</text>"#)?;
    }

    let captions: [Line<i32>; 3] = [
        ("stored points", "black", |row| row.points),
        ("last digit", BLUE, |row| row.best.last),
        ("last digit", GREEN, |row| row.unlimited.last),
    ];
    for (line, (name, colour, value)) in (0..).zip(captions) {
        let y = 342 + 24 * line;
        writeln!(
            svg,
            r#"<g fill="{colour}"><text x="122" y="{y}" text-anchor="end">{name}</text>"#
        )?;
        for row in rows {
            writeln!(svg, r#"<text x="{:.1}" y="{y}">{}</text>"#, x(row.points), value(row))?;
        }
        writeln!(svg, "</g>")?;
    }
    writeln!(svg, "</svg>")?;
    Ok(svg)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let rows: Vec<Row> = (1..=MOST_POINTS).map(search).collect::<Result<_, _>>()?;
    print_table(&rows);
    if let Some(path) = std::env::args_os().nth(1) {
        std::fs::write(path, plot(&rows)?)?;
    }
    Ok(())
}
