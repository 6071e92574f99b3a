//! `yacasdoc build`: what each construct becomes, and what flaws do.

mod support;

use std::collections::{HashMap, HashSet};
use std::fs;
use std::path::Path;

use support::{folder_with, project_path, yacasdoc};
use tempfile::TempDir;

fn build(source: &str) -> TempDir {
    let site = folder_with(&[]);
    let (status, _, messages) = yacasdoc(
        &site,
        &["build", "--format=html,latex", "--strict", "-o", ".", &project_path(source)],
    );
    assert_eq!(status, 0, "{messages}");
    site
}

#[track_caller]
fn assert_has(site: &TempDir, file: &str, parts: &[&str]) {
    let text = fs::read_to_string(site.path().join(file)).unwrap();
    for part in parts {
        assert!(text.contains(part), "{file} lacks {part}:\n{text}");
    }
}

/// Every relative link names a file and an id in it, and no page has an id twice.
fn assert_links_live(site: &Path) {
    let values = |html: &str, attribute: &str| -> Vec<String> {
        let starts = html.split(attribute).skip(1);
        starts.map(|rest| rest[..rest.find('"').unwrap()].to_owned()).collect()
    };
    let unescape = |id: String| {
        id.replace("&lt;", "<").replace("&gt;", ">").replace("&quot;", "\"").replace("&amp;", "&")
    };
    let decode = |url: &str| {
        let mut pieces = url.split('%');
        let mut bytes = pieces.next().unwrap().as_bytes().to_vec();
        for piece in pieces {
            bytes.push(u8::from_str_radix(&piece[..2], 16).unwrap());
            bytes.extend(piece[2..].bytes());
        }
        String::from_utf8(bytes).unwrap()
    };
    let mut pages = HashMap::new();
    for entry in fs::read_dir(site).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        let html = if name.ends_with(".html") {
            fs::read_to_string(site.join(&name)).unwrap()
        } else {
            String::new()
        };
        let ids = values(&html, " id=\"");
        let distinct: HashSet<_> = ids.iter().cloned().map(unescape).collect();
        assert_eq!(ids.len(), distinct.len(), "{name} repeats an id");
        pages.insert(name, (distinct, values(&html, " href=\"")));
    }
    assert!(pages.contains_key("index.html"));
    for (name, (_, links)) in &pages {
        for link in links.iter().filter(|link| !link.contains("://") && !link.starts_with("data:"))
        {
            let (file, id) = link.split_once('#').unwrap_or((link, ""));
            let target = pages.get(&if file.is_empty() { name.clone() } else { decode(file) });
            let lives = target.is_some_and(|(ids, _)| id.is_empty() || ids.contains(&decode(id)));
            assert!(lives, "{name} has a dead link to {link}");
        }
    }
}

#[test]
#[ignore = "checks the site that YACASDOC_SITE names"]
fn a_given_site_has_no_dead_link() {
    assert_links_live(std::env::var("YACASDOC_SITE").unwrap().as_ref());
}

#[test]
fn every_construct_reaches_the_html() {
    let site = build("tests/fixtures/tour");
    assert_links_live(site.path());
    assert_has(
        &site,
        "index.html",
        &["A tour", "Another book", "Each construct of the markup,\nin use."],
    );
    assert_has(&site, "tourmanual.html", &["Words before any chapter.", "tourchapter1.html#c1s1"]);
    assert_has(
        &site,
        "tourchapter1.html",
        &[
            r#"<h1 id="c1">"#,
            r#"<h2 id="c1s1">"#,
            r#"<h3 id="lists-and-code">"#,
            r#"<span id="forms!inline">"#,
            "Some <code>code {in} braces</code>, <em>slanted <code>code</code></em>, “quotes” — and &lt;signs&gt;.",
            "<mi>a</mi><mo>+</mo><mi>b</mi>",
            "<mtext>,</mtext></math> with its comma.",
            r#"<li id="note:1">A note on <span class="joined"><math>"#,
            "Six times seven is\njust 42",
            "<li><p>A point\nthat goes on.</p>\n<pre>",
            "// note</span>\n\n\t\tdeeper</code></pre>\n</li>",
            "<li><p>Second</p>\n<ul>\n<li><p>Inside the second",
            r#"<a href="https://example.org/a?b=1&amp;c=2">"#,
            r#"<a href="otherchapter1.html#c1s1">Another book, Section 1.1</a>"#,
            r#"<a href="tourchapter1.html#forms!inline">back</a>"#,
        ],
    );
    let page = fs::read_to_string(site.path().join("tourchapter1.html")).unwrap();
    assert!(!page.split_once("<main>").unwrap().1.contains("idden"));
    assert_has(
        &site,
        "tourchapter2.html",
        &[
            r#"<a id="twice""#,
            r#"<a id="&lt;+&gt;""#,
            r#"<a href="tourchapter2.html#thrice"><code>thrice</code></a></th><td>triples"#,
            r#"<a href="otherchapter1.html#half"><code>half</code></a>"#,
            "Standard library",
        ],
    );
    assert_has(
        &site,
        "tourindex.html",
        &["0\">forms</li>", "1\">inline, <a", "<code>Stars</code>, <a"],
    );
    assert_has(&site, "functions.html", &["<code>half</code>", "<code>twice</code>"]);
    assert_has(&site, "notes.txt", &["Notes that travel"]);
}

