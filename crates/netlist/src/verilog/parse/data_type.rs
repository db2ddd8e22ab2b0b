//! Types, and `typedef`.

use super::Parser;
use crate::files::Place;
use crate::limits::MAX_SCOPE_DEPTH;
use crate::verilog::fault::{Fault, Outcome};
use crate::verilog::syntax::{
    Base, Binary, Bounds, Composite, DataType, Definition, Dimension, Expression, IntegerType, Meaning, Name, Operation,
};

impl Parser<'_> {
    /// The type before a declared name, of which any part may be left out.
    #[inline]
    pub(super) fn optional_type(&mut self) -> Outcome<DataType> {
        let base = if self.is_at_type()? { self.base()? } else { DataType::default() };
        self.sign_and_ranges(base)
    }

    pub(super) fn data_type(&mut self) -> Outcome<DataType> {
        let base = self.base()?;
        self.sign_and_ranges(base)
    }

    fn base(&mut self) -> Outcome<DataType> {
        let base = match self.word() {
            "enum" => return self.deeper(Self::enumeration),
            "struct" | "union" => return self.deeper(Self::structure),
            "real" | "realtime" | "shortreal" => Base::Real,
            "string" => Base::Implicit,
            word if let Some(integer) = IntegerType::of_keyword(word) => Base::Integer(integer),
            _ => {
                let (name, place) = self.name("a type")?;
                return Ok(DataType { base: Base::Named(self.qualify(name, place)?), signed: None });
            }
        };
        self.advance()?;
        Ok(DataType { base, signed: None })
    }

    fn sign(&mut self) -> Outcome<Option<bool>> {
        let signed = match self.word() {
            "signed" => true,
            "unsigned" => false,
            _ => return Ok(None),
        };
        self.advance()?;
        Ok(Some(signed))
    }

    /// The sign belongs to the whole, and not to the elements.
    #[inline]
    fn sign_and_ranges(&mut self, base: DataType) -> Outcome<DataType> {
        let signed = self.sign()?;
        let whole = self.dimensions(base, true)?;
        Ok(DataType { signed: signed.or(whole.signed), ..whole })
    }

    /// Arrays of `element`, for each `[...]` that is next.
    #[inline]
    pub(super) fn dimensions(&mut self, mut element: DataType, is_packed: bool) -> Outcome<DataType> {
        let mut dimensions = Vec::new();
        while self.is_at(b'[') {
            let place = self.take_token()?.place;
            if dimensions.len() == MAX_SCOPE_DEPTH {
                return Err(Fault::limit(
                    place,
                    format!("this array passes the limit of {MAX_SCOPE_DEPTH} dimensions"),
                ));
            }
            if self.is_at(b']') || self.tokens.text(self.token) == "$" {
                return Err(Fault::unsupported(place, "an array whose size can change"));
            }
            let left = self.expression()?;
            let dimension = if is_packed || self.is_at(b':') {
                self.expect(b':')?;
                Dimension::Range([left, self.expression()?])
            } else {
                Dimension::Count(left)
            };
            self.expect(b']')?;
            dimensions.push(dimension);
        }
        for dimension in dimensions.into_iter().rev() {
            element = self.composite(Composite::Array { element, dimension, is_packed }, None);
        }
        Ok(element)
    }

    fn composite(&mut self, composite: Composite, signed: Option<bool>) -> DataType {
        self.module.composites.push(composite);
        DataType { base: Base::Composite(self.module.composites.len() as u32 - 1), signed }
    }

    /// `[left:right]`, if that is next.
    #[inline]
    pub(super) fn bounds(&mut self) -> Outcome<Option<Bounds>> {
        if !self.take(b'[')? {
            return Ok(None);
        }
        let left = self.expression()?;
        self.expect(b':')?;
        let right = self.expression()?;
        self.expect(b']')?;
        Ok(Some([left, right]))
    }

    /// An `enum` is its base type, and its members are constants of the scope around it.
    fn enumeration(&mut self) -> Outcome<DataType> {
        self.advance()?;
        let data_type = match self.token.kind {
            _ if self.is_at(b'{') => DataType { base: Base::Integer(IntegerType::INT), signed: None },
            _ if self.is_at(b'[') => self.optional_type()?,
            _ => self.data_type()?,
        };
        self.expect(b'{')?;
        // The last member with a value of its own, and how many have come since.
        let (mut anchor, mut distance) = (None, 0);
        loop {
            let (name, place) = self.name("a name")?;
            if self.is_at(b'[') {
                return Err(Fault::unsupported(place, "a range of names in an `enum`"));
            }
            let value = if self.take(b'=')? {
                (anchor, distance) = (Some(name), 0);
                self.expression()?
            } else {
                self.counted_from(anchor, distance, place)
            };
            distance += 1;
            let meaning = Meaning::Parameter { is_local: true, data_type, value: Some(value) };
            self.block.definitions.push(Definition { name, place, meaning });
            if !self.list_goes_on(b'}')? {
                return Ok(data_type);
            }
        }
    }

    fn counted_from(&mut self, anchor: Option<Name>, distance: i32, place: Place) -> Expression {
        let mut sum = self.leaf(Operation::Integer(distance), place);
        if let Some(anchor) = anchor {
            self.leaf(Operation::Name(anchor), place);
            sum.end = self.leaf(Operation::Binary(Binary::Add), place).end;
        }
        sum
    }

    fn structure(&mut self) -> Outcome<DataType> {
        let is_union = self.word() == "union";
        self.advance()?;
        if self.word() == "tagged" {
            return Err(Fault::unsupported(self.token.place, "a `tagged` union"));
        }
        self.take_word("packed")?;
        let signed = self.sign()?;
        self.expect(b'{')?;
        let mut members = Vec::new();
        while members.is_empty() || !self.take(b'}')? {
            let data_type = self.data_type()?;
            loop {
                let (name, _) = self.name("a member's name")?;
                members.push((name, self.dimensions(data_type, false)?));
                if !self.list_goes_on(b';')? {
                    break;
                }
            }
        }
        Ok(self.composite(Composite::Struct { members, is_union }, signed))
    }

    pub(super) fn typedef(&mut self) -> Outcome<()> {
        self.has_types = true;
        self.advance()?;
        let data_type = self.data_type()?;
        let (name, place) = self.name("the type's name")?;
        let meaning = Meaning::Type(self.dimensions(data_type, false)?);
        self.block.definitions.push(Definition { name, place, meaning });
        self.expect(b';')
    }
}
