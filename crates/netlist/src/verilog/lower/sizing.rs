//! The width and the sign of each part of an expression, by sections 5.4 and 5.5 of the standard.
//!
//! Sizes first rise from the operands to the root. Then the root's size, widened to its context, sinks back down to
//! every operand that is not self-determined.

use super::Scope;
use super::names::{Binding, Entity, Kind, ROOT};
use super::system::looks_back;
use super::types::{Form, Range, TypeId, check_width};
use crate::files::Place;
use crate::verilog::syntax::{Binary, Name, Node, Operation, Select, Unary};
use crate::verilog::{Fault, Outcome};

#[derive(Clone, Copy, Debug, Default)]
pub struct Size {
    pub width: usize,
    pub signed: bool,
    pub class: Class,
    /// Where it has one of its own, and is not just so many bits.
    pub ty: Option<TypeId>,
    /// What it names, or for a `Bit` what it selects from.
    pub binding: Option<Binding>,
    /// Its value, where sizing has found that.
    pub known: Option<i32>,
    pub is_constant: bool,
    /// Whether a select follows, so that only a part of it is read.
    pub is_base: bool,
    /// Whether its value is not needed.
    pub is_idle: bool,
    /// Whether it reads variables as they were before the block began.
    pub is_sampled: bool,
    /// For the first node of an operand that a condition can rule out.
    pub guard: Option<Guard>,
    /// How many nodes it has, with those of its operands.
    pub length: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Class {
    #[default]
    Bits,
    Real,
    /// An unpacked one.
    Array,
    /// It takes its type from its context.
    Pattern,
    Type,
    Block,
}

#[derive(Clone, Copy, Debug)]
pub struct Guard {
    /// How many operands lie between the condition and this one.
    pub distance: u8,
    pub is_needed_if: bool,
    pub root: u32,
}

impl Size {
    pub fn of_bits(width: usize, signed: bool) -> Self {
        Self { width, signed, ..Self::default() }
    }
}

/// An expression with a size for each node.
pub struct Tree<'t> {
    pub nodes: &'t [Node],
    pub sizes: Vec<Size>,
}

impl Tree<'_> {
    pub fn root(&self) -> usize {
        self.nodes.len() - 1
    }

    /// The first node of the part whose root is `at`.
    pub fn start(&self, at: usize) -> usize {
        at + 1 - self.sizes[at].length
    }

    /// Fills `roots` with those of a node's operands, from left to right.
    pub fn operands(&self, at: usize, roots: &mut Vec<usize>) {
        roots.clear();
        let mut end = at;
        for _ in 0..self.nodes[at].operation.operand_count() {
            roots.push(end - 1);
            end = self.start(end - 1);
        }
        roots.reverse();
    }

    /// The greatest width, and whether all are signed.
    fn common(&self, roots: &[usize]) -> (usize, bool) {
        let sizes = || roots.iter().map(|&root| &self.sizes[root]);
        (sizes().map(|size| size.width).max().unwrap_or(0), sizes().all(|size| size.signed))
    }

    fn any_is(&self, class: Class, roots: &[usize]) -> bool {
        roots.iter().any(|&root| self.sizes[root].class == class)
    }

    fn set_guards(&mut self, operation: Operation, operands: &[usize]) {
        let needs: &[bool] = match operation {
            Operation::Conditional => &[true, false],
            Operation::Binary(Binary::BothTrue) => &[true],
            Operation::Binary(Binary::EitherTrue) => &[false],
            _ => return,
        };
        for (distance, (&root, &is_needed_if)) in operands[1..].iter().zip(needs).enumerate() {
            let start = self.start(root);
            self.sizes[start].guard = Some(Guard { distance: distance as u8, is_needed_if, root: root as u32 });
        }
    }
}

pub fn compares(operator: Binary) -> bool {
    use Binary::{Equal, Greater, GreaterOrEqual, Identical, Less, LessOrEqual, Matches, Unequal};
    matches!(
        operator,
        Less | LessOrEqual | Greater | GreaterOrEqual | Equal | Unequal | Identical { .. } | Matches { .. }
    )
}

