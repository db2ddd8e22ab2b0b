//! The values of some inputs or outputs.

use std::io::{self, Write};

use bitvec::prelude::BitVec;
use circ2lp_design::bus_values;
use circ2lp_lp::{Column, Rational};
use circ2lp_solve::Point;
use serde_json::{Map, Value};

pub struct Ports<'a> {
    names: Vec<&'a str>,
    values: Vec<Rational>,
}

impl<'a> Ports<'a> {
    pub fn of_bits(names: Vec<&'a str>, bits: BitVec) -> Self {
        Self { names, values: bits.into_iter().map(|bit| u8::from(bit).into()).collect() }
    }

    pub fn of_point(ports: impl IntoIterator<Item = (&'a str, Column)>, point: &Point) -> Self {
        let (names, values) = ports.into_iter().map(|(name, column)| (name, point.value(column))).unzip();
        Self { names, values }
    }

    /// Buses as numbers, or else net by net if any value is fractional.
    fn readable(&self) -> Vec<(String, String)> {
        self.buses().unwrap_or_else(|| self.nets().map(|(name, value)| (name, value.to_string())).collect())
    }

    fn nets(&self) -> impl Iterator<Item = (String, &Rational)> {
        self.names.iter().map(|&name| name.to_owned()).zip(&self.values)
    }

    fn buses(&self) -> Option<Vec<(String, String)>> {
        let bits: BitVec =
            self.values.iter().map(|value| value.is_int().then(|| value.is_one())).collect::<Option<_>>()?;
        Some(bus_values(&self.names, &bits).into_iter().map(|(name, value)| (name, value.to_string())).collect())
    }

    pub fn write(&self, indent: &str, out: &mut dyn Write) -> io::Result<()> {
        self.readable().iter().try_for_each(|(name, value)| writeln!(out, "{indent}{name} = {value}"))
    }

    /// Each net to 0 or 1, or to a fraction as a string.
    pub fn nets_json(&self) -> Map<String, Value> {
        let json =
            |value: &Rational| if value.is_int() { u8::from(value.is_one()).into() } else { value.to_string().into() };
        self.nets().map(|(name, value)| (name, json(value))).collect()
    }

    /// Each bus to its number, as a string since it may have any width. Empty if any net is fractional.
    pub fn buses_json(&self) -> Map<String, Value> {
        self.buses().into_iter().flatten().map(|(name, value)| (name, value.into())).collect()
    }
}
