//! Yacas inside a Rust program: `cargo run --example embed`.

use std::sync::atomic::Ordering;
use std::thread;
use std::time::Duration;

use yacas::{Builder, Error, ErrorKind, Result};

fn main() -> Result<()> {
    let mut yacas = Builder::new().build()?;

    let integral = yacas.eval_line("Integrate(x) x*Exp(x)")?;
    println!("The integral is {}", yacas.display(&integral)?);
    if let Some((function, arguments)) = yacas.parts_of(&integral) {
        println!("It is a call of {function} with {} arguments", arguments.len());
    }

    yacas.define_function("Ones", |_, arguments| match arguments {
        [n] if let Some(n) = n.as_i64() => Ok(i64::from(n.count_ones()).into()),
        _ => Err(Error::new("expected one small integer")),
    })?;
    println!("255 has {:?} ones", yacas.eval_line("Ones(255)")?.as_i64());

    let interrupt = yacas.interrupt_flag();
    thread::spawn(move || {
        thread::sleep(Duration::from_millis(100));
        interrupt.store(true, Ordering::Relaxed);
    });
    let outcome = yacas.eval_line("While(True) 0").map_err(|error| error.kind());
    assert_eq!(outcome.err(), Some(ErrorKind::Interrupted));
    println!("The endless loop was interrupted");
    Ok(())
}
