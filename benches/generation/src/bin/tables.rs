//! Builds the tables that the races time and the project does not ship. They are files, so that no race links lrgen.

use lrgen::{Diagnostics, Grammar, Optimize, Options};
use lrgen_benches::corpus;
use lrgen_benches::tables::{self, Variant};
use lrrt::Kind;

fn main() -> Result<(), Diagnostics> {
    for language in ["json", "lua"] {
        let texts = corpus::for_training(corpus::files(language));
        build(language, Variant::SpeedOnText, &for_speed(texts, Vec::new()))?;
        build(language, Variant::Size, &optimized(Optimize::Size))?;
    }
    for language in ["lua", "sql", "c11"] {
        let files = corpus::for_training(corpus::settled_kinds(language));
        let tokens = files.iter().map(|kinds| kinds.iter().map(|&kind| Kind(kind.into())).collect()).collect();
        build(language, Variant::SpeedOnTokens, &for_speed(Vec::new(), tokens))?;
    }
    for name in tables::GENERAL {
        let grammar = Grammar::load(corpus::project().join(format!("benches/grammars/{name}.lrg")))?;
        grammar.build()?.write(tables::general_path(name))?;
    }
    Ok(())
}

fn for_speed(texts: Vec<Vec<u8>>, tokens: Vec<Vec<Kind>>) -> Options {
    let mut options = optimized(Optimize::Speed);
    texts.into_iter().for_each(|text| options.training.add_text("a text", text));
    tokens.into_iter().for_each(|kinds| options.training.add_tokens("some tokens", kinds));
    options
}

fn optimized(optimize: Optimize) -> Options {
    let mut options = Options::default();
    options.optimize = optimize;
    options
}

fn build(language: &str, variant: Variant, options: &Options) -> Result<(), Diagnostics> {
    let built = Grammar::load(corpus::project().join(format!("grammars/{language}.lrg")))?.build_with(options)?;
    let path = variant.path(language);
    std::fs::create_dir_all(path.parent().expect("the path has a folder")).expect("the folder can be made");
    println!("{}: {} bytes", path.file_name().unwrap_or_default().display(), built.bytes().len());
    built.write(path)
}
