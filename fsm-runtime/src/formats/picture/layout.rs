//! Routes for the arrows and places for the labels, shared by SVG and TikZ.
//!
//! Each arrow and then each label takes the least crowded of a few candidates. If a label still
//! touches something, the picture is spread out and laid out again.

use alloc::{vec, vec::Vec};

use super::geometry::{Curve, Point, Rect};
use super::{Line, Picture, Side};

pub(super) const PIXELS_PER_CM: f64 = 37.8;
pub(super) const LINE_HEIGHT: f64 = 16.0;
/// Of the 13-pixel fixed-width font, rounded up.
const CHAR_WIDTH: f64 = 8.0;
const RADIUS: f64 = 17.0;
/// With more arrows than this, nothing is avoided: no layout would make the picture readable.
const MOST_ARROWS: usize = 200;

#[derive(Clone, Copy)]
pub(super) enum Kind {
    Between(usize, usize),
    /// A loop, or an arrow into or out of a state, and the direction in which it sticks out.
    Spur(Point),
}

pub(super) struct Stroke {
    pub kind: Kind,
    pub curve: Curve,
    pub lines: Vec<Line>,
    pub label: Rect,
}

pub(super) struct Layout {
    pub states: Vec<Rect>,
    pub strokes: Vec<Stroke>,
}

impl Side {
    fn direction(self) -> Point {
        Point::at_angle(match self {
            Self::Angle(degrees) if degrees.is_finite() => degrees,
            Self::Right | Self::Angle(_) => 0.0,
            Self::Above => 90.0,
            Self::Left => 180.0,
            Self::Below => 270.0,
        })
    }
}

struct Draft<'a> {
    picture: &'a Picture,
    /// How many characters wide a text is in the format at hand.
    width: &'a dyn Fn(&str) -> usize,
    careful: bool,
    layout: Layout,
    /// The bounding box and the samples of each stroke.
    ink: Vec<(Rect, Vec<Point>)>,
    /// The directions that are taken at each state.
    taken: Vec<Vec<Point>>,
}

