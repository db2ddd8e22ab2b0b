//! A request from the page, and the library's options that it stands for.

use circ2lp::flags::{self, BUILDING, OPTIMIZING, READING};
use circ2lp::{Diagnostic, Error, LoadOptions, Options, Severity};
use serde::Deserialize;

use crate::wording::label;

/// Solving holds all the rows in memory, of which a 32-bit module has 4 GB at most.
const MOST_GATES: usize = 2_000_000;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Request {
    pub task: Task,
    /// The source's file name.
    pub name: String,
    /// The name and the text of each cell library.
    pub libraries: Vec<(String, String)>,
    /// How to read and encode the circuit, as the command line's flags with their values.
    pub circuit: Vec<Flag>,
    /// What is asked of the LP, likewise.
    pub question: Vec<Flag>,
}

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Task {
    /// `drawn` takes the question's place in the drawing.
    View {
        drawn: Vec<Flag>,
    },
    Rivals {
        drawn: Vec<Flag>,
    },
    Solve {
        seconds: u32,
    },
    Write {
        format: String,
    },
}

#[derive(Deserialize)]
pub struct Flag(String, String);

impl Request {
    pub fn load_options(&self) -> Result<LoadOptions, Error> {
        let mut options = LoadOptions::new();
        for (name, _) in &self.libraries {
            options = options.library(name);
        }
        for flag in self.circuit.iter().filter(|flag| flag.building().is_none()) {
            options = flag.apply(flag.reading(), options)?;
        }
        Ok(options.max_gates(MOST_GATES))
    }

    /// The circuit's options with a question's.
    pub fn options(&self, question: &[Flag]) -> Result<Options, Error> {
        let mut options = Options::new();
        for flag in self.circuit.iter().filter(|flag| flag.reading().is_none()).chain(question) {
            options = flag.apply(flag.building(), options)?;
        }
        Ok(options)
    }
}

impl Flag {
    fn reading(&self) -> Option<&'static flags::Flag<LoadOptions>> {
        READING.iter().find(|known| known.name == self.0)
    }

    fn building(&self) -> Option<&'static flags::Flag<Options>> {
        BUILDING.iter().chain(OPTIMIZING).find(|known| known.name == self.0)
    }

    fn apply<O>(&self, known: Option<&flags::Flag<O>>, options: O) -> Result<O, Error> {
        let Self(name, value) = self;
        let known =
            known.ok_or_else(|| Diagnostic::new(Severity::Error, format!("there is no option '{name}' here")))?;
        known.apply(options, value).map_err(|cause| {
            let field = label(name).unwrap_or(name);
            let mistake = Diagnostic::new(Severity::Error, format!("“{field}” cannot be `{value}`"));
            cause.diagnostics().iter().fold(mistake, |mistake, cause| mistake.with_help(cause.message())).into()
        })
    }
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    fn reply(source: &str, circuit: Value, question: Value) -> Value {
        let task = json!({ "kind": "view", "drawn": [] });
        let request =
            json!({ "task": task, "name": "t.blif", "libraries": [], "circuit": circuit, "question": question });
        serde_json::from_str(&crate::perform(&request.to_string(), source.as_bytes()).unwrap()).unwrap()
    }

    const UNDRIVEN: &str = ".model t\n.inputs a\n.outputs y\n.names a b y\n11 1\n.end\n";

    #[test]
    fn an_unknown_option_or_a_bad_value_is_refused() {
        let message = |circuit| reply(UNDRIVEN, circuit, json!([]))["diagnostics"][0]["message"].clone();
        assert_eq!(message(json!([["--undrivn", "zero"]])), "there is no option '--undrivn' here");
        assert_eq!(message(json!([["--frames", "many"]])), "“Clock cycles” cannot be `many`");
        let asked = reply(UNDRIVEN, json!([["--undriven", "zero"]]), json!([["--top", "t"]]));
        assert_eq!(asked["mistakes"][0]["message"], "there is no option '--top' here");
    }

    #[test]
    fn messages_name_the_fields() {
        let help = reply(UNDRIVEN, json!([]), json!([]))["diagnostics"][0]["help"].to_string();
        assert!(help.contains("“Undriven nets are 0” or “Undriven nets are inputs”"), "{help}");
    }
}
