//! Points, boxes and curves, in pixels with `y` upwards.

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

    pub fn overlaps(&self, other: &Self) -> bool {
        (self.centre.x - other.centre.x).abs() < self.half.x + other.half.x
            && (self.centre.y - other.centre.y).abs() < self.half.y + other.half.y
    }

    pub fn union(self, other: Self) -> Self {
        let (low, high) = (
            [self.centre - self.half, other.centre - other.half],
            [self.centre + self.half, other.centre + other.half],
        );
        let low = Point { x: low[0].x.min(low[1].x), y: low[0].y.min(low[1].y) };
        let high = Point { x: high[0].x.max(high[1].x), y: high[0].y.max(high[1].y) };
        Self { centre: (low + high) * 0.5, half: (high - low) * 0.5 }
    }

    /// The box of size `2 * half` that lies just beyond `point` in the unit direction `away`.
    pub fn beside(point: Point, away: Point, half: Point) -> Self {
        Self { centre: point + away * (away.x.abs() * half.x + away.y.abs() * half.y + 3.0), half }
    }

    /// How far `point` is outside the box, taken with its ends rounded off.
    pub fn clearance(&self, point: Point) -> f64 {
        let offset = point - self.centre;
        Point { x: (offset.x.abs() - (self.half.x - self.half.y)).max(0.0), y: offset.y }.length()
            - self.half.y
    }

    /// Where the ray from the centre in the unit direction `towards` leaves that rounded box.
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

    /// Points along the curve, about a letter's height apart.
    pub fn samples(&self) -> impl Iterator<Item = Point> {
        let length: f64 = self.0.windows(2).map(|pair| (pair[1] - pair[0]).length()).sum();
        let count = (length / 12.0).clamp(4.0, 64.0) as u32;
        (0..=count).map(move |at| self.at(f64::from(at) / f64::from(count)))
    }
}
