//! Runs a document's code: confined, and under a time limit.

mod sandbox;
pub(crate) mod worker;

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use yacas_engine::{Host, Interpreter, Result};

use self::sandbox::Sandbox;
use crate::document::settings::Settings;

/// Makes an interpreter, with a library loaded, on the given host.
pub type Engine = Arc<dyn Fn(Box<dyn Host>) -> Result<Interpreter> + Send + Sync>;

pub(crate) const LOADING_TIME: Duration = Duration::from_secs(10);

/// An interpreter for a document, with the scripts of its settings loaded.
pub(crate) fn start(settings: &Settings, engine: &Engine, document: &Path) -> Result<Interpreter> {
    let mut yacas = engine(Sandbox::beside(document, &settings.access))?;
    settings.scripts.iter().try_for_each(|(name, code)| load(&mut yacas, name, &code.text))?;
    Ok(yacas)
}

/// What the script prints is dropped.
pub(crate) fn load(yacas: &mut Interpreter, name: &str, code: &str) -> Result<()> {
    yacas.set_time_limit(Some(LOADING_TIME));
    let evaluate = &mut |yacas: &mut Interpreter, statement: &_, _| yacas.eval(statement).map(drop);
    yacas.capture(|yacas| yacas.run_statements(name, code, evaluate)).0
}
