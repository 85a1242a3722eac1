//! Where the parts of a picture are, measured in the text of its SVG and TikZ.

#[allow(dead_code, clippy::duplicate_mod)]
#[path = "../../examples/paper/machines.rs"]
mod paper;

use fastrand::Rng;
use fsm::generators::{jsf, three_halves, wnaf};
use fsm::{Letter, Transducer};
use fsm_runtime::__private::summary::figure;

use crate::drawn;
use crate::model::Model;

type Point = [f64; 2];

#[derive(Clone, Copy, Debug)]
struct Area {
    low: Point,
    high: Point,
}

impl Area {
    fn at(point: Point) -> Self {
        Self { low: point, high: point }
    }

    fn middle(self) -> Self {
        Self::at([0, 1].map(|axis| (self.low[axis] + self.high[axis]) / 2.0))
    }

    fn join(self, other: Self) -> Self {
        Self {
            low: [0, 1].map(|axis| self.low[axis].min(other.low[axis])),
            high: [0, 1].map(|axis| self.high[axis].max(other.high[axis])),
        }
    }

    fn gap(self, other: Self) -> f64 {
        let x = (self.low[0] - other.high[0]).max(other.low[0] - self.high[0]).max(0.0);
        let y = (self.low[1] - other.high[1]).max(other.low[1] - self.high[1]).max(0.0);
        x.hypot(y)
    }

    fn distance(self, points: &[Point]) -> f64 {
        points.iter().map(|&point| self.gap(Self::at(point))).fold(f64::INFINITY, f64::min)
    }

    /// The distance from the outline of a state with this box, negative inside it.
    fn outside(self, other: Self) -> f64 {
        let radius = (self.high[1] - self.low[1]) / 2.0;
        let (low, high) = (self.low.map(|it| it + radius), self.high.map(|it| it - radius));
        Self { low, high }.gap(other) - radius
    }
}

fn numbers(text: &str) -> Vec<f64> {
    let words = text.split(|c: char| !c.is_ascii_digit() && c != '.' && c != '-');
    words.filter_map(|word| word.parse().ok()).collect()
}

fn attribute<'a>(tag: &'a str, name: &str) -> &'a str {
    tag.split(&format!(" {name}=\"")).nth(1).unwrap().split('"').next().unwrap()
}

fn rectangles(svg: &str) -> Vec<Area> {
    let area = |tag| {
        let [x, y, width, height] =
            ["x", "y", "width", "height"].map(|name| numbers(attribute(tag, name))[0]);
        Area { low: [x, y], high: [x + width, y + height] }
    };
    svg.split("<rect").skip(1).map(area).collect()
}

/// Points on a chain of cubic curves, at most about four pixels apart.
fn trace(coordinates: &[f64]) -> Vec<Point> {
    let mut points = Vec::new();
    for curve in coordinates.windows(8).step_by(6) {
        let length: f64 = (0..6).map(|at| (curve[at + 2] - curve[at]).abs()).sum();
        let count = (length / 4.0).ceil().max(1.0);
        for step in 0..=count as u32 {
            let t = f64::from(step) / count;
            let s = 1.0 - t;
            points.push([0, 1].map(|axis| {
                s * s * (s * curve[axis] + 3.0 * t * curve[axis + 2])
                    + t * t * (3.0 * s * curve[axis + 4] + t * curve[axis + 6])
            }));
        }
    }
    points
}

struct Arrow {
    points: Vec<Point>,
    bounds: Area,
    label: Option<Area>,
    frame: Option<Area>,
}

impl Arrow {
    fn parse(group: &str) -> Self {
        let pieces = attribute(group, "d").split('M');
        let points: Vec<_> = pieces.flat_map(|piece| trace(&numbers(piece))).collect();
        let lines = group.split("<text").skip(1).map(|tag| {
            let [x, y] = ["x", "y"].map(|name| numbers(attribute(tag, name))[0]);
            let half = 3.9 * tag.split(['>', '<']).nth(1).unwrap().chars().count() as f64;
            Area { low: [x - half, y - 11.0], high: [x + half, y + 3.0] }
        });
        Self {
            bounds: points.iter().map(|&point| Area::at(point)).reduce(Area::join).unwrap(),
            points,
            label: lines.reduce(Area::join),
            frame: rectangles(group).pop(),
        }
    }

