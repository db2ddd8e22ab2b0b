//! Running procedural code on signals in place of values.
//!
//! Where a condition is no constant, each branch runs in turn and their changes are joined. Loops are unrolled.

use circ2lp_circuit::Lit;
use circ2lp_words::Gates;
use hashbrown::HashSet;

use super::Scope;
use super::fork::Fork;
use super::loops::Looping;
use super::names::{FrameId, Kind};
use super::process::Timing;
use super::state::{Changes, Entry};
use crate::files::Place;
use crate::verilog::syntax::{
    Action, Assignment, Block, Exit, Expression, Initial, Message, Name, Sequence, StatementId, Storage,
};
use crate::verilog::{Fault, Outcome};

/// The context is consulted once in so many tasks.
const CHECK_INTERVAL: usize = 4096;

/// One run of a block, a function or a task.
#[derive(Clone, Copy)]
pub struct Activation {
    /// When the running statement is reached, counted from the start of this run.
    pub path: Lit,
    /// When this run takes place at all.
    pub context: Lit,
    /// Where its locals start.
    pub base: usize,
    /// A position in [`Scope::local_counts`].
    pub owner: usize,
    /// The name of the function or the task.
    pub routine: Option<Name>,
    pub is_automatic: bool,
    /// Whether it is part of an expression, which must have no effects.
    pub is_in_expression: bool,
}

impl Activation {
    pub const OUTERMOST: Self = Self {
        path: Lit::TRUE,
        context: Lit::TRUE,
        base: 0,
        owner: 0,
        routine: None,
        is_automatic: false,
        is_in_expression: false,
    };

    pub fn is_in_static_routine(&self) -> bool {
        self.routine.is_some() && !self.is_automatic
    }
}

/// Work that waits its turn.
pub enum Task<'a> {
    Run(StatementId),
    RunAll(&'a [StatementId]),
    /// A branch of a plain module that a constant rules out.
    RunRuledOut(StatementId),
    NextBranch(Box<Fork>),
    NextRound(Box<Looping<'a>>),
    LeaveFrame(FrameId),
    CloseTarget,
}

/// Something whose end a statement can jump to.
struct Target {
    exit: Exit,
    mark: usize,
    path: Lit,
    /// Each jump so far, with its condition.
    arrivals: Vec<(Lit, Changes)>,
    /// Whether some statement has jumped past its end.
    is_escaped: bool,
}

#[derive(Default)]
pub struct Agenda<'a> {
    pub tasks: Vec<Task<'a>>,
    targets: Vec<Target>,
    is_ruled_out: bool,
}

impl<'a> Scope<'a> {
    pub(super) fn run(&mut self, statements: &'a [StatementId], place: Place) -> Outcome<()> {
        let mut agenda = Agenda::default();
        if let Some(name) = self.activation.routine {
            self.open_target(Exit::Named(name), &mut agenda);
        }
        agenda.tasks.push(Task::RunAll(statements));
        self.work_off(agenda, place)
    }

    pub(super) fn run_one(&mut self, statement: StatementId, place: Place) -> Outcome<()> {
        self.work_off(Agenda { tasks: vec![Task::Run(statement)], ..Agenda::default() }, place)
    }

    fn work_off(&mut self, mut agenda: Agenda<'a>, place: Place) -> Outcome<()> {
        while let Some(task) = agenda.tasks.pop() {
            self.tasks_done += 1;
            if self.tasks_done.is_multiple_of(CHECK_INTERVAL) {
                self.context.check()?;
            }
            match task {
                Task::NextBranch(fork) => self.end_branch(fork, &mut agenda)?,
                Task::LeaveFrame(outer) => self.frame = outer,
                Task::CloseTarget => self.close_target(&mut agenda, place)?,
                _ if self.activation.path == Lit::FALSE => {}
                Task::Run(statement) => self.statement(statement, &mut agenda)?,
                Task::RunAll(statements) => agenda.tasks.extend(statements.iter().rev().map(|&one| Task::Run(one))),
                Task::RunRuledOut(statement) => self.run_ruled_out(statement, place)?,
                Task::NextRound(looping) => self.next_round(looping, &mut agenda)?,
            }
        }
        Ok(())
    }

