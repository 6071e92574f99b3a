//! Code in colours, with links from calls to their entries.

use std::collections::HashMap;

use crate::document::tree::Code;
use crate::write::escape::push_text;
use crate::write::highlight;

/// The address of each function's entry, by name.
pub(super) type Entries = HashMap<String, String>;

/// A call in Yacas links to the first of `entries` that has its name. `chunk_at` gives the address of
/// the chunk that a line names.
pub(super) fn listing(
    code: &Code,
    entries: &[&Entries],
    chunk_at: &dyn Fn(usize) -> Option<String>,
) -> String {
    let entries = if code.language().is_none() { entries } else { &[] };
    let (mut html, lines) = (String::from("<pre><code>"), highlight::lines(code));
    let first_shown = (0..lines.len()).find(|&line| !code.is_folded(line)).unwrap_or(lines.len());
    for (position, pieces) in lines.into_iter().enumerate() {
        // A folded line takes one line end with it.
        let is_folded = code.is_folded(position);
        html += if is_folded { "<span class=\"folded\">" } else { "" };
        html += if position > first_shown { "\n" } else { "" };
        let chunk = chunk_at(position);
        for (class, text) in pieces {
            if let Some(url) = chunk.as_ref().filter(|_| class == "call") {
                html.extend(["<a class=\"call\" href=\"", url, "\">"]);
                push_text(&mut html, text);
                html += "</a>";
                continue;
            }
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
        html += if position < first_shown { "\n" } else { "" };
        html += if is_folded { "</span>" } else { "" };
    }
    html + "</code></pre>"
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
    use crate::base::source::SourceFile;
    use crate::document::tree::Code;

    fn listing(info: &str, text: &str, folded: &[usize]) -> String {
        let lines = SourceFile::new("a.md".into(), text.into()).lines().collect();
        let code = Code { lines, info: info.into(), folded: folded.into(), links: None };
        let html = super::listing(&code, &[], &|_| None);
        html.replace("<pre><code>", "").replace("</code></pre>", "")
    }

    #[test]
    fn tokens_get_their_classes() {
        let html = listing("", "In> f(x1, \"a\\\"<\") /* 1\n2 */ 3 // c", &[]);
        let expected = concat!(
            r#"<span class="prompt">In&gt;</span> <span class="call">f</span>(x1, "#,
            r#"<span class="string">&quot;a\&quot;&lt;&quot;</span>) <span class="comment">/* 1</span>"#,
            "\n",
            r#"<span class="comment">2 */</span> <span class="number">3</span> <span class="comment">// c</span>"#,
        );
        assert_eq!(html, expected);
    }

    #[test]
    fn another_language_has_its_own_tokens() {
        let html = listing("sh", "rm /*.txt # all", &[]);
        assert!(html.ends_with(r#".txt <span class="comment"># all</span>"#), "{html}");
        assert!(
            listing("rust,ignore", "fn f() {}", &[]).starts_with(r#"<span class="keyword">fn<"#)
        );
        assert_eq!(listing("no-such-language", "f(1) // c", &[]), "f(1) // c");
    }

    #[test]
    fn folded_lines_leave_no_empty_ones() {
        let html = listing("text", "a\nb\nc", &[0, 2]);
        assert_eq!(html, "<span class=\"folded\">a\n</span>b<span class=\"folded\">\nc</span>");
    }
}
