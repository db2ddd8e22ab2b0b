//! Nets that are x or z.

use circ2lp_circuit::Lit;
use circ2lp_source::Result;
use fixedbitset::FixedBitSet;

use super::undefined::Causes;
use crate::Undriven;
use crate::files::Files;
use crate::model::{Driver, Model, Net, Unknown};

/// Makes each such net what an undriven one would be, or fails if its value matters and is not chosen.
pub fn resolve(model: &mut Model, files: &Files, choice: Option<Undriven>) -> Result<Causes> {
    let mut causes = Causes::new();
    let is_unknown = |net: &Net| matches!(model.driver(*net), Driver::Unknown(_));
    let unknown: Vec<Net> = model.definitions.iter().copied().filter(is_unknown).collect();
    if unknown.is_empty() {
        return Ok(causes);
    }
    let mut seen = FixedBitSet::with_capacity(model.net_count());
    let outputs = model.outputs.iter().map(|&net| (net, "output", model.name_of(net)));
    let nexts = model.registers.iter().map(|register| (register.next.node(), "latch", model.name_of(register.output)));
    let claims = model.annotations.properties.iter().chain(&model.annotations.constraints);
    let claims = claims.map(|claim| (claim.holds.node(), "property", claim.name.as_str()));
    for (root, noun, name) in outputs.chain(nexts).chain(claims) {
        let mut waiting = vec![root];
        while let Some(net) = waiting.pop() {
            if let (&Driver::Unknown(cause), None) = (model.driver(net), choice) {
                let (what, advice) = describe(cause);
                let error = files.error(model.place(net), format!("{what} reaches {noun} `{name}`"));
                return Err(error.help(advice).into());
            }
            if !seen.put(net.index()) {
                waiting.extend(model.driver(net).fanins().iter().map(|lit| lit.node()));
            }
        }
    }
    for net in unknown {
        let mut value = Lit::FALSE;
        if choice == Some(Undriven::Input) && seen[net.index()] {
            let input = model.fresh_net("unknown", model.place(net));
            model.add_input(input, model.place(net));
            value = input.lit();
        } else if choice != Some(Undriven::Zero)
            && let &Driver::Unknown(cause) = model.driver(net)
        {
            causes.insert(net, describe(cause).0.into());
        }
        model.settle(net, value);
    }
    Ok(causes)
}

fn describe(cause: Unknown) -> (&'static str, &'static str) {
    let choose = "every net must be 0 or 1; `--undriven zero` makes each x a 0, and `--undriven input` an input";
    match cause {
        Unknown::X => ("the unknown value `x`", choose),
        Unknown::Z => (
            "the value `z` of tri-state logic",
            "every net must be 0 or 1, so a bus needs a pull, or enables which show that one driver is always on",
        ),
        Unknown::OutOfRange => ("the `x` of a select outside its vector's range", choose),
        Unknown::DivisionByZero => ("the `x` of a division by 0", choose),
    }
}
