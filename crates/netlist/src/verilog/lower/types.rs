//! Types with their sizes worked out. Every value is a row of bits, lowest first.

use hashbrown::HashMap;

use super::Scope;
use crate::files::Place;
use crate::limits::{MAX_MEMORY_BITS, MAX_SCOPE_DEPTH, MAX_WIDTH};
use crate::verilog::syntax::{Base, Bounds, Composite, DataType, Dimension, IntegerType, Name};
use crate::verilog::{Fault, Outcome};

/// `[left:right]`. The element at `right` has position 0, and is the least significant.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Range {
    pub left: i32,
    pub right: i32,
}

impl Range {
    pub fn of_width(width: usize) -> Self {
        Self { left: width as i32 - 1, right: 0 }
    }

    #[inline]
    pub fn width(self) -> usize {
        (self.left.abs_diff(self.right) as usize).saturating_add(1)
    }

    #[inline]
    pub fn ascends(self) -> bool {
        self.left < self.right
    }

    pub fn low(self) -> i32 {
        self.left.min(self.right)
    }

    pub fn high(self) -> i32 {
        self.left.max(self.right)
    }

    /// It lies outside the width if the index is out of range.
    #[inline]
    pub fn offset(self, index: i64) -> i64 {
        if self.ascends() { i64::from(self.right) - index } else { index - i64::from(self.right) }
    }

    #[inline]
    pub fn position(self, index: i32) -> Option<usize> {
        usize::try_from(self.offset(index.into())).ok().filter(|&position| position < self.width())
    }

    pub fn index(self, position: usize) -> i32 {
        if self.ascends() { self.right - position as i32 } else { self.right + position as i32 }
    }
}

/// Two types are equal if these are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct TypeId(u32);

