//! Whether a design can be flattened.

use circ2lp_source::{Diagnostic, Error, Result};
use hashbrown::HashSet;

use super::order::{describe_cycle, sort};
use crate::ReadOptions;
use crate::files::Files;
use crate::limits::Size;
use crate::model::{Design, Instance};

/// So many black boxes get a message each.
const SHOWN: usize = 10;

/// Checks all that the `top` model reaches. Gives the number of instances in the flat circuit.
pub fn check(design: &Design, top: usize, files: &Files, options: &ReadOptions) -> Result<usize> {
    let order = sort_models(design, top, files)?;
    let used = || order.iter().rev().map(|&position| &design.definitions[position as usize]);
    // Where there is a z, only the flat model shows whether two drivers clash.
    if let Err(error) = used().try_for_each(|definition| definition.model.check_drivers(files))
        && !used().any(|definition| definition.model.has_z())
    {
        return Err(error);
    }
    let mut seen = HashSet::new();
    let is_refused = |instance: &&Instance| {
        design.definitions[instance.target].is_black_box && !options.cut_boxes && seen.insert(instance.of)
    };
    let boxes = used().flat_map(|definition| &definition.instances).filter(is_refused).map(|instance| {
        let error = files.error(instance.place, format!("model `{}` is a black box", design.text(instance.of)));
        error.help("`--cut-boxes` makes a box's outputs inputs of the circuit, and its inputs outputs")
    });
    let faults: Vec<Diagnostic> = boxes.take(SHOWN).collect();
    if !faults.is_empty() {
        return Err(Error(faults));
    }
    let definition = &design.definitions[top];
    if definition.is_black_box {
        let error = files.error(definition.place, format!("the top model `{}` is a black box", definition.model.name));
        return Err(error.help("name another with `--top`").into());
    }
    check_flat_size(design, top, &order, options.max_gates)
}

/// The models that the top one reaches, each after those that it uses.
fn sort_models(design: &Design, top: usize, files: &Files) -> Result<Vec<u32>> {
    let instances = |position: u32| design.definitions[position as usize].instances.iter();
    let uses = |position| instances(position).map(|instance| instance.target as u32);
    sort(design.definitions.len(), [top as u32].into_iter(), uses).map_err(|cycle| {
        let names: Vec<&str> =
            cycle.iter().map(|&position| &*design.definitions[position as usize].model.name).collect();
        let closing = instances(cycle[cycle.len() - 1]).find(|instance| instance.target == cycle[0] as usize);
        let message = format!("model `{}` contains itself: {}", names[0], describe_cycle(names.clone()));
        files.error(closing.map(|instance| instance.place).unwrap_or_default(), message).into()
    })
}

/// Gives the number of instances.
fn check_flat_size(design: &Design, top: usize, order: &[u32], max_gates: usize) -> Result<usize> {
    let mut totals = vec![(Size::default(), 0usize); design.definitions.len()];
    for &position in order {
        let definition = &design.definitions[position as usize];
        let (mut size, mut count) = (definition.model.size(), definition.instances.len());
        for instance @ &Instance { target, .. } in &definition.instances {
            let (mut inner, inner_count) = totals[target];
            // Its ports are nets of the outer model, but even an empty instance takes time.
            let ports = instance.pins.len() + design.definitions[target].model.outputs.len();
            inner.nets = inner.nets.saturating_sub(ports).max(1);
            (size, count) = (size.plus(inner), count.saturating_add(inner_count));
        }
        totals[position as usize] = (size, count);
    }
    let (size, count) = totals[top];
    size.check(max_gates, || format!("with model `{}` flattened", design.definitions[top].model.name))?;
    Ok(count)
}
