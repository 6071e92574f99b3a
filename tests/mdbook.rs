//! Books with a `book.toml`, and pages that are named after their files.

mod support;

use support::Built;

const SUMMARY: &str = "# Summary\n\n[Preface](README.md)\n\n# Part\n\n- [Short](one.md)\n  - [Inner](sub/two.md)\n  \
                       - [Draft]()\n- [Bare](bare.md)\n\n---\n\n[End](functions.md)\n";
const CHAPTERS: [(&str, &str); 8] = [
    ("b/src/SUMMARY.md", SUMMARY),
    ("b/src/README.md", "# Hello\n\nIt costs $5 or $6.\n"),
    (
        "b/src/one.md",
        "# A long title\n\n## Usage\n\n## Usage\n\n# Second\n\n```rust\n# use a;\nlet x = 1;\n```\n",
    ),
    ("b/src/sub/two.md", "# Two\n\n[a](../one.md#usage-1) [b](../one.html) ![c](../p.png)\n"),
    ("b/src/bare.md", "No heading.\n"),
    ("b/src/functions.md", "# Functions\n"),
    ("b/src/p.png", "picture"),
    ("b/src/data/unlinked.csv", "1,2"),
];

fn book(manifest: &str, more: &[(&str, &str)]) -> Built {
    Built::of(&[&CHAPTERS, &[("b/book.toml", manifest)][..], more].concat(), ".")
}

#[test]
fn pages_and_anchors_have_the_addresses_of_mdbook() {
    book("[book]\ntitle = \"T\"\nauthors = [\"Me\"]\nlanguage = \"nl\"\n", &[])
        .says(&[])
        .has("index.html", &["lang=\"nl\"", "<title>Hello – T", "It costs $5 or $6."])
        .has(
            "one.html",
            &["id=\"a-long-title\"", "<h2 id=\"usage\"", "<h2 id=\"usage-1\"", "<h1 id=\"second\""],
        )
        .has(
            "sub/two.html",
            &[
                "\"../one.html#usage-1\">a",
                "\"../one.html\">b",
                "src=\"../p.png\"",
                "\"../yacasdoc.css\"",
            ],
        )
        .has("bare.html", &["Bare</h1>"])
        .has("functions.html", &["Functions</h1>"])
        .has("data/unlinked.csv", &["1,2"])
        .has("bmanual.html", &["Me"]);
}

#[test]
fn the_outline_nests_and_folds() {
    let built = book("", &[]);
    built.has(
        "sub/two.html",
        &[
            "<details open>",
            "\"numbering\">1.1</span> Two",
            "class=\"part\">Part",
            "<span>Short</span>",
        ],
    );
    built.has("bare.html", &["<details>", "class=\"draft\"><span class=\"numbering\">1.2</span>"]);
    built.has(
        "b.tex",
        &[
            "\\chapter*{Hello}",
            "\\part*",
            "\\renewcommand{\\thesection}{1.1}\n\\section",
            "\\numberline{1.2}Draft",
        ],
    );
}

#[test]
fn rust_has_its_colours_and_folded_lines() {
    let built = book("", &[]);
    built.has("one.html", &["<span class=\"folded\"><span class=\"keyword\">use</span> a;\n</span><span class=\"keyword\">let"]);
    built.has("b.tex", &["let\\ x"]).lacks("b.tex", &["use\\ a"]);
}

#[test]
fn old_addresses_lead_to_new_ones() {
    let manifest = "[output.html.redirect]\n\"/old/a.html\" = \"../one.html\"\n\"/one.html#gone\" = \"sub/two.html\"\n\
                    \"../out.html\" = \"one.html\"\n\"/bare.html\" = \"one.html\"\n\"/x.html\" = \"javascript:x\"\n";
    book(manifest, &[])
        .says(&[
            "no path inside the site",
            "there is a page of that name",
            "javascript:x, which is not allowed",
        ])
        .has("old/a.html", &["url=../one.html", "src=\"../moved.js\""])
        .has("one.html", &["data-moved=\"#gone\" href=\"sub/two.html\""])
        // `one.md` makes two numbered pages, and `bare.md` none.
        .has("srcchapter3.html", &["url=one.html"])
        .has("srcchapter4.html", &["url=sub/two.html"])
        .has("srcchapter5.html", &["url=functions.html"]);
}

#[test]
fn a_published_site_has_a_sitemap_a_404_page_and_links_to_its_source() {
    let manifest = "[output.html]\nadditional-css = [\"own.css\"]\ngit-repository-url = \"https://example.org/r\"\n\
                    edit-url-template = \"https://example.org/r/edit/{path}\"\nsite-url = \"/ignored/\"\n";
    book(
        manifest,
        &[("b/own.css", "p {}"), ("b/yacasdoc.toml", "site-url = \"https://example.org/docs\"")],
    )
    .says(&[])
    .has("sitemap.xml", &["<loc>https://example.org/docs/sub/two.html</loc>"])
    .has("404.html", &["href=\"/docs/yacasdoc.css\"", "href=\"/docs/one.html\""])
    .has(
        "sub/two.html",
        &["r/edit/src/sub/two.md\">Edit this page", "/r\">Repository", "\"../files/b/own.css\""],
    );
}

#[test]
fn no_command_is_run_and_what_is_passed_over_is_named() {
    let manifest =
        "[preprocessor.own]\ncommand = \"touch ran\"\n[preprocessor.katex]\nmacros = \"m.txt\"\n";
    let built = book(
        manifest,
        &[
            ("b/m.txt", "\\a:\\b{#1}\n\\b:\\mathbb{#1}\n"),
            ("b/src/README.md", "# H\n\n$\\a{N}_1$\n"),
        ],
    );
    built.says(&["passed over: [preprocessor.own]"]).has("index.html", &["ℕ"]);
    assert!(!built.folder.path().join("ran").exists());
}

#[test]
fn beside_another_book_its_pages_lie_in_a_folder() {
    book("", &[("c.book.md", "# C\n\n[two](b/src/sub/two.md)\n")])
        .says(&[])
        .has("index.html", &["Library"])
        .has("cchapter1.html", &["\"b/sub/two.html\">two"])
        .has("b/sub/two.html", &["\"../../yacasdoc.css\"", "\"../one.html\">b"]);
}

#[test]
fn without_a_readme_the_first_chapter_is_the_start_page() {
    let files = [
        ("SUMMARY.md", "- [A](in/a.md)\n"),
        ("in/a.md", "# A\n\n[x](#a)\n"),
        ("yacasdoc.toml", "addresses = \"files\""),
    ];
    Built::of(&files, ".")
        .says(&[])
        .has("index.html", &["\"in/a.html#a\">x"])
        .has("in/a.html", &["\"a.html#a\">x"]);
}
