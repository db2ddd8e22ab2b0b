//! What text and LaTeX have in common: headings, paragraphs and tables.

use crate::phrase::Phrase;

/// An explanation, ready to be written as text or as LaTeX.
#[derive(Debug)]
pub struct Document {
    pub(crate) title: Phrase,
    pub(crate) blocks: Vec<Block>,
    pub(crate) note: Option<Phrase>,
}

impl Document {
    /// What is left out, if anything is. The document says so too.
    pub fn note(&self) -> Option<String> {
        self.note.as_ref().map(Phrase::to_string)
    }
}

#[derive(Debug)]
pub(crate) enum Block {
    Heading(Phrase),
    Paragraph(Phrase),
    /// Each row has a cell for each heading.
    Table {
        headings: Vec<&'static str>,
        rows: Vec<Vec<Phrase>>,
    },
}
