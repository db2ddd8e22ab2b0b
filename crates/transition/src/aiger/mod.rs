//! A system as ASCII AIGER in Certifaiger's dialect, where a latch may start as another one does.
//!
//! Users' designs are read by `circ2lp-netlist`. This is for witness circuits, whose variables come in order.

mod read;
mod write;
