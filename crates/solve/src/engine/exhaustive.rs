//! The engine that tries every input that the question depends on.
//!
//! Work is counted in gates on a block of inputs, which is the same on every machine.

use std::sync::OnceLock;
use std::time::Duration;

use bitvec::prelude::BitVec;
use circ2lp_certify::ProofKind;
use circ2lp_circuit::{Circuit, Lit};
use circ2lp_question::Scorer;
use circ2lp_sim::{ExhaustiveSearch, Witness};
use circ2lp_source::{Context, Diagnostic, ErrorKind, Result};
use dashu_int::UBig;
use web_time::Instant;

use super::cases::Cases;
use crate::referee::conjuncts;
use crate::{Engine, Referee};

/// So little work for each thread is not timed, so that a small question gets the same engine on every machine.
const SLIGHT_WORK: f64 = 2.4e7;

/// No thread gets through this in a day.
const HOPELESS_WORK: f64 = 1e15;

/// Looking for cases does not pay with less work.
const WORK_WORTH_SPLITTING: f64 = 3e7;

/// To fold and compile one gate of a case.
const COMPILING_WORK: f64 = 300.0;

/// A search that the user has asked for gets a warning if it is longer.
const LONG: Duration = Duration::from_secs(600);

/// Plans an [`Exhaustion`], and runs it however long it takes.
pub struct Exhaustive;

impl Engine for Exhaustive {
    fn name(&self) -> &'static str {
        "exhaustive"
    }

    fn run(&self, referee: &Referee<'_>, context: &Context) -> Result<()> {
        let Some(plan) = Exhaustion::plan(referee)? else {
            let most = ExhaustiveSearch::MAX_INPUTS;
            let refusal =
                Diagnostic::error(format!("the question depends on over {most} inputs, too many to try them all"));
            return Err(refusal.kind(ErrorKind::Limit).help("use --solver sat, or fix some inputs with --set").into());
        };
        if context.time_left().is_none() && plan.time(context) > LONG {
            context.check()?;
            let minutes = plan.time(context).as_secs() / 60;
            let warning = Diagnostic::warning(format!("trying every input may take about {minutes} minutes"));
            context.remark(warning.help("--solver auto tries SAT first"));
        }
        plan.run(referee, context)
    }
}

/// The search for one question, whose time can be told before it starts.
pub struct Exhaustion {
    circuit: Circuit,
    /// The condition, then the score's bits.
    roots: Vec<Lit>,
    cases: Option<Cases>,
    work: f64,
    time: OnceLock<Duration>,
}

impl Exhaustion {
    /// `None` if the question depends on too many inputs to count them through.
    pub fn plan(referee: &Referee<'_>) -> Result<Option<Self>> {
        if reads_too_many_inputs(&referee.scorer) {
            return Ok(None);
        }
        let context = &referee.context;
        let mut scorer = referee.scorer.clone();
        let roots = [vec![scorer.condition()], scorer.score_bits(context)?].concat();
        let circuit = scorer.circuit()?;
        context.check()?;
        let Some(work) = search_of(&circuit, &roots).map(|search| search.work()) else { return Ok(None) };
        let mut plan = Self { circuit, roots, cases: None, work, time: OnceLock::new() };
        if work > WORK_WORTH_SPLITTING
            && let Some(cases) =
                Cases::find(&plan.circuit, &plan.roots, &conjuncts(scorer.gates(), scorer.condition()), context)
        {
            let searching = plan.on_middle_case(&cases, |search| search.work()).unwrap_or(0.0);
            let compiling = COMPILING_WORK * plan.circuit.gates().len() as f64;
            let work_by_cases = (searching + compiling) * cases.count() as f64;
            if work_by_cases < work {
                plan.work = work_by_cases;
                plan.cases = Some(cases);
            }
        }
        context.check()?;
        Ok(Some(plan))
    }

    /// Whether any machine could finish it, so that it is worth timing.
    pub fn is_feasible(&self) -> bool {
        self.work_per_thread() < HOPELESS_WORK
    }

    /// On the threads of the current pool, by the speed of a short trial. Slight work counts as none.
    pub fn time(&self, context: &Context) -> Duration {
        if self.work_per_thread() <= SLIGHT_WORK {
            return Duration::ZERO;
        }
        *self.time.get_or_init(|| {
            let measure = |search: ExhaustiveSearch<'_>| measure_speed(&search, context);
            let speed = match &self.cases {
                Some(cases) => self.on_middle_case(cases, measure),
                None => search_of(&self.circuit, &self.roots).map(measure),
            };
            let speed = speed.expect("the plan has counted the inputs, and there is work");
            Duration::try_from_secs_f64(self.work_per_thread() / speed).unwrap_or(Duration::MAX)
        })
    }

