//! Runs the code in a document.

use std::path::PathBuf;

use yacas::{Error, Interpreter, Location, Result};
use yacas_docgen::{Access, Project, Severity};

/// For each document that has been run, where the lines of its code come from.
#[derive(Default)]
pub(crate) struct Origins(Vec<(String, Vec<(PathBuf, usize)>)>);

impl Origins {
    pub(crate) fn run(&mut self, yacas: &mut Interpreter, file: &str) -> Result<()> {
        // Its code is about to run with all rights anyway.
        let mut access = Access::default();
        access.trust = Some(|| Box::new(yacas::SystemHost::new()));
        let mut project = Project::read(&[file.into()], &access);
        let programs = project.programs();
        if let Some(flaw) =
            project.diagnostics().iter().find(|flaw| flaw.severity() == Severity::Error)
        {
            return Err(Error::new(flaw.to_string().trim_start_matches("error: ")));
        }
        for program in programs {
            self.0.push((file.into(), program.origins));
            yacas.run_statements(file, &program.text, &mut |yacas, statement, _| {
                yacas.eval(statement).map(drop)
            })?;
        }
        Ok(())
    }

    /// The place as the author knows it.
    pub(crate) fn resolve(&self, location: &Location) -> Location {
        let lines =
            self.0.iter().find(|(file, _)| **file == *location.file).map(|(_, lines)| lines);
        let origin = lines.and_then(|lines| {
            lines.get((location.line as usize).saturating_sub(1)).or(lines.last())
        });
        let mut place = location.clone();
        if let Some((path, line)) = origin {
            (place.file, place.line, place.column) =
                (path.display().to_string(), *line as u32, None);
        }
        place
    }
}
