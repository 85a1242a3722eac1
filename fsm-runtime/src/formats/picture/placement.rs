//! Where the states go: so that distances on the page follow distances in the graph.

use alloc::{collections::BTreeSet, vec, vec::Vec};

use super::Picture;
use super::geometry::{Point, cross};

/// Larger machines go on a grid, or on a circle if the user has asked for positions or sides.
pub(super) const MOST_STATES: usize = 40;
/// So many placements are offered to the layout.
const MOST_PLACEMENTS: usize = 3;

fn distances(count: usize, links: &[(usize, usize)]) -> Vec<Vec<f64>> {
    let mut distance = vec![vec![f64::INFINITY; count]; count];
    for &(a, b) in links {
        (distance[a][b], distance[b][a]) = (1.0, 1.0);
    }
    for via in 0..count {
        for (a, b) in (0..count * count).map(|pair| (pair / count, pair % count)) {
            distance[a][b] = distance[a][b].min(distance[a][via] + distance[via][b]);
        }
    }
    distance.iter_mut().flatten().filter(|far| far.is_infinite()).for_each(|far| *far = 2.0);
    distance
}

/// Stress majorisation: each state moves to the weighted mean of where the others want it.
fn relax(points: &mut [Point], distance: &[Vec<f64>]) {
    for _ in 0..24 {
        for (own, wanted) in distance.iter().enumerate() {
            let (mut x, mut y, mut total) = (0.0, 0.0, 1e-9);
            for other in (0..points.len()).filter(|&other| other != own) {
                let (dx, dy) = (points[own].x - points[other].x, points[own].y - points[other].y);
                let (stretch, weight) =
                    (wanted[other] / (dx * dx + dy * dy + 1e-9).sqrt(), wanted[other].powi(-2));
                x += weight * (points[other].x + dx * stretch);
                y += weight * (points[other].y + dy * stretch);
                total += weight;
            }
            points[own] = Point { x: x / total, y: y / total };
        }
    }
}

/// Pushes apart the states that are closer than 1, so that they do not set the scale for all.
fn separate(points: &mut [Point]) {
    for _ in 0..8 {
        for a in 0..points.len() {
            for b in 0..a {
                let between = points[a] - points[b];
                if between.length() < 1.0 {
                    let push = between.unit() * ((1.0 - between.length()) / 2.0);
                    (points[a], points[b]) = (points[a] + push, points[b] - push);
                }
            }
        }
    }
}

fn closest_pair(points: &[Point]) -> f64 {
    let from = |at: usize| points[..at].iter().map(move |&other| (other - points[at]).length());
    (0..points.len()).flat_map(from).fold(1.0, f64::min).max(0.2)
}

/// Crossing links count one each, and crowding a little.
fn untidiness(points: &[Point], links: &[(usize, usize)]) -> f64 {
    let line = |(a, b): (usize, usize)| [points[a], points[b]];
    let mut untidiness = 3.0 / closest_pair(points);
    for (at, &link) in links.iter().enumerate() {
        untidiness +=
            links[..at].iter().filter(|&&other| cross(line(link), line(other))).count() as f64;
    }
    untidiness
}

/// Turns the points so that they spread sideways, with `first` on the left.
fn level(points: &mut [Point], first: usize) {
    let centre = points.iter().fold(Point::default(), |sum, &point| sum + point)
        * (1.0 / points.len() as f64);
    let doubled = points
        .iter()
        .map(|&point| point - centre)
        .map(|p| Point { x: p.x * p.x - p.y * p.y, y: 2.0 * p.x * p.y });
    let axis =
        Point::at_angle(doubled.fold(Point::default(), |sum, point| sum + point).angle() / 2.0);
    let axis = if axis.dot(points[first] - centre) > 0.0 { axis * -1.0 } else { axis };
    for point in points {
        *point = Point { x: axis.dot(*point - centre), y: axis.left().dot(*point - centre) };
    }
}

impl Picture {
    /// The pairs of different states that have an arrow between them.
    fn links(&self) -> Vec<(usize, usize)> {
        let ends = self.arrows.iter().filter(|arrow| arrow.from != arrow.to);
        let links: BTreeSet<_> =
            ends.map(|arrow| (arrow.from.min(arrow.to), arrow.from.max(arrow.to))).collect();
        links.into_iter().collect()
    }

    /// Whether it is worth trying to place the states freely. With three links to a state, some must
    /// cross.
    pub(super) fn is_sparse(&self) -> bool {
        self.states.len() <= MOST_STATES && self.links().len() < 3 * self.states.len()
    }

    /// Some ways to give each state a position, with no two closer than about 1; the tidiest first.
    pub(super) fn placements(&self) -> Vec<Vec<Point>> {
        let count = self.states.len();
        let radius = (count as f64 / core::f64::consts::TAU).max(0.6);
        let circle = |hop: usize| -> Vec<_> {
            let turn = |at: usize| {
                180.0 - 360.0 * (at * hop % count) as f64 / count as f64 + (at * hop / count) as f64
            };
            (0..count).map(|at| Point::at_angle(turn(at)) * radius).collect()
        };
        if !(2..=MOST_STATES).contains(&count) {
            return vec![circle(1)];
        }
        let links = self.links();
        let distance = distances(count, &links);
        let first = self.states.iter().position(|state| state.initial).unwrap_or(0);
        // The result depends on where the states start, so several orders round a circle are tried.
        let mut ranked: Vec<(f64, Vec<Point>)> = Vec::new();
        for hop in 1..count.min(8) {
            let mut points = circle(hop);
            relax(&mut points, &distance);
            separate(&mut points);
            level(&mut points, first);
            let rank = untidiness(&points, &links);
            let scale = closest_pair(&points).recip();
            points.iter_mut().for_each(|point| *point = *point * scale);
            ranked.insert(ranked.partition_point(|other| other.0 <= rank), (rank, points));
        }
        ranked.into_iter().take(MOST_PLACEMENTS).map(|(_, points)| points).collect()
    }
}
