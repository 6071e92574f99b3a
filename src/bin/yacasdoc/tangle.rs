//! `yacasdoc book2ys` and `yacasdoc stitch`: code out of a book, and edits of it back.

use std::path::{Path, PathBuf};

use yacas_docgen::{Diagnostic, Project, Script, Tangled};

use crate::files::{self, Result};
use crate::publish::{Purpose, Record, Site, publish};
use crate::tools::read_book;
use crate::{Trust, report, report_all};

/// Where the code of a book goes.
struct Destination {
    /// For code that names no file.
    default: PathBuf,
}

impl Destination {
    fn new(book: &Path, output: Option<PathBuf>) -> Self {
        let stem = book.with_extension("");
        let has_kind = stem.extension().is_some_and(|kind| kind == "chapt" || kind == "book");
        let usual =
            if has_kind { stem.with_extension("ys") } else { stem.with_added_extension("ys") };
        Self { default: output.unwrap_or(usual) }
    }

    fn folder(&self) -> &Path {
        self.default.parent().unwrap_or(&self.default)
    }

    /// From the folder.
    fn name_of(&self, script: &Script) -> String {
        let own = self.default.file_name().unwrap_or_default().to_string_lossy();
        script.name.clone().unwrap_or(own.into())
    }
}

/// Those that are written: an empty one only if there is no other.
fn scripts(project: &mut Project, strip: bool) -> Vec<Script> {
    let mut scripts = project.tangle(strip);
    if scripts.len() > 1 {
        scripts.retain(|script| !script.text.is_empty());
    }
    scripts
}

pub(crate) fn tangle(
    file: &Path,
    trust: Trust,
    output: Option<PathBuf>,
    strip: bool,
    force: bool,
) -> Result {
    let (mut project, destination) = (read_book(file, trust), Destination::new(file, output));
    let scripts = scripts(&mut project, strip);
    if !report_all(project.diagnostics()) {
        return Ok(false);
    }
    if files::is_device(&destination.default) {
        let code: String = scripts.iter().map(|script| script.text.as_str()).collect();
        return files::write(&destination.default, code.as_bytes()).and(Ok(true));
    }
    let mut site = Site::new();
    for script in &scripts {
        let name = destination.name_of(script);
        let path = destination.folder().join(&name);
        if path == file {
            return Err(format!("the code would replace {}", file.display()));
        }
        if site.insert(name, script.text.clone().into()).is_some() {
            return Err(format!(
                "other code would replace that of {}; give another OUTPUT",
                path.display()
            ));
        }
    }
    publish(destination.folder(), &site, Purpose::Scripts { force }).and(Ok(true))
}

pub(crate) fn stitch(file: &Path, trust: Trust, output: Option<PathBuf>) -> Result {
    let (mut project, destination) = (read_book(file, trust), Destination::new(file, output));
    let mut record = Record::of_scripts(destination.folder())?;
    // The record does not say whether transcripts were left out, but its digests tell.
    let variants = [true, false].map(|strip| (strip, scripts(&mut project, strip)));
    let is_recorded =
        |script: &&Script| record.has(&destination.name_of(script), script.text.as_bytes());
    let best =
        variants.into_iter().max_by_key(|(_, scripts)| scripts.iter().filter(is_recorded).count());
    let (strip, scripts) = best.unwrap_or_default();
    if !report_all(project.diagnostics()) {
        return Ok(false);
    }
    if project.book_names().len() != 1 {
        return Err(format!("{} is not one book", file.display()));
    }

    let (mut current, mut edited, mut conflicts) = (Vec::new(), Vec::new(), Vec::new());
    for script in &scripts {
        let name = destination.name_of(script);
        let path = destination.folder().join(&name);
        let Some(bytes) = record.read(&name)? else { continue };
        let tangled =
            Tangled { name: script.name.clone(), text: files::decoded(&path, &bytes), path };
        match tangled.first_difference(script) {
            None => {}
            Some(_) if record.has(&name, script.text.as_bytes()) => edited.push((name, bytes)),
            Some(_) if record.has(&name, &bytes) => {
                report(format!(
                    "{} is older than the book; book2ys renews it",
                    tangled.path.display()
                ));
                current.push(Tangled { text: script.text.clone(), ..tangled });
                continue;
            }
            Some(line) => {
                conflicts.extend(conflict(&project, script, &tangled, line, record.knows(&name)))
            }
        }
        current.push(tangled);
    }
    if current.is_empty() {
        return Err(format!(
            "no code of {} has been written there; book2ys does that",
            file.display()
        ));
    }
    let stitched =
        if conflicts.is_empty() { project.stitch(&current, strip) } else { Err(conflicts) };
    let documents = match stitched {
        Ok(documents) => documents,
        Err(flaws) => {
            report_all(&flaws);
            report("Nothing was written");
            return Ok(false);
        }
    };
    if edited.is_empty() {
        report("No file has been edited");
        return Ok(true);
    }
    files::write_all(&documents)?;
    documents.keys().for_each(|path| report(format!("Stitched {}", path.display())));
    // An editor may have changed the line ends, so the file and its code can have two digests.
    let renewed = self::scripts(&mut read_book(file, trust), strip);
    for (name, bytes) in &edited {
        let script = renewed.iter().find(|script| destination.name_of(script) == *name);
        record.set(name, [&bytes[..]].into_iter().chain(script.map(|own| own.text.as_bytes())));
    }
    record.save().and(Ok(true))
}

/// The file and the book first differ at this line of the file.
fn conflict(
    project: &Project,
    script: &Script,
    file: &Tangled,
    line: usize,
    is_known: bool,
) -> Vec<Diagnostic> {
    let message = match is_known {
        true => {
            "both this file and the book have changed since book2ys wrote it; they first differ here"
        }
        false => {
            "book2ys has not written this file, so it is unknown which side has changed; they first differ here"
        }
    };
    let remedy = "and here; make them agree, or let book2ys --force replace the file";
    [file.error(line, message)].into_iter().chain(project.error_in(script, line, remedy)).collect()
}
