//! Lays out curves with axes and a legend, as strokes and labels that any format can set.

mod axis;

use self::axis::Axis;

/// In points, from the lower left corner.
type Point = [f64; 2];

pub(crate) const SIZE: Point = [360.0, 220.0];
/// The corners of the frame.
const FRAME: [Point; 2] = [[42.0, 18.0], [348.0, 214.0]];
const TICK: f64 = 3.5;
const LINE_HEIGHT: f64 = 13.0;
pub(crate) const FONT_SIZE: f64 = 9.0;
/// Each can be seen on white and on black.
const COLOURS: [[u8; 3]; 5] =
    [[45, 120, 210], [214, 78, 50], [35, 150, 85], [160, 90, 200], [190, 135, 20]];
const GREY: [u8; 3] = [140; 3];

#[derive(PartialEq)]
pub(crate) struct Drawing {
    pub(crate) height: f64,
    pub(crate) strokes: Vec<Stroke>,
    pub(crate) labels: Vec<Label>,
}

#[derive(PartialEq)]
pub(crate) struct Stroke {
    pub(crate) colour: [u8; 3],
    pub(crate) width: f64,
    pub(crate) points: Vec<Point>,
}

#[derive(PartialEq)]
pub(crate) struct Label {
    /// On the base line.
    pub(crate) at: Point,
    pub(crate) side: Side,
    pub(crate) text: String,
}

/// The part of a label that stands at its point.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Side {
    Left,
    Middle,
    Right,
}

impl Drawing {
    /// A curve has a gap wherever a point is not finite. `None` if no point is.
    pub(crate) fn new(
        curves: &[Vec<Point>],
        heights: Option<[f64; 2]>,
        names: Vec<String>,
    ) -> Option<Self> {
        let points = || curves.iter().flatten();
        let across = Axis::over(points().map(|point| point[0]))?;
        let up = match heights {
            Some(ends) => Axis::over(ends.into_iter())?,
            None => Axis::over(points().map(|point| point[1]))?.with_margin(),
        };
        let height = SIZE[1] + LINE_HEIGHT * names.len() as f64;
        let mut drawing = Self { height, strokes: Vec::new(), labels: Vec::new() };
        drawing.add_axes(&across, &up);
        for (curve, &colour) in curves.iter().zip(COLOURS.iter().cycle()) {
            let shares: Vec<_> =
                curve.iter().map(|&[x, y]| [across.share(x), up.share(y)]).collect();
            for piece in visible_pieces(&shares) {
                drawing.stroke(colour, 1.1, piece.into_iter().map(in_frame).collect());
            }
        }
        for ((row, text), &colour) in (1..).zip(names).zip(COLOURS.iter().cycle()) {
            let (x, y) = (FRAME[0][0], height - LINE_HEIGHT * f64::from(row));
            drawing.stroke(colour, 1.1, vec![[x, y + 3.0], [x + 16.0, y + 3.0]]);
            drawing.labels.push(Label { at: [x + 21.0, y], side: Side::Left, text });
        }
        Some(drawing)
    }

    fn stroke(&mut self, colour: [u8; 3], width: f64, points: Vec<Point>) {
        self.strokes.push(Stroke { colour, width, points });
    }

    fn add_axes(&mut self, across: &Axis, up: &Axis) {
        let corners = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0], [0.0, 0.0]];
        self.stroke(GREY, 0.6, corners.map(in_frame).into());
        let (x, y) = (across.share(0.0), up.share(0.0));
        for (zero, ends) in [(x, [[x, 0.0], [x, 1.0]]), (y, [[0.0, y], [1.0, y]])] {
            if 0.0 < zero && zero < 1.0 {
                self.stroke(GREY, 0.3, ends.map(in_frame).into());
            }
        }
        for (share, text) in across.ticks() {
            let [x, y] = in_frame([share, 0.0]);
            self.stroke(GREY, 0.6, vec![[x, y], [x, y + TICK]]);
            self.labels.push(Label { at: [x, y - 12.0], side: Side::Middle, text });
        }
        for (share, text) in up.ticks() {
            let [x, y] = in_frame([0.0, share]);
            self.stroke(GREY, 0.6, vec![[x, y], [x + TICK, y]]);
            self.labels.push(Label { at: [x - 4.0, y - 3.0], side: Side::Right, text });
        }
    }
}

fn in_frame(shares: Point) -> Point {
    [0, 1].map(|k| FRAME[0][k] + shares[k] * (FRAME[1][k] - FRAME[0][k]))
}

/// Cuts a curve off at the heights 0 and 1. A step from beyond one to beyond the other is a pole.
fn visible_pieces(curve: &[Point]) -> Vec<Vec<Point>> {
    let is_inside = |point: Point| (0.0..=1.0).contains(&point[1]);
    let towards = |inner: Point, outer: Point| {
        let height = outer[1].clamp(0.0, 1.0);
        let part = if is_inside(outer) { 1.0 } else { (height - inner[1]) / (outer[1] - inner[1]) };
        if part == 1.0 { outer } else { [inner[0] + part * (outer[0] - inner[0]), height] }
    };
    let mut pieces: Vec<Vec<Point>> = Vec::new();
    for &[from, to] in curve.array_windows() {
        if from.iter().chain(&to).all(|x| x.is_finite()) && (is_inside(from) || is_inside(to)) {
            match pieces.last_mut() {
                Some(piece) if piece.last() == Some(&from) => piece.push(towards(from, to)),
                _ => pieces.push(vec![towards(to, from), towards(from, to)]),
            }
        }
    }
    pieces
}

#[cfg(test)]
mod tests {
    #[test]
    fn curves_are_cut_at_the_frame_and_at_gaps() {
        let curve = [
            [0.0, 0.5],
            [1.0, 1.5],
            [2.0, -1.0],
            [3.0, 1.0],
            [4.0, f64::NAN],
            [5.0, 0.5],
            [6.0, 0.0],
        ];
        let expected =
            [[[0.0, 0.5], [0.5, 1.0]], [[2.5, 0.0], [3.0, 1.0]], [[5.0, 0.5], [6.0, 0.0]]];
        assert_eq!(super::visible_pieces(&curve), expected);
    }
}
