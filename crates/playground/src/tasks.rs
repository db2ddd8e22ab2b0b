//! What the page can ask for: a view of the LP, the rivals for the slider, an answer, or a file.

use std::sync::mpsc;
use std::time::Duration;

use circ2lp::{
    Circuit, Context, Diagnostic, Encoding, Error, ErrorKind, Event, Format, InputFile, Lp, Page, Port, Solution,
    SolveOptions, Stats,
};
use serde::Serialize;

use crate::host::{self, Download};
use crate::request::{Flag, Request, Task};
use crate::wording::worded;

/// Finding a cone to draw holds all the rows in memory.
const MOST_DRAWN_GATES: usize = 200_000;
/// How much of the LP file the view shows.
const PREVIEW_BYTES: usize = 24_000;

/// A task fills in what it can, and says why it got no further.
#[derive(Default, Serialize)]
struct Reply {
    diagnostics: Vec<Diagnostic>,
    /// Mistakes in the question, which leave the circuit's own rows to show.
    mistakes: Vec<Diagnostic>,
    failure: Option<ErrorKind>,
    view: Option<View>,
    page: Option<Page>,
    answer: Option<Answer>,
}

#[derive(Serialize)]
struct View {
    is_program: bool,
    inputs: Vec<Port>,
    outputs: Vec<Port>,
    stats: Stats,
    preview: String,
    is_preview_whole: bool,
}

#[derive(Serialize)]
struct Answer {
    solution: Solution,
    text: String,
    bits: Option<Vec<bool>>,
}

pub fn perform(request: &Request, source: &[u8]) -> String {
    let (sender, remarks) = mpsc::channel();
    let context = Context::new().files(request.libraries.iter().cloned()).on_event(move |event| match event {
        Event::Remark(remark) => _ = sender.send(remark.clone()),
        other => host::report(other),
    });
    let mut reply = Reply::default();
    if let Err(error) = reply.fill(request, source, &context) {
        reply.failure = Some(error.kind());
        reply.diagnostics.extend_from_slice(error.diagnostics());
    }
    for remark in remarks.try_iter() {
        // A view encodes more than once.
        if !reply.diagnostics.contains(&remark) {
            reply.diagnostics.push(remark);
        }
    }
    for diagnostic in reply.diagnostics.iter_mut().chain(&mut reply.mistakes) {
        *diagnostic = worded(diagnostic);
    }
    serde_json::to_string(&reply).expect("the reports have only strings for keys")
}

impl Reply {
    fn fill(&mut self, request: &Request, source: &[u8], context: &Context) -> Result<(), Error> {
        let circuit = Circuit::read(InputFile::new(&request.name, source)?, &request.load_options()?, context)?;
        let encode = |question: &[Flag]| circuit.encode_with(&request.options(question)?, context);
        let page = |flags: &[Flag]| {
            let lp = circuit.encode_with(&request.options(flags)?.encoding(Encoding::Valiant), context)?;
            lp.page(&request.name)
        };
        // An input that an edit has outdated is reported only where it is part of the question.
        let draw = |drawn: &[Flag]| page(drawn).or_else(|_| page(&[]));
        match &request.task {
            Task::View { drawn } => {
                let lp = match encode(&request.question) {
                    Err(error) if !request.question.is_empty() => {
                        let without_question = encode(&[])?;
                        self.mistakes.extend_from_slice(error.diagnostics());
                        without_question
                    }
                    result => result?,
                };
                self.diagnostics.extend(lp.cautions());
                let view = self.view.insert(View::of(&circuit, &lp, context)?);
                if view.stats.size.gates.is_none_or(|gates| gates <= MOST_DRAWN_GATES) {
                    self.page = Some(draw(drawn)?);
                }
            }
            Task::Rivals { drawn } => self.page = Some(draw(drawn)?.with_rivals()),
            Task::Solve { seconds } => {
                let lp = encode(&request.question)?;
                let limited = context.clone().time_limit(Duration::from_secs((*seconds).into()));
                let solution = lp.solve_with(&SolveOptions::new(), &limited)?;
                self.diagnostics.extend_from_slice(solution.remarks());
                let (text, bits) = (solution.to_string(), solution.inputs().map(<[bool]>::to_vec));
                self.answer = Some(Answer { solution, text, bits });
            }
            Task::Write { format } => _ = encode(&request.question)?.write_with(format.parse()?, Download, context)?,
        }
        Ok(())
    }
}

impl View {
    fn of(circuit: &Circuit, lp: &Lp, context: &Context) -> Result<Self, Error> {
        let mut buffer = vec![0; PREVIEW_BYTES];
        let mut room = &mut buffer[..];
        let is_preview_whole = match lp.write_with(Format::Lp, &mut room, context) {
            Ok(_) => true,
            Err(error) if error.write_failure().is_some() => false,
            Err(error) => return Err(error),
        };
        let written = PREVIEW_BYTES - room.len();
        let whole_lines = buffer[..written].iter().rposition(|&byte| byte == b'\n').map_or(written, |end| end + 1);
        Ok(Self {
            is_program: circuit.is_program(),
            inputs: circuit.input_ports(),
            outputs: circuit.output_ports(),
            stats: lp.stats(context)?,
            preview: String::from_utf8_lossy(&buffer[..whole_lines]).into_owned(),
            is_preview_whole,
        })
    }
}
