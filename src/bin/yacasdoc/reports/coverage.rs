//! Which rules and functions the examples have reached, as text and as LCOV.

use std::collections::BTreeMap;

use yacas_docgen::RuleCoverage;

use super::text::harmless;

fn by_file(rules: &[RuleCoverage]) -> impl Iterator<Item = &[RuleCoverage]> {
    rules.chunk_by(|a, b| a.path == b.path)
}

/// The first line of each function in a file, and how often its rules there were applied.
fn functions(file: &[RuleCoverage]) -> BTreeMap<&str, (usize, u64)> {
    let mut functions = BTreeMap::new();
    for rule in file {
        functions.entry(&*rule.function).or_insert((rule.line, 0)).1 += rule.count;
    }
    functions
}

pub(crate) fn text(rules: &[RuleCoverage]) -> String {
    if rules.is_empty() {
        return "Coverage: the books load no rules of their own\n".into();
    }
    let (mut text, mut reached, mut all) = (String::new(), 0, 0);
    for file in by_file(rules) {
        let functions = functions(file);
        for RuleCoverage { path, line, function, pattern, .. } in
            file.iter().filter(|own| own.count == 0)
        {
            let what = match functions[function.as_str()] {
                (_, 0) => format!("the function {function}: {pattern}"),
                _ => format!("a rule of {function}: {pattern}"),
            };
            text += &format!("NOT REACHED {}:{line}: {what}\n", path.display());
        }
        reached += functions.values().filter(|(_, count)| *count > 0).count();
        all += functions.len();
    }
    let applied = rules.iter().filter(|rule| rule.count > 0).count();
    harmless(&text)
        + &format!("Coverage: {applied} of {} rules, {reached} of {all} functions\n", rules.len())
}

/// A rule counts as the line on which it starts.
pub(crate) fn lcov(rules: &[RuleCoverage]) -> String {
    let mut text = String::new();
    for file in by_file(rules) {
        text += &format!("TN:\nSF:{}\n", file[0].path.display());
        let functions = functions(file);
        text.extend(functions.iter().map(|(name, (line, _))| format!("FN:{line},{name}\n")));
        text.extend(functions.iter().map(|(name, (_, count))| format!("FNDA:{count},{name}\n")));
        let reached = functions.values().filter(|(_, count)| *count > 0).count();
        text += &format!("FNF:{}\nFNH:{reached}\n", functions.len());
        // A line with several rules is reached only if each of them is.
        let least = |rules: &[RuleCoverage]| {
            (rules[0].line, rules.iter().map(|rule| rule.count).min().unwrap_or(0))
        };
        let lines: Vec<_> = file.chunk_by(|a, b| a.line == b.line).map(least).collect();
        text.extend(lines.iter().map(|(line, count)| format!("DA:{line},{count}\n")));
        let reached = lines.iter().filter(|(_, count)| *count > 0).count();
        text += &format!("LF:{}\nLH:{reached}\nend_of_record\n", lines.len());
    }
    text
}
