//! Finding what each instance in BLIF is an instance of.

use circ2lp_source::Result;
use hashbrown::HashMap;

use super::{Catalog, Use};
use crate::cells::{Direction, Interface, Override, is_power_pin};
use crate::model::{Design, Instance, Symbol};
use crate::verilog::Linker;

/// Sets the target of each instance that the `top` model reaches. `models` has the position of each of the file's own.
pub fn resolve(mut catalog: Catalog<'_>, models: &HashMap<Symbol, usize>, top: usize) -> Result<Design> {
    let mut is_reached = vec![false; catalog.design.definitions.len()];
    is_reached[top] = true;
    let mut waiting = std::collections::VecDeque::from([top]);
    while let Some(position) = waiting.pop_front() {
        let definition = &mut catalog.design.definitions[position];
        let (instances, mut overrides) =
            (std::mem::take(&mut definition.instances), std::mem::take(&mut definition.overrides));
        let mut kept = Vec::with_capacity(instances.len());
        for (number, mut instance) in instances.into_iter().enumerate() {
            let overrides = overrides.remove(&number).unwrap_or_default();
            let model = models.get(&instance.of).copied();
            let Some(target) = target(&mut catalog, position, &mut instance, model, overrides)? else { continue };
            if is_reached.get_mut(target).is_some_and(|is_reached| !std::mem::replace(is_reached, true)) {
                waiting.push_back(target);
            }
            kept.push(Instance { target, ..instance });
        }
        catalog.design.definitions[position].instances = kept;
    }
    catalog.finish()
}

/// `None` if the instance, which stands in the definition `within`, is to be dropped.
fn target(
    catalog: &mut Catalog<'_>,
    within: usize,
    instance: &mut Instance,
    model: Option<usize>,
    overrides: Vec<Override>,
) -> Result<Option<usize>> {
    // Yosys can write cells as empty boxes, which say less than their names.
    let is_box = model.is_some_and(|model| catalog.design.definitions[model].is_black_box);
    if model.is_some() && !instance.is_cell && !is_box {
        return Ok(model);
    }
    match catalog.find(instance.of, overrides, instance.place) {
        Ok(Some(cell)) if cell.is_idle => {
            catalog.note_idle(instance.of, instance.place);
            let name = instance.name.map(|name| catalog.design.text(name).to_owned());
            let cells = &mut catalog.design.definitions[within].model.annotations.cells;
            cell.record_idle(name.as_deref(), &instance.pins, cells);
        }
        Ok(Some(cell)) => {
            drop_power_pins(instance, &cell, &catalog.design);
            return Ok(Some(cell.position));
        }
        Ok(None) if model.is_some() => return Ok(model),
        Ok(None) => {
            let is_idle = instance.pins.iter().all(|pin| is_power_pin(catalog.design.text(pin.port)));
            let written = if instance.is_cell { Use::Gate } else { Use::Subcircuit };
            catalog.note_undefined(instance.of, instance.place, written, is_idle);
        }
        Err(_) if is_box && catalog.cuts_boxes() => return Ok(model),
        Err(fault) => return Err(catalog.error(fault)),
    }
    Ok(None)
}

fn drop_power_pins(instance: &mut Instance, cell: &Interface, design: &Design) {
    let is_idle = |pin: Symbol| match cell.port_named(design.text(pin)) {
        Some(position) => cell.ports[position].direction == Direction::Idle,
        None => is_power_pin(design.text(pin)) && !design.text(pin).ends_with(']'),
    };
    if instance.pins.iter().any(|pin| is_idle(pin.port)) {
        instance.pins = instance.pins.iter().copied().filter(|pin| !is_idle(pin.port)).collect();
    }
}
