//! `yacasdoc test --update`: what it writes, and when it leaves a file alone.

mod support;

use std::fs;

use support::{folder_with, yacasdoc};

/// The exit status, the lines of the fence afterwards, and all messages.
fn update(lines: &str) -> (i32, String, String) {
    let folder = folder_with(&[("a.md", &format!("```yacas\n{lines}\n```\n"))]);
    let (status, output, errors) = yacasdoc(&folder, &["test", "--update", "--timeout=1", "a.md"]);
    let text = fs::read_to_string(folder.path().join("a.md")).unwrap();
    let inside = text.strip_prefix("```yacas\n").unwrap().strip_suffix("\n```\n").unwrap();
    (status, inside.into(), output + &errors)
}

#[test]
fn comments_stay() {
    for (before, after) in [
        ("In> 3+3\nOut> 7 // why...", "In> 3+3\nOut> 6 // why..."),
        ("In> 3+3\nOut> 7; /* a\n b */\n// c", "In> 3+3\nOut> 6; /* a\n b */\n// c"),
        ("In> 4+4\n// next\n\nIn> 1\nOut> 1", "In> 4+4\nOut> 8\n// next\n\nIn> 1\nOut> 1"),
        ("In> \"a//b\"\nOut> \"c//d\"", "In> \"a//b\"\nOut> \"a//b\""),
        (
            "In> Echo(1)\n// a\n2 // b\n// c\nOut> True",
            "In> Echo(1)\n// a\n1\n// b\n// c\nOut> True",
        ),
        ("In> Head({})\nOut> 1 // a", "In> Head({})\nerror: Head: the list is empty\n// a"),
    ] {
        let (status, text, messages) = update(before);
        assert_eq!((status, &*text), (0, after), "{messages}");
        assert_eq!(update(after).1, after);
    }
}

#[test]
fn a_new_input_gets_what_it_prints_too() {
    let text = update("In> Echo(\"hi\")\nIn> Time(1)\nIn> Echo(2)\nOut> True").1;
    assert_eq!(
        text,
        "In> Echo(\"hi\")\nhi\nOut> True\nIn> Time(1)\n... seconds taken\nOut> 1\nIn> Echo(2)\nOut> True"
    );
}

#[test]
fn output_that_would_be_misread_leaves_the_file_as_it_was() {
    for printed in ["```", "In> 3", "Out> 3", "{{#title x}}"] {
        for (shown, rest) in [("\nold\nOut> True", "\nIn> 1+1\nOut> 2"), ("", "")] {
            let pieces = format!("\"{}\" : \"{}\"", &printed[..1], &printed[1..]);
            let before = format!("In> 0\nOut> 1\nIn> Echo({pieces}){shown}{rest}");
            let (status, text, messages) = update(&before);
            assert_eq!((status, text), (1, before));
            assert!(
                messages.contains("a.md:4:1: cannot update it")
                    && messages.contains("FAILED a.md:2"),
                "{messages}"
            );
        }
    }
}

#[test]
fn what_cannot_be_recorded_stays_a_failure() {
    let varying = "In> GetTime(Factor(10^30 + 1))\nOut> -1\nIn> While(True) 1\nIn> 1\nOut> 2...";
    let (status, text, messages) = update(&format!("In> 0\nOut> 1\n{varying}"));
    assert_eq!((status, text), (1, format!("In> 0\nOut> 0\n{varying}")));
    assert!(
        messages.contains("varies from run to run") && messages.contains("1 passed, 3 failed"),
        "{messages}"
    );
}
