//! Where everything goes, shared by SVG and TikZ.
//!
//! The states are placed freely and the arrows are routed between them, ever more widely spread, until
//! each label is clear of all but its own arrow. A machine for which that fails goes on a grid, where
//! it holds by construction.

use alloc::{vec, vec::Vec};

use super::geometry::{Curve, Point, Rect};
use super::label::{Line, Token};
use super::{Picture, grid, routing};

pub(super) const PIXELS_PER_CM: f64 = 37.8;
pub(super) const LINE_HEIGHT: f64 = 16.0;
pub(super) const RADIUS: f64 = 17.0;
/// How far the states are spread, across and down, in one attempt after another. A page has more
/// height to spare than width.
const SPREADS: [(f64, f64); 6] =
    [(1.0, 1.0), (1.1, 1.35), (1.3, 1.6), (1.55, 1.9), (1.9, 2.3), (2.4, 2.8)];
/// The attempts end when they have routed about this many strokes in all.
const MOST_ROUTED: usize = 500;

/// What the layout must know of a format.
pub(super) struct Medium<'a> {
    /// How many pixels wide a text is.
    pub width: &'a dyn Fn(&[Token]) -> f64,
    /// The size beyond which a picture is shrunk.
    pub page: Point,
}

#[derive(Clone, Copy)]
pub(super) enum Kind {
    Between(usize, usize),
    Loop(usize),
    /// The arrow into an initial state.
    Entry(usize),
    /// The arrow out of a final state.
    Exit(usize),
}

impl Kind {
    /// The states where the stroke starts and ends.
    pub fn ends(self) -> [Option<usize>; 2] {
        match self {
            Self::Between(from, to) => [Some(from), Some(to)],
            Self::Loop(state) => [Some(state); 2],
            Self::Entry(state) => [None, Some(state)],
            Self::Exit(state) => [Some(state), None],
        }
    }
}

/// Where the lines of a label are flush, which is on the side of its arrow.
#[derive(Clone, Copy)]
pub(super) enum Align {
    Left,
    Centre,
    Right,
}

/// An arrow and its label.
#[derive(Clone)]
pub(super) struct Stroke {
    pub kind: Kind,
    /// If the arrow passes through a frame around its label, the part that leads up to the frame.
    pub lead: Vec<Curve>,
    /// The part that ends in the arrow's head.
    pub path: Vec<Curve>,
    pub lines: Vec<Line>,
    pub label: Rect,
    pub align: Align,
}

pub(super) struct Layout {
    pub states: Vec<Rect>,
    pub strokes: Vec<Stroke>,
    /// How many strokes, or their labels, are too close to something else.
    pub faults: usize,
}

/// By how much a picture of this size must shrink to fit the page; 1 if it fits.
pub(super) fn shrinkage(size: Point, page: Point) -> f64 {
    (page.x / size.x).min(page.y / size.y).min(1.0)
}

impl Layout {
    /// The box around all that is drawn, with a margin.
    pub fn bounds(&self) -> Rect {
        let mut bounds = self.states.first().copied().unwrap_or_default();
        for &state in &self.states {
            bounds = bounds.union(state);
        }
        for stroke in &self.strokes {
            if !stroke.lines.is_empty() {
                bounds = bounds.union(stroke.label);
            }
            for curve in stroke.lead.iter().chain(&stroke.path) {
                bounds = bounds.union(Rect::enclosing(&curve.samples(8)));
            }
        }
        bounds.grown(8.0)
    }

    pub fn size(&self) -> Point {
        self.bounds().half * 2.0
    }

    /// The distances across and down at which neighbouring states leave room for a usual label.
    fn pitch(&self) -> Point {
        let (mut sum, mut count) = (Point::default(), 0.0_f64);
        for stroke in self.strokes.iter().filter(|it| matches!(it.kind, Kind::Between(..))) {
            sum = sum + stroke.label.half * 2.0;
            count += 1.0;
        }
        let label = sum * count.max(1.0).recip();
        let widest = 2.0 * self.states.iter().map(|state| state.half.x).fold(RADIUS, f64::max);
        let x = widest + (0.8 * label.x).max(40.0) + 20.0;
        // A picture of a few states can afford the room for each label at its arrow's middle.
        let x = if self.states.len() <= 4 { x.max(widest + label.x + 70.0) } else { x };
        // Arrows that are all nearly level leave no room between them.
        Point { x, y: (2.0 * RADIUS + label.y + 40.0).max(0.55 * x) }
    }
}

