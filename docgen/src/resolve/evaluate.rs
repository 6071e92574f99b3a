//! Runs `*EVAL` lines and plots, and turns formulas into TeX. One interpreter serves a book in reading
//! order, so an `*EVAL` can declare the operators and `TeXForm` rules that later formulas need.

use std::collections::{HashMap, HashSet};
use std::time::Duration;

use yacas_engine::{Error, ErrorKind, Expr, Interpreter, Result};

use super::Findings;
use crate::base::Diagnostic;
use crate::base::source::{Kind, Span, kind};
use crate::document::book::Book;
use crate::document::plot::Drawing;
use crate::document::tree::Inline;
use crate::run::{self, Engine, worker};

const TIME_LIMIT: Duration = Duration::from_secs(10);
const MAX_OUTPUT: usize = 16 << 20;

/// The TeX of a book's formulas, or what is wrong with them, by the number of `*EVAL` lines before them
/// and their source.
pub(super) type Formulas = HashMap<(usize, String), Result<String>>;

enum Task {
    Eval,
    Formula(usize),
    Plot,
}

#[derive(Default)]
struct Answers {
    outputs: Vec<Result<String>>,
    drawings: Vec<Result<Drawing>>,
}

enum Answer {
    Output(Result<String>),
    Tex(usize, String, Result<String>),
    Drawing(Result<Drawing>),
    /// A limit was passed, and nothing more is run.
    Refusal(String),
}

pub(super) fn evaluate(book: &mut Book, engine: &Engine, findings: &mut Findings) {
    let (mut tasks, mut asked) = (Vec::new(), HashSet::new());
    book.each_inline_mut(&mut |chapter, inline| match inline {
        Inline::Eval(source) => {
            findings.evals.push((chapter, source.clone()));
            tasks.push((Task::Eval, source.clone()));
        }
        Inline::Formula(formula) if !formula.is_tex => {
            let key = (findings.evals.len(), formula.source.text().to_owned());
            if !findings.formulas.contains_key(&key) && asked.insert(key) {
                tasks.push((Task::Formula(findings.evals.len()), formula.source.clone()));
            }
        }
        Inline::Plot(source, _) => tasks.push((Task::Plot, source.clone())),
        _ => {}
    });
    match answers(book, tasks, engine, &mut findings.formulas) {
        Ok(answers) => fill_in(book, answers, findings),
        Err(flaw) => findings.flaws.push((0, flaw)),
    }
}

fn answers(
    book: &Book,
    tasks: Vec<(Task, Span)>,
    engine: &Engine,
    formulas: &mut Formulas,
) -> std::result::Result<Answers, Diagnostic> {
    let places: Vec<_> = tasks.iter().map(|(_, source)| source.clone()).collect();
    let (settings, engine, path) = (book.settings.clone(), engine.clone(), book.path.clone());
    let job =
        move |tell: &mut dyn FnMut(Result<Answer>)| match run::start(&settings, &engine, &path) {
            Err(error) => tell(Err(error)),
            Ok(mut yacas) => {
                for (task, source) in tasks {
                    let answer = answer(&mut yacas, &task, source.text());
                    let is_last = matches!(answer, Answer::Refusal(_));
                    tell(Ok(answer));
                    if is_last {
                        break;
                    }
                }
            }
        };
    let (mut answers, mut done, mut refusal) = (Answers::default(), 0, None);
    let hear = |answer| {
        match answer {
            Ok(Answer::Output(output)) => answers.outputs.push(output),
            Ok(Answer::Tex(evals, source, tex)) => drop(formulas.insert((evals, source), tex)),
            Ok(Answer::Drawing(drawing)) => answers.drawings.push(drawing),
            Ok(Answer::Refusal(reason)) => return refusal = Some(reason),
            Err(error) => {
                return (refusal, done) =
                    (Some(format!("cannot start Yacas: {error}")), usize::MAX);
            }
        }
        done += 1;
    };
    let silence = worker::supervise(TIME_LIMIT, job, hear).err();
    match (refusal.or(silence), places.get(done)) {
        (None, _) => Ok(answers),
        (Some(reason), Some(place)) => Err(Diagnostic::error(place, reason)),
        (Some(reason), None) => Err(Diagnostic::file_error(&book.path, reason)),
    }
}

