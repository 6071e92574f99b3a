//! Chooses the tests that the options ask for, and runs them side by side.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;
use yacas_engine::Interpreter;

use super::find::{self, Session};
use super::own_code::{Reader, Told};
use super::session::Typist;
use super::supervise::{Desk, Group, Results, Run, supervise};
use super::{Input, Outcome, Suite, TestOptions, TestReport, coverage, script};
use crate::base::Diagnostic;
use crate::base::source::{SourceFile, Span, identity};
use crate::document::book::Book;
use crate::document::code::Script;
use crate::run::Engine;

enum Test<'a> {
    Session(&'a Book, Arc<[Told]>, Session),
    Suite(&'a Suite),
}

pub(crate) struct Plan<'a> {
    options: &'a TestOptions,
    tests: Vec<Test<'a>>,
    skips: Vec<Input>,
    /// Each book, with its own code.
    books: Vec<(&'a Book, Arc<[Told]>)>,
    flaws: Vec<Diagnostic>,
}

/// Every n-th.
fn share<T>(all: Vec<T>, (own, count): (usize, usize)) -> Vec<T> {
    all.into_iter().skip(own.saturating_sub(1)).step_by(count.max(1)).collect()
}

impl<'a> Plan<'a> {
    /// `strays` are documents and scripts that lie among the books, but are part of none.
    pub(crate) fn of(
        books: &'a [Book],
        suites: &'a [Suite],
        strays: &[Arc<SourceFile>],
        options: &'a TestOptions,
    ) -> Self {
        let mut plan = Self { options, tests: vec![], skips: vec![], books: vec![], flaws: vec![] };
        let mut seen = HashSet::new();
        for book in books {
            let found = find::find(book, options.all);
            if found.sessions.is_empty() && found.skips.is_empty() {
                plan.flaws.push(Diagnostic::file_warning(&book.path, "it has no examples"));
            }
            for session in found.sessions {
                // A file that several books include is tested once.
                let place = |own: &Span| (own.file.identity().to_owned(), own.line());
                if seen.insert(session.examples().map(|own| place(&own.place)).collect::<Vec<_>>())
                {
                    plan.tests.push(Test::Session(book, found.told.clone(), session));
                }
            }
            plan.skips.extend(found.skips);
            plan.flaws.extend(found.flaws);
            plan.books.push((book, found.told));
        }
        plan.tests.extend(suites.iter().map(Test::Suite));
        let stray = |(line, text): (Span, String)| {
            Input::at(&line, "", &text, Some("no book includes its file"))
        };
        // Tangling makes such comments of transcripts.
        let is_copy = |line: &Span| line.file.has_suffix(".ys") && line.text().starts_with("// ");
        let prompts = strays.iter().flat_map(find::prompts).filter(|(line, _)| !is_copy(line));
        plan.skips.extend(prompts.map(stray));
        plan.choose(books.first().map(|book| &book.path).or(suites.first().map(|own| &own.0.path)));
        plan
    }

    /// `source` is the first one.
    fn choose(&mut self, source: Option<&PathBuf>) {
        let mut seen = HashSet::new();
        self.skips.retain(|skip| seen.insert((identity(&skip.path), skip.line)));
        if let Some(filter) = &self.options.filter {
            let is_chosen = |input: &Input| {
                filter.is_match(&format!("{}: {}", input.path.display(), input.group))
            };
            self.tests.retain(|test| test.inputs().iter().any(is_chosen));
            self.skips.retain(is_chosen);
            let source = source.filter(|_| self.tests.is_empty() && self.skips.is_empty());
            let message = format!("no example matches the filter {filter}");
            self.flaws.extend(source.map(|path| Diagnostic::file_warning(path, message)));
        }
        self.tests = share(std::mem::take(&mut self.tests), self.options.shard);
        self.skips = share(std::mem::take(&mut self.skips), self.options.shard);
    }

    /// Leaves only the tests that have an example in this file.
    pub(crate) fn keep_to(&mut self, path: &Path) {
        self.tests.retain(|test| test.inputs().iter().any(|input| input.path == path));
    }

    /// By file, and then by line.
    pub(crate) fn inputs(&self) -> Vec<Input> {
        let mut all: Vec<_> =
            self.tests.iter().flat_map(Test::inputs).chain(self.skips.clone()).collect();
        all.sort_by(|a, b| (&a.path, a.line).cmp(&(&b.path, b.line)));
        all
    }

    pub(crate) fn flaws(&self) -> &[Diagnostic] {
        &self.flaws
    }

    pub(crate) fn run(
        self,
        engine: &Engine,
        progress: &(dyn Fn(usize, usize) + Sync),
    ) -> TestReport {
        let Self { options, tests, mut skips, books, flaws: mut diagnostics } = self;
        let suites: Vec<_> = tests.iter().filter_map(Test::suite_path).collect();
        let mut groups: Vec<_> = tests.into_iter().filter_map(|test| test.group(options)).collect();
        let mut engine = engine.clone();
        if options.coverage {
            groups.extend(books.into_iter().filter_map(|(book, told)| inventory(book, told)));
            engine = counting(engine);
        }
        let (done, total) = (AtomicUsize::new(0), groups.len());
        let one = |group| {
            let results = supervise(group, options.time_limit, engine.clone());
            progress(done.fetch_add(1, Ordering::Relaxed) + 1, total);
            results
        };
        let run = || groups.into_par_iter().with_max_len(1).map(one).collect();
        let all: Vec<Results> =
            match rayon::ThreadPoolBuilder::new().num_threads(options.jobs).build() {
                Ok(pool) => pool.install(run),
                Err(_) => run(),
            };
        let (mut outcomes, mut counts) = (Vec::new(), Vec::new());
        for results in all {
            outcomes.extend(results.outcomes);
            skips.extend(results.skips);
            counts.extend(results.coverage);
        }
        // Many sessions may load the same faulty code.
        let mut seen = HashSet::new();
        outcomes.retain(|own| !own.is_code || seen.insert((own.path.clone(), own.line)));
        let empty = suites.iter().filter(|&path| outcomes.iter().all(|own| own.path != *path));
        diagnostics.extend(empty.map(|path| Diagnostic::file_warning(path, "it has no tests")));
        let coverage = coverage::merged(counts);
        TestReport {
            outcomes,
            skipped: skips.len(),
            skips,
            diagnostics,
            coverage,
            ..TestReport::default()
        }
    }
}

impl Test<'_> {
    fn suite_path(&self) -> Option<PathBuf> {
        if let Self::Suite((file, _)) = self { Some(file.path.clone()) } else { None }
    }

    fn inputs(&self) -> Vec<Input> {
        match self {
            Self::Session(_, _, session) => session
                .examples()
                .map(|own| Input::at(&own.place, &session.name, &own.input, None))
                .collect(),
            Self::Suite((file, _)) => {
                vec![Input::at(&file.span(0..0), "", "(each statement)", None)]
            }
        }
    }

    fn group(self, options: &TestOptions) -> Option<Group> {
        let (book, told, session) = match self {
            Self::Session(book, told, session) => (book, told, session),
            Self::Suite((file, settings)) => {
                let (start, file, settings) =
                    (file.lines().next()?, file.clone(), settings.clone());
                let run: Run = Box::new(move |yacas, desk| script::run(&file, yacas, desk));
                return Some(Group {
                    name: String::new(),
                    start,
                    examples: vec![],
                    settings,
                    script: None,
                    run,
                });
            }
        };
        let start = session.examples().next()?.place.clone();
        let examples = session.examples().map(|own| Outcome::at(&own.place, &own.input)).collect();
        let script = woven(book).find(|file| file.path == start.file.path).cloned();
        let own_code =
            Reader::new(told, book.settings.own_code, script.as_ref().map(|file| &*file.path));
        let (steps, options) = (session.steps, options.clone());
        let run: Run =
            Box::new(move |yacas, desk| Typist::new(&options, own_code, desk).run(&steps, yacas));
        Some(Group {
            name: session.name,
            start,
            examples,
            settings: book.settings.clone(),
            script,
            run,
        })
    }
}

