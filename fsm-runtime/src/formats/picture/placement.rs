//! Where the states go: so that distances on the page follow distances in the graph.

use alloc::{vec, vec::Vec};

use super::Picture;
use super::geometry::Point;

/// Larger machines go on a circle.
const MOST_STATES: usize = 40;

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

fn closest_pair(points: &[Point]) -> f64 {
    let from = |at: usize| points[..at].iter().map(move |&other| (other - points[at]).length());
    (0..points.len()).flat_map(from).fold(1.0, f64::min).max(0.2)
}

/// Crossing links count one each, and crowding a little.
fn untidiness(points: &[Point], links: &[(usize, usize)]) -> f64 {
    let parts = |(a, b): (usize, usize), (c, d): (usize, usize)| {
        let normal = (points[b] - points[a]).left();
        normal.dot(points[c] - points[a]) * normal.dot(points[d] - points[a]) < -1e-9
    };
    let crossing = |at: usize| {
        links[..at]
            .iter()
            .filter(|&&other| parts(links[at], other) && parts(other, links[at]))
            .count()
    };
    (0..links.len()).map(crossing).sum::<usize>() as f64 + 3.0 / closest_pair(points)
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
    /// A position for each state, with no two closer than about 1.
    pub(super) fn placement(&self) -> Vec<Point> {
        let count = self.states.len();
        let radius = (count as f64 / core::f64::consts::TAU).max(0.6);
        let circle = |hop: usize| -> Vec<_> {
            let turn = |at: usize| {
                180.0 - 360.0 * (at * hop % count) as f64 / count as f64 + (at * hop / count) as f64
            };
            (0..count).map(|at| Point::at_angle(turn(at)) * radius).collect()
        };
        if !(2..=MOST_STATES).contains(&count) {
            return circle(1);
        }
        let ends = self.arrows.iter().filter(|arrow| arrow.from != arrow.to);
        let mut links: Vec<_> =
            ends.map(|arrow| (arrow.from.min(arrow.to), arrow.from.max(arrow.to))).collect();
        links.sort_unstable();
        links.dedup();
        let distance = distances(count, &links);
        // The result depends on where the states start, so several orders round a circle are tried.
        let tries = (1..count.min(6)).map(|hop| {
            let mut points = circle(hop);
            relax(&mut points, &distance);
            (untidiness(&points, &links), points)
        });
        let mut points = tries
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map_or_else(|| circle(1), |(_, points)| points);
        level(&mut points, self.states.iter().position(|state| state.initial).unwrap_or(0));
        let scale = closest_pair(&points).recip();
        points.into_iter().map(|point| point * scale).collect()
    }
}
