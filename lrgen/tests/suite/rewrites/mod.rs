//! A rewrite keeps what the user wrote, on whole projects.

mod fidelity;
mod holes;
mod projects;
