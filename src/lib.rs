//! Turns Boolean circuits and small algorithms into linear programs.