    fn statement(&mut self, id: StatementId, agenda: &mut Agenda<'a>) -> Outcome<()> {
        let module = self.module;
        let (action, place) = (&module.statements[id as usize].action, module.statements[id as usize].place);
        self.budget.spend(4, place)?;
        match action {
            Action::Nothing => Ok(()),
            &Action::Assign { assignment, is_blocking } => self.assignment(assignment, is_blocking),
            Action::Sequence(sequence) => self.sequence(sequence, id, agenda),
            &Action::If { condition, then, otherwise } => self.branch(condition, [Some(then), otherwise], agenda),
            Action::Case(case) => self.case(case, place, agenda),
            Action::Loop(repeated) => self.start_loop(repeated, place, agenda),
            &Action::Call(call) => self.call_statement(call),
            &Action::Leave(exit) => self.leave(exit, self.activation.path, agenda, place),
            &Action::Return(value) => self.return_with(value, agenda, place),
            Action::Check(check) => self.check(check, place),
            Action::Message(message) => self.message(message, place),
            Action::ReadMemory { bits_per_digit, arguments } => self.read_memory(*bits_per_digit, arguments, place),
            Action::Refused(fault) => Err(fault.clone()),
        }
    }

    pub(super) fn assignment(&mut self, Assignment { target, value }: Assignment, is_blocking: bool) -> Outcome<()> {
        let destination = self.destination(self.module.nodes_of(target))?;
        if self.module.is_plain {
            self.mention(&destination)?;
        }
        let bits = self.value(self.module.nodes_of(value), destination.ty)?;
        self.store(&destination, &bits, is_blocking)
    }

    #[inline(never)]
    fn branch(
        &mut self,
        condition: Expression,
        sides: [Option<StatementId>; 2],
        agenda: &mut Agenda<'a>,
    ) -> Outcome<()> {
        let place = self.module.place_of(condition);
        let condition = self.condition(self.module.nodes_of(condition))?;
        let Some(holds) = condition.as_constant().filter(|_| !agenda.is_ruled_out) else {
            return self.fork(Fork::new(vec![(condition, sides[0]), (!condition, sides[1])], place), agenda);
        };
        for (side, is_taken) in [(sides[1], !holds), (sides[0], holds)] {
            match side {
                Some(statement) if is_taken => agenda.tasks.push(Task::Run(statement)),
                Some(statement) if self.module.is_plain => agenda.tasks.push(Task::RunRuledOut(statement)),
                _ => {}
            }
        }
        Ok(())
    }

    /// In a plain module, what such a branch assigns is a register all the same. What is wrong in it does not count.
    #[inline(never)]
    fn run_ruled_out(&mut self, statement: StatementId, place: Place) -> Outcome<()> {
        let mark = self.state.mark();
        match self
            .work_off(Agenda { tasks: vec![Task::Run(statement)], targets: Vec::new(), is_ruled_out: true }, place)
        {
            Err(fault) if fault.is_fatal() || fault.is_limit() => return Err(fault),
            _ => {}
        }
        for (key, _) in self.state.take_back(mark) {
            self.state.set(key, Entry::of(self.state.get(key).value));
        }
        Ok(())
    }

    #[inline(never)]
    fn sequence(&mut self, sequence: &'a Sequence, id: StatementId, agenda: &mut Agenda<'a>) -> Outcome<()> {
        if let Some(label) = sequence.label {
            self.open_target(Exit::Named(label), agenda);
        }
        if let Some(block) = &sequence.block {
            agenda.tasks.push(Task::LeaveFrame(self.frame));
            self.frame = self.frame_of_sequence(sequence, block, id)?;
            self.start_locals()?;
        }
        agenda.tasks.push(Task::RunAll(&sequence.statements));
        Ok(())
    }

    /// It is made on the first visit, since its variables last.
    fn frame_of_sequence(&mut self, sequence: &Sequence, block: &'a Block, id: StatementId) -> Outcome<FrameId> {
        if let Some(&frame) = self.sequence_frames.get(&(self.frame, id)) {
            return Ok(frame);
        }
        let label = sequence.label.map_or_else(|| format!("unnamed{id}"), |label| self.module.text(label).to_owned());
        let frame = self.open(self.inner_frame(block, &label), self.module.statements[id as usize].place)?;
        self.sequence_frames.insert((self.frame, id), frame);
        self.complete(frame)?;
        for initial in &block.initials {
            if let &Initial::Value(assignment) = initial
                && self.module.names_in(assignment.target).all(|name| self.entity_in(frame, name).kind != Kind::Local)
            {
                self.within(frame, |scope| scope.start_with(assignment))?;
            }
        }
        Ok(frame)
    }