    fn stays_from(&self, area: Area, distance: f64) -> bool {
        self.bounds.gap(area) >= distance || area.distance(&self.points) >= distance
    }
}

/// Checks that nobody can take a label for another arrow's, and says whether labels have frames.
fn assert_unmistakable(svg: &str) -> bool {
    let mut groups = svg.split("<g>");
    let mut states = rectangles(groups.next().unwrap());
    // The second outline of a final state is inside the first.
    states.dedup_by(|inner, outer| inner.gap(*outer) == 0.0);
    let arrows: Vec<_> = groups.map(Arrow::parse).collect();
    let has_frames = arrows.iter().any(|arrow| arrow.frame.is_some());
    let touches = |point| states.iter().any(|state| state.outside(Area::at(point)).abs() < 1.0);

    for (at, arrow) in arrows.iter().enumerate() {
        let others = || arrows[..at].iter().chain(&arrows[at + 1..]);
        for state in states.iter().filter(|state| state.gap(arrow.bounds) == 0.0) {
            let is_outside = |&point: &Point| state.outside(Area::at(point)) > -1.0;
            assert!(arrow.points.iter().all(is_outside), "arrow {at} crosses a state: {svg}");
        }
        let ends = [arrow.points[0], arrow.points[arrow.points.len() - 1]].map(touches);
        if ends != [true; 2] {
            // An entry or an exit. On the grid it shares the line of its state's other arrows.
            assert!(ends != [false; 2] && arrow.frame.is_none(), "arrow {at} is loose: {svg}");
            let is_free = |&point: &Point| others().all(|it| it.stays_from(Area::at(point), 3.0));
            assert!(has_frames || arrow.points.iter().all(is_free), "{at} is crossed: {svg}");
        }

        let Some(label) = arrow.label else { continue };
        let (area, nearest, room) = match arrow.frame {
            Some(frame) => {
                assert!(frame.join(label).low == frame.low && frame.join(label).high == frame.high);
                (frame, 0.2, 4.0)
            }
            None => (label, 10.0, 13.0),
        };
        assert!(area.distance(&arrow.points) <= nearest, "label {at} is adrift: {svg}");
        assert!(states.iter().all(|state| state.outside(area) >= 3.0), "{at} on a state: {svg}");
        let reach = label.middle().distance(&arrow.points);
        for other in others() {
            assert!(other.stays_from(area, room), "label {at} is by another arrow: {svg}");
            let is_apart = other.frame.or(other.label).is_none_or(|it| it.gap(area) >= room);
            assert!(is_apart, "label {at} is by another label: {svg}");
            if arrow.frame.is_none() {
                assert!(other.stays_from(label.middle(), reach - 1.5), "{at} is between: {svg}");
            }
        }
    }
    has_frames
}

/// Checks the picture that the macro gets, and says whether it is on the grid.
fn is_on_grid<I: Letter, O: Letter>(machine: &Transducer<I, O>) -> bool {
    assert_unmistakable(&figure(machine).expect("the picture is small enough").svg)
}

#[test]
fn familiar_machines_get_clean_pictures() {
    for machine in [drawn::slip_encoder(), drawn::slip_decoder(), drawn::csv(), drawn::ansi()] {
        assert!(!is_on_grid(&machine));
    }
    assert!(!is_on_grid(&drawn::signed_radix_16()));
    assert!(!is_on_grid(&drawn::tcp()));
    assert_unmistakable(&figure(&wnaf(4).unwrap()).unwrap().svg);
    assert!(!is_on_grid(&paper::naf_of(-1..=1).unwrap()));
    assert!(!assert_unmistakable(&three_halves().unwrap().picture().final_arrows(true).to_svg()));
    assert!(is_on_grid(&drawn::plural()));
}

