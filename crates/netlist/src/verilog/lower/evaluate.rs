//! The bits of any expression, as signals of the scratch gates.

use circ2lp_circuit::Lit;
use circ2lp_words::{Gates, Signedness, constant, resize, select};

use super::Scope;
use super::names::Binding;
use super::operators::{self, Operand};
use super::real;
use super::select::{Part, Span};
use super::sizing::{Class, Size, Tree, misplaced};
use super::types::TypeId;
use crate::cells::Bit;
use crate::files::Place;
use crate::model::Unknown;
use crate::verilog::syntax::{Binary, Expression, Node, Operation, Unary};
use crate::verilog::{Fault, Outcome};

impl Scope<'_> {
    /// The value at its own size, or at least as wide as a type.
    pub(super) fn operand(&mut self, nodes: &[Node], context: Option<TypeId>) -> Outcome<Operand> {
        let mut tree = self.tree(nodes)?;
        let root = tree.root();
        if let Some(ty) = context {
            self.check_array_fits(&tree, ty)?;
            self.expect(&mut tree.sizes[root], ty);
        }
        self.evaluate(&mut tree, root)
    }

    fn check_array_fits(&self, tree: &Tree<'_>, ty: TypeId) -> Outcome<()> {
        let (size, root) = (&tree.sizes[tree.root()], tree.nodes[tree.root()]);
        let fills = matches!(root.operation, Operation::Literal(at) if self.module.literals[at as usize].fills);
        let has_array = size.class == Class::Array || self.types[ty].is_unpacked() && size.class != Class::Pattern;
        if has_array && !fills && size.width != self.types[ty].width {
            return Err(Fault::new(root.place, "an array can only be assigned to one of its own size"));
        }
        Ok(())
    }

    /// The value that an assignment gives to something of a type.
    pub(super) fn value(&mut self, nodes: &[Node], ty: TypeId) -> Outcome<Vec<Lit>> {
        let operand = self.operand(nodes, Some(ty))?;
        self.convert(operand, ty, nodes[0].place)
    }

    pub(super) fn convert(&self, mut operand: Operand, ty: TypeId, place: Place) -> Outcome<Vec<Lit>> {
        let width = self.types[ty].width;
        if ty == TypeId::REAL {
            return Ok(Operand::of_real(real::number(&operand, place)?).bits);
        }
        if operand.is_real {
            return real::rounded(real::number(&operand, place)?.round(), width, place);
        }
        operand.bits.resize(width, Signedness::of(operand.signed).sign(&operand.bits));
        Ok(operand.bits)
    }

    /// Whether an expression is not 0.
    pub(super) fn condition(&mut self, nodes: &[Node]) -> Outcome<Lit> {
        let bits = self.operand(nodes, None)?.bits;
        let holds = self.scratch.any(&bits);
        Ok(self.scratch.settled(holds))
    }

    pub(super) fn widened(&mut self, tree: &mut Tree<'_>, least_width: usize) -> Outcome<Vec<Lit>> {
        let root = tree.root();
        match tree.sizes[root].class {
            Class::Bits => tree.sizes[root].width = tree.sizes[root].width.max(least_width),
            Class::Array => {}
            class => return Err(misplaced(class, tree.nodes[root].place)),
        }
        Ok(self.evaluate(tree, root)?.bits)
    }

    /// Each bit is 0, 1, x or z.
    pub(super) fn constant(&mut self, expression: Expression, context: Option<TypeId>) -> Outcome<Operand> {
        let nodes = self.module.nodes_of(expression);
        let operand = self.operand(nodes, context)?;
        self.check_constant(&operand.bits, nodes)?;
        Ok(operand)
    }

    pub(super) fn constant_bits(&mut self, expression: Expression, ty: TypeId) -> Outcome<Vec<Bit>> {
        let operand = self.constant(expression, Some(ty))?;
        let bits = self.convert(operand, ty, self.module.place_of(expression))?;
        Ok(bits.into_iter().map(|lit| self.scratch.bit(lit)).collect())
    }

    pub(super) fn integer(&mut self, expression: Expression) -> Outcome<i32> {
        let nodes = self.module.nodes_of(expression);
        if let &[Node { operation: Operation::Integer(value), .. }] = nodes {
            return Ok(value);
        }
        let mut tree = self.tree(nodes)?;
        self.integer_at(&mut tree, nodes.len() - 1)
    }

    pub(super) fn integer_at(&mut self, tree: &mut Tree<'_>, root: usize) -> Outcome<i32> {
        if let Operation::Integer(value) = tree.nodes[root].operation {
            return Ok(value);
        }
        let (mut operand, place) = (self.evaluate(tree, root)?, tree.nodes[tree.start(root)].place);
        self.check_constant(&operand.bits, &tree.nodes[tree.start(root)..=root])?;
        if operand.is_real {
            operand = Operand::new(real::rounded(real::number(&operand, place)?.round(), 64, place)?, true);
        }
        match operand.as_integer().map(i32::try_from) {
            Some(Ok(value)) => Ok(value),
            Some(Err(_)) => Err(Fault::limit(place, "this count or index passes the limit of 31 bits".to_owned())),
            None => Err(Fault::new(place, "this count or index is x or z")),
        }
    }

    /// `nodes` are those of the expression whose value the bits are.
    fn check_constant(&self, bits: &[Lit], nodes: &[Node]) -> Outcome<()> {
        if !self.scratch.reads_nets(bits) {
            return Ok(());
        }
        let mut names = nodes.iter().filter_map(|node| Some((node.operation.name()?, node.place)));
        Err(match names.find(|&(name, _)| !self.is_parameter(name)) {
            Some((name, place)) => {
                Fault::new(place, format!("expected a constant, but `{}` is no parameter", self.module.text(name)))
            }
            None => Fault::new(nodes[0].place, "expected a constant, but this depends on signals"),
        })
    }

    pub(super) fn evaluate(&mut self, tree: &mut Tree<'_>, root: usize) -> Outcome<Operand> {
        if let class @ (Class::Type | Class::Block) = tree.sizes[root].class {
            return Err(misplaced(class, tree.nodes[root].place));
        }
        self.propagate(tree, root)?;
        let mut stack: Vec<Operand> = Vec::new();
        // Nodes before this belong to an operand that a constant has ruled out, such as the end of a recursion.
        let mut resume = 0;
        for at in tree.start(root)..=root {
            let (node, size) = (tree.nodes[at], &tree.sizes[at]);
            if let Some(guard) = size.guard.filter(|_| at >= resume && !size.is_idle && !stack.is_empty())
                && stack[stack.len() - 1 - usize::from(guard.distance)].truth() == Some(!guard.is_needed_if)
            {
                resume = guard.root as usize + 1;
            }
            let is_skipped = size.is_idle || at + 1 < resume;
            self.budget.spend(if size.is_base || is_skipped { 4 } else { size.width + 4 }, node.place)?;
            let first = stack.len() - node.operation.operand_count();
            let mut result = match (is_skipped, at < resume) {
                (true, _) => Operand::default(),
                (_, true) => Operand::new(vec![Lit::FALSE; size.width], size.signed),
                _ => self.step(tree, at, &mut stack[first..])?,
            };
            (result.signed, result.is_real) = (size.signed, size.class == Class::Real);
            if !is_skipped && result.part.is_none() {
                result.bits.resize(size.width, Signedness::of(size.signed).sign(&result.bits));
            }
            stack.truncate(first);
            stack.push(result);
        }
        self.budget.spend(0, tree.nodes[root].place)?;
        Ok(stack.swap_remove(0))
    }

    /// The value of one node, which may be narrower than its size.
    fn step(&mut self, tree: &Tree<'_>, at: usize, operands: &mut [Operand]) -> Outcome<Operand> {
        let (Node { operation, place }, size) = (tree.nodes[at], &tree.sizes[at]);
        let selected = match (operation, size.binding) {
            (_, Some(binding)) => {
                let span = self.span_of_name(operation, binding);
                Operand { part: Some(Box::new(Part { binding, span })), ..Operand::default() }
            }
            (Operation::Select(_) | Operation::Member(_), _) => self.select(tree, at, operands)?,
            (Operation::Call(name, _), _) => Operand::new(self.call_function(name, operands, place)?, false),
            _ => Operand::new(self.apply(tree, at, operands)?, false),
        };
        match &selected.part {
            Some(part) if !size.is_base => {
                Ok(Operand::new(self.read(part.binding, part.span, size.is_sampled, place)?, false))
            }
            _ => Ok(selected),
        }
    }

    pub(super) fn span_of_name(&self, operation: Operation, binding: Binding) -> Span {
        let ty = &self.types[binding.entity.ty];
        let (whole, (range, element)) = (Span::whole(ty.width), ty.elements());
        let stride = self.types[element].width;
        match operation {
            Operation::Bit(_, index) => whole.narrowed(range.offset(index.into()) * stride as i64, stride),
            _ => whole,
        }
    }

    #[inline(never)]
    fn apply(&mut self, tree: &Tree<'_>, at: usize, operands: &mut [Operand]) -> Outcome<Vec<Lit>> {
        let (Node { operation, place }, &Size { width, class, ty, known, .. }) = (tree.nodes[at], &tree.sizes[at]);
        let gates = &mut self.scratch;
        Ok(match operation {
            _ if let Some(value) = known => constant(value.into(), 32),
            Operation::Integer(value) => constant(value.into(), 32),
            Operation::Literal(position) | Operation::Real(position) => {
                let literal = &self.module.literals[position as usize];
                let width = if literal.fills { width } else { literal.width };
                (0..width).map(|position| gates.signal(literal.bit(position), place)).collect()
            }
            _ if class == Class::Pattern => self.pattern(tree, at, operands)?,
            Operation::Cast => self.convert(std::mem::take(&mut operands[1]), ty.unwrap_or_default(), place)?,
            Operation::System(name, _) => self.system_call(name, operands, place)?,
            _ if operands.iter().any(|operand| operand.is_real) => real::apply(operation, operands, place)?,
            Operation::Unary(Unary::CeilingLog2)
                if !gates.reads_nets(&operands[0].bits) && gates.has_unknown(&operands[0].bits) =>
            {
                return Err(Fault::new(place, "the argument of this `$clog2` is x or z"));
            }
            Operation::Unary(Unary::CeilingLog2) => operators::ceiling_log2(&operands[0].bits)
                .ok_or_else(|| Fault::unsupported(place, "`$clog2` of what is no constant"))?,
            Operation::Unary(operator) => operators::unary(gates, operator, &operands[0]),
            Operation::Binary(Binary::Divide | Binary::Remainder) if operands[1].as_integer() == Some(0) => {
                (0..width).map(|_| gates.unknown(Unknown::DivisionByZero, place)).collect()
            }
            Operation::Binary(operator) => {
                let bits = operators::binary(gates, operator, &operands[0], &operands[1]);
                if matches!(operator, Binary::Divide | Binary::Remainder) && !operands[1].bits.contains(&Lit::TRUE) {
                    self.warn("a divisor of 0 gives x in Verilog; here it gives what long division does", place);
                }
                bits
            }
            Operation::Run(operator, _) => operators::run(gates, operator, operands),
            Operation::Conditional => {
                let condition = gates.any(&operands[0].bits);
                let [then, otherwise] = [1, 2].map(|arm| resize(&operands[arm].bits, width, Signedness::Unsigned));
                select(gates, condition, &then, &otherwise)
            }
            Operation::Concatenate(_) => operands.iter().rev().flat_map(|part| &part.bits).copied().collect(),
            Operation::Replicate => operands[1].bits.repeat(operands[0].as_integer().unwrap_or(0) as usize),
            _ => return Err(misplaced(class, place)),
        })
    }
}