fn answer(yacas: &mut Interpreter, task: &Task, source: &str) -> Answer {
    yacas.set_time_limit(Some(TIME_LIMIT));
    let answer = match *task {
        Task::Eval => Answer::Output(output_of(yacas, source)),
        Task::Formula(evals) => Answer::Tex(evals, source.into(), tex_of(yacas, source)),
        Task::Plot => Answer::Drawing(draw(yacas, source)),
    };
    match &answer {
        Answer::Output(Err(error)) | Answer::Tex(.., Err(error)) | Answer::Drawing(Err(error))
            if matches!(error.kind(), ErrorKind::Limit | ErrorKind::TimeLimit) =>
        {
            Answer::Refusal(error.to_string())
        }
        Answer::Output(Ok(text)) | Answer::Tex(.., Ok(text)) if text.len() > MAX_OUTPUT => {
            Answer::Refusal("the output is over 16 MiB".into())
        }
        _ => answer,
    }
}

fn fill_in(book: &mut Book, answers: Answers, Findings { formulas, flaws, .. }: &mut Findings) {
    let (mut outputs, mut drawings, mut evals) =
        (answers.outputs.into_iter(), answers.drawings.into_iter(), 0);
    book.each_inline_mut(&mut |chapter, inline| {
        let mut warn = |source: &Span, kind, error: &Error| {
            flaws.push((chapter, Diagnostic::warning(source, format!("{kind}: {error}"))));
        };
        match inline {
            Inline::Eval(source) if let Some(output) = outputs.next() => {
                evals += 1;
                *inline = output.map(Inline::Text).unwrap_or_else(|error| {
                    warn(source, "*EVAL failed", &error);
                    Inline::Code(source.text().into())
                });
            }
            Inline::Formula(formula) if !formula.is_tex => {
                match formulas.get(&(evals, formula.source.text().into())) {
                    Some(Ok(tex)) => formula.tex.clone_from(tex),
                    failure => {
                        if let Some(Err(error)) = failure {
                            let mut flaw = format!("bad formula: {error}");
if kind(&formula.source.file.path) == Kind::Markdown {
flaw += "; if dollar signs mark TeX or are text, set math = \"tex\" or \"none\" in yacasdoc.toml";
}
flaws.push((chapter, Diagnostic::warning(&formula.source, flaw)));
                        }
                        *inline = Inline::Text(formula.as_written());
                    }
                }
            }
            Inline::Plot(source, drawing) if let Some(drawn) = drawings.next() => {
                *drawing = drawn
                    .inspect_err(|error| warn(source, "bad figure", error))
                    .ok()
                    .map(Into::into);
            }
            _ => {}
        }
    });
}

/// What the expression prints, then its value unless that is `True`.
fn output_of(yacas: &mut Interpreter, source: &str) -> Result<String> {
    let (value, printed) = yacas.capture(|yacas| yacas.eval_line(source));
    let value = value?;
    Ok(match value.as_str() {
        Some(text) => printed + text,
        None if value.is_true() => printed,
        None => printed + &yacas.display(&value)?,
    })
}

fn draw(yacas: &mut Interpreter, source: &str) -> Result<Drawing> {
    let call = yacas.parse(source)?;
    let parts = yacas.capture(|yacas| yacas.call("Plot'Figure", &[call])).0?.to_list();
    let pair = |pair: &Expr| match &pair.to_list()?[..] {
        [x, y] => Some([x, y].map(|value| value.as_f64().unwrap_or(f64::NAN))),
        _ => None,
    };
    let curve = |points: &Expr| points.to_list()?.iter().map(pair).collect();
    let drawing = |parts: Vec<Expr>| {
        let [curves, range, names] = &parts[..] else { return None };
        let curves: Vec<_> = curves.to_list()?.iter().map(curve).collect::<Option<_>>()?;
        let names = names.to_list()?.iter().filter_map(|name| yacas.display(name).ok()).collect();
        Drawing::new(&curves, pair(range), names)
    };
    let complaint = "expected an image file, a call of Plot2D, or lists of points {x,y}";
    parts.and_then(drawing).ok_or_else(|| Error::new(complaint))
}

/// The formula is parsed, and never evaluated.
fn tex_of(yacas: &mut Interpreter, source: &str) -> Result<String> {
    if source.ends_with(';') {
        return Err(Error::new("the `;` belongs after the dollar sign"));
    }
    let formula = yacas.parse(source)?;
    let tex = yacas.call("TeXForm", &[formula])?;
    let tex = tex.as_str().ok_or_else(|| Error::new("TeXForm did not give a string"))?;
    let inside = tex.strip_prefix('$').and_then(|rest| rest.strip_suffix('$'));
    Ok(inside.unwrap_or(tex).to_owned())
}