impl Draft<'_> {
    fn add(&mut self, kind: Kind, curve: Curve, lines: Vec<Line>) {
        let widest =
            lines.iter().map(|line| (self.width)(&self.picture.plain(line))).max().unwrap_or(0);
        let half = Point {
            x: widest as f64 * CHAR_WIDTH / 2.0 + 2.0,
            y: lines.len() as f64 * LINE_HEIGHT / 2.0,
        };
        let samples: Vec<_> = curve.samples().collect();
        let bounds = samples
            .iter()
            .fold(Rect::around(samples[0], 2.0), |all, &point| all.union(Rect::around(point, 2.0)));
        self.ink.push((bounds, samples));
        self.layout.strokes.push(Stroke {
            kind,
            curve,
            lines,
            label: Rect { centre: curve.at(0.5), half },
        });
    }

    fn route(&mut self, from: usize, to: usize, two_way: bool, lines: Vec<Line>) {
        let states = &self.layout.states;
        let (start, end) = (states[from], states[to]);
        let (span, heading) =
            ((end.centre - start.centre).length(), (end.centre - start.centre).angle());
        let curve = |bend: f64| {
            let (out, back) =
                (Point::at_angle(heading + bend), Point::at_angle(heading + 180.0 - bend));
            Curve([
                start.rim(out),
                start.rim(out) + out * (span * 0.25),
                end.rim(back) + back * (span * 0.25),
                end.rim(back),
            ])
        };
        let cost = |&bend: &f64| {
            let curve = curve(bend);
            let others =
                states.iter().enumerate().filter(|&(at, _)| at != from && at != to && self.careful);
            let samples: Vec<_> = curve.samples().collect();
            let through = others
                .filter(|(_, state)| samples.iter().any(|&point| state.clearance(point) < 16.0))
                .count();
            let near = |state: usize, towards: Point| {
                self.taken[state].iter().filter(|&&used| used.dot(towards) > 0.96).count()
            };
            let crowded = near(from, (curve.0[1] - curve.0[0]).unit())
                + near(to, (curve.0[2] - curve.0[3]).unit());
            200 * through + 25 * crowded + bend.abs() as usize
        };
        let bends: &[f64] = if two_way {
            &[18.0, 32.0, 48.0]
        } else {
            &[0.0, 18.0, -18.0, 32.0, -32.0, 48.0, -48.0]
        };
        let curve = curve(bends.iter().copied().min_by_key(cost).unwrap_or(0.0));
        self.taken[from].push((curve.0[1] - curve.0[0]).unit());
        self.taken[to].push((curve.0[2] - curve.0[3]).unit());
        self.add(Kind::Between(from, to), curve, lines);
    }

    /// The direction that was asked for, or else the freest one; `liked` settles near ties.
    fn spur(&mut self, state: usize, asked: Option<Side>, liked: Side) -> Point {
        let centre = self.layout.states[state].centre;
        let crowding = |towards: Point| {
            let nearest =
                self.taken[state].iter().map(|used| used.dot(towards)).fold(0.3, f64::max);
            let ahead = Rect::around(centre + towards * 65.0, 24.0);
            let blocked = self.careful && self.touched(&ahead, usize::MAX) > 0;
            nearest + if blocked { 0.3 } else { 0.0 } - 0.02 * towards.dot(liked.direction())
        };
        let freest = || {
            let all = (0..24).map(|step| Point::at_angle(15.0 * f64::from(step)));
            all.map(|towards| (crowding(towards), towards)).min_by(|a, b| a.0.total_cmp(&b.0))
        };
        let towards = asked.map(Side::direction).or_else(|| Some(freest()?.1)).unwrap_or_default();
        self.taken[state].push(towards);
        towards
    }

    fn spurs(&mut self, number: usize, own_loop: Option<Vec<Line>>) {
        let (state, outline) = (&self.picture.states[number], self.layout.states[number]);
        let asked =
            [state.loop_side.filter(|_| own_loop.is_some()), state.initial_side, state.final_side];
        self.taken[number].extend(asked.into_iter().flatten().map(Side::direction));
        if let Some(lines) = own_loop {
            let towards = self.spur(number, state.loop_side, Side::Above);
            let [out, back] = [25.0, -25.0].map(|turn| Point::at_angle(towards.angle() + turn));
            self.taken[number].extend([out, back]);
            let curve = Curve([
                outline.rim(out),
                outline.rim(out) + out * 42.0,
                outline.rim(back) + back * 42.0,
                outline.rim(back),
            ]);
            self.add(Kind::Spur(towards), curve, lines);
        }
        if state.initial {
            let towards = self.spur(number, state.initial_side, Side::Left);
            self.add(
                Kind::Spur(towards),
                Curve::straight(outline.rim(towards) + towards * 28.0, outline.rim(towards)),
                vec![],
            );
        }
        if let Some(line) = self.picture.exit(state) {
            let towards = self.spur(number, state.final_side, Side::Below);
            let lines = if line.is_empty() { vec![] } else { vec![line] };
            self.add(
                Kind::Spur(towards),
                Curve::straight(outline.rim(towards), outline.rim(towards) + towards * 24.0),
                lines,
            );
        }
    }

    /// How many states and strokes, other than the stroke `own`, a box touches.
    fn touched(&self, area: &Rect, own: usize) -> usize {
        let crosses = |&(at, (bounds, samples)): &(usize, &(Rect, Vec<Point>))| {
            at != own
                && bounds.overlaps(area)
                && samples.iter().any(|&point| Rect::around(point, 2.0).overlaps(area))
        };
        4 * self.layout.states.iter().filter(|state| state.overlaps(area)).count()
            + self.ink.iter().enumerate().filter(crosses).count()
    }

    /// Places the labels, and says how much they touch.
    fn place_labels(&mut self) -> usize {
        let (mut placed, mut trouble) = (Vec::<Rect>::new(), 0);
        // Spurs were added last, and have the fewest choices.
        for own in (0..self.layout.strokes.len()).rev() {
            let Stroke { kind, curve, ref lines, label } = self.layout.strokes[own];
            let candidates: Vec<_> = match kind {
                _ if lines.is_empty() => continue,
                Kind::Spur(towards) => {
                    let ends = [curve.at(0.5), curve.at(1.0)];
                    let tip = ends[usize::from(ends[1].dot(towards) > ends[0].dot(towards))];
                    [0.0, 35.0, -35.0]
                        .map(|turn| {
                            Rect::beside(tip, Point::at_angle(towards.angle() + turn), label.half)
                        })
                        .into()
                }
                Kind::Between(..) => {
                    // The outside of a bend comes first.
                    let bulge = curve.at(0.5) - (curve.0[0] + curve.0[3]) * 0.5;
                    let outside =
                        if bulge.dot(curve.direction(0.5).left()) < -0.1 { -1.0 } else { 1.0 };
                    let at = |t: f64| {
                        [outside, -outside].map(|side| {
                            Rect::beside(curve.at(t), curve.direction(t).left() * side, label.half)
                        })
                    };
                    [0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18]
                        .into_iter()
                        .flat_map(at)
                        .collect()
                }
            };
            let mut best = (usize::MAX, label);
            for candidate in candidates {
                let touches = |area: &Rect| {
                    self.touched(area, own)
                        + 4 * placed.iter().filter(|other| other.overlaps(area)).count()
                };
                // A label that is merely close to another stroke could be taken for that one's.
                let roomy = Rect { half: candidate.half + Point { x: 7.0, y: 7.0 }, ..candidate };
                let cost = if self.careful {
                    100 * touches(&candidate) + touches(&roomy).min(99)
                } else {
                    0
                };
                if cost < best.0 {
                    best = (cost, candidate);
                }
                if cost == 0 {
                    break;
                }
            }
            trouble += best.0 / 100;
            placed.push(best.1);
            self.layout.strokes[own].label = best.1;
        }
        trouble
    }
}

