//! Counting the inputs that meet conditions, and means over them.

mod options;
mod report;
mod subject;

use circ2lp_count::{Engine, Estimate};
use circ2lp_lp::Rational;
use circ2lp_source::{self as source, Diagnostic};
use dashu_int::UBig;

pub use self::options::{CountEngine, CountOptions};
pub use self::report::{Count, CountStatus, Mean};
use self::subject::Subject;
use crate::{Circuit, Context, Number, Result};

const SAMPLING: &str = "`--random N` gives an estimate";

/// The mean of one of a subject's sums, with its interval if it is an estimate.
type Average = (Rational, Option<[Rational; 2]>);

impl Circuit {
    /// Counts the inputs that meet the conditions, and takes means over them.
    ///
    /// To reach the time or memory limit is no error: the [`Count`] tells of it.
    ///
    /// ```
    /// use circ2lp::{Circuit, Context, CountOptions};
    ///
    /// let circuit = Circuit::parse("input a b c\noutput y\ny = (a | b) & c")?;
    /// let found = circuit.count(&CountOptions::new().set("y=1").mean("a + b"), &Context::new())?;
    /// assert_eq!((found.count, found.total), (Some(3.into()), Some(8.into())));
    /// assert_eq!(found.means[0].value, Some("4/3".parse()?));
    /// # Ok::<(), circ2lp::Error>(())
    /// ```
    ///
    /// # Errors
    /// On a mistake in the question, with its place; or if the inputs are too many for the chosen engine.
    pub fn count(&self, options: &CountOptions, context: &Context) -> Result<Count> {
        if options.random == Some(0) {
            return Err(Diagnostic::error("an estimate needs at least one input").help("raise `--random N`").into());
        }
        if options.random.is_some() && options.engine == CountEngine::Bdd {
            let clash = Diagnostic::error("`--random N` samples with the simulator, and `--engine bdd` counts exactly");
            return Err(clash.help("leave one of them out").into());
        }
        context.run(|context| {
            let mut total = None;
            let counted = Subject::new(self, options, context).and_then(|subject| {
                total = Some(Number::of(UBig::ONE << subject.question.circuit.inputs().len()));
                match options.random {
                    Some(samples) => estimated(&subject, samples, options.seed, context),
                    None => exact(&subject, options, context),
                }
            });
            let count = match counted {
                Err(error) if error.is_interruption() => {
                    let remedy = if options.random.is_some() { "or draw fewer inputs" } else { SAMPLING };
                    let remark = Diagnostic::error("time ran out before the inputs were counted");
                    stopped(CountStatus::TimeLimit, remark.help("raise --time-limit").help(remedy))
                }
                counted => counted?,
            };
            Ok(Count { total, ..count })
        })
    }
}

fn stopped(status: CountStatus, remark: Diagnostic) -> Count {
    Count { remarks: vec![crate::Diagnostic(remark)], ..Count::bare(status) }
}

fn exact(subject: &Subject, options: &CountOptions, context: &source::Context) -> Result<Count> {
    let engine = match options.engine {
        CountEngine::Auto => None,
        CountEngine::Simulation => Some(Engine::Simulation),
        CountEngine::Bdd => Some(Engine::Bdd),
    };
    let max_bytes = options.megabytes().saturating_mul(1_000_000);
    let Some(totals) = circ2lp_count::count(&subject.question, &subject.sums, engine, max_bytes, context)? else {
        let remark = Diagnostic::error(format!("the diagrams need more than {} MB", options.megabytes()));
        return Ok(stopped(CountStatus::MemoryLimit, remark.help("raise `--memory-limit MB`").help(SAMPLING)));
    };
    let count = Rational::from(totals.count);
    let sums = totals.sums.iter().filter(|_| !count.is_zero());
    let averages = sums.map(|sum| (sum / &count, None)).collect();
    let engine = if totals.engine == Engine::Bdd { CountEngine::Bdd } else { CountEngine::Simulation };
    Ok(Count { engine: Some(engine), ..report(CountStatus::Exact, subject, count, averages) })
}

fn estimated(subject: &Subject, samples: u64, seed: u64, context: &source::Context) -> Result<Count> {
    let found = circ2lp_count::estimate(&subject.question, &subject.sums, samples, seed, context)?;
    let averages = found.means.into_iter().map(|Estimate { value, interval }| (value, Some(interval))).collect();
    let mut count = report(CountStatus::Estimate, subject, found.count.value, averages);
    if found.hits == 0 && count.means.len() + count.outputs.len() > 0 {
        let warning = Diagnostic::warning("no input that was drawn meets the conditions, so no mean is known");
        count.remarks.push(crate::Diagnostic(warning.help("raise `--random N`, or leave it out for an exact count")));
    }
    Ok(Count {
        engine: Some(CountEngine::Simulation),
        interval: Some(found.count.interval.map(Number)),
        samples: Some(samples),
        ..count
    })
}

/// `averages` is empty if no input is counted.
fn report(status: CountStatus, subject: &Subject, count: Rational, averages: Vec<Average>) -> Count {
    let share = |sum: usize| averages.get(sum).map_or(Rational::ZERO, |(value, _)| value.clone());
    let inputs_where = |sum: usize| Number::of((share(sum) * &count).ceil());
    let about = if status == CountStatus::Estimate { "about " } else { "" };
    let mean = |text: &str, average: Option<&Average>| Mean {
        text: text.to_owned(),
        value: average.map(|(value, _)| Number(value.clone())),
        interval: average.and_then(|(_, interval)| Some(interval.clone()?.map(Number))),
    };

    let mut remarks = Vec::new();
    let mut means = Vec::new();
    for asked in &subject.means {
        let is_defined = share(asked.undefined).is_zero();
        means.push(mean(&asked.text, averages.get(asked.value).filter(|_| is_defined)));
        if !is_defined {
            let inputs = inputs_where(asked.undefined);
            let warning =
                Diagnostic::warning(format!("`{}` has no value on {about}{inputs} of the inputs", asked.text));
            let rule = "a divisor must be positive, a shift not negative, and an index in range";
            remarks.push(warning.help(rule).help("leave the other inputs out with --require"));
        }
    }
    if let Some(fault) = subject.fault.filter(|&fault| !share(fault).is_zero()) {
        let warning = Diagnostic::warning(format!("a program faults on {about}{} of the inputs", inputs_where(fault)));
        remarks.push(if subject.is_program { warning.help("--set fault=0 leaves them out") } else { warning });
    }
    Count {
        means,
        outputs: subject.outputs.iter().map(|(name, sum)| mean(name, averages.get(*sum))).collect(),
        faults: subject.fault.map(inputs_where),
        remarks: remarks.into_iter().map(crate::Diagnostic).collect(),
        count: Some(Number(count.clone())),
        ..Count::bare(status)
    }
}
