//! Each command works on an SDF2 grammar, or says why it does not.

use crate::command::{folder_with, lrgen_in};
use crate::support::project;

#[test]
fn each_command_answers() {
    let folder = folder_with(&[("tasks.sdf", &std::fs::read_to_string(project("grammars/tasks.sdf")).unwrap())]);
    for (command, wanted) in [
        ("check tasks.sdf --why", "general (it keeps its conflicts)"),
        ("compare tasks.sdf", "lr1"),
        ("report tasks.sdf -o -", "general (it keeps its conflicts)"),
        ("header tasks.sdf -o -", "TASKS_NODE_IF_ELSE"),
        ("rust tasks.sdf -o -", "steps: Vec<Self::Step>"),
        ("build tasks.sdf --optimize speed --train tasks.sdf", "learns nothing from training"),
        ("inspect tasks.lrt", "general scannerless"),
        ("transform tasks.sdf --to bnf", "// {reject} -/- [0-9\\_a-z]"),
        ("transform tasks.sdf --to bnf", "\"if\" → [i] [f] "),
        ("transform tasks.sdf --to nf3", "// core"),
        ("transform tasks.sdf --to yacc", "cannot say what an SDF2 grammar does"),
        ("parse tasks.sdf --trace", "shift"),
        ("parse tasks.sdf --top-down", "this grammar keeps conflicts"),
        ("yacc tasks.sdf", "tasks.sdf is in SDF2"),
    ] {
        let output = lrgen_in(folder.path(), &Vec::from_iter(command.split(' ')), "1 + 2");
        assert!(output.out.contains(wanted) || output.err.contains(wanted), "{command}: {}", output.err);
    }
}
