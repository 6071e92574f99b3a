//! Code in colours, with links from calls to their entries.

use std::collections::HashMap;

use crate::write::escape::push_text;
use crate::write::highlight::Highlighter;

/// The address of each function's entry, by name.
pub(super) type Entries = HashMap<String, String>;

pub(super) fn highlight<'a>(lines: impl Iterator<Item = &'a str>, entries: &[&Entries]) -> String {
    let (mut html, mut highlighter) = (String::new(), Highlighter::default());
    for (number, line) in lines.enumerate() {
        if number > 0 {
            html.push('\n');
        }
        for (class, text) in highlighter.line(line) {
            match entries.iter().filter(|_| class == "call").find_map(|book| book.get(text)) {
                // Code is full of these, so the keyboard passes over them.
                Some(url) => html.extend([
                    "<a class=\"call\" tabindex=\"-1\" href=\"",
                    url,
                    "\">",
                    text,
                    "</a>",
                ]),
                None => push_span(&mut html, class, text),
            }
        }
    }
    html
}

fn push_span(html: &mut String, class: &str, text: &str) {
    if class.is_empty() {
        return push_text(html, text);
    }
    html.extend(["<span class=\"", class, "\">"]);
    push_text(html, text);
    html.push_str("</span>");
}

#[cfg(test)]
mod tests {
    #[test]
    fn tokens_get_their_classes() {
        let html = super::highlight([r#"In> f(x1, "a\"<") /* 1"#, "2 */ 3 // c"].into_iter(), &[]);
        let expected = concat!(
            r#"<span class="prompt">In&gt;</span> <span class="call">f</span>(x1, "#,
            r#"<span class="string">&quot;a\&quot;&lt;&quot;</span>) <span class="comment">/* 1</span>"#,
            "\n",
            r#"<span class="comment">2 */</span> <span class="number">3</span> <span class="comment">// c</span>"#,
        );
        assert_eq!(html, expected);
    }
}
