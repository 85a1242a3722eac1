//! Routes for the arrows between placed states, and places for their labels.
//!
//! Each stroke in turn takes the cheapest of a few curves and places for its label, given all the
//! others. Every rule holds both ways between two strokes, so a round without a fault leaves none.

use alloc::{vec, vec::Vec};

use super::geometry::{Curve, Point, Rect, cross};
use super::layout::{Align, Kind, Layout, Stroke};
use super::{Picture, Side};
use crate::collect::Collect;

/// With more strokes than this, nothing is avoided: no routes would make the picture readable.
const MOST_STROKES: usize = 250;
const MOST_ROUNDS: usize = 4;

/// The cost of what must not be. All other costs together stay below it.
const FAULT: f64 = 1e6;
const CROSSING: f64 = 40.0;
/// A label is at most this many pixels from its own arrow.
const NEAR: f64 = 6.0;
/// It is at least this many from other arrows and labels, and its middle is nearest to its own arrow.
const CLEAR: f64 = 14.0;
/// Things that are further apart than this do not matter to each other.
const ROOMY: f64 = 24.0;

/// In degrees to the left.
const BENDS: [f64; 9] = [0.0, 18.0, -18.0, 32.0, -32.0, 48.0, -48.0, 66.0, -66.0];
/// An arrow that has an arrow back keeps to the left, and so does its label.
const PAIRED_BENDS: [f64; 6] = [18.0, 10.0, 32.0, 0.0, 48.0, 66.0];
/// How far along its arrow a label may be.
const STATIONS: [f64; 9] = [0.5, 0.41, 0.59, 0.32, 0.68, 0.23, 0.77, 0.14, 0.86];

/// A fault below the `least` distance, and a small cost up to the `liked` one.
fn crowding(distance: f64, least: f64, liked: f64) -> f64 {
    if distance < least { FAULT } else { (liked - distance).max(0.0) }
}

impl Side {
    fn degrees(self) -> f64 {
        match self {
            Self::Angle(degrees) if degrees.is_finite() => degrees,
            Self::Right | Self::Angle(_) => 0.0,
            Self::Above => 90.0,
            Self::Left => 180.0,
            Self::Below => 270.0,
        }
    }
}

/// A curve that a stroke may take.
struct Choice {
    curve: Curve,
    /// The side on which the label should be: outside the bend, or where a loop or an exit points.
    outwards: Point,
    /// Whether an arrow in the other direction runs along the inside.
    is_paired: bool,
    /// How much less it is liked than the best curve would be on an empty page.
    cost: f64,
}

struct Route {
    curve: Curve,
    /// Points close enough together to measure distances by.
    points: Vec<Point>,
    /// A few points, to find crossings by.
    corners: Vec<Point>,
    bounds: Rect,
    label: Option<Label>,
}

#[derive(Clone, Copy)]
struct Label {
    area: Rect,
    align: Align,
    /// How far its middle is from its own arrow.
    reach: f64,
}

impl Route {
    fn new(curve: Curve) -> Self {
        let points = curve.samples((curve.rough_length() / 7.0).clamp(4.0, 160.0) as usize);
        let bounds = Rect::enclosing(&points);
        Self { curve, points, corners: curve.samples(5), bounds, label: None }
    }

    /// The cost of running past the label of another stroke.
    fn passing(&self, label: &Label) -> f64 {
        let middle = Rect::around(label.area.centre, 0.0);
        if self.bounds.gap(&middle) <= label.reach && middle.distance(&self.points) <= label.reach {
            FAULT
        } else if self.bounds.gap(&label.area) < ROOMY {
            crowding(label.area.distance(&self.points), CLEAR, ROOMY)
        } else {
            0.0
        }
    }

    fn crosses(&self, other: &Self) -> bool {
        let (own, other) = (&self.corners, &other.corners);
        (1..own.len()).any(|a| {
            (1..other.len()).any(|b| cross([own[a - 1], own[a]], [other[b - 1], other[b]]))
        })
    }
}

fn bent(start: Rect, end: Rect, bend: f64, is_paired: bool) -> Choice {
    let heading = (end.centre - start.centre).angle();
    let (out, back) = (Point::at_angle(heading + bend), Point::at_angle(heading + 180.0 - bend));
    let (first, last) = (start.rim(out), end.rim(back));
    // A gentle bend only makes way for the arrow back, so it need not grow with the distance.
    let longest = if is_paired && bend <= PAIRED_BENDS[0] { 36.0 } else { f64::INFINITY };
    let reach = longest.min((last - first).length() / 3.0);
    Choice {
        curve: Curve([first, first + out * reach, last + back * reach, last]),
        outwards: Point::at_angle(heading + if bend < 0.0 { -90.0 } else { 90.0 }),
        is_paired,
        cost: (bend - if is_paired { PAIRED_BENDS[0] } else { 0.0 }).abs(),
    }
}

