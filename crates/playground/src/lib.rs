//! The public library as the playground's worker calls it: JSON in, JSON out.
//!
//! `site/script/types.d.ts` describes both from the other side.
#![cfg(feature = "binding")]

mod host;
mod request;
mod tasks;
mod wording;

use circ2lp::{Language, examples};
use serde_json::json;
use wasm_bindgen::prelude::wasm_bindgen;

use crate::request::Request;

#[wasm_bindgen(start)]
fn start() {
    std::panic::set_hook(Box::new(|panic| host::panicked(&panic.to_string())));
}

/// The shipped examples, and the formats that the editor can hold.
#[wasm_bindgen]
pub fn catalogue() -> String {
    let is_editable =
        |language: &&Language| !matches!(language, Language::Dot | Language::BinaryAiger | Language::Yosys);
    let languages: Vec<&Language> = Language::ALL.iter().filter(is_editable).collect();
    // The editor holds one file, and a mapped netlist needs its library too.
    let stands_alone = |name: &str| Language::from_path(name).is_some() && !name.starts_with("mapped_");
    let examples: Vec<_> = examples().filter(|(name, _)| stands_alone(name)).collect();
    json!({ "examples": examples, "languages": languages }).to_string()
}

/// Does one task on the file `source`.
///
/// # Errors
/// If the request is not of the expected shape. A mistake of the user's is part of the reply.
#[wasm_bindgen]
pub fn perform(request: &str, source: &[u8]) -> Result<String, String> {
    let request: Request = serde_json::from_str(request).map_err(|cause| cause.to_string())?;
    Ok(tasks::perform(&request, source))
}