#[test]
fn every_label_belongs_to_one_arrow() {
    let rng = &mut Rng::with_seed(15);
    let mut on_grid = 0;
    for round in 0..60 {
        let alphabet = &[-1, 0, 1, 5, 300, 301][..1 + round % 6];
        let states = rng.usize(1..=12);
        let model = Model::deterministic(rng, alphabet, states, &[-1, 0, 1000], (80, 60));
        let mut machine =
            model.build().relabel(|_, name| name.repeat(rng.usize(1..=4).pow(2) / 2 + 1));
        let last = machine.states().last().unwrap();
        machine.set_initial(last, true).unwrap();
        on_grid += u32::from(assert_unmistakable(&machine.to_svg()));
    }
    assert!((5..30).contains(&on_grid), "{on_grid} are on the grid");
}

/// The points of each command of a TikZ picture that starts with `command`.
fn tikz_points(tikz: &str, command: &str) -> Vec<Vec<Point>> {
    let points = |line: &str| {
        let pairs = line.split('(').skip(1).map(|rest| numbers(rest.split(')').next().unwrap()));
        pairs.filter_map(|pair| pair.try_into().ok()).collect()
    };
    tikz.lines().filter(|line| line.trim_start().starts_with(command)).map(points).collect()
}

fn tikz_size(tikz: &str) -> Point {
    let points = [r"\path", r"\node[align"].into_iter().flat_map(|it| tikz_points(tikz, it));
    let area = points.flatten().map(Area::at).reduce(Area::join).unwrap();
    [0, 1].map(|axis| area.high[axis] - area.low[axis])
}

#[test]
fn tikz_fits_a_page() {
    let wide = wnaf(4).unwrap();
    for tikz in [wide.to_tikz(), jsf().unwrap().to_tikz(), drawn::plural().to_tikz()] {
        let [width, height] = tikz_size(&tikz);
        assert!(
            width < 11.52 && height < 19.02 && tikz.contains("scale=0."),
            "{width} by {height}"
        );
    }
    let [width, height] = tikz_size(&wide.picture().fit(30.0, 5.0).fit(f64::NAN, 0.0).to_tikz());
    assert!(width < 30.02 && (height - 5.0).abs() < 0.02, "{width} by {height}");

    // Positions are in centimetres, unless a size is asked for too.
    let placed = wide.picture().at(wide.initial_states()[0], 40.0, 0.0);
    assert!(placed.to_tikz().contains("at (40.00, 0.00)"));
    assert!(tikz_size(&placed.fit(10.0, 10.0).to_tikz())[0] < 10.02);
}

#[test]
fn tikz_arrows_touch_states_with_long_names() {
    let tikz = drawn::tcp().to_tikz();
    let after = |text: &str, key: &str| numbers(text.split(key).nth(1).unwrap())[0];
    let scale = after(&tikz, "scale=");
    let nodes = tikz.lines().filter(|line| line.contains(r"\node[state"));
    let states = nodes.zip(tikz_points(&tikz, r"\node[state")).map(|(line, points)| {
        let ([x, y], radius) = (points[0], 0.45 * scale);
        let half = after(line, "minimum width=") * scale / 2.0;
        assert!((after(line, "rounded corners=") / 10.0 - radius).abs() < 0.01, "{line}");
        Area { low: [x - half, y - radius], high: [x + half, y + radius] }
    });
    let states: Vec<_> = states.collect();
    let arrows = tikz_points(&tikz, r"\draw");
    let ends = arrows.iter().flat_map(|points| [points[0], points[3]]);
    let touches = |&end: &Point| states.iter().any(|it| it.outside(Area::at(end)).abs() < 0.025);
    // Both ends of 17 arrows, and the head of the entry.
    assert_eq!(ends.filter(touches).count(), 35, "{tikz}");
}