/// The operands that are not self-determined.
fn sized_together(operation: Operation, operands: &[usize]) -> &[usize] {
    use Binary::{BothTrue, EitherTrue, Power, ShiftLeft, ShiftRight, ShiftRightSigned};
    match operation {
        Operation::Binary(BothTrue | EitherTrue) => &[],
        Operation::Binary(Power | ShiftLeft | ShiftRight | ShiftRightSigned) => &operands[..1],
        Operation::Binary(_) | Operation::Run(..) => operands,
        Operation::Unary(Unary::Plus | Unary::Minus | Unary::Complement) => operands,
        Operation::Conditional => &operands[1..],
        _ => &[],
    }
}

/// Whether something other than plain bits may stand as an operand.
fn accepts(operation: Operation, position: usize, class: Class) -> bool {
    use Binary::{Add, BothTrue, Divide, EitherTrue, Equal, Identical, Multiply, Power, Subtract, Unequal};
    let is_value = !matches!(class, Class::Type | Class::Block);
    match operation {
        _ if class == Class::Bits => true,
        Operation::System(..) => class != Class::Block,
        Operation::Cast => is_value == (position == 1) && class != Class::Block,
        Operation::Call(..) | Operation::Pattern(_) | Operation::RepeatedPattern(_) | Operation::Keyed(_) => is_value,
        Operation::Conditional => is_value && position > 0,
        Operation::Select(_) | Operation::Member(_) => position == 0 && matches!(class, Class::Array | Class::Block),
        Operation::Binary(Equal | Unequal | Identical { .. }) if class == Class::Array => true,
        Operation::Binary(Add | Subtract | Multiply | Divide | Power | BothTrue | EitherTrue) => class == Class::Real,
        Operation::Binary(operator) => class == Class::Real && compares(operator),
        Operation::Unary(Unary::Plus | Unary::Minus | Unary::Not | Unary::CeilingLog2) => class == Class::Real,
        _ => false,
    }
}

#[cold]
pub fn misplaced(class: Class, place: Place) -> Fault {
    let what = match class {
        Class::Bits => "a number",
        Class::Real => "a real number",
        Class::Array => "a whole array",
        Class::Pattern => {
            return Fault::unsupported(place, "a pattern that is not assigned to something of a known type");
        }
        Class::Type => return Fault::unsupported(place, "a type in place of a value"),
        Class::Block => "a generate block",
    };
    Fault::new(place, format!("{what} cannot stand here"))
}

