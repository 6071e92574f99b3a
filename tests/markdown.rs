//! What Markdown becomes, in a book whose pages are numbered.

mod support;

use support::{Built, folder_with, yacasdoc};

const PAGE: &str = "bchapter1.html";
const LATEX: &str = "b.tex";

fn book(summary: &str, files: &[(&str, &str)]) -> Built {
    let summary = format!("# Book\n\n{summary}");
    Built::of(&[&[("b/SUMMARY.md", summary.as_str())], files].concat(), "b")
}

/// Its text starts at line 3.
fn chapter(text: &str) -> Built {
    book("- [A](a.md)\n", &[("b/a.md", &format!("# A\n\n{text}"))])
}

#[test]
fn lists_keep_their_numbers_spacing_and_boxes() {
    chapter("3. three\n4. four\n\n---\n\n- [x] done\n\n- [ ] open\n")
        .says(&[])
        .has(
            PAGE,
            &[
                "<ol start=\"3\">\n<li>three</li>",
                "<hr>",
                "<li><p><input type=\"checkbox\" disabled checked> done",
            ],
        )
        .has(LATEX, &["\\item[3.]", "\\ydRule\n", "\\square} open"]);
}

#[test]
fn tables_are_aligned_and_captioned_and_an_extra_cell_is_reported() {
    chapter("| n | sq |\n|--:|:-:|\n| 1 | 100 | lost |\n\nTable: Squares {#t}\n\nSee [](#t).\n")
        .says(&["a.md:5:"])
        .has(
            PAGE,
            &[
                "<td style=\"text-align: right\">1<",
                "Table 1.1</span> Squares",
                "#t\">Table\u{a0}1.1<",
            ],
        )
        .has(LATEX, &["\\centering\\arraybackslash 100"]);
}

#[test]
fn alerts_definitions_and_six_levels_of_heading_are_kept() {
    chapter(
        "> [!TIP]\n> Try.\n\nTerm\n: ~~Meaning~~\n\n###### Least {#own}\n\n[a](#own \"Title\")\n",
    )
    .says(&[])
    .has(
        PAGE,
        &["alert-tip", "<dt>Term</dt>\n<dd><del>Meaning</del>", "<h6 ", "#own\" title=\"Title\""],
    );
}

#[test]
fn a_note_has_blocks_and_one_number_and_its_examples_run() {
    let built = chapter(
        "One[^N], two[^n].\n\n[^n]: Note.\n\n    ```yacas\n    In> 1+1\n    Out> 5\n    ```\n\n    - item\n",
    );
    built
        .says(&[])
        .has(PAGE, &["<li>item</li>", "two<sup><a href=\"#note:1\""])
        .lacks(PAGE, &["note:2"]);
    built.has(LATEX, &["two\\protect\\footnotemark[1]"]);
    assert!(yacasdoc(&built.folder, &["test", "b"]).1.ends_with("0 passed, 1 failed, 0 skipped\n"));
}

#[test]
fn a_title_keeps_its_link_and_note() {
    book("- [A](a.md)\n", &[("b/a.md", "# [A](https://example.org)[^t]\n\n[^t]: Noted.\n")])
        .says(&[])
        .has(PAGE, &["<a href=\"https://example.org\">A</a><sup>", "Noted."])
        .has(LATEX, &["\\footnotetext[1]{Noted.}"]);
}

#[test]
fn front_matter_and_comments_are_left_out_and_the_text_between_is_not() {
    let second = "---\ntitle: Zwei\ntags: [x]\n---\n\n# Two\n\n<!-- a --> text <!-- b -->\n\n<!-- ** TODO ** -->\n";
    let built = book(
        "- [One](a.md)\n- [Two](b.md)\n",
        &[("b/a.md", "+++\nx = 1\n+++\n# One\n"), ("b/b.md", second)],
    );
    built
        .says(&[])
        .has("bchapter2.html", &["<p>text</p>", "<title>Zwei"])
        .lacks(LATEX, &["tags", "TODO", "x = 1"]);
}

