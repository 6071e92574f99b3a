//! A drawing as SVG, for HTML and for Typst.

use super::escape;
use crate::document::plot::{Drawing, FONT_SIZE, Label, SIZE, Side, Stroke};

impl Drawing {
    pub(crate) fn to_svg(&self) -> String {
        let (width, height) = (SIZE[0], self.height);
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {width} {height}\" \
             font-size=\"{FONT_SIZE}\" fill=\"currentColor\" stroke-linejoin=\"round\">\n"
        );
        for Stroke { colour: [red, green, blue], width, points } in &self.strokes {
            let points: Vec<_> =
                points.iter().map(|[x, y]| format!("{x:.1},{:.1}", height - y)).collect();
            svg += &format!(
                "<polyline fill=\"none\" stroke=\"rgb({red},{green},{blue})\" \
                 stroke-width=\"{width}\" points=\"{}\"/>\n",
                points.join(" ")
            );
        }
        for Label { at: [x, y], side, text } in &self.labels {
            let anchor = match side {
                Side::Left => "start",
                Side::Middle => "middle",
                Side::Right => "end",
            };
            svg += &format!(
                "<text x=\"{x:.1}\" y=\"{:.1}\" text-anchor=\"{anchor}\">{}</text>\n",
                height - y,
                escape::text(text)
            );
        }
        svg + "</svg>"
    }
}
