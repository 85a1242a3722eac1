//! Points, boxes and curves, in pixels with `y` upwards.

use alloc::vec::Vec;
use core::ops::{Add, Mul, Sub};

#[derive(Clone, Copy, Default)]
pub(super) struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    pub fn at_angle(degrees: f64) -> Self {
        let (y, x) = degrees.to_radians().sin_cos();
        Self { x, y }
    }

    pub fn angle(self) -> f64 {
        self.y.atan2(self.x).to_degrees()
    }

    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    pub fn unit(self) -> Self {
        if self.length() < 1e-9 { Self { x: 1.0, y: 0.0 } } else { self * self.length().recip() }
    }

    /// Turned a quarter counter-clockwise.
    pub fn left(self) -> Self {
        Self { x: -self.y, y: self.x }
    }
}

impl Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { x: self.x + other.x, y: self.y + other.y }
    }
}

impl Sub for Point {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self { x: self.x - other.x, y: self.y - other.y }
    }
}

impl Mul<f64> for Point {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self { x: self.x * factor, y: self.y * factor }
    }
}

/// Whether two straight lines, each given by its ends, cross.
pub(super) fn cross(first: [Point; 2], second: [Point; 2]) -> bool {
    let parts = |[a, b]: [Point; 2], [c, d]: [Point; 2]| {
        let (x, y) = (b.x - a.x, b.y - a.y);
        (x * (c.y - a.y) - y * (c.x - a.x)) * (x * (d.y - a.y) - y * (d.x - a.x)) < -1e-9
    };
    parts(first, second) && parts(second, first)
}

/// How far `offset` is outside `-reach..=reach`.
fn beyond(offset: f64, reach: f64) -> f64 {
    if offset > reach {
        offset - reach
    } else if offset < -reach {
        -reach - offset
    } else {
        0.0
    }
}

/// A box by its centre and half its size.
#[derive(Clone, Copy, Default)]
pub(super) struct Rect {
    pub centre: Point,
    pub half: Point,
}

impl Rect {
    pub fn around(centre: Point, margin: f64) -> Self {
        Self { centre, half: Point { x: margin, y: margin } }
    }

    /// The smallest box that holds the points.
    pub fn enclosing(points: &[Point]) -> Self {
        let mut low = points.first().copied().unwrap_or_default();
        let mut high = low;
        for point in points {
            low = Point { x: low.x.min(point.x), y: low.y.min(point.y) };
            high = Point { x: high.x.max(point.x), y: high.y.max(point.y) };
        }
        Self { centre: (low + high) * 0.5, half: (high - low) * 0.5 }
    }

    pub fn grown(self, margin: f64) -> Self {
        Self { half: self.half + Point { x: margin, y: margin }, ..self }
    }

    /// The distance between two boxes; 0 if they overlap.
    pub fn gap(&self, other: &Self) -> f64 {
        let x = beyond(self.centre.x - other.centre.x, self.half.x + other.half.x);
        let y = beyond(self.centre.y - other.centre.y, self.half.y + other.half.y);
        (x * x + y * y).sqrt()
    }

    /// The distance to the nearest of the points. The macro spends most of a picture's time here,
    /// unoptimised, so the loop is plain.
    pub fn distance(&self, points: &[Point]) -> f64 {
        let (mut least, mut rest) = (f64::INFINITY, points);
        while let [point, others @ ..] = rest {
            let x = beyond(point.x - self.centre.x, self.half.x);
            let y = beyond(point.y - self.centre.y, self.half.y);
            if x * x + y * y < least {
                least = x * x + y * y;
            }
            rest = others;
        }
        least.sqrt()
    }

    pub fn union(self, other: Self) -> Self {
        let [low, high] = [self.centre - self.half, self.centre + self.half];
        Self::enclosing(&[low, high, other.centre - other.half, other.centre + other.half])
    }

    /// A state is drawn as a box with round ends. Its outline is `half.y` away from this line.
    pub fn spine(&self) -> Self {
        Self { centre: self.centre, half: Point { x: self.half.x - self.half.y, y: 0.0 } }
    }

    /// The circle at that end of a state which lies in the unit direction `towards`, or the whole
    /// state if the direction is about upright.
    pub fn end_towards(self, towards: Point) -> Self {
        if towards.x.abs() < 0.2 {
            return self;
        }
        let x = self.spine().half.x.copysign(towards.x);
        Self::around(self.centre + Point { x, y: 0.0 }, self.half.y)
    }

    /// Where the ray from the centre in the unit direction `towards` leaves a state.
    pub fn rim(&self, towards: Point) -> Point {
        let (straight, radius) = (self.half.x - self.half.y, self.half.y);
        let reach = if radius * towards.x.abs() < straight * towards.y.abs() {
            radius / towards.y.abs()
        } else {
            straight * towards.x.abs()
                + (radius * radius - (straight * towards.y).powi(2)).max(0.0).sqrt()
        };
        self.centre + towards * reach
    }
}

/// A cubic Bézier curve.
#[derive(Clone, Copy)]
pub(super) struct Curve(pub [Point; 4]);

impl Curve {
    pub fn straight(from: Point, to: Point) -> Self {
        Self([from, from + (to - from) * (1.0 / 3.0), from + (to - from) * (2.0 / 3.0), to])
    }

    pub fn at(&self, t: f64) -> Point {
        let ([a, b, c, d], s) = (self.0, 1.0 - t);
        let weights = [s * s * s, 3.0 * s * s * t, 3.0 * s * t * t, t * t * t];
        let mix = |a, b, c, d| weights[0] * a + weights[1] * b + weights[2] * c + weights[3] * d;
        Point { x: mix(a.x, b.x, c.x, d.x), y: mix(a.y, b.y, c.y, d.y) }
    }

    pub fn direction(&self, t: f64) -> Point {
        (self.at(t + 0.01) - self.at(t - 0.01)).unit()
    }

    /// At least the curve's length.
    pub fn rough_length(&self) -> f64 {
        let [a, b, c, d] = self.0;
        (b - a).length() + (c - b).length() + (d - c).length()
    }

    /// The ends of so many pieces of the curve.
    pub fn samples(&self, pieces: usize) -> Vec<Point> {
        let mut points = Vec::with_capacity(pieces + 1);
        while points.len() <= pieces {
            points.push(self.at(points.len() as f64 / pieces as f64));
        }
        points
    }
}
