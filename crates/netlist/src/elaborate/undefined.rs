//! Following undriven and unknown nets to the nets that they leave without a value.

use std::collections::BTreeMap;
use std::sync::Arc;

use hashbrown::HashMap;

use crate::model::{Model, Net};

/// The nets that were made 0 though nobody chose so, each with what it is.
pub type Causes = HashMap<Net, Arc<str>>;

/// The named nets that depend on one of them. `order` has each net after its fan-ins.
pub fn spread(mut causes: Causes, model: &Model, order: &[Net]) -> BTreeMap<String, Arc<str>> {
    let mut undefined = BTreeMap::new();
    if causes.is_empty() {
        return undefined;
    }
    for &net in order {
        let inherited = || model.driver(net).fanins().iter().find_map(|fanin| causes.get(&fanin.node()));
        let Some(cause) = causes.get(&net).or_else(inherited).cloned() else { continue };
        let name = model.name_of(net);
        if !name.is_empty() {
            undefined.insert(name.to_owned(), cause.clone());
        }
        causes.insert(net, cause);
    }
    undefined
}
