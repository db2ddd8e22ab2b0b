//! Reading a system.

use std::str::Lines;

use circ2lp_circuit::{Builder, HARD_MAX_GATES, Lit, Node};
use circ2lp_source::{Result, Source};

use crate::{Initial, Latch, System};

impl System {
    /// Reads ASCII AIGER whose variables are defined in order. With no bad state, the first output is the bad signal.
    pub fn read_aiger(source: &Source) -> Result<Self> {
        let mut reader = Reader { source, lines: source.text().lines(), line: &source.text()[..0], variables: 0 };
        let [inputs, latch_count, outputs, gate_count, bad_states, constraints] = reader.header()?;
        for variable in 1..=inputs {
            reader.definition::<1>(variable, 1, "an input")?;
        }
        let latches = (0..latch_count).map(|latch| reader.latch(1 + inputs, latch)).collect::<Result<_>>()?;
        let outputs = reader.signals(outputs, "an output")?;
        let bad_states = reader.signals(bad_states, "a bad state")?;
        let bad = *bad_states.iter().chain(&outputs).next().expect("the header promised one");
        let constraints = reader.signals(constraints, "a constraint")?;
        let first_gate = 1 + inputs + latch_count;
        let gates = (first_gate..first_gate + gate_count).map(|gate| reader.gate(gate)).collect::<Result<Vec<_>>>()?;

        let mut builder = Builder::as_written(HARD_MAX_GATES);
        for name in reader.symbols(inputs, latch_count)? {
            builder.input(name);
        }
        for [a, b] in gates {
            builder.and(a, b);
        }
        let circuit = builder.finish().expect("the header's count was within the limit");
        Ok(Self { circuit, latches, constraints, bad, hints: Vec::new() })
    }
}

struct Reader<'a> {
    source: &'a Source,
    lines: Lines<'a>,
    /// The one that was read last.
    line: &'a str,
    variables: usize,
}

impl<'a> Reader<'a> {
    fn error<T>(&self, message: impl Into<String>) -> Result<T> {
        Err(self.source.error(self.line, message).help("the file may be damaged; write the proof again").into())
    }

    fn next_line(&mut self, what: &str) -> Result<&'a str> {
        let Some(line) = self.lines.next() else { return self.error(format!("the file ends before {what}")) };
        self.line = line;
        Ok(line)
    }

    /// From `least` to `N` numbers, padded with zeros.
    fn numbers<const N: usize>(&self, text: &str, least: usize, what: &str) -> Result<[usize; N]> {
        let found: Option<Vec<usize>> = text.split_ascii_whitespace().map(|word| word.parse().ok()).collect();
        match found {
            Some(found) if (least..=N).contains(&found.len()) => {
                Ok(std::array::from_fn(|position| found.get(position).copied().unwrap_or(0)))
            }
            _ => self.error(format!("expected {what}")),
        }
    }

    /// The counts I, L, O, A, B and C.
    fn header(&mut self) -> Result<[usize; 6]> {
        const WHAT: &str = "a header such as `aag 3 1 1 0 1 1`";
        let counts = self.next_line(WHAT)?.strip_prefix("aag ").unwrap_or_default();
        let [variables, inputs, latches, outputs, gates, bad_states, constraints] = self.numbers(counts, 5, WHAT)?;
        if variables > HARD_MAX_GATES {
            return self.error(format!("the header has more than {HARD_MAX_GATES} variables"));
        } else if variables != inputs.saturating_add(latches).saturating_add(gates) {
            return self.error("the header's first count is not the sum of the inputs, latches and gates");
        } else if outputs == 0 && bad_states == 0 {
            return self.error("there is neither a bad state nor an output");
        }
        self.variables = variables;
        Ok([inputs, latches, outputs, gates, bad_states, constraints])
    }

    fn literals<const N: usize>(&mut self, least: usize, what: &str) -> Result<[Lit; N]> {
        let line = self.next_line(what)?;
        let codes = self.numbers::<N>(line, least, what)?;
        if let Some(code) = codes.iter().find(|&code| code / 2 > self.variables) {
            return self.error(format!("literal {code} is past the last that the header allows"));
        }
        Ok(codes.map(|code| Node::new(code / 2).lit() ^ (code % 2 == 1)))
    }

    fn definition<const N: usize>(&mut self, variable: usize, least: usize, what: &str) -> Result<[Lit; N]> {
        let literals = self.literals::<N>(least, what)?;
        if literals[0] != Node::new(variable).lit() {
            return self.error(format!("expected {what} that defines literal {}", 2 * variable));
        }
        Ok(literals)
    }

    fn signals(&mut self, count: usize, what: &str) -> Result<Vec<Lit>> {
        (0..count).map(|_| Ok(self.literals::<1>(1, what)?[0])).collect()
    }

    fn latch(&mut self, first_state: usize, position: usize) -> Result<Latch> {
        let [state, next, start] = self.definition(first_state + position, 2, "a latch")?;
        let initial = match (start.as_constant(), start.node().index().checked_sub(first_state)) {
            (Some(value), _) => Initial::Constant(value),
            _ if start == state => Initial::Free,
            (_, Some(earlier)) if earlier < position && !start.is_negated() => Initial::SameAs(earlier),
            _ => return self.error("a latch must start as 0, 1, itself or an earlier latch"),
        };
        Ok(Latch { next, initial })
    }

    fn gate(&mut self, variable: usize) -> Result<[Lit; 2]> {
        let [gate, a, b] = self.definition(variable, 3, "an AND gate")?;
        if a.max(b) >= gate {
            return self.error("this gate reads a literal that does not come before it");
        }
        Ok([a, b])
    }

    /// The name of each input and latch; empty where there is none.
    fn symbols(&mut self, inputs: usize, latches: usize) -> Result<Vec<&'a str>> {
        let mut names = vec![""; inputs + latches];
        while let Some(line) = self.lines.next().filter(|line| line.trim() != "c") {
            self.line = line;
            let (key, name) = line.trim().split_once(' ').unwrap_or((line.trim(), ""));
            let position = |letters: &[char]| key.strip_prefix(letters)?.parse::<usize>().ok();
            if let Some(input) = position(&['i']).filter(|&input| input < inputs) {
                names[input] = name.trim();
            } else if let Some(latch) = position(&['l']).filter(|&latch| latch < latches) {
                names[inputs + latch] = name.trim();
            } else if !key.is_empty() && position(&['o', 'b', 'c']).is_none() {
                return self.error("expected a symbol such as `i0 name`, or `c`");
            }
        }
        Ok(names)
    }
}
