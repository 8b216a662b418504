//! Two languages whose actions compute a value, each written for lrgen, for Bison with re2c and for LALRPOP with
//! logos. Each also has an oracle that shares no parser with them.

pub mod bison;
pub mod calc;
pub mod json;