/// A loop, an entry or an exit that sticks out of a state at some angle.
fn spur(kind: Kind, state: Rect, degrees: f64, cost: f64) -> Choice {
    let outwards = Point::at_angle(degrees);
    let state = state.end_towards(outwards);
    let foot = state.rim(outwards);
    let curve = match kind {
        Kind::Entry(_) => Curve::straight(foot + outwards * 28.0, foot),
        Kind::Exit(_) => Curve::straight(foot, foot + outwards * 24.0),
        Kind::Loop(_) | Kind::Between(..) => {
            let (out, back) = (Point::at_angle(degrees + 25.0), Point::at_angle(degrees - 25.0));
            let (first, last) = (state.rim(out), state.rim(back));
            Curve([first, first + out * 42.0, last + back * 42.0, last])
        }
    };
    Choice { curve, outwards, is_paired: false, cost }
}

fn choices(picture: &Picture, states: &[Rect], kind: Kind) -> Vec<Choice> {
    let (state, asked, liked) = match kind {
        Kind::Between(from, to) => {
            let back = picture.arrows.binary_search_by_key(&(to, from), |it| (it.from, it.to));
            let is_paired = back.is_ok();
            let bends: &[f64] = if is_paired { &PAIRED_BENDS } else { &BENDS };
            return bends
                .iter()
                .map(|&bend| bent(states[from], states[to], bend, is_paired))
                .collect_vec();
        }
        Kind::Loop(state) => (state, picture.states[state].loop_side, Side::Above),
        Kind::Entry(state) => (state, picture.states[state].initial_side, Side::Left),
        Kind::Exit(state) => (state, picture.states[state].final_side, Side::Below),
    };
    if let Some(side) = asked {
        return vec![spur(kind, states[state], side.degrees(), 0.0)];
    }
    let turned = |turn: i32| {
        // Upright and level spurs look tidiest.
        let cost = f64::from(turn.abs() + if turn % 6 == 0 { 0 } else { 4 });
        spur(kind, states[state], liked.degrees() + 15.0 * f64::from(turn), cost)
    };
    (1..=24).map(|at| turned(if at % 2 == 0 { at / 2 } else { -at / 2 })).collect_vec()
}

/// The points of the curve where its label may be, each with the direction from there to the label.
fn stations(kind: Kind, choice: &Choice) -> Vec<(Point, Point)> {
    let Choice { curve, outwards, .. } = *choice;
    let mut stations = Vec::new();
    if let Kind::Between(..) = kind {
        for t in STATIONS {
            let (point, left) = (curve.at(t), curve.direction(t).left());
            let outside = if left.dot(outwards) < 0.0 { left * -1.0 } else { left };
            stations.push((point, outside));
            if !choice.is_paired {
                stations.push((point, outside * -1.0));
            }
        }
    } else {
        let tip = if let Kind::Loop(_) = kind { curve.at(0.5) } else { curve.0[3] };
        for turn in [0.0, 35.0, -35.0] {
            stations.push((tip, Point::at_angle(outwards.angle() + turn)));
        }
    }
    stations
}

struct Router<'a> {
    states: &'a [Rect],
    strokes: &'a [Stroke],
    /// `None` for a stroke that has no route yet, or is choosing a new one.
    routes: Vec<Option<Route>>,
}

