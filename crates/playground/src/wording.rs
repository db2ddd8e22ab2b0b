//! The library's messages, with the page's fields in place of the command line's options.

use circ2lp::Diagnostic;
use circ2lp::flags::Mention;

/// Each option that the page has a field for, and that field's label.
const LABELS: [(&str, &str); 21] = [
    ("--from", "Format"),
    ("--library", "Open…"),
    ("-D", "Parameters"),
    ("--steps", "Time steps"),
    ("--top", "Top module"),
    ("--frames", "Clock cycles"),
    ("--undriven", "Undriven nets"),
    ("--mux", "Bench’s MUX"),
    ("--cut-boxes", "Cut black boxes"),
    ("--input", "Input"),
    ("-d", "Weight d"),
    ("--output", "Output w"),
    ("--set", "Set"),
    ("--require", "Require"),
    ("--maximize", "Maximise"),
    ("--minimize", "Minimise"),
    ("--fix", "Fix the inputs by bounds"),
    ("--integer", "Only 0/1 points"),
    ("--time-limit", "Time limit"),
    ("--encoding", "Encoding"),
    ("--optimize", "Share equal gates"),
];

/// The entries of menus that do not show the option's own value.
const ENTRIES: [(&str, &str, &str); 6] = [
    ("--undriven", "zero", "Undriven nets are 0"),
    ("--undriven", "input", "Undriven nets are inputs"),
    ("--encoding", "valiant", "Valiant’s rows"),
    ("--encoding", "compact", "Compact rows"),
    ("--method", "unroll", "Valiant’s rows"),
    ("--method", "direct", "Direct method"),
];

pub fn label(option: &str) -> Option<&'static str> {
    LABELS.iter().find(|(name, _)| *name == option).map(|&(_, label)| label)
}

pub fn worded(diagnostic: &Diagnostic) -> Diagnostic {
    diagnostic.reworded(words)
}

fn words(Mention { command, name, value }: Mention<'_>) -> Option<String> {
    // `messages.js` words the size limit, which a browser cannot raise.
    if name == "--max-gates" || command.is_some_and(|command| command != "solve") {
        return None;
    }
    let entry = ENTRIES.iter().find(|&&(option, choice, _)| option == name && Some(choice) == value);
    let field = match (entry, label(name), value) {
        (Some((_, _, entry)), ..) => format!("“{entry}”"),
        (None, Some(label), Some(value)) => format!("“{label}: {value}”"),
        (None, Some(label), None) => format!("“{label}”"),
        (None, None, Some(value)) => format!("the command line’s {name} {value}"),
        (None, None, None) => format!("the command line’s {name}"),
    };
    Some(if command.is_some() { format!("“Solve” with {field}") } else { field })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_page_shows_each_label() {
        let page = include_str!("../site/index.html");
        let entries = ENTRIES.map(|(_, _, entry)| entry.trim_start_matches("Undriven nets "));
        for label in LABELS.map(|(_, label)| label).into_iter().chain(entries) {
            assert!(page.contains(&format!("{label}<")) || page.contains(&format!("\"{label}\"")), "{label}");
        }
    }
}