    /// Makes the automatic variables of the current frame new, and gives its locals their first values.
    pub(super) fn start_locals(&mut self) -> Outcome<()> {
        let block = self.frames[self.frame].block;
        self.budget.record(block.declarations.len());
        let mut statics = HashSet::new();
        for declaration in &block.declarations {
            let binding = self.resolve(self.frame, declaration.name, declaration.place)?;
            let is_automatic = self.module.shapes[declaration.shape as usize].storage == Storage::Automatic;
            if (is_automatic || self.activation.is_automatic) && binding.entity.direction.is_none() {
                self.renew(binding, declaration.place)?;
            } else if !block.initials.is_empty() {
                statics.insert(declaration.name);
                self.started_once.remove(&(self.frame, declaration.name));
            }
        }
        for initial in &block.initials {
            if let &Initial::Value(assignment) = initial
                && self
                    .module
                    .names_in(assignment.target)
                    .all(|name| self.entity_in(self.frame, name).kind == Kind::Local)
            {
                self.assignment(assignment, true)?;
                let names = self.module.names_in(assignment.target).filter(|name| statics.contains(name));
                self.started_once.extend(names.map(|name| (self.frame, name)));
            }
        }
        Ok(())
    }

    pub(super) fn open_target(&mut self, exit: Exit, agenda: &mut Agenda<'a>) {
        let (mark, path) = (self.state.mark(), self.activation.path);
        agenda.targets.push(Target { exit, mark, path, arrivals: Vec::new(), is_escaped: false });
        agenda.tasks.push(Task::CloseTarget);
    }

    /// Jumps `when` a condition holds, which implies the current path.
    #[inline(never)]
    pub(super) fn leave(&mut self, exit: Exit, when: Lit, agenda: &mut Agenda<'a>, place: Place) -> Outcome<()> {
        let Some(position) = agenda.targets.iter().rposition(|target| target.exit == exit) else {
            return Err(match exit {
                Exit::Named(name) => {
                    Fault::unsupported(place, &format!("`disable {}` from outside that block", self.module.text(name)))
                }
                _ => Fault::new(place, "this is not within a loop"),
            });
        };
        let (target, inner) = agenda.targets[position..].split_first_mut().expect("it was just found");
        self.budget.spend(self.state.mark() - target.mark + inner.len(), place)?;
        target.arrivals.push((when, self.state.changes_since(target.mark)));
        for passed in inner {
            passed.is_escaped = true;
        }
        self.activation.path = self.scratch.and(self.activation.path, !when);
        Ok(())
    }

    #[inline(never)]
    fn close_target(&mut self, agenda: &mut Agenda<'a>, place: Place) -> Outcome<()> {
        let mut target = agenda.targets.pop().expect("each target is closed once");
        if target.arrivals.is_empty() {
            return Ok(());
        }
        let own = self.state.take_back(target.mark);
        if self.activation.path != Lit::FALSE {
            target.arrivals.push((self.activation.path, own));
        }
        self.join(&target.arrivals, place)?;
        let paths: Vec<Lit> = target.arrivals.iter().map(|&(path, _)| path).collect();
        self.activation.path = if target.is_escaped { self.scratch.any(&paths) } else { target.path };
        Ok(())
    }

    fn return_with(&mut self, value: Option<Expression>, agenda: &mut Agenda<'a>, place: Place) -> Outcome<()> {
        let name =
            self.activation.routine.ok_or_else(|| Fault::new(place, "this is not within a function or a task"))?;
        if let Some(value) = value {
            self.set_result(name, value)?;
        }
        self.leave(Exit::Named(name), self.activation.path, agenda, place)
    }

    /// Whether the running statement is reached whatever the signals are.
    pub(super) fn is_always_reached(&self) -> bool {
        (self.activation.path, self.activation.context) == (Lit::TRUE, Lit::TRUE)
    }

    /// One that depends on signals is for a simulation, like a display task.
    #[inline(never)]
    fn message(&mut self, Message { task, text }: &Message, place: Place) -> Outcome<()> {
        let report = format!("`{task}` is reached{}{text}", if text.is_empty() { "" } else { ": " });
        match task.as_str() {
            "cover" => self.warn("`cover` is not checked; ask for the condition with `ever(...)`", place),
            _ if !self.is_always_reached() => {}
            "$warning" => self.warn(&report, place),
            "$finish" | "$stop" if self.timing().is_some_and(|timing| timing != Timing::Initial) => {}
            _ => return Err(Fault::new(place, report)),
        }
        Ok(())
    }
}
