//! Calls of functions and tasks, each of which runs the body again.

use std::rc::Rc;

use circ2lp_circuit::Lit;
use circ2lp_source::counted;
use circ2lp_words::Gates;

use super::Scope;
use super::names::{Binding, Entity, FrameId, Kind};
use super::operators::Operand;
use super::run::Activation;
use super::select::Span;
use super::sizing::Size;
use super::state::{Entry, Layer};
use super::types::TypeId;
use crate::cells::Direction;
use crate::files::Place;
use crate::verilog::syntax::{Expression, Meaning, Name, Operation, Routine, start_of_last};
use crate::verilog::{Fault, Outcome};

pub struct Signature<'a> {
    name: Name,
    routine: &'a Routine,
    frame: FrameId,
    pub arguments: Vec<Binding>,
    result: Option<Binding>,
}

fn is_input(argument: &Binding) -> bool {
    argument.entity.direction != Some(Direction::Output)
}

fn is_output(argument: &Binding) -> bool {
    argument.entity.direction != Some(Direction::Input)
}

impl<'a> Scope<'a> {
    pub(super) fn signature(&mut self, name: Name, place: Place) -> Outcome<Rc<Signature<'a>>> {
        let Some((frame, name)) = self.locate(name, |kind| kind == Kind::Routine) else {
            return Err(Fault::new(place, format!("there is no function or task `{}`", self.module.text(name))));
        };
        if let Some(signature) = self.signatures.get(&(frame, name)) {
            return Ok(signature.clone());
        }
        let definition = &self.frames[frame].block.definitions[self.entity_in(frame, name).first as usize];
        let Meaning::Routine(routine) = &definition.meaning else { unreachable!("its kind says so") };
        let routine = routine.as_deref().map_err(Fault::clone)?;
        let work = |scope: &mut Self| scope.declare_routine(name, routine, definition.place);
        let signature = Rc::new(self.deeper(place, |scope| scope.within(frame, work))?);
        self.signatures.insert((frame, name), signature.clone());
        Ok(signature)
    }

    fn declare_routine(&mut self, name: Name, routine: &'a Routine, place: Place) -> Outcome<Signature<'a>> {
        let mut frame = self.inner_frame(&routine.block, self.module.text(name));
        frame.owner = self.local_counts.len();
        self.local_counts.push(0);
        let frame = self.open(frame, place)?;
        let mut result = None;
        if let Some(data_type) = routine.result {
            let ty = self.data_type(data_type, place)?;
            let first = self.within(frame, |scope| scope.reserve_locals(scope.types[ty].width, place))?;
            result = Some(self.bind(frame, name, Entity { kind: Kind::Local, direction: None, ty, first }));
        }
        self.complete(frame)?;
        let declarations = routine.block.declarations.iter();
        let arguments = declarations.filter(|one| self.module.shapes[one.shape as usize].direction.is_some());
        let binding = |name| Binding { frame: frame as u32, name, entity: self.entity_in(frame, name) };
        Ok(Signature { name, routine, frame, arguments: arguments.map(|one| binding(one.name)).collect(), result })
    }

    fn check_count(&self, signature: &Signature<'_>, count: usize, place: Place) -> Outcome<()> {
        let (name, wanted) = (self.module.text(signature.name), signature.arguments.len());
        if count < wanted && !signature.routine.block.defaults.is_empty() {
            return Err(Fault::unsupported(place, "leaving out an argument that has a default"));
        }
        if count != wanted {
            return Err(Fault::new(place, format!("`{name}` takes {}, not {count}", counted(wanted, "argument"))));
        }
        Ok(())
    }

    pub(super) fn size_of_call(&mut self, name: Name, count: usize, place: Place) -> Outcome<Size> {
        let (signature, text) = (self.signature(name, place)?, self.module.text(name));
        self.check_count(&signature, count, place)?;
        if signature.arguments.iter().any(is_output) {
            return Err(Fault::unsupported(
                place,
                &format!("calling `{text}`, which has outputs, within an expression"),
            ));
        }
        let result = signature.result.ok_or_else(|| Fault::new(place, format!("`{text}` gives no value")))?;
        Ok(self.size_of(result.entity.ty))
    }

    pub(super) fn call_function(&mut self, name: Name, operands: &mut [Operand], place: Place) -> Outcome<Vec<Lit>> {
        let signature = self.signature(name, place)?;
        let arguments = operands.iter_mut().zip(&signature.arguments);
        let inputs =
            arguments.map(|(operand, argument)| self.convert(std::mem::take(operand), argument.entity.ty, place));
        let inputs = inputs.collect::<Outcome<Vec<_>>>()?;
        Ok(self.invoke(&signature, inputs, true, place)?.pop().unwrap_or_default())
    }

    #[inline(never)]
    pub(super) fn call_statement(&mut self, call: Expression) -> Outcome<()> {
        let (root, mut rest) = self.module.nodes_of(call).split_last().expect("an expression has a root");
        let Operation::Call(name, count) = root.operation else { unreachable!("the parser makes sure of it") };
        let signature = self.signature(name, root.place)?;
        self.check_count(&signature, count as usize, root.place)?;
        let mut actuals = Vec::new();
        for argument in signature.arguments.iter().rev() {
            let (before, last) = rest.split_at(start_of_last(rest));
            actuals.push((argument, last));
            rest = before;
        }
        actuals.reverse();
        let inputs = actuals.iter().filter(|(argument, _)| is_input(argument));
        let inputs = inputs.map(|(argument, nodes)| self.value(nodes, argument.entity.ty)).collect::<Outcome<_>>()?;
        let outputs = self.invoke(&signature, inputs, false, root.place)?;
        for ((argument, nodes), bits) in actuals.iter().filter(|(argument, _)| is_output(argument)).zip(outputs) {
            let destination = self.destination(nodes)?;
            let size = self.size_of(argument.entity.ty);
            let value = Operand { is_real: argument.entity.ty == TypeId::REAL, ..Operand::new(bits, size.signed) };
            self.store(&destination, &self.convert(value, destination.ty, root.place)?, true)?;
        }
        Ok(())
    }

    /// Gives the values of the outputs, or for a call within an expression the result.
    fn invoke(
        &mut self,
        signature: &Signature<'a>,
        inputs: Vec<Vec<Lit>>,
        is_in_expression: bool,
        place: Place,
    ) -> Outcome<Vec<Vec<Lit>>> {
        let (outer, mark) = (self.activation, self.state.mark());
        let base = outer.base + self.local_counts[outer.owner];
        let owner = self.frames[signature.frame].owner;
        self.budget.spend(32 + self.local_counts[owner], place)?;
        self.activation = Activation {
            path: Lit::TRUE,
            context: self.scratch.and(outer.context, outer.path),
            base,
            owner,
            routine: Some(signature.name),
            is_automatic: signature.routine.is_automatic,
            is_in_expression: is_in_expression || outer.is_in_expression,
        };
        let work = |scope: &mut Self| scope.run_routine(signature, inputs, is_in_expression, place);
        let outputs = self.deeper(place, |scope| scope.within(signature.frame, work));
        self.activation = outer;
        let outputs = outputs?;
        self.budget.spend(self.state.mark() - mark, place)?;
        for (key, entry) in self.state.take_back(mark).into_iter().filter(|(key, _)| key.layer != Layer::Local) {
            if !is_in_expression {
                self.state.set(key, entry);
            } else if self.state.get(key).written != Lit::FALSE {
                let what = "a function that assigns a variable which its caller has assigned too";
                return Err(Fault::unsupported(place, what).help("declare the variable within the function"));
            }
        }
        Ok(outputs)
    }

    fn run_routine(
        &mut self,
        signature: &Signature<'a>,
        inputs: Vec<Vec<Lit>>,
        wants_result: bool,
        place: Place,
    ) -> Outcome<Vec<Vec<Lit>>> {
        if signature.routine.is_automatic {
            signature.arguments.iter().chain(&signature.result).try_for_each(|&binding| self.renew(binding, place))?;
        }
        for (&argument, bits) in signature.arguments.iter().filter(|argument| is_input(argument)).zip(inputs) {
            self.set_local(argument, &bits);
        }
        self.start_locals()?;
        self.run(&signature.routine.body, place)?;
        let outputs = signature.arguments.iter().filter(|argument| is_output(argument));
        let outputs = outputs.chain(signature.result.as_ref().filter(|_| wants_result));
        outputs
            .map(|&output| self.read(output, Span::whole(self.types[output.entity.ty].width), false, place))
            .collect()
    }

    fn set_local(&mut self, local: Binding, bits: &[Lit]) {
        for (position, &bit) in bits.iter().enumerate() {
            self.state.set(self.key(local, position, true), Entry::of(bit));
        }
    }

    /// Gives a local the value that it has before any assignment.
    pub(super) fn renew(&mut self, local: Binding, place: Place) -> Outcome<()> {
        let ty = self.types[local.entity.ty];
        self.budget.spend(ty.width, place)?;
        for position in 0..ty.width {
            self.state.set(
                self.key(local, position, true),
                if ty.is_two_state { Entry::of(Lit::FALSE) } else { Entry::UNWRITTEN },
            );
        }
        Ok(())
    }

    pub(super) fn set_result(&mut self, function: Name, value: Expression) -> Outcome<()> {
        let place = self.module.place_of(value);
        let result = self.signature(function, place)?.result;
        let result =
            result.ok_or_else(|| Fault::new(place, format!("`{}` gives no value", self.module.text(function))))?;
        let bits = self.value(self.module.nodes_of(value), result.entity.ty)?;
        self.set_local(result, &bits);
        Ok(())
    }

    /// A function may use a variable of the module as its own, as long as nothing else reads what it leaves there.
    pub(super) fn check_borrowed(&self) -> Outcome<()> {
        let is_read = |(binding, _): &&(Binding, Place)| self.is_mentioned(binding.entity);
        match self.borrowed.values().filter(is_read).min_by_key(|(binding, _)| binding.entity.first) {
            Some(&(binding, place)) => {
                let what = format!(
                    "a function that assigns `{}`, which is also used outside it",
                    self.module.text(binding.name)
                );
                Err(Fault::unsupported(place, &what))
            }
            None => Ok(()),
        }
    }
}