fn woven(book: &Book) -> impl Iterator<Item = &Arc<SourceFile>> {
    book.files.iter().map(|(file, _)| file).filter(|file| file.has_suffix(".ys"))
}

fn counting(engine: Engine) -> Engine {
    Arc::new(move |host| {
        let mut yacas = engine(host)?;
        yacas.count_rules();
        Ok(yacas)
    })
}

/// Loads all of a book's code and tests nothing, so that rules are known that no session loads.
fn inventory(book: &Book, told: Arc<[Told]>) -> Option<Group> {
    let whole = |file: &Arc<SourceFile>| {
        let mut script = Script::default();
        file.lines().for_each(|line| script.add("", &line));
        script
    };
    let mut scripts: Vec<_> = woven(book).map(whole).collect();
    scripts.extend(Reader::new(told, book.settings.own_code, None).all());
    let start = book.files.first()?.0.span(0..0);
    let loading = Outcome { is_code: true, ..Outcome::at(&start, "(loading the book's code)") };
    let run = move |yacas: &mut Interpreter, desk: &mut Desk| {
        for (position, script) in scripts.into_iter().enumerate() {
            let name = format!("code {position}");
            // What fails here is reported by the sessions that need it.
            let _ = yacas.run_statements(&name, &script.text, &mut |yacas, statement, _| {
                desk.start(&loading, yacas);
                drop(yacas.capture(|yacas| yacas.eval(statement)));
                Ok(())
            });
            desk.tally.name(&name, Some(script));
        }
    };
    let settings = book.settings.clone();
    Some(Group {
        name: String::new(),
        start,
        examples: vec![],
        settings,
        script: None,
        run: Box::new(run),
    })
}
