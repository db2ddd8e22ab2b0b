//! The one switch-level model that is read: the flip-flop in the Verilog files of ISCAS-89.
//!
//! Two pass transistors, on opposite phases of the clock, each charge a `trireg` that an inverter reads.

use crate::cells::Direction;
use crate::verilog::syntax::{
    Action, Always, Assignment, Edge, Events, Expression, Item, Module, Name, Operation, Primitive, Shape, Statement,
    Storage,
};

#[derive(Clone, Copy)]
struct Terminal {
    name: Name,
    expression: Expression,
}

/// Turns the module into `always @(posedge CK) Q <= D` if it is that flip-flop and nothing else.
pub fn rewrite_flip_flop(module: &mut Module) -> bool {
    let Some([clock, value, target]) = flip_flop(module) else { return false };
    let (place, first) = (module.place, module.statements.len() as u32);
    let action = Action::Assign { assignment: Assignment { target, value }, is_blocking: false };
    module.statements.push(Statement { action, place });
    let events = Events::Edges(vec![Edge { signal: clock, rises: true }]);
    module.body.items = vec![Item::Always(Box::new(Always { events, body: first..first + 1, place }))];
    true
}

/// The terminals of each gate of one kind, if all are plain names.
fn gates<const N: usize>(module: &Module, primitive: Primitive) -> Option<Vec<[Terminal; N]>> {
    let terminal = |expression| match module.nodes_of(expression) {
        [node] if matches!(node.operation, Operation::Name(_)) => {
            Some(Terminal { name: node.operation.name()?, expression })
        }
        _ => None,
    };
    let mut found = Vec::new();
    for item in &module.body.items {
        if let Item::Gate(gate) = item
            && gate.primitive == primitive
        {
            let terminals = module.connections_in(&gate.terminals).iter().map(|one| terminal(one.value?));
            found.push(terminals.collect::<Option<Vec<_>>>()?.try_into().ok()?);
        }
    }
    Some(found)
}

/// The clock, the data and the output.
fn flip_flop(module: &Module) -> Option<[Expression; 3]> {
    let switches = gates::<3>(module, Primitive::Nmos)?;
    let inverters = gates::<2>(module, Primitive::Buffer { negated: true })?;
    let is_plain = module.ports.len() == 3 && module.composites.is_empty() && module.looks_plain();
    if !is_plain || (switches.len(), inverters.len(), module.body.items.len()) != (2, 3, 5) {
        return None;
    }
    let inverse = |of: Terminal| inverters.iter().find(|[_, input]| input.name == of.name).map(|&[output, _]| output);
    let is = |terminal: Terminal, test: fn(&Shape) -> bool| {
        module.body.declarations.iter().any(|one| one.name == terminal.name && test(&module.shapes[one.shape as usize]))
    };
    [[0, 1], [1, 0]].into_iter().find_map(|order| {
        let [[master, data, early], [slave, between, clock]] = order.map(|position| switches[position]);
        let output = inverse(slave)?;
        let nets = [master, data, early, slave, between, clock, output].map(|terminal| terminal.name);
        let fits = hashbrown::HashSet::<Name>::from_iter(nets).len() == nets.len()
            && (inverse(clock)?.name, inverse(master)?.name) == (early.name, between.name)
            && [master, slave].into_iter().all(|net| is(net, |shape| shape.storage == Storage::Charge))
            && [clock, data].into_iter().all(|net| is(net, |shape| shape.direction == Some(Direction::Input)))
            && is(output, |shape| shape.direction == Some(Direction::Output));
        fits.then_some([clock, data, output].map(|terminal| terminal.expression))
    })
}