#[test]
fn every_construct_reaches_the_latex() {
    assert_has(
        &build("tests/fixtures/tour"),
        "tour.tex",
        &[
            "\\tableofcontents",
            "\\chapter{\\texorpdfstring{Text}{Text}}",
            "\\index{forms@forms!inline@inline}",
            "\\footnote{A note on $x ^{2} $.}",
            "\\[\\frac{\\sin \\left( a x\\right) }{2} \\,\\mbox{,}\\]",
            "\\begin{enumerate}",
            "\\hyperref[y2:thrice]{\\texttt{thrice}}",
            "\\href{https://example.org/a?b=1\\&c=2}",
            "\\printindex\n\\end{document}\n",
        ],
    );
}

#[test]
fn text_stays_text() {
    let site = build("tests/fixtures/hazards.book.txt");
    assert_links_live(site.path());
    let html = fs::read_to_string(site.path().join("hazardschapter1.html")).unwrap();
    assert!(html.matches("<script").count() == 1 && !html.contains("<b>"), "{html}");
    assert_eq!(html.matches("<math").count(), html.matches("</math>").count());
    let tex = fs::read_to_string(site.path().join("hazards.tex")).unwrap();
    assert_eq!(tex.matches("\\end{document}").count(), 1);
}

#[test]
fn our_own_manual_is_flawless() {
    assert_links_live(build("manmake").path());
}

#[test]
fn a_flaw_is_a_warning_and_shows_as_written() {
    let text = "\t\t\tC\n\né $a+$ and {open\n*NOTE this\n*EVAL Head({})\n<*x|javascript:alert(1)*> <*y|../up.txt*>\n*SEE none\n";
    let folder = folder_with(&[("b/a.book.txt", text), ("up.txt", "")]);
    let (status, output, messages) = yacasdoc(&folder, &["build", "b"]);
    assert_eq!((status, output.as_str()), (0, ""));
    let headlines: Vec<_> =
        messages.lines().filter_map(|line| line.strip_prefix("warning: b/a.book.txt:")).collect();
    assert_eq!(
        headlines,
        [
            "3:4: bad formula: expected an expression, but found the end of the text",
            "3:12: `{` is not closed on its line",
            "4:1: unknown label *NOTE",
            "5:7: *EVAL failed: Head: the list is empty",
            "6:5: dead link: javascript: links are not allowed",
            "6:31: dead link: cannot read ../up.txt: it is hidden or outside the project; a yacasdoc.toml further up widens that, and --trust lifts it",
            "7:6: dead link: none has no entry",
        ]
    );
    assert!(messages.contains("  | é $a+$ and {open\n  |    ^^\n"), "{messages}");
    assert_has(
        &folder,
        "site/achapter1.html",
        &["é $a+$ and {open\n*NOTE this\n<code>Head({})</code>\nx y</p>"],
    );

    assert_eq!(yacasdoc(&folder, &["build", "--strict", "-o", "strict", "b"]).0, 1);
    assert!(!folder.path().join("strict").exists());
}

#[test]
fn a_missing_or_circular_include_is_an_error() {
    let folder = folder_with(&[
        ("a.book.txt", "*INCLUDE b\n*INCLUDE gone\n"),
        ("b.txt", "\n*INCLUDE a.book\n"),
    ]);
    let (status, _, messages) = yacasdoc(&folder, &["build", "a.book.txt"]);
    assert_eq!(status, 1);
    assert!(messages.contains("error: a.book.txt:2:10: cannot find gone.txt"), "{messages}");
    assert!(messages.contains("error: b.txt:2:10: circular include"), "{messages}");
    assert!(!folder.path().join("site").exists());
}

#[test]
fn formats_are_chosen_and_wrong_calls_exit_2() {
    let folder = folder_with(&[("a.book.txt", "Text")]);
    assert_eq!(yacasdoc(&folder, &["build", ".", "--format", "latex"]).0, 0);
    assert_eq!(
        fs::read_dir(folder.path().join("site")).unwrap().count(),
        2,
        "the book and the manifest"
    );
    assert_eq!(yacasdoc(&folder, &["build", ".", "--format", "doc"]).0, 2);
    assert_eq!(yacasdoc(&folder, &["build", "none.txt"]).0, 1);
}

#[test]
fn figures_are_drawn_and_numbered() {
    let text = "\t\t\tOne\n\n*EVAL f(x) := x^2\n*FIGURE Plot2D({f(x), x}, 0:2) --- Of $f$\n\
                *FIGURE a.svg --- A file\n*IMAGE a.svg --- Its words\n*FIGURE 1+1 --- No curve\n";
    let site = folder_with(&[("a.book.txt", text), ("a.svg", "<svg/>")]);
    let (status, _, messages) = yacasdoc(&site, &["build", "a.book.txt", "--format", "html,latex"]);
    assert!(
        status == 0 && messages.starts_with("warning: a.book.txt:7:9: bad figure"),
        "{messages}"
    );
    let html = [
        "<polyline",
        ">f(x)</text>",
        ">1.5</text>",
        "Figure 1.2</span> A file",
        "alt=\"Its words\"",
    ];
    assert_has(&site, "site/achapter1.html", &html);
    assert_has(&site, "site/a.tex", &["\\qbezier", "{Figure 1.1}{Of $f"]);
    assert_has(&site, "site/a.svg", &["<svg/>"]);
}
