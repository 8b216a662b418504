//! Says why a grammar has no parser, with inputs that show it.

pub(crate) mod conflicts;
pub(crate) mod inputs;
pub(crate) mod restrictions;
pub(crate) mod speller;
