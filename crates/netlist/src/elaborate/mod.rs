//! From what a parser found to a design: hierarchy, undriven nets and order.

mod build;
mod enables;
mod flatten;
mod link;
mod order;
mod top;
mod tristate;
mod undefined;
mod undriven;
mod unknown;

use circ2lp_design::Design;
use circ2lp_source::{Context, Result};

pub use self::flatten::flatten;
pub use self::top::choose_top;
use crate::ReadOptions;
use crate::files::Files;
use crate::model::Model;

pub fn elaborate(mut model: Model, files: Files, options: &ReadOptions, context: &Context) -> Result<Design> {
    tristate::resolve(&mut model, &files, options.undriven, context)?;
    let mut causes = unknown::resolve(&mut model, &files, options.undriven)?;
    causes.extend(undriven::resolve(&mut model, &files, options.undriven, context)?);
    let names_for_cut = build::name_registers(&mut model);
    let order = order::sort_nets(&mut model, &files)?;
    model.annotations.undefined = undefined::spread(causes, &model, &order);
    // The text is the largest thing in memory, and nothing can go wrong in it from here on.
    drop(files);
    model.forget_places();
    build::design(&model, &order, names_for_cut, options.max_gates)
}
