//! A document as LaTeX that needs only the packages of a base installation.

use crate::document::{Block, Document};
use crate::phrase::{Phrase, Span};

const PREAMBLE: &str = r"\documentclass[10pt]{article}
\usepackage[margin=2cm]{geometry}
\usepackage{array,longtable}
\setlength{\parindent}{0pt}
\setlength{\parskip}{0.6em}
\setlength{\LTleft}{1em}
\setlength{\LTpre}{0pt}
\setlength{\LTpost}{0pt}
\newcommand{\net}[1]{\texttt{\frenchspacing #1}}
\raggedright
\begin{document}
";

/// How many characters of a table fit across the page.
const PAGE_WIDTH: usize = 88;
/// TeX reads a line at a time, into a buffer of fixed size.
const LONGEST_LINE: usize = 1000;

impl Document {
    /// The document for `pdflatex`.
    pub fn to_latex(&self) -> String {
        let mut blocks = vec![format!("\\section*{{{}}}\n", typeset(&self.title))];
        blocks.extend(self.blocks.iter().map(|block| match block {
            Block::Heading(heading) => format!("\\subsection*{{{}}}\n", typeset(heading)),
            Block::Paragraph(paragraph) => typeset(paragraph) + "\n",
            Block::Table { headings, rows } => table(headings, rows),
        }));
        format!("{PREAMBLE}\n{}\n\\end{{document}}\n", blocks.join("\n"))
    }
}

fn typeset(phrase: &Phrase) -> String {
    let (mut latex, mut line_start) = (String::new(), 0);
    for span in &phrase.0 {
        match span {
            Span::Prose(text) => latex.push_str(&text.replace(" \"", " ``").replace('"', "''")),
            Span::Math(text) if text.is_empty() => {}
            Span::Math(text) => latex.push_str(&formula(text)),
            Span::Name(text) => latex.push_str(&verbatim(text)),
        }
        if latex.len() - line_start > LONGEST_LINE {
            latex.push_str("%\n{}");
            line_start = latex.len();
        }
    }
    latex
}

/// A space at either end stands for an operand outside the formula, which TeX needs for its spacing.
fn formula(text: &str) -> String {
    const SPELLINGS: [(&str, &str); 8] = [
        ("≤", r"\le "),
        ("≥", r"\ge "),
        ("−", "-"),
        ("·", r"{\cdot}"),
        ("¬", r"\lnot "),
        ("∧", r"\land "),
        ("∨", r"\lor "),
        ("z*", "z^*"),
    ];
    let [before, after] = [text.starts_with(' '), text.ends_with(' ')].map(|open| if open { "{}" } else { "" });
    let body = SPELLINGS.iter().fold(text.trim().to_owned(), |text, (symbol, spelling)| text.replace(symbol, spelling));
    format!(r"\({before}{body}{after}\)")
}

/// Typewriter type has all of ASCII at its own codes. Other characters are given by number.
fn verbatim(text: &str) -> String {
    let letters = text.chars().take(LONGEST_LINE).map(|letter| match letter {
        _ if letter.is_ascii_alphanumeric() || "()[].,:;+=*/@".contains(letter) => letter.to_string(),
        ' ' => r"\ ".to_owned(),
        _ if letter.is_ascii() => format!(r"\symbol{{{}}}", u32::from(letter)),
        _ => format!(r"\symbol{{60}}U+{:04X}\symbol{{62}}", u32::from(letter)),
    });
    format!(r"\net{{{}}}", letters.collect::<String>())
}

/// Columns are as wide as their cells if all fit, and else share the page and wrap.
fn table(headings: &[&str], rows: &[Vec<Phrase>]) -> String {
    let width = |column: usize| {
        let cells = rows.iter().map(|row| row[column].to_string().chars().count());
        2 + cells.fold(headings[column].len(), usize::max)
    };
    let fits = (0..headings.len()).map(width).sum::<usize>() <= PAGE_WIDTH;
    let claim = |column| width(column).min(PAGE_WIDTH / 2);
    let total: usize = (0..headings.len()).map(claim).sum();
    let format = |column| {
        let share = (92 - 3 * headings.len()) * claim(column) / total;
        if fits { "l".to_owned() } else { format!(r">{{\raggedright\arraybackslash}}p{{0.{share:02}\textwidth}}") }
    };
    let formats: String = (0..headings.len()).map(format).collect();
    let headings: Vec<String> = headings.iter().map(|heading| format!(r"\emph{{{heading}}}")).collect();
    // A starred line end keeps a short table on one page.
    let end = if rows.len() <= 4 { r"\\*" } else { r"\\" };
    let lines: Vec<String> = rows.iter().map(|row| row.iter().map(typeset).collect::<Vec<_>>().join(" & ")).collect();
    let (headings, lines) = (headings.join(" & "), lines.join(&format!(" {end}\n")));
    format!("\\begin{{longtable}}{{{formats}}}\n{headings} \\\\* \\hline\n{lines}\n\\end{{longtable}}\n")
}
