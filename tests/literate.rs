//! Tangling, weaving, and running a document.

mod support;

use std::fs;

use support::{Built, folder_with, project_path, run, yacasdoc};

/// The statements of a script, as they parse.
fn statements(code: &str) -> Vec<String> {
    let (mut yacas, mut found) = (yacas::Builder::new().build().unwrap(), Vec::new());
    let note = &mut |yacas: &mut yacas::Interpreter, statement: &yacas::Expr, _| {
        yacas.display(statement).map(|text| found.push(text))
    };
    yacas.run_statements("script", code, note).unwrap();
    found
}

fn woven_and_tangled(code: &str) -> String {
    let mut project = yacas_docgen::Project::of_text(
        "a.txt".as_ref(),
        yacas_docgen::weave(code, false),
        &Default::default(),
    );
    project.tangle(false).remove(0).text
}

#[test]
fn weaving_and_tangling_give_back_the_library() {
    let entries = |folder| fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let files: Vec<_> = entries(project_path("scripts").into())
        .flat_map(
            |path: std::path::PathBuf| {
                if path.is_dir() { entries(path).collect() } else { vec![path] }
            },
        )
        .collect();
    assert!(files.len() > 50);
    for path in files {
        let code = fs::read_to_string(&path).unwrap();
        assert_eq!(statements(&woven_and_tangled(&code)), statements(&code), "{}", path.display());
    }
}

#[test]
fn only_doc_comments_become_text() {
    let code = "a := \"/** no */ \n\n/// no\nIn> no\"; /// no\n  //// One\n///\tshown();\n\t\tb;\n\
                /** Two\n * Three\n*A index\n */\n/** no */ c;\n/*\n/// no */\n";
    assert_eq!(
        yacas_docgen::weave(code, true),
        "One\n*CODE shown\n\tshown();\n\nTwo\nThree\n*A index\n\n\n"
    );
    assert_eq!(statements(&woven_and_tangled(code)), statements(code));
}

#[test]
fn code_goes_to_its_files() {
    let text = "\ta;\n\n\tIn> 1\n*YSFILE sub/x.ys\n\tb;\n*YSFILE -\n\t[\n\t  <<inner>>\n\t];\n\
                *CHUNK inner\n\tc;\n*YSFILE sub/x.ys\n\td;\n*CHUNK inner\n\te;\n";
    let folder = folder_with(&[("p.chapt.txt", text)]);
    let read = |name: &str| fs::read_to_string(folder.path().join(name)).unwrap();
    assert_eq!(yacasdoc(&folder, &["book2ys", "p.chapt"]).0, 0);
    assert_eq!([read("p.ys"), read("sub/x.ys")], ["a;\n// In> 1\n[\n  c;\n  e;\n];\n", "b;\nd;\n"]);
    assert_eq!(yacasdoc(&folder, &["book2ys", "-strip", "p.chapt.txt", "q.ys"]).0, 0);
    assert!(read("q.ys").starts_with("a;\n[\n"));
}

#[test]
fn a_bad_chunk_or_file_is_an_error_and_nothing_is_written() {
    for (text, message) in [
        ("\t<<a>>\n", "p.txt:1:2: there is no chunk a"),
        (
            "\t<<a>>\n*CHUNK a\n\t<<b>>\n*CHUNK b\n\t<<a>>\n",
            "p.txt:5:2: circular chunk: a uses b uses a",
        ),
        ("*YSFILE ../up.ys\n\ta;\n", "p.txt:1:9: the file must lie in the output's folder"),
    ] {
        let folder = folder_with(&[("p.txt", text)]);
        let (status, _, errors) = yacasdoc(&folder, &["book2ys", "p.txt"]);
        assert!(status == 1 && errors.contains(message), "{errors}");
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    }
}

#[test]
fn an_error_names_its_line_in_the_document() {
    let text = "```yacas chunk=bad\nHead({});\n```\n\n```sh\nno code\n```\n\n```yacas\nEcho(1);\n<<bad>>\n```\n";
    let folder = folder_with(&[("p.md", text)]);
    let (status, output, errors) = run(env!("CARGO_BIN_EXE_yacas"), folder.path(), &["p.md"], "");
    assert_eq!((status, output.as_str()), (1, "1 \n"));
    assert!(errors.starts_with("error: p.md:2: Head"), "{errors}");
    let page = project_path("book/literate.md");
    assert_eq!(run(env!("CARGO_BIN_EXE_yacas"), folder.path(), &[&page], "").1, "111 \n");
}

