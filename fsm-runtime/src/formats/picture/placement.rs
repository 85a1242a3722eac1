//! Where the states go: so that distances on the page follow distances in the graph.

use alloc::{vec, vec::Vec};

use super::Picture;
use super::geometry::{Point, Rect, cross};
use crate::collect::Collect;

/// Larger machines go on a grid, or on a circle if the user has asked for positions or sides.
pub(super) const MOST_STATES: usize = 40;
/// With more crossings than this, the grid is easier to follow.
const MOST_CROSSINGS: usize = 12;
/// So many placements are offered to the layout.
const MOST_PLACEMENTS: usize = 3;
/// The search starts from at most so many orders of the states, and moves about so many states in all.
const MOST_STARTS: usize = 24;
const MOST_MOVED: usize = 260;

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
    for row in &mut distance {
        for far in row {
            if far.is_infinite() {
                *far = 2.0;
            }
        }
    }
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
    let mut closest = 1.0_f64;
    for (at, &point) in points.iter().enumerate() {
        for &other in &points[..at] {
            closest = closest.min((other - point).length());
        }
    }
    closest.max(0.2)
}

fn crossings(points: &[Point], links: &[(usize, usize)]) -> usize {
    let line = |(a, b): (usize, usize)| [points[a], points[b]];
    let mut crossings = 0;
    for (at, &link) in links.iter().enumerate() {
        crossings += links[..at].iter().filter(|&&other| cross(line(link), line(other))).count();
    }
    crossings
}

/// Points round a circle, from the left, in the order of their numbers.
fn circle(count: usize) -> Vec<Point> {
    let radius = (count as f64 / core::f64::consts::TAU).max(0.6);
    (0..count)
        .map(|at| Point::at_angle(180.0 - 360.0 * at as f64 / count as f64) * radius)
        .collect_vec()
}

/// Puts the points in another order, the same on every run.
fn shuffle(points: &mut [Point], seed: &mut u32) {
    for at in 1..points.len() {
        *seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        points.swap(at, (*seed >> 16) as usize % (at + 1));
    }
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
        let mut links =
            ends.map(|arrow| (arrow.from.min(arrow.to), arrow.from.max(arrow.to))).collect_vec();
        links.sort_unstable();
        links.dedup();
        links
    }

    /// Some ways to give each state a position, with no two closer than about 1; the tidiest first.
    /// There are none if the machine is too large or too tangled, unless the caller `insists`.
    pub(super) fn placements(&self, insists: bool) -> Vec<Vec<Point>> {
        let (count, links) = (self.states.len(), self.links());
        // With three links to a state, some must cross.
        if !(2..=MOST_STATES).contains(&count) || links.len() >= 3 * count {
            return if insists || count < 2 { vec![circle(count)] } else { vec![] };
        }
        let distance = distances(count, &links);
        let first = self.states.iter().position(|state| state.initial).unwrap_or(0);
        // The result depends on where the states start, so several orders round a circle are tried.
        let (mut start, mut seed) = (circle(count), 0);
        let mut ranked: Vec<(f64, Vec<Point>)> = Vec::new();
        for _ in 0..MOST_STARTS.min(MOST_MOVED / count) {
            let mut points = start.clone();
            shuffle(&mut start, &mut seed);
            relax(&mut points, &distance);
            separate(&mut points);
            let crossings = crossings(&points, &links);
            if crossings > MOST_CROSSINGS && !insists {
                continue;
            }
            level(&mut points, first);
            let scale = closest_pair(&points).recip();
            for point in &mut points {
                *point = *point * scale;
            }
            let size = Rect::enclosing(&points).half.length();
            let rank = crossings as f64 + size;
            // Starts that come to the same rank have nearly always come to the same shape.
            if ranked.iter().all(|other| (other.0 - rank).abs() > 0.02) {
                ranked.insert(ranked.partition_point(|other| other.0 <= rank), (rank, points));
            }
        }
        ranked.into_iter().take(MOST_PLACEMENTS).map(|(_, points)| points).collect_vec()
    }
}
