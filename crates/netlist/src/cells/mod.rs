//! Cells: models with ports, and the ones that are known without a library.

mod builder;
mod description;
mod feedback;
mod ice40;
mod interface;
mod parameter;
mod quartus;
mod xilinx;
mod yosys;

use circ2lp_circuit::BusBit;

pub use self::builder::{Builder, Control, Storage};
pub use self::description::{describe, signals_of};
pub use self::feedback::{settle_loops, sorted_nets};
pub use self::interface::Interface;
pub use self::parameter::{Bit, Constant, Key, Override, Special};
pub use self::yosys::refusal as yosys_refusal;
use crate::model::{Model, Net};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Input,
    Output,
    Inout,
    /// It has no bearing on the logic, like a power pin.
    Idle,
}

#[derive(Clone, Debug)]
pub struct Port<B = Net> {
    /// Empty if it can only be connected by position.
    pub name: String,
    pub direction: Direction,
    pub signed: bool,
    /// Lowest first.
    pub bits: Vec<B>,
}

#[derive(Debug)]
pub struct Cell {
    pub model: Model,
    pub ports: Vec<Port>,
    /// Whether its ports have an order that an instance may rely on.
    pub is_ordered: bool,
    /// The values of inputs that may be left open.
    pub defaults: Vec<(Net, bool)>,
    pub is_black_box: bool,
}

impl From<Model> for Cell {
    /// Pins such as `S[0]` and `S[1]` make up one port.
    fn from(model: Model) -> Self {
        let mut ports: Vec<Port> = Vec::new();
        for (nets, direction) in [(&model.inputs, Direction::Input), (&model.outputs, Direction::Output)] {
            for &net in nets {
                let name = model.name_of(net);
                let name = BusBit::parse(name).map_or(name, |bit| bit.stem);
                match ports.last_mut().filter(|port| port.name == name) {
                    Some(port) => port.bits.push(net),
                    None => ports.push(Port { name: name.to_owned(), direction, signed: false, bits: vec![net] }),
                }
            }
        }
        Self { model, ports, is_ordered: false, defaults: Vec::new(), is_black_box: false }
    }
}

type Family = fn(&mut Builder<'_>, &str) -> Option<()>;

const FAMILIES: [Family; 4] = [yosys::build, xilinx::build, ice40::build, quartus::build];

/// The names of a built-in cell's ports.
pub fn built_in_pins(name: &str) -> Option<Vec<String>> {
    FAMILIES.into_iter().find_map(|family| {
        let mut builder = Builder::new(name, &[]);
        family(&mut builder, name).map(|()| builder.pins())
    })
}

pub fn is_quartus(name: &str) -> bool {
    quartus::build(&mut Builder::new(name, &[]), name).is_some()
}

/// The cell of Yosys, Xilinx, iCE40 or Quartus with this name. The error says what is wrong with its parameters.
pub fn built_in(name: &str, overrides: &[Override]) -> Result<Option<Cell>, String> {
    for family in FAMILIES {
        let mut builder = Builder::new(name, overrides);
        if family(&mut builder, name).is_some() {
            return builder.finish().map(Some);
        }
    }
    Ok(None)
}

/// Whether a pin has one of the customary names for power, ground or a well.
pub fn is_power_pin(name: &str) -> bool {
    const STEMS: [&str; 12] = ["VDD", "VSS", "VCC", "GND", "VPWR", "VGND", "VPB", "VNB", "VNW", "VPW", "VBP", "VBN"];
    STEMS.iter().any(|stem| name.get(..stem.len()).is_some_and(|start| start.eq_ignore_ascii_case(stem)))
}