#[test]
fn a_fence_may_name_a_file_and_a_chunk_in_any_language() {
    let text = "```yacas file=two.ys chunk=both\ng(x) := x;\n```\n\n```yacas chunk=never used\nh;\n```\n\n\
                ```{.Yacas chunk=\"both\"}\nEcho(g(1));\n```\n\n\
                ```make title=\"x\" file=./Makefile\nall:\n\t<<steps>> \n```\n\n```sh chunk=steps\necho 1\n```\n";
    let folder = folder_with(&[("p.md", text)]);
    let (status, _, errors) = yacasdoc(&folder, &["book2ys", "p.md"]);
    assert!(
        status == 0 && errors.starts_with("warning: p.md:5:16: the chunk never used is never"),
        "{errors}"
    );
    let read = |name: &str| fs::read_to_string(folder.path().join(name)).unwrap();
    assert_eq!(
        [read("two.ys"), read("Makefile")],
        ["g(x) := x;\nEcho(g(1));\n", "all:\n\techo 1\n"]
    );
    assert_eq!(run(env!("CARGO_BIN_EXE_yacas"), folder.path(), &["p.md"], "").1, "1 \n");
    assert_eq!(yacasdoc(&folder, &["check", "--strict", "p.md"]).0, 1);
}

#[test]
fn no_code_takes_the_place_of_other_code() {
    let folder = folder_with(&[("p.md", "```yacas file=p.ys\na;\n```\n\n```yacas\nb;\n```\n")]);
    let (status, _, errors) = yacasdoc(&folder, &["book2ys", "p.md"]);
    assert!(status == 1 && errors.contains("would replace that of p.ys"), "{errors}");
}

#[test]
fn chunks_link_to_each_other_and_are_in_the_index() {
    let files = [
        ("SUMMARY.md", "- [A](a.md)\n- [B](b.md)\n"),
        ("yacasdoc.toml", "addresses = 'files'"),
        (
            "a.md",
            "# One\n\n```yacas\n[\n  <<a step>>\n];\n```\n\n```yacas chunk=a step\n<<inner>>\n```\n",
        ),
        (
            "b.md",
            "# Two\n\n## More\n\n```yacas chunk=a step\nb;\n```\n\n```yacas chunk=inner\nc;\n```\n",
        ),
    ];
    let built = Built::of(&files, ".");
    let name = built.folder.path().file_name().unwrap().to_string_lossy().into_owned();
    built
        .says(&[])
        .has("a.html", &[
            "  <a class=\"call\" href=\"a.html#chunk-a-step\">&lt;&lt;a step&gt;&gt;</a>",
            "<span id=\"use-a-step\">",
            "<span id=\"chunk-a-step\"></span>⟨a step⟩",
            "Used in <a href=\"a.html#use-a-step\">the code above</a>. Continued in <a href=\"b.html#chunk-a-step\">2.1 More</a>.",
        ])
        .has("b.html", &["Continued from <a href=\"a.html#chunk-a-step\">", "<a href=\"a.html#chunk-a-step\"><em>a step</em>"])
        .has(&format!("{name}index.html"), &[">Chunks<", "inner, <a href=\"b.html#chunk-inner\">"])
        .has(&format!("{name}.tex"), &["\\codeline{\\hyperref[y2:chunk", "\\index{"]);
}

#[test]
fn converting_keeps_what_a_block_is_for() {
    let text = "```yacas setup session=s\nx := 1;\n```\n\n```yacas session=s\nIn> x\n```\n\n\
                ```yacas chunk=a b file=c.ys\nd;\n```\n";
    let folder = folder_with(&[("p.md", text)]);
    let markup = yacasdoc(&folder, &["convert", "p.md", "--to", "markup"]).1;
    assert!(markup.starts_with("*CODE setup session=s\n\tx := 1;\n"), "{markup}");
    fs::write(folder.path().join("q.txt"), &markup).unwrap();
    assert_eq!(yacasdoc(&folder, &["convert", "q.txt", "--to", "markdown"]).1, text);
    fs::write(folder.path().join("r.chapt"), yacasdoc(&folder, &["txt2yacasdoc", "q.txt"]).1)
        .unwrap();
    assert_eq!(yacasdoc(&folder, &["convert", "r.chapt", "--to", "markdown"]).1, text);
}
