//! A drawing as a LaTeX picture, which needs no package and no other file.

use super::escape;
use crate::document::plot::{Drawing, Label, SIZE, Side, Stroke};

impl Drawing {
    pub(crate) fn to_latex(&self) -> String {
        let mut tex = format!(
            "{{\\setlength{{\\unitlength}}{{1pt}}\\small\\begin{{picture}}({},{})\n",
            SIZE[0], self.height
        );
        for Stroke { colour: [red, green, blue], width, points } in &self.strokes {
            tex += &format!("{{\\color[RGB]{{{red},{green},{blue}}}\\linethickness{{{width}pt}}\n");
            // Plain LaTeX has lines of a few slopes only, but curves of any.
            for &[[x, y], [u, v]] in points.array_windows() {
                let (middle_x, middle_y) = (x.midpoint(u), y.midpoint(v));
                let dots = (1.5 * (u - x).hypot(v - y) / width).ceil().max(1.0);
                tex += &if x == u || y == v {
                    let direction =
                        [u - x, v - y].map(|step| step.partial_cmp(&0.0).map_or(0, |o| o as i8));
                    let length = (u - x + v - y).abs();
                    let [right, up] = if length == 0.0 { [1, 0] } else { direction };
                    format!("\\put({x:.1},{y:.1}){{\\line({right},{up}){{{length:.1}}}}}\n")
                } else {
                    format!(
                        "\\qbezier[{dots}]({x:.1},{y:.1})({middle_x:.2},{middle_y:.2})({u:.1},{v:.1})\n"
                    )
                };
            }
            tex += "}%\n";
        }
        for Label { at: [x, y], side, text } in &self.labels {
            let side = match side {
                Side::Left => 'l',
                Side::Middle => 'c',
                Side::Right => 'r',
            };
            let text = escape::text(text);
            tex += &format!("\\put({x:.1},{y:.1}){{\\makebox[0pt][{side}]{{{text}}}}}\n");
        }
        tex + "\\end{picture}}"
    }
}
