//! Macros that join words or make strings, which takes new text.

use super::lexer::{self, Kind};

/// Whether a macro's body does so.
pub fn pastes(body: &str) -> bool {
    body.contains("``") || body.contains("`\"")
}

/// Appends a text with its marks carried out. `replace` appends what a word stands for. Gives up past `limit` bytes.
pub fn spell(mut text: &str, out: &mut String, limit: usize, replace: impl Fn(&str, &mut String)) {
    const MARKS: [(&str, &str); 4] = [("``", ""), ("`\\`\"", "\\\""), ("`\"", "\""), ("`", "`")];
    while out.len() <= limit {
        let (kind, start, end) = lexer::token(text.as_bytes(), 0);
        if start > 0 {
            out.push(' ');
        }
        text = &text[start..];
        if let Some((rest, meaning)) =
            MARKS.iter().find_map(|(mark, meaning)| Some((text.strip_prefix(mark)?, meaning)))
        {
            out.push_str(meaning);
            text = rest;
            continue;
        }
        let token;
        (token, text) = text.split_at(end - start);
        match kind {
            Kind::End => return,
            Kind::Word => replace(token, out),
            // It may be a comment that runs to the end of its line.
            Kind::Translate { .. } => out.extend([token, "\n"]),
            Kind::Escaped => out.extend([token, " "]),
            _ => out.push_str(token),
        }
    }
}