impl Router<'_> {
    fn curve_cost(&self, kind: Kind, route: &Route) -> f64 {
        let mut cost = 0.0;
        let ends = kind.ends();
        for (at, state) in self.states.iter().enumerate() {
            if route.bounds.gap(state) < ROOMY && !ends.contains(&Some(at)) {
                cost +=
                    3.0 * crowding(state.spine().distance(&route.points) - state.half.y, 9.0, 20.0);
            }
        }
        for (at, other) in self.routes.iter().enumerate() {
            let Some(other) = other else { continue };
            if let Some(label) = &other.label {
                cost += route.passing(label);
            }
            if route.bounds.gap(&other.bounds) >= ROOMY {
                continue;
            }
            let are_long =
                matches!((kind, self.strokes[at].kind), (Kind::Between(..), Kind::Between(..)));
            if route.crosses(other) {
                cost += if are_long { CROSSING } else { FAULT };
            }
            // Heads and tails keep apart, and so does a spur along all its length.
            let tips = [route.curve.0[0], route.curve.0[3]];
            let other_tips = [other.curve.0[0], other.curve.0[3]];
            let (own, others): (&[Point], &[Point]) = match kind {
                _ if are_long => (&tips, &other_tips),
                Kind::Between(..) => (&other.corners, &route.points),
                _ => (&route.corners, &other.points),
            };
            for &point in own {
                cost += 4.0 * crowding(Rect::around(point, 0.0).distance(others), 4.5, 10.0);
            }
        }
        cost
    }

    /// Stops counting when the cost reaches `limit`.
    fn label_cost(&self, own: &Route, label: &Label, limit: f64) -> f64 {
        let area = &label.area;
        let mut cost = if (1.0..=NEAR).contains(&area.distance(&own.points)) { 0.0 } else { FAULT };
        for state in self.states {
            if state.gap(area) < CLEAR {
                cost += crowding(state.spine().gap(area) - state.half.y, 4.0, 12.0);
            }
        }
        for other in self.routes.iter().flatten() {
            if cost >= limit {
                break;
            }
            cost += other.passing(label);
            if let Some(other) = &other.label {
                cost += crowding(other.area.gap(area), CLEAR, ROOMY);
            }
        }
        cost
    }

    /// Gives a stroke its cheapest route, and returns the cost.
    fn choose(&mut self, at: usize, choices: &[Choice], with_label: bool) -> f64 {
        self.routes[at] = None;
        let stroke = &self.strokes[at];
        // A label slides freely along a long arrow, but looks lost when it is not at a spur's tip.
        let cost_of_rank = if let Kind::Between(..) = stroke.kind { 1.0 } else { 5.0 };
        let (mut least, mut best) = (f64::INFINITY, None);
        for choice in choices {
            if choice.cost >= least {
                continue;
            }
            let mut route = Route::new(choice.curve);
            let base = choice.cost + self.curve_cost(stroke.kind, &route);
            if base >= least {
                continue;
            }
            if !with_label || stroke.lines.is_empty() {
                (least, best) = (base, Some(route));
                continue;
            }
            for (rank, (point, away)) in stations(stroke.kind, choice).into_iter().enumerate() {
                let base = base + rank as f64 * cost_of_rank;
                if base >= least {
                    break;
                }
                let (area, align) = beside(point, away, stroke.label.half);
                let reach = Rect::around(area.centre, 0.0).distance(&route.points);
                let label = Label { area, align, reach };
                let cost = base + self.label_cost(&route, &label, least - base);
                if cost < least {
                    (least, route.label) = (cost, Some(label));
                }
            }
            if route.label.is_some() {
                best = Some(route);
            }
        }
        self.routes[at] = best;
        least
    }
}

/// The label of size `2 * half` that lies just beyond `point` in the unit direction `away`.
fn beside(point: Point, away: Point, half: Point) -> (Rect, Align) {
    const GAP: f64 = 3.0;
    /// Beside a line that slants more than this, a label touches with its corner.
    const SLANT: f64 = 0.25;
    let offset = if away.x.abs() > SLANT && away.y.abs() > SLANT {
        Point { x: half.x.copysign(away.x), y: half.y.copysign(away.y) } + away * GAP
    } else {
        away * (away.x.abs() * half.x + away.y.abs() * half.y + GAP)
    };
    let align = match away.x {
        x if x > SLANT => Align::Left,
        x if x < -SLANT => Align::Right,
        _ => Align::Centre,
    };
    (Rect { centre: point + offset, half }, align)
}

pub(super) fn route(picture: &Picture, states: Vec<Rect>, mut strokes: Vec<Stroke>) -> Layout {
    let choices = strokes.iter().map(|it| choices(picture, &states, it.kind)).collect_vec();
    let routes = strokes.iter().map(|_| None).collect_vec();
    let mut router = Router { states: &states, strokes: &strokes, routes };
    let mut faults = strokes.len();
    if strokes.len() <= MOST_STROKES {
        // All arrows go first, so that no label takes a place that an arrow needs.
        for (at, choices) in choices.iter().enumerate() {
            router.choose(at, choices, false);
        }
        for round in 0..MOST_ROUNDS {
            let before = faults;
            faults = (0..strokes.len())
                .filter(|&at| router.choose(at, &choices[at], true) >= FAULT)
                .count();
            // Further rounds mend a few faults at best.
            if faults == 0 || (round > 0 && faults >= before) || faults > 2 + strokes.len() / 6 {
                break;
            }
        }
    }
    let routes = router.routes;
    for (at, stroke) in strokes.iter_mut().enumerate() {
        let first = &choices[at][0];
        let (curve, label) =
            routes[at].as_ref().map_or((first.curve, None), |it| (it.curve, it.label));
        stroke.path = vec![curve];
        (stroke.label, stroke.align) = label.map(|it| (it.area, it.align)).unwrap_or_else(|| {
            let (point, away) = stations(stroke.kind, first)[0];
            beside(point, away, stroke.label.half)
        });
    }
    Layout { states, strokes, faults }
}