#[test]
fn only_harmless_html_reaches_a_page() {
    let text = "<details open onclick=\"x()\"><summary>*Why*</summary>\n\n<kbd>K</kbd> H<sub>2</sub>O\n\n</details>\n\n\
                <script>bad()</script>\n\n<a href=\"jAvascript:x\">a</a> <javascript:x> <b style=\"background:url(x)\">b</b> Vec<T>\n";
    chapter(text)
        .says(&[
            ":3:1: this onclick",
            ":9:1: <script>",
            "javascript: links",
            "javascript: links",
            "style attribute",
            "<t> is not among",
        ])
        .has(
            PAGE,
            &[
                "<details open=\"\"><summary><em>Why</em></summary>",
                "<kbd>K</kbd> H<sub>2</sub>O",
                "Vec&lt;T&gt;",
            ],
        )
        .lacks(PAGE, &["onclick", "bad()", "avascript:x\"", "url(x)"])
        .has(LATEX, &["\\emph{Why}", "H\\textsubscript{2}O"]);
}

#[test]
fn addresses_are_links_and_are_not_typeset() {
    chapter("<https://example.com/a--b> www.example.org, <doi:10.1/2>\n").says(&[]).has(
        PAGE,
        &[
            ">https://example.com/a--b<",
            "\"http://www.example.org\">www.example.org</a>,",
            "href=\"doi:10.1/2\"",
        ],
    );
}

#[test]
fn links_find_any_heading_and_those_that_leave_the_book_are_kept() {
    let text = "#### Café\n\n[a](#caf%C3%A9) [b](/docs/b) [c](../other/c.html) [d](extra.md)\n";
    let files = [("b/a.md", &*format!("# A\n\n{text}")), ("b/extra.md", "# Extra\n")];
    book("- [A](a.md)\n", &files)
        .says(&[
            "outside-links = [\"/docs/\"]",
            "outside-links = [\"../other/\"]",
            "extra.md is not a chapter",
        ])
        .has(PAGE, &["#caf%C3%A9\">a", "\"/docs/b\">b", "\"../other/c.html\">c"]);
    let settings = ("b/yacasdoc.toml", "outside-links = [\"/docs/\", \"../other/\"]");
    book("- [A](a.md)\n", &[files[0], files[1], settings]).says(&["extra.md is not a chapter"]);
}

#[test]
fn a_repeated_heading_keeps_its_released_id_and_a_warning_names_it() {
    chapter("[second](#usage-1)\n\n## Usage\n\n## Usage\n")
        .says(&["that heading is #usage-2"])
        .has(PAGE, &["id=\"usage-2\""]);
}

#[test]
fn a_summary_may_name_a_heading_or_a_file_with_a_space() {
    let files =
        [("b/a.md", "# One\n\n## Part\n"), ("b/second try.md", "# Two\n"), ("b/c.md", "Third\n")];
    book("- [One](a.md)\n  - [Part](a.md#part)\n- [Two](<second try.md>)\n- [Three](c.md)\n- [Four](no link.md)\n", &files)
        .says(&["SUMMARY.md:6:11: it does not start", "SUMMARY.md:7:3: this is no link"])
        .has("bchapter2.html", &["Third", "href=\"bchapter1.html#part\""]);
}

#[test]
fn a_displayed_formula_is_never_cut_up() {
    chapter("$$\nx^2\n+ y^2\n$$\n")
        .says(&[])
        .has(PAGE, &["<math display=\"block\">"])
        .lacks(PAGE, &["<li>y"]);
    chapter("$$\nx^2\n\nText\n").says(&[":3:1: `$$` is not closed"]);
}

#[test]
fn tex_has_macros_numbers_and_references() {
    let text = "$\\newcommand{\\half}[1]{\\frac{#1}{2}}$\n\n$$\\boxed{\\half x} \\label{a}$$\n\n$$Sin(x)$$ {#b}\n\n\
                ```math\nx_1 \\tag{A}\n```\n\n$\\eqref{a}$ [](#b) $\\color{Orange}x$\n";
    chapter(text)
        .says(&[])
        .has(
            PAGE,
            &[
                "class=\"boxed\"",
                "\"tag\">(1.1)<",
                "\"tag\">(A)<",
                "#a\">(1.1)</a>",
                "#b\">(1.2)</a>",
            ],
        )
        .has(LATEX, &["\\[\\boxed{\\frac{x}{2}}\\tag*{(1.1)}\\]", "\\color[RGB]{"]);
}