impl Picture {
    /// Every state and stroke with its size, but without a place.
    fn unplaced(&self, medium: &Medium) -> Layout {
        let stroke = |kind, lines: Vec<Line>| {
            let widths = lines.iter().map(|line| (medium.width)(&self.letters.tokens(line)));
            let half = Point {
                x: widths.fold(0.0, f64::max) / 2.0 + 2.0,
                y: lines.len() as f64 * LINE_HEIGHT / 2.0,
            };
            let label = Rect { centre: Point::default(), half };
            Stroke { kind, lead: vec![], path: vec![], lines, label, align: Align::Centre }
        };
        let mut layout = Layout { states: vec![], strokes: vec![], faults: 0 };
        for arrow in &self.arrows {
            let (from, to) = (arrow.from, arrow.to);
            let kind = if from == to { Kind::Loop(from) } else { Kind::Between(from, to) };
            layout.strokes.push(stroke(kind, arrow.lines.clone()));
        }
        for (number, state) in self.states.iter().enumerate() {
            let x = RADIUS.max((medium.width)(&[Token::Text(&state.name)]) / 2.0 + 8.0);
            layout.states.push(Rect { centre: Point::default(), half: Point { x, y: RADIUS } });
            if state.initial {
                layout.strokes.push(stroke(Kind::Entry(number), vec![]));
            }
            if let Some(lines) = self.exit(state) {
                layout.strokes.push(stroke(Kind::Exit(number), lines));
            }
        }
        layout
    }

    /// Routes the strokes with the states where the user has put them, or else at `places`.
    fn attempt(&self, unplaced: &Layout, places: &[Point], pitch: Point) -> Layout {
        // States without a position go below those that have one.
        let given =
            |at: usize| self.states[at].position.map(|(x, y)| Point { x, y } * PIXELS_PER_CM);
        let floor = (0..places.len()).filter_map(given).map(|point| point.y).reduce(f64::min);
        let top = places.iter().map(|place| place.y).fold(0.0, f64::max);
        let lift = floor.map_or(0.0, |floor| floor - (top + 1.0) * pitch.y);

        let mut states = unplaced.states.clone();
        for (at, place) in places.iter().enumerate() {
            let free = Point { x: place.x * pitch.x, y: place.y * pitch.y + lift };
            states[at].centre = given(at).unwrap_or(free);
        }
        routing::route(self, states, unplaced.strokes.clone())
    }

    /// The first attempt without faults, or else the one with the fewest.
    fn free_layout(&self, unplaced: &Layout, page: Point, insists: bool) -> Option<Layout> {
        let pitch = unplaced.pitch();
        let mut placements = self.placements(insists);
        for places in &mut placements {
            // A picture runs from left to right, unless it fits much better from top to bottom.
            let span = Rect::enclosing(places).grown(0.5).half * 2.0;
            let across = shrinkage(Point { x: span.x * pitch.x, y: span.y * pitch.y }, page);
            let down = shrinkage(Point { x: span.y * pitch.x, y: span.x * pitch.y }, page);
            if down > 1.2 * across {
                for place in places {
                    *place = place.left() * -1.0;
                }
            }
        }
        let is_fixed = self.states.iter().all(|state| state.position.is_some());
        let mut attempts =
            if is_fixed { 1 } else { 1 + MOST_ROUTED / (1 + unplaced.strokes.len()) };
        let mut best: Option<Layout> = None;
        // A less tidy placement is tried at each spread one turn later than the one before it.
        for turn in 0..SPREADS.len() + placements.len() {
            for (rank, places) in placements.iter().enumerate().take(turn + 1) {
                let Some((x, y)) = SPREADS.get(turn - rank) else { continue };
                let layout =
                    self.attempt(unplaced, places, Point { x: pitch.x * x, y: pitch.y * y });
                if best.as_ref().is_none_or(|best| layout.faults < best.faults) {
                    best = Some(layout);
                }
                attempts -= 1;
                if attempts == 0 || best.as_ref().is_some_and(|best| best.faults == 0) {
                    return best;
                }
            }
        }
        best
    }

    pub(super) fn layout(&self, medium: &Medium) -> Layout {
        let unplaced = self.unplaced(medium);
        // The grid has no room for the user's wishes.
        let has_wishes = self.states.iter().any(|state| {
            let sides = [state.loop_side, state.initial_side, state.final_side];
            state.position.is_some() || sides.iter().any(Option::is_some)
        });
        match self.free_layout(&unplaced, medium.page, has_wishes) {
            Some(layout) if has_wishes || layout.faults == 0 => layout,
            _ => grid::arrange(unplaced),
        }
    }
}
