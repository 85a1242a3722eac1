//! The multiples of a point by the 48 digits of `eisenstein(3)` other than zero.

use k256::ProjectivePoint;

/// The pair (a, b) stands for a + bω.
type Digit = (i8, i8);

/// Every digit is one of these times one of the six units ±1, ±ω and ±ω².
const STORED: [Digit; 8] = [(1, 0), (1, -1), (2, -1), (1, -2), (3, 0), (3, -1), (1, -3), (2, -3)];

/// A digit as ±ω<sup>`turns`</sup> times `STORED[row]`.
#[derive(Clone, Copy)]
struct Place {
    row: u8,
    turns: u8,
    is_negated: bool,
}

/// No two digits agree modulo 8, so the low bits tell them apart.
const fn residue((a, b): Digit) -> usize {
    (8 * (a & 7) + (b & 7)) as usize
}

/// The place of each digit, by its residue.
const PLACES: [Option<Place>; 64] = {
    let mut places = [None; 64];
    let mut row = 0;
    while row < STORED.len() as u8 {
        let (mut a, mut b) = STORED[row as usize];
        let mut turns = 0;
        while turns < 3 {
            places[residue((a, b))] = Some(Place { row, turns, is_negated: false });
            places[residue((-a, -b))] = Some(Place { row, turns, is_negated: true });
            (a, b) = (-b, a - b);
            turns += 1;
        }
        row += 1;
    }
    places
};

/// The eight points for `STORED`, each with its images under ω and ω².
///
/// Keeping the images takes half the field multiplications of making them at each use.
pub struct Table([[ProjectivePoint; 3]; 8]);

impl Table {
    /// Takes seven additions, since each stored digit is a unit away from an earlier one.
    pub fn new(point: ProjectivePoint) -> Self {
        let [one, omega, omega_squared] = with_images(point);
        let mut points = [point; 8];
        points[1] = one - omega; // (1, -1)
        points[2] = points[1] + one; // (2, -1)
        points[3] = points[1] - omega; // (1, -2)
        points[4] = points[2] - omega_squared; // (3, 0), as ω² is (-1, -1)
        points[5] = points[2] + one; // (3, -1)
        points[6] = points[3] - omega; // (1, -3)
        points[7] = points[6] + one; // (2, -3)
        Self(points.map(with_images))
    }

    /// The point times `digit`, which is not zero.
    pub fn times(&self, digit: Digit) -> ProjectivePoint {
        let place = PLACES[residue(digit)].expect("a digit other than zero has an odd half");
        let point = self.0[usize::from(place.row)][usize::from(place.turns)];
        if place.is_negated { -point } else { point }
    }
}

fn with_images(point: ProjectivePoint) -> [ProjectivePoint; 3] {
    let turned = point.endomorphism();
    [point, turned, turned.endomorphism()]
}