#[test]
fn the_setting_says_what_dollars_mean_and_a_warning_names_it() {
    let with = |setting: &str| {
        book("- [A](a.md)\n", &[("b/a.md", "# A\n\n$2 x_1^*$\n"), ("b/yacasdoc.toml", setting)])
    };
    with("").says(&["set math = \"tex\""]);
    with("math = \"tex\"").says(&[]).has(PAGE, &["<msubsup>"]);
    with("math = \"none\"").says(&[]).has(PAGE, &["$2 x_1^*$"]);
}

#[test]
fn tex_reads_no_file_and_runs_no_command() {
    for tex in [
        r"\input{a}",
        r"\text{\input{a}}",
        r"\color{\input{a}}x",
        r"\def\a{\write18}\a{ls}",
        r"\begin{input}{a}\end{input}",
        r"\mathrm{^^5cinput a}",
        r"x\tag{\input{a}}",
        r"x\label{\input{a}}",
    ] {
        chapter(&format!("$${tex}$$\n")).lacks(LATEX, &["\\input", "\\write", "{input}", "^^"]);
    }
}

#[test]
fn includes_take_lines_and_anchors_and_report_at_their_own_lines() {
    let code = "one\n// ANCHOR: a\ntwo\n// ANCHOR_END: a\nthree\n";
    let text = "# A\n\n```text\n{{#include c.txt:a}}\n{{#include c.txt:5}}\n```\n\n{{#include p.md:2:}}\n\n\\{{#include c.txt}}\n";
    let files = [("b/a.md", text), ("b/c.txt", code), ("b/p.md", "No.\n*Yes* [x](#none)\n")];
    book("- [A](a.md)\n", &files)
        .says(&["p.md:2:"])
        .has(PAGE, &["<code>two\nthree</code>", "<em>Yes</em>", "{{#include c.txt}}"])
        .lacks(PAGE, &["No."]);
    let outside =
        book("- [A](a.md)\n", &[("b/a.md", "# A\n{{#include ../secret}}\n"), ("secret", "x")]);
    assert_eq!(outside.says(&["outside the project"]).status, 1);
}

#[test]
fn an_included_example_is_updated_in_its_own_file() {
    let text = "# A\n\n```yacas\n{{#include e.txt}}\n```\n\n```yacas\n{{#include e.txt}}\n```\n";
    let folder = folder_with(&[("a.md", text), ("e.txt", "In> 1+1\nOut> 3\n")]);
    assert_eq!(yacasdoc(&folder, &["test", "--update", "a.md"]).0, 0);
    assert_eq!(std::fs::read_to_string(folder.path().join("e.txt")).unwrap(), "In> 1+1\nOut> 2\n");
}

#[test]
fn the_markup_has_valid_ids_and_calls_may_load_a_chapter() {
    let files = [
        ("b.book", "Book()\"B\";\nLoad(\"c.chapt\");\n"),
        ("c.chapt", "Chapter()\"C\";\nText()AddAnchor(\"a b\");\n"),
    ];
    Built::of(&files, "b.book").says(&[]).has(PAGE, &["id=\"a b\"", "id=\"a-b\""]);
}

#[test]
fn converting_keeps_comments_and_doubts_an_encoding() {
    let folder = folder_with(&[("a.txt", "*REM one\ntwo\n\nText\n")]);
    let (_, markdown, messages) = yacasdoc(&folder, &["convert", "a.txt", "--to", "markdown"]);
    assert_eq!((markdown.as_str(), messages.as_str()), ("<!-- one\ntwo -->\n\nText\n", ""));
    std::fs::write(folder.path().join("a.md"), markdown).unwrap();
    assert_eq!(
        yacasdoc(&folder, &["convert", "a.md", "--to", "markup"]).1,
        "*REM one\n*REM two\n\nText\n"
    );
    std::fs::write(folder.path().join("r.txt"), b"a\n\xd2\xee\xf0\xf3\n").unwrap();
    assert!(
        yacasdoc(&folder, &["convert", "r.txt", "--to", "markdown"])
            .2
            .starts_with("warning: r.txt:2")
    );
}

#[test]
fn an_escaped_address_is_no_link_and_a_part_of_an_entry_is_a_place_in_print() {
    let text = "http\\://a.org www\\.b.org [see](#examples)\n\n#### Description\n\n#### Examples\n";
    Built::of(&[("a.md", text)], "a.md")
        .has("amanual.html", &["<p>http://a.org www.b.org <a"])
        .has("a.tex", &["\\hyperref[y0:examples]", "\\label{y0:examples}"])
        .lacks("a.tex", &["y0:description"]);
}