impl Scope<'_> {
    /// The expression with each node's own size.
    pub(super) fn tree<'t>(&mut self, nodes: &'t [Node]) -> Outcome<Tree<'t>> {
        let (mut tree, mut operands) = (Tree { nodes, sizes: Vec::with_capacity(nodes.len()) }, Vec::new());
        for (at, &Node { operation, place }) in nodes.iter().enumerate() {
            tree.operands(at, &mut operands);
            for (position, &operand) in operands.iter().enumerate() {
                if !matches!(operation, Operation::Concatenate(_)) {
                    check_has_bits(&tree, operand)?;
                }
                if !accepts(operation, position, tree.sizes[operand].class) {
                    return Err(misplaced(tree.sizes[operand].class, nodes[operand].place));
                }
            }
            let mut size = self.own_size(&mut tree, at, &operands)?;
            size.is_constant = match size.binding {
                Some(binding) => !matches!(binding.entity.kind, Kind::Net | Kind::Supply(_) | Kind::Local),
                None => size.known.is_some() || operands.iter().all(|&operand| tree.sizes[operand].is_constant),
            };
            size.length = operands.first().map_or(1, |&first| at + 1 - tree.start(first));
            if size.class == Class::Bits {
                check_width(size.width, "this expression", place)?;
            }
            tree.sizes.push(size);
            if !self.module.is_plain {
                tree.set_guards(operation, &operands);
            }
        }
        check_has_bits(&tree, tree.root())?;
        Ok(tree)
    }

    pub(super) fn size_of(&self, id: TypeId) -> Size {
        let ty = &self.types[id];
        let class = match ty.form {
            Form::Real => Class::Real,
            Form::Array { is_packed: false, .. } => Class::Array,
            _ => Class::Bits,
        };
        Size { class, ty: Some(id), ..Size::of_bits(ty.width, ty.signed) }
    }

    pub(super) fn type_of(&mut self, size: &Size) -> TypeId {
        size.ty.unwrap_or_else(|| self.types.vector(size.width, size.signed))
    }

    fn own_size(&mut self, tree: &mut Tree<'_>, at: usize, operands: &[usize]) -> Outcome<Size> {
        let Node { operation, place } = tree.nodes[at];
        Ok(match operation {
            Operation::Real(_) => self.size_of(TypeId::REAL),
            Operation::Name(name) => {
                let has_dot = tree.nodes.get(at + 1).is_some_and(|next| matches!(next.operation, Operation::Member(_)));
                let binding = if has_dot { self.declared(name, place)? } else { self.binding(name, place)? };
                self.size_of_name(binding, place)?
            }
            Operation::Bit(name, index) => self.size_of_bit(name, index, place)?,
            Operation::Select(select) => self.size_of_select(tree, select, operands, place)?,
            Operation::Member(name) => self.size_of_member(&tree.sizes[operands[0]], name, place)?,
            Operation::Integer(_) | Operation::Unary(Unary::CeilingLog2) => Size::of_bits(32, true),
            Operation::Literal(position) => {
                let literal = &self.module.literals[position as usize];
                Size::of_bits(literal.width, literal.signed)
            }
            Operation::Unary(Unary::Cast { signed }) => Size::of_bits(tree.sizes[operands[0]].width, signed),
            Operation::Concatenate(_) => {
                Size::of_bits(operands.iter().map(|&part| tree.sizes[part].width).fold(0, usize::saturating_add), false)
            }
            Operation::Replicate => {
                let copies = usize::try_from(self.integer_at(tree, operands[0])?);
                let copies = copies.map_err(|_| Fault::new(place, "the count of this replication is negative"))?;
                Size::of_bits(copies.saturating_mul(tree.sizes[operands[1]].width), false)
            }
            Operation::Call(name, _) => self.size_of_call(name, operands.len(), place)?,
            Operation::System(name, _) => self.size_of_system_call(tree, name, operands, place)?,
            Operation::Cast => self.size_of_cast(tree, operands, place)?,
            Operation::Keyword(integer) => {
                let ty = self.types.integer(integer);
                Size { class: Class::Type, ..self.size_of(ty) }
            }
            Operation::Pattern(_) | Operation::RepeatedPattern(_) | Operation::Keyed(_) => {
                Size { class: Class::Pattern, ..Size::of_bits(1, false) }
            }
            Operation::Temporal(_) => {
                return Err(Fault::unsupported(place, "a sequence or an implication in this place"));
            }
            Operation::Binary(operator) if compares(operator) => {
                let [left, right] = [0, 1].map(|side| &tree.sizes[operands[side]]);
                if tree.any_is(Class::Array, operands) && (left.class, left.width) != (right.class, right.width) {
                    return Err(misplaced(Class::Array, place));
                }
                Size::of_bits(1, false)
            }
            _ => match sized_together(operation, operands) {
                [] => Size::of_bits(1, false),
                together if tree.any_is(Class::Pattern, together) => {
                    Size { class: Class::Pattern, ..Size::of_bits(1, false) }
                }
                _ if tree.any_is(Class::Real, operands) => self.size_of(TypeId::REAL),
                together => {
                    let (width, signed) = tree.common(together);
                    let class = if tree.any_is(Class::Array, together) { Class::Array } else { Class::Bits };
                    Size { class, ..Size::of_bits(width, signed) }
                }
            },
        })
    }

    /// For the start of a name with a dot.
    fn declared(&mut self, name: Name, place: Place) -> Outcome<Binding> {
        let own = Binding { frame: ROOT as u32, name, entity: Entity { kind: Kind::Block, ..Entity::default() } };
        self.lookup(name, place)?.or((self.module.text(name) == self.module.name).then_some(own)).ok_or_else(|| {
            let what = format!("a hierarchical name that starts at `{}`", self.module.text(name));
            Fault::unsupported(place, &what)
                .help("pass the net through ports; a name with a dot in it is written `\\a.b `")
        })
    }

    fn size_of_name(&self, binding: Binding, place: Place) -> Outcome<Size> {
        let size = Size { binding: Some(binding), ..self.size_of(binding.entity.ty) };
        let what = match binding.entity.kind {
            Kind::Type => return Ok(Size { class: Class::Type, ..size }),
            Kind::Block | Kind::Blocks => return Ok(Size { class: Class::Block, ..size }),
            Kind::Genvar => "a `genvar`, which has a value only within its loop",
            Kind::Routine => "a function or a task, and needs its arguments",
            Kind::Property => "a property, which must stand alone in an assertion",
            _ => return Ok(size),
        };
        Err(Fault::new(place, format!("`{}` is {what}", self.module.text(binding.name))))
    }

    fn size_of_bit(&mut self, name: Name, index: i32, place: Place) -> Outcome<Size> {
        let text = self.module.text(name);
        let binding =
            self.lookup(name, place)?.ok_or_else(|| Fault::new(place, format!("vector `{text}` is not declared")))?;
        let whole = self.size_of_name(binding, place)?;
        match whole.class {
            Class::Block => return self.size_of_generated(binding, index, place),
            Class::Bits | Class::Array => {}
            class => return Err(misplaced(class, place)),
        }
        // Tools let a scalar be selected as bit 0 of itself.
        if self.types[binding.entity.ty].form == Form::Scalar && index != 0 {
            return Err(Fault::new(place, format!("`{text}` is one bit, not a vector")));
        }
        Ok(Size { binding: Some(binding), ..self.size_of(self.types[binding.entity.ty].elements().1) })
    }

    fn size_of_generated(&self, blocks: Binding, index: i32, place: Place) -> Outcome<Size> {
        let first = self.generated_frame(blocks, Some(index), place)? as u32;
        self.size_of_name(Binding { entity: Entity { kind: Kind::Block, first, ..blocks.entity }, ..blocks }, place)
    }

    fn size_of_member(&mut self, base: &Size, name: Name, place: Place) -> Outcome<Size> {
        let text = self.module.text(name);
        if let (Class::Block, Some(block)) = (base.class, base.binding) {
            let frame = self.generated_frame(block, None, place)?;
            let binding = self.resolve(frame, name, place)?;
            if binding.entity.kind == Kind::Undeclared {
                let fault = Fault::new(place, format!("block `{}` declares no `{text}`", self.module.text(block.name)));
                return Err(fault.help("a name can lead into a generate block, but not into an instance"));
            }
            return self.size_of_name(binding, place);
        }
        let member = base.ty.and_then(|ty| self.types.members(ty).iter().find(|member| member.name == name));
        Ok(self.size_of(member.ok_or_else(|| Fault::new(place, format!("this has no member `{text}`")))?.ty))
    }

    fn size_of_select(
        &mut self,
        tree: &mut Tree<'_>,
        select: Select,
        operands: &[usize],
        place: Place,
    ) -> Outcome<Size> {
        let base = tree.sizes[operands[0]];
        if let (Class::Block, Some(blocks), Select::Index) = (base.class, base.binding, select) {
            let index = self.integer_at(tree, operands[1])?;
            return self.size_of_generated(blocks, index, place);
        }
        if base.class == Class::Block {
            return Err(misplaced(base.class, place));
        }
        let ty = self.type_of(&base);
        let (declared, element) = self.types[ty].elements();
        let count = match select {
            Select::Index => return Ok(self.size_of(element)),
            Select::Up | Select::Down => match usize::try_from(self.integer_at(tree, operands[2])?) {
                Ok(count) if count > 0 => count,
                _ => return Err(Fault::new(place, "the width of this select is not positive")),
            },
            Select::Range => {
                let (left, right) = (self.integer_at(tree, operands[1])?, self.integer_at(tree, operands[2])?);
                if left != right && declared.left != declared.right && (left < right) != declared.ascends() {
                    let text = base.binding.map_or("", |binding| self.module.text(binding.name));
                    let range = format!("[{}:{}]", declared.left, declared.right);
                    return Err(Fault::new(place, format!("`{text}[{left}:{right}]` runs against its range {range}")));
                }
                (left.abs_diff(right) as usize).saturating_add(1)
            }
        };
        let width = check_width(count.saturating_mul(self.types[element].width), "this expression", place)?;
        if element == TypeId::BIT && base.class == Class::Bits {
            return Ok(Size::of_bits(width, false));
        }
        let slice = self.types.array(Range::of_width(count), element, base.class == Class::Bits);
        Ok(self.size_of(slice))
    }

    fn size_of_cast(&mut self, tree: &mut Tree<'_>, operands: &[usize], place: Place) -> Outcome<Size> {
        if let Size { class: Class::Type, ty: Some(ty), .. } = tree.sizes[operands[0]] {
            return Ok(self.size_of(ty));
        }
        match usize::try_from(self.integer_at(tree, operands[0])?) {
            Ok(width) if width > 0 => {
                let ty = self.types.vector(check_width(width, "this cast", place)?, tree.sizes[operands[1]].signed);
                Ok(self.size_of(ty))
            }
            _ => Err(Fault::new(place, "the width of this cast is not positive")),
        }
    }

    /// Sizes an operand as if it were assigned to something of a type.
    pub(super) fn expect(&self, size: &mut Size, ty: TypeId) {
        match size.class {
            Class::Pattern => (size.ty, size.width) = (Some(ty), self.types[ty].width),
            Class::Bits if ty != TypeId::REAL => size.width = size.width.max(self.types[ty].width),
            _ => {}
        }
    }

    /// Gives every node below `root` the size that it is evaluated at.
    pub(super) fn propagate(&mut self, tree: &mut Tree<'_>, root: usize) -> Outcome<()> {
        let mut operands = Vec::new();
        for at in (tree.start(root)..=root).rev() {
            tree.operands(at, &mut operands);
            let (Node { operation, place }, size) = (tree.nodes[at], tree.sizes[at]);
            for &operand in &operands {
                // What has a binding or a value from sizing needs nothing of its operands.
                tree.sizes[operand].is_idle = size.is_idle || size.binding.is_some() || size.known.is_some();
                tree.sizes[operand].is_sampled = size.is_sampled;
            }
            match operation {
                _ if size.is_idle || operands.is_empty() => {}
                _ if size.class == Class::Pattern => self.propagate_in_pattern(tree, at, &operands)?,
                Operation::Select(_) | Operation::Member(_) => tree.sizes[operands[0]].is_base = true,
                Operation::Call(name, _) => {
                    let signature = self.signature(name, place)?;
                    for (&operand, argument) in operands.iter().zip(&signature.arguments) {
                        self.expect(&mut tree.sizes[operand], argument.entity.ty);
                    }
                }
                Operation::System(name, _) if looks_back(self.module.text(name)) => {
                    tree.sizes[operands[0]].is_sampled = true;
                }
                Operation::Cast => {
                    tree.sizes[operands[0]].is_idle = true;
                    self.expect(&mut tree.sizes[operands[1]], size.ty.unwrap_or_default());
                }
                _ if tree.any_is(Class::Real, &operands) => {}
                _ => {
                    let (width, signed) = match operation {
                        Operation::Binary(operator) if compares(operator) => tree.common(&operands),
                        _ => (size.width, size.signed),
                    };
                    for &operand in sized_together(operation, &operands) {
                        (tree.sizes[operand].width, tree.sizes[operand].signed) = (width, signed);
                    }
                }
            }
        }
        Ok(())
    }
}

fn check_has_bits(tree: &Tree<'_>, at: usize) -> Outcome<()> {
    match tree.sizes[at].width {
        0 => Err(Fault::new(tree.nodes[at].place, "a replication by 0 may only stand beside other parts of `{...}`")),
        _ => Ok(()),
    }
}
