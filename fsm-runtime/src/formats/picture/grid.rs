//! The layout for a machine with too many arrows to route one by one.
//!
//! The states lie on a diagonal. Arrows leave a state along its row and reach one along its column.
//! Each turns from the row into the column through a frame around its label, which has a cell to
//! itself: left of the column, and on the side of the row where the target is. A loop's is above.

use alloc::{vec, vec::Vec};

use super::geometry::{Curve, Point, Rect};
use super::layout::{Align, Layout, RADIUS};

/// The radius of a turn.
const TURN: f64 = 9.0;
/// Between a label and its frame.
const PADDING: f64 = 2.0;
/// Between a frame and the column or row that it belongs to.
const STEM: f64 = 13.0;
/// Between a frame and any other line.
const MARGIN: f64 = 9.0;
/// Between a frame and a row, where a state stands on that row.
const PAST_STATE: f64 = RADIUS + 6.0;
/// From the last state to the heads of the exits.
const SPUR: f64 = 26.0;

/// A level or upright line from `from`, a quarter turn at `corner`, and a line on to `to`.
fn elbow(from: Point, corner: Point, to: Point) -> Vec<Curve> {
    let (before, after) = ((from - corner).unit() * TURN, (to - corner).unit() * TURN);
    // Control points at this share of the radius make nearly a circle.
    let turn = [before, before * 0.45, after * 0.45, after].map(|offset| corner + offset);
    vec![Curve::straight(from, turn[0]), Curve(turn), Curve::straight(turn[3], to)]
}

/// How far a label's frame is from its row. Next to the source it has to clear that too.
fn stem(from: usize, to: usize) -> f64 {
    if to == from || to == from + 1 { PAST_STATE } else { STEM }
}

/// Puts the states on the diagonal, and returns the width of the cells to the left of each.
fn place_states(layout: &mut Layout) -> Vec<f64> {
    let count = layout.states.len();
    let mut widths = vec![0.0_f64; count];
    // The height between each row and the one before; a loop shares its cell with the arrow from there.
    let mut heights = vec![2.0 * RADIUS + MARGIN; count];
    let mut shared = vec![MARGIN; count];
    for stroke in &layout.strokes {
        let [Some(from), Some(to)] = stroke.kind.ends() else { continue };
        let size = frame(stroke.label).half * 2.0;
        widths[to] = widths[to].max(size.x + STEM + MARGIN);
        let row = if to > from { from + 1 } else { from };
        let height = stem(from, to) + size.y;
        // Where a state stands at the far side of the cell, the frame must clear that too.
        let is_by_state = (from..=from + 3).contains(&(to + 1));
        let margin = if is_by_state { PAST_STATE } else { MARGIN };
        heights[row] = heights[row].max(height + margin);
        if to == row {
            shared[row] += height;
        }
    }
    let (mut centre, mut previous) = (Point::default(), 0.0);
    for (at, state) in layout.states.iter_mut().enumerate() {
        // An arrow turns in the middle of a cell, which must lie beyond the states on both sides.
        widths[at] = widths[at].max(2.0 * (state.half.x.max(previous) + TURN + 4.0));
        centre = centre + Point { x: widths[at], y: -heights[at].max(shared[at]) };
        (state.centre, previous) = (centre, state.half.x);
    }
    widths
}

pub(super) fn arrange(mut layout: Layout) -> Layout {
    let widths = place_states(&mut layout);
    let states = &layout.states;
    let (right, up) = (Point { x: 1.0, y: 0.0 }, Point { x: 0.0, y: 1.0 });
    for stroke in &mut layout.strokes {
        match stroke.kind.ends() {
            [Some(from), Some(to)] => {
                let (source, target) = (states[from], states[to]);
                let frame = frame(stroke.label).half;
                let forwards = if to > from { 1.0 } else { -1.0 };
                let centre = Point {
                    x: target.centre.x - (widths[to] + STEM - MARGIN) / 2.0,
                    y: source.centre.y - forwards * (stem(from, to) + frame.y),
                };
                stroke.label.centre = centre;
                stroke.lead = elbow(
                    source.rim(right * forwards),
                    Point { x: centre.x, y: source.centre.y },
                    centre + up * (forwards * frame.y),
                );
                stroke.path = elbow(
                    centre + right * frame.x,
                    Point { x: target.centre.x, y: centre.y },
                    target.rim(if to >= from { up } else { up * -1.0 }),
                );
            }
            // Entries come down their columns from above the first row, and exits leave their rows
            // beyond the last column.
            [None, Some(to)] => {
                let start = Point { x: states[to].centre.x, y: MARGIN };
                stroke.path = vec![Curve::straight(start, states[to].rim(up))];
            }
            [Some(from), None] => {
                let x = states[states.len() - 1].rim(right).x.max(states[from].rim(right).x) + SPUR;
                let tip = Point { x, y: states[from].centre.y };
                stroke.path = vec![Curve::straight(states[from].rim(right), tip)];
                stroke.label.centre = tip + right * (stroke.label.half.x + 3.0);
                stroke.align = Align::Left;
            }
            [None, None] => {}
        }
    }
    layout
}

/// The frame around the label of a stroke that has a lead.
pub(super) fn frame(label: Rect) -> Rect {
    label.grown(PADDING)
}
