//! Which rules of a book's own scripts its examples have applied.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use regex::Regex;
use yacas_engine::{Interpreter, RuleCount};

use crate::base::source::identity;
use crate::document::code::Script;
use crate::document::settings::Settings;

/// A rule, or the body of a function.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct RuleCoverage {
    /// The script or the document in which it stands.
    pub path: PathBuf,
    /// Counted from 1.
    pub line: usize,
    /// The name of its function.
    pub function: String,
    /// Its left side.
    pub pattern: String,
    /// How often examples have applied it.
    pub count: u64,
}

/// A name from `LocalSymbols` has another number in each interpreter, and `n_IsList` prints with a space.
fn as_written(text: &str) -> String {
    static PRIVATE: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"\$+([\p{L}\d']*[\p{L}'])\d+'*").expect("it is well formed"));
    PRIVATE.replace_all(text, "$1").replace(" _", "_")
}

/// Counts for one interpreter.
pub(super) struct Tally {
    /// Where `Load` looks.
    folder: PathBuf,
    /// By the name under which it was run: code whose lines come from elsewhere, or have no origins
    /// if that name is its path; `None` for code that is itself a test.
    scripts: HashMap<String, Option<Script>>,
    /// In the order of their definition.
    rules: Vec<RuleCount>,
}

impl Tally {
    pub(super) fn new(document: &Path, settings: &Settings) -> Self {
        let origins =
            |script: &Script| Script { origins: script.origins.clone(), ..Script::default() };
        let loaded =
            settings.scripts.iter().map(|(name, script)| (name.clone(), Some(origins(script))));
        let folder = document.parent().unwrap_or(Path::new("")).into();
        Self { folder, scripts: loaded.collect(), rules: Vec::new() }
    }

    pub(super) fn name(&mut self, name: &str, script: Option<Script>) {
        self.scripts.insert(name.into(), script);
    }

    /// Gives what has been applied since the last call to an example, or to nothing.
    pub(super) fn note(&mut self, yacas: &mut Interpreter, is_example: bool) {
        for (position, rule) in yacas.take_rule_counts().into_iter().enumerate() {
            let count = if is_example { rule.count } else { 0 };
            match self.rules.get_mut(position) {
                Some(known) => known.count += count,
                None => self.rules.push(RuleCount { count, ..rule }),
            }
        }
    }

    pub(super) fn finish(self) -> Vec<RuleCoverage> {
        let placed = |RuleCount { function, pattern, location, count }: &RuleCount| {
            let (name, line) = (&location.file, location.line as usize);
            let (path, line) = match self.scripts.get(name) {
                Some(script) => {
                    let (path, line) =
                        script.as_ref()?.origin(line).unwrap_or((name.as_ref(), line));
                    (path.into(), line)
                }
                None => (self.folder.join(name), line),
            };
            let (function, pattern) = (as_written(function), as_written(pattern));
            Some(RuleCoverage { path, line, function, pattern, count: *count })
        };
        self.rules.iter().filter_map(placed).collect()
    }
}

/// Adds up the counts of all interpreters. A script that exists only in memory is left out.
pub(super) fn merged(counts: Vec<RuleCoverage>) -> Vec<RuleCoverage> {
    let (mut files, mut names) = (HashMap::new(), HashMap::new());
    let mut rules = BTreeMap::<_, RuleCoverage>::new();
    for rule in counts {
        let first_name = |path: &PathBuf| {
            let name = names.entry(identity(path)).or_insert_with(|| path.clone());
            path.is_file().then(|| name.clone())
        };
        let Some(path) = files.entry(rule.path.clone()).or_insert_with_key(first_name).clone()
        else {
            continue;
        };
        let key = (path.clone(), rule.line, rule.function.clone(), rule.pattern.clone());
        let count = rule.count;
        rules.entry(key).or_insert(RuleCoverage { path, count: 0, ..rule }).count += count;
    }
    rules.into_values().collect()
}
