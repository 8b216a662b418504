//! Generates a module for each awkward grammar here, and for some real ones.

fn main() -> Result<(), lrgen::Diagnostics> {
    let grammars = [
        "grammars/shapes.lrg",
        "grammars/hollow.lrg",
        "grammars/keywords.lrg",
        "grammars/legacy.y",
        "grammars/ending.y",
        "grammars/russian.lrg",
        "grammars/accents.lrg",
        "grammars/scripts.lrg",
        "grammars/blocks.lrg",
        "grammars/readings.lrg",
        "grammars/operators.sdf",
        "../../../grammars/tasks.sdf",
        "../../../grammars/lua.lrg",
        "../../../grammars/pascal.lrg",
    ];
    grammars.into_iter().try_for_each(|grammar| lrgen::BuildScript::new(grammar).run())
}