impl TypeId {
    pub const BIT: Self = Self(0);
    /// Its bits are those of an `f64`.
    pub const REAL: Self = Self(1);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Type {
    pub width: usize,
    pub signed: bool,
    pub is_two_state: bool,
    pub form: Form,
    depth: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    Scalar,
    Real,
    Array {
        range: Range,
        element: TypeId,
        is_packed: bool,
    },
    /// A position among the lists of members.
    Struct(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Member {
    pub name: Name,
    pub lowest: usize,
    pub ty: TypeId,
}

impl Type {
    const BIT: Self = Self { width: 1, signed: false, is_two_state: false, form: Form::Scalar, depth: 0 };
    const REAL: Self = Self { width: 64, signed: true, is_two_state: true, form: Form::Real, depth: 0 };

    pub fn is_unpacked(&self) -> bool {
        matches!(self.form, Form::Array { is_packed: false, .. })
    }

    /// What a select counts in. Whatever is no array is a row of bits.
    pub fn elements(&self) -> (Range, TypeId) {
        match self.form {
            Form::Array { range, element, .. } => (range, element),
            _ => (Range::of_width(self.width), TypeId::BIT),
        }
    }
}

pub struct Types {
    all: Vec<Type>,
    positions: HashMap<Type, TypeId>,
    members: Vec<Vec<Member>>,
}

impl std::ops::Index<TypeId> for Types {
    type Output = Type;

    #[inline]
    fn index(&self, id: TypeId) -> &Type {
        &self.all[id.0 as usize]
    }
}

impl Types {
    pub fn new() -> Self {
        Self { all: vec![Type::BIT, Type::REAL], positions: HashMap::new(), members: Vec::new() }
    }

    fn intern(&mut self, ty: Type) -> TypeId {
        match ty {
            Type::BIT => TypeId::BIT,
            Type::REAL => TypeId::REAL,
            _ => *self.positions.entry(ty).or_insert_with(|| {
                self.all.push(ty);
                TypeId(self.all.len() as u32 - 1)
            }),
        }
    }

    pub fn array(&mut self, range: Range, element: TypeId, is_packed: bool) -> TypeId {
        let inner = self[element];
        let (width, form) = (range.width().saturating_mul(inner.width), Form::Array { range, element, is_packed });
        self.intern(Type { width, signed: false, is_two_state: inner.is_two_state, form, depth: inner.depth + 1 })
    }

    pub fn vector(&mut self, width: usize, signed: bool) -> TypeId {
        let form = Form::Array { range: Range::of_width(width), element: TypeId::BIT, is_packed: true };
        self.intern(Type { width, signed, is_two_state: false, form, depth: 1 })
    }

    pub fn integer(&mut self, IntegerType { width, signed, is_two_state }: IntegerType) -> TypeId {
        let plain = if width == 1 { TypeId::BIT } else { self.vector(width.into(), signed) };
        self.intern(Type { is_two_state, ..self[plain] })
    }

    pub fn with_sign(&mut self, ty: TypeId, signed: bool) -> TypeId {
        if self[ty].signed == signed { ty } else { self.intern(Type { signed, ..self[ty] }) }
    }

    /// From left to right. None unless it is a struct.
    pub fn members(&self, ty: TypeId) -> &[Member] {
        if let Form::Struct(list) = self[ty].form { &self.members[list as usize] } else { &[] }
    }

    /// The type that is left of an array of arrays, of which each element has a name such as `memory[3]`.
    pub fn word(&self, mut ty: TypeId) -> TypeId {
        while self[ty].is_unpacked() {
            ty = self[ty].elements().1;
        }
        ty
    }
}

pub fn check_width(width: usize, what: &str, place: Place) -> Outcome<usize> {
    if width > MAX_WIDTH {
        return Err(Fault::limit(place, format!("{what} has {width} bits, which passes the limit of {MAX_WIDTH}")));
    }
    Ok(width)
}

impl Scope<'_> {
    pub(super) fn range(&mut self, [left, right]: Bounds) -> Outcome<Range> {
        let range = Range { left: self.integer(left)?, right: self.integer(right)? };
        check_width(range.width(), "this range", self.module.place_of(left))?;
        Ok(range)
    }

    /// `place` is that of what has the type.
    pub(super) fn data_type(&mut self, written: DataType, place: Place) -> Outcome<TypeId> {
        let ty = match written.base {
            Base::Implicit => TypeId::BIT,
            Base::Integer(integer) => self.types.integer(integer),
            Base::Real => return Ok(TypeId::REAL),
            Base::Named(name) => self.named_type(name, place)?,
            Base::Composite(position) => {
                let composite = &self.module.composites[position as usize];
                self.budget.spend(16, place)?;
                self.deeper(place, |scope| scope.composite(composite, place))?
            }
        };
        Ok(written.signed.map_or(ty, |signed| self.types.with_sign(ty, signed)))
    }

    fn composite(&mut self, composite: &Composite, place: Place) -> Outcome<TypeId> {
        let id = match *composite {
            Composite::Array { element, dimension, is_packed } => {
                let range = self.dimension(dimension, is_packed)?;
                let element = self.data_type(element, place)?;
                if is_packed && (self.types[element].is_unpacked() || element == TypeId::REAL) {
                    return Err(Fault::new(place, "the elements of a packed array must be packed"));
                }
                self.types.array(range, element, is_packed)
            }
            Composite::Struct { ref members, is_union } => self.structure(members, is_union, place)?,
        };
        let Type { width, depth, .. } = self.types[id];
        if !self.types[id].is_unpacked() {
            check_width(width, "this type", place)?;
        } else if width > MAX_MEMORY_BITS {
            let message = format!("this array has {width} bits, which passes the limit of {MAX_MEMORY_BITS}");
            return Err(Fault::limit(place, message));
        }
        if depth > MAX_SCOPE_DEPTH {
            return Err(Fault::limit(place, format!("this type is nested more than {MAX_SCOPE_DEPTH} deep")));
        }
        Ok(id)
    }

    fn dimension(&mut self, dimension: Dimension, is_packed: bool) -> Outcome<Range> {
        match dimension {
            Dimension::Range(bounds) if is_packed => self.range(bounds),
            Dimension::Range([left, right]) => Ok(Range { left: self.integer(left)?, right: self.integer(right)? }),
            Dimension::Count(count) => match self.integer(count)? {
                count @ 1.. => Ok(Range { left: 0, right: count - 1 }),
                _ => Err(Fault::new(self.module.place_of(count), "the size of this array is not positive")),
            },
        }
    }

    fn structure(&mut self, written: &[(Name, DataType)], is_union: bool, place: Place) -> Outcome<TypeId> {
        let mut whole = Type { width: 0, is_two_state: true, form: Form::Scalar, ..Type::BIT };
        let mut members = Vec::new();
        for &(name, data_type) in written.iter().rev() {
            self.budget.spend(4, place)?;
            let ty = self.data_type(data_type, place)?;
            let inner = self.types[ty];
            if is_union && !members.is_empty() && inner.width != whole.width {
                return Err(Fault::unsupported(place, "a union whose members differ in width"));
            }
            let lowest = if is_union { 0 } else { whole.width };
            members.push(Member { name, lowest, ty });
            whole.width = lowest.saturating_add(inner.width);
            whole.is_two_state &= inner.is_two_state;
            whole.depth = whole.depth.max(inner.depth + 1);
        }
        members.reverse();
        whole.form = Form::Struct(self.types.members.len() as u32);
        self.types.members.push(members);
        Ok(self.types.intern(whole))
    }
}