impl Picture {
    fn draft(
        &self,
        centres: &[Point],
        halves: &[Point],
        width: &dyn Fn(&str) -> usize,
    ) -> (usize, Layout) {
        let states =
            centres.iter().zip(halves).map(|(&centre, &half)| Rect { centre, half }).collect();
        let (layout, taken) = (Layout { states, strokes: vec![] }, vec![vec![]; centres.len()]);
        let mut draft = Draft {
            picture: self,
            width,
            careful: self.arrows.len() <= MOST_ARROWS,
            layout,
            ink: vec![],
            taken,
        };
        let exists =
            |ends| self.arrows.binary_search_by_key(&ends, |arrow| (arrow.from, arrow.to)).is_ok();
        let mut loops = vec![None; centres.len()];
        for arrow in &self.arrows {
            if arrow.from == arrow.to {
                loops[arrow.from] = Some(arrow.lines.clone());
            } else {
                draft.route(
                    arrow.from,
                    arrow.to,
                    exists((arrow.to, arrow.from)),
                    arrow.lines.clone(),
                );
            }
        }
        loops.into_iter().enumerate().for_each(|(state, lines)| draft.spurs(state, lines));
        (draft.place_labels(), draft.layout)
    }

    pub(super) fn layout(&self, width: &dyn Fn(&str) -> usize) -> Layout {
        let half =
            |name| Point { x: RADIUS.max(width(name) as f64 * CHAR_WIDTH / 2.0 + 8.0), y: RADIUS };
        let halves: Vec<_> = self.states.iter().map(|state| half(&state.name)).collect();
        let given =
            |state: &super::State| state.position.map(|(x, y)| Point { x, y } * PIXELS_PER_CM);
        let extra = 2.0 * (halves.iter().map(|half| half.x).fold(RADIUS, f64::max) - RADIUS);
        let placement = self.placement();
        let mut best: Option<(usize, Layout)> = None;
        for spacing in [125.0, 150.0, 180.0, 220.0, 270.0, 340.0] {
            let mut free: Vec<_> = placement
                .iter()
                .map(|p| Point { x: p.x * (spacing + extra), y: p.y * spacing })
                .collect();
            // States without a position go below those that have one.
            if let Some(floor) =
                self.states.iter().filter_map(given).map(|point| point.y).reduce(f64::min)
            {
                let top = free.iter().map(|point| point.y).fold(0.0, f64::max);
                free.iter_mut().for_each(|point| point.y += floor - top - spacing);
            }
            let centres: Vec<_> = self
                .states
                .iter()
                .zip(free)
                .map(|(state, free)| given(state).unwrap_or(free))
                .collect();
            let draft = self.draft(&centres, &halves, width);
            best = best.filter(|best| best.0 <= draft.0).or(Some(draft));
            if matches!(best, Some((0, _))) {
                break;
            }
        }
        best.map_or(Layout { states: vec![], strokes: vec![] }, |(_, layout)| layout)
    }
}
