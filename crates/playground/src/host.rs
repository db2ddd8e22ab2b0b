//! What the worker offers while a task runs.

use std::io::{self, Write};

use circ2lp::Event;
use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen(raw_module = "playground-host")]
extern "C" {
    fn progress(label: &str, fraction: f64);
    fn bounds(best: Option<&str>, bound: Option<&str>);
    fn write(bytes: &[u8]);
    pub fn panicked(message: &str);
}

pub fn report(event: Event<'_>) {
    // The unit tests run outside a browser, where there is no worker to call.
    if cfg!(test) {
        return;
    }
    match event {
        Event::Progress { label, done, total, .. } => progress(label, done as f64 / total.max(1) as f64),
        Event::Bounds { best, bound, .. } => bounds(best, bound),
        _ => {}
    }
}

/// Hands a file over piece by piece, so that it need not fit in the module's memory.
pub struct Download;

impl Write for Download {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        write(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
