//! Texts that no parser is for.

use super::skip_lines;

/// What a text is that people often take for a netlist, and what to do about it.
pub fn foreign(text: &str) -> Option<(&'static str, &'static str)> {
    let text = skip_lines(text);
    let head = text[..text.floor_char_boundary(4096)].to_ascii_lowercase();
    if text.is_empty() {
        Some(("empty, or all comments", "check the step that wrote it"))
    } else if ["<!doctype", "<html", "<head", "<?xml"].iter().any(|start| head.starts_with(start)) {
        Some(("an HTML or XML page", "a download may have saved an error page in its place"))
    } else if head.starts_with("version https://git-lfs") {
        Some(("a Git LFS pointer", "fetch the file itself with `git lfs pull`"))
    } else {
        None
    }
}