    fn work_per_thread(&self) -> f64 {
        self.work / rayon::current_num_threads() as f64
    }

    /// One case stands for all. `None` if there is none.
    fn on_middle_case(&self, cases: &Cases, figure: impl FnOnce(ExhaustiveSearch<'_>) -> f64) -> Option<f64> {
        if cases.count() == 0 {
            return None;
        }
        let (circuit, roots) = cases.restrict(cases.count() / 2, &self.circuit, &self.roots);
        search_of(&circuit, &roots).map(figure)
    }
}

impl Engine for Exhaustion {
    fn name(&self) -> &'static str {
        Exhaustive.name()
    }

    fn run(&self, referee: &Referee<'_>, context: &Context) -> Result<()> {
        match self.time.get() {
            Some(time) => referee.tell(&format!("trying every input, in about {time:.1?}")),
            None => referee.tell("trying every input"),
        }
        let mut limit = UBig::ZERO;
        if let Some(cases) = &self.cases {
            let progress = context.progress("trying every input", cases.count() as u64);
            let quiet = context.clone().silenced();
            for case in 0..cases.count() {
                let (circuit, roots) = cases.restrict(case, &self.circuit, &self.roots);
                limit = limit.max(search(referee, &circuit, &roots, &Vec::from_iter(cases.fixed(case)), &quiet)?);
                if limit > *referee.scorer.top_score() {
                    break;
                }
                progress.advance(1)?;
            }
        } else {
            limit = search(referee, &self.circuit, &self.roots, &[], context)?;
        }
        // The limit is the simulator's and the best score that of plain evaluation, so each checks the other.
        referee.rule_out(limit, Some(ProofKind::Exhaustion), Exhaustive.name());
        if referee.is_settled() {
            return Ok(());
        }
        let mismatch = Diagnostic::error("the fast simulator and the plain one disagree").kind(ErrorKind::Solver);
        Err(mismatch.help("this is a bug in circ2lp").into())
    }
}

/// Known before the score's adders are built, which on a large circuit takes long.
fn reads_too_many_inputs(scorer: &Scorer) -> bool {
    let mut stack: Vec<Lit> = scorer.terms().iter().map(|&(lit, _)| lit).chain([scorer.condition()]).collect();
    let mut seen: BitVec = BitVec::repeat(false, 1 + scorer.inputs().len() + scorer.gates().gate_count());
    while let Some(lit) = stack.pop() {
        if !seen.replace(lit.node().index(), true)
            && let Some(gate) = scorer.gates().gate_at(lit.node())
        {
            stack.extend(gate.fanins);
        }
    }
    seen[1..][..scorer.inputs().len()].count_ones() > ExhaustiveSearch::MAX_INPUTS
}

fn search_of<'a>(circuit: &'a Circuit, roots: &[Lit]) -> Option<ExhaustiveSearch<'a>> {
    ExhaustiveSearch::new(circuit, roots[0], &roots[1..])
}

/// The work that one thread does in a second. The fastest slice counts, since other programs may hold up any one.
fn measure_speed(search: &ExhaustiveSearch<'_>, context: &Context) -> f64 {
    let mut fastest: f64 = 0.0;
    let mut start = Instant::now();
    search.rehearse(context, |work| {
        fastest = fastest.max(work / start.elapsed().as_secs_f64());
        start = Instant::now();
    });
    fastest
}

/// Offers the best inputs, and gives the least score that none reaches.
fn search(
    referee: &Referee<'_>,
    circuit: &Circuit,
    roots: &[Lit],
    fixed: &[(usize, bool)],
    context: &Context,
) -> Result<UBig> {
    let offer = |witness: &Witness| {
        let mut input = witness.input.clone();
        for &(position, value) in fixed {
            input.set(position, value);
        }
        referee.offer(input, Exhaustive.name());
    };
    let search = search_of(circuit, roots).expect("the plan has counted the inputs");
    let exhausted = search.run(context, &offer);
    let mut limit = UBig::ZERO;
    if let Some(best) = &exhausted.best {
        offer(best);
        limit = best.value.iter_ones().map(|position| UBig::ONE << position).sum::<UBig>() + 1u8;
    }
    match exhausted.interruption {
        // The top score ends the search early, since nothing is above it.
        Some(interruption) if limit <= *referee.scorer.top_score() => Err(interruption.into()),
        _ => Ok(limit),
    }
}
