//! The commands that turn one kind of source into another. All but `convert` and `stitch` have the names and
//! arguments of the original's scripts.

use std::path::{Path, PathBuf};

use clap::{Subcommand, ValueEnum};
use yacas_docgen::{Conversion, Format, Project, SourceFormat};

use crate::files::{self, Result};
use crate::{Trust, engine, report_all, tangle};

#[derive(Subcommand)]
pub(crate) enum Tool {
    /// Extract the code of a book
    Book2ys {
        /// Leave out transcripts, which otherwise become comments
        #[arg(long)]
        strip: bool,
        /// Replace files that have been edited, or that another program wrote
        #[arg(long)]
        force: bool,
        #[command(flatten)]
        trust: Trust,
        file: PathBuf,
        /// For code that names no file; by default NAME.ys
        output: Option<PathBuf>,
    },
    /// Carry edits of extracted code back into the book
    Stitch {
        #[command(flatten)]
        trust: Trust,
        file: PathBuf,
        /// As it was given to book2ys
        output: Option<PathBuf>,
    },
    /// Print a script as markup, with its doc comments as the text
    Ys2book {
        /// Leave out the code
        #[arg(long)]
        strip: bool,
        /// By default, standard input
        file: Option<PathBuf>,
    },
    /// Move a book between markup and Markdown
    Convert {
        file: PathBuf,
        /// The format to write
        #[arg(long)]
        to: Target,
        /// Write the file and all that it includes here, instead of printing the file alone
        #[arg(short, long, value_name = "DIR")]
        output: Option<PathBuf>,
    },
    /// Write one book as LaTeX
    Ytxt2tex {
        /// By default, the first FILE with .tex for .txt
        #[arg(short)]
        output: Option<PathBuf>,
        #[command(flatten)]
        trust: Trust,
        /// The book, and then any files that it includes
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
    },
    /// Write a .book file as LaTeX
    #[command(alias = "book2TeX")]
    Book2tex {
        /// Accepted and ignored; no other program is run
        #[arg(long, value_name = "COMMAND")]
        run: Option<String>,
        #[command(flatten)]
        trust: Trust,
        file: PathBuf,
        /// By default, FILE.tex
        output: Option<PathBuf>,
    },
    /// Print the examples of markup as a test script
    Txt2example {
        #[command(flatten)]
        trust: Trust,
        /// By default, standard input
        file: Option<PathBuf>,
    },
    /// Print markup in the Yacas-language form of .chapt and .book files
    Txt2yacasdoc {
        /// Accepted and ignored; each block is a statement of its own anyway
        #[arg(long)]
        debug: bool,
        /// By default, standard input
        file: Option<PathBuf>,
    },
    /// Write each .chapt or .book FILE as markup, in FILE.txt
    Book2txt {
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
    },
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Target {
    Markdown,
    Markup,
}

pub(crate) fn run(tool: Tool) -> Result {
    match tool {
        Tool::Book2ys { strip, force, trust, file, output } => {
            tangle::tangle(&file, trust, output, strip, force)
        }
        Tool::Stitch { trust, file, output } => tangle::stitch(&file, trust, output),
        Tool::Ys2book { strip, file } => {
            let markup = yacas_docgen::weave(&files::read(file.as_deref())?, strip);
            files::print(markup.as_bytes()).map(|()| true)
        }
        Tool::Convert { file, to, output } => {
            let format = match to {
                Target::Markdown => SourceFormat::Markdown,
                Target::Markup => SourceFormat::Markup,
            };
            let Some(folder) = output else {
                return convert_one(Some(&file), format, files::print);
            };
            let conversion = Conversion::of_book(&file, format);
            let is_sound = report_all(&conversion.diagnostics);
            for output in conversion.outputs.iter().filter(|_| is_sound) {
                files::write_source(&folder.join(&output.path), &output.contents)?;
            }
            Ok(is_sound)
        }
        Tool::Ytxt2tex { output, trust, files } => {
            typeset(&files[0], trust, &output.unwrap_or_else(|| files[0].with_extension("tex")))
        }
        Tool::Book2tex { file, output, trust, .. } => {
            typeset(&file, trust, &output.unwrap_or_else(|| file.with_added_extension("tex")))
        }
        Tool::Txt2example { trust, file } => {
            let project = Project::of_text(
                name_of(file.as_deref()),
                files::read(file.as_deref())?,
                &trust.access(),
            );
            let script = project.example_script(&engine(&[])).map_err(|error| error.to_string())?;
            files::print(script.as_bytes())?;
            Ok(report_all(project.diagnostics()))
        }
        Tool::Txt2yacasdoc { file, .. } => {
            convert_one(file.as_deref(), SourceFormat::Calls, files::print)
        }
        Tool::Book2txt { files } => files.iter().try_fold(true, |is_sound, file| {
            let save = |text: &[u8]| files::write_source(&file.with_added_extension("txt"), text);
            Ok(convert_one(Some(file), SourceFormat::Markup, save)? && is_sound)
        }),
    }
}

fn name_of(file: Option<&Path>) -> &Path {
    file.unwrap_or("standard input".as_ref())
}

fn convert_one(
    file: Option<&Path>,
    format: SourceFormat,
    deliver: impl Fn(&[u8]) -> Result<()>,
) -> Result {
    let conversion = Conversion::of_text(name_of(file), files::read(file)?, format);
    let is_sound = report_all(&conversion.diagnostics);
    conversion
        .outputs
        .iter()
        .filter(|_| is_sound)
        .try_for_each(|output| deliver(&output.contents))?;
    Ok(is_sound)
}

/// The original's tools are given a generated file, for which its source will do.
pub(crate) fn read_book(file: &Path, trust: Trust) -> Project {
    let source = file.with_added_extension("txt");
    Project::read(
        &[if !file.exists() && source.exists() { source } else { file.into() }],
        &trust.access(),
    )
}

fn typeset(file: &Path, trust: Trust, output: &Path) -> Result {
    let mut project = read_book(file, trust);
    let outputs = project.build(&[Format::Latex], &engine(&[]));
    let is_sound = report_all(project.diagnostics());
    let book = outputs.iter().rfind(|output| is_sound && output.path.ends_with(".tex"));
    book.map_or(Ok(false), |book| files::write(output, &book.contents).map(|()| true))
}
