//! A yacc file as a parser in C: its table as arrays, its own code, and the loop of `parser.c`.

mod interface;
mod report;
mod symbols;
mod tables;
mod text;

use crate::base::diagnostic::{Diagnostic, SourceFile, has_errors, or_report};
use crate::construct::Prepared;
use crate::construct::automaton::Automaton;
use crate::lower::bnf::Number;
use crate::read::model::{Alternative, Model, RuleId};
use crate::read::yacc::program::settings::{Messages, Parameter, Purity};
use crate::read::yacc::program::{Code, ERROR_TOKEN, Named, Place, Program, UNDEFINED_TOKEN};
use crate::table::pack::indexed::{self, Indexed};
use crate::{Options, pipeline};
use text::{Results, Text, comment};

const TEMPLATE: &str = include_str!("parser.c");

pub(crate) struct CParser<'a> {
    source: &'a SourceFile,
    model: &'a Model,
    program: &'a Program,
    pub(crate) prepared: Prepared,
    pub(crate) automaton: Automaton,
    table: Indexed,
}

impl<'a> CParser<'a> {
    /// It leaves the conflicts to the caller to report.
    pub(crate) fn new(
        source: &'a SourceFile,
        model: &'a Model,
        program: &'a Program,
        options: &Options,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        let prepared = pipeline::prepare(model, options, diagnostics).filter(|_| !has_errors(diagnostics))?;
        let automaton = pipeline::construct(&prepared.bnf, 1, options).map_err(|over| options.refusal(over));
        let automaton = or_report(automaton, diagnostics)?;
        // A user's `YYLLOC_DEFAULT` is code that every reduction runs, and a trace should show them all.
        let runs_code = |number: Number| {
            let settings = &program.settings;
            let order = alternative_of(model, &prepared, number).map(|(_, alternative)| alternative.order);
            settings.has_locations || settings.traces || order.is_some_and(|order| program.actions.contains_key(&order))
        };
        let productions = prepared.bnf.productions.iter();
        let with_actions =
            productions.filter(|(_, production)| production.number.is_some_and(runs_code)).map(|(id, _)| id);
        let table =
            indexed::pack(&automaton, &prepared.bnf, with_actions.collect(), program.settings.default_reductions);
        Some(CParser { source, model, program, prepared, automaton, table })
    }

    fn text(&self, name: &str) -> Text<'a> {
        let mut text = Text::new(self.source, self.program.settings.has_line_marks.then_some(name));
        text.line("/* Written by lrgen. Change the grammar, and not this file. */");
        text
    }

    /// The header, for the file called `name`.
    pub(crate) fn header(&self, name: &str) -> Vec<u8> {
        let mut text = self.text(name);
        self.interface(&mut text, Some(name));
        text.finish()
    }

    /// The parser, for the file called `name`. It has all that is in the `header`, under the same guard.
    pub(crate) fn parser(&self, name: &str, header: Option<&str>) -> Vec<u8> {
        let mut text = self.text(name);
        for line in TEMPLATE.lines() {
            match line.strip_prefix("%% ") {
                Some(part) => self.part(&mut text, part, header),
                None => text.line(line),
            }
        }
        text.finish()
    }

    fn part(&self, text: &mut Text<'_>, part: &str, header: Option<&str>) {
        match part {
            "top" => {
                self.blocks(text, Place::Top);
                self.renamings(text);
                self.blocks(text, Place::BeforeUnion);
            }
            "interface" => self.interface(text, header),
            "constants" => {
                self.constants(text);
                self.symbol_kinds(text);
            }
            "code" => [Place::AfterUnion, Place::BeforeParser].into_iter().for_each(|place| self.blocks(text, place)),
            "table" => self.table(text),
            "far tokens" => self.far_tokens(text),
            "names" => self.names(text),
            "rules" => self.rules(text),
            "entries" => self.entries(text),
            "printers" => self.symbol_cases(text, &self.program.printers),
            "destructors" => self.symbol_cases(text, &self.program.destructors),
            "initial action" => self.program.initial_action.iter().for_each(|code| text.code(code, Results::Lookahead)),
            "actions" => self.actions(text),
            "epilogue" => self.blocks(text, Place::Epilogue),
            _ => unreachable!("the template has no other part"),
        }
    }

    fn blocks(&self, text: &mut Text<'_>, place: Place) {
        self.program.blocks.iter().filter(|(own, _)| *own == place).for_each(|&(_, span)| text.copy(span));
    }

    /// The macros that steer the template.
    fn constants(&self, text: &mut Text<'_>) {
        let settings = &self.program.settings;
        let is_pure = settings.purity != Purity::Impure;
        for (name, value) in [
            ("PURE", is_pure.into()),
            ("LOCATIONS", settings.has_locations.into()),
            ("EXPLAINS", (settings.messages != Messages::Simple).into()),
            ("CUSTOM", (settings.messages == Messages::Custom).into()),
            ("CORRECTS", settings.corrects_lookahead.into()),
            ("DESTROYS", (!self.program.destructors.is_empty()).into()),
            ("TOKEN_TABLE", settings.has_token_table.into()),
            ("ERROR_SYMBOL", ERROR_TOKEN.0),
            ("UNDEFINED_SYMBOL", UNDEFINED_TOKEN.0),
            ("UNDEFINED_CODE", self.program.numbers[UNDEFINED_TOKEN]),
        ] {
            text.line(&format!("#define YYLR_{name} {value}"));
        }
        let each =
            |spell: &dyn Fn(&Parameter) -> String| settings.parse_parameters.iter().map(spell).collect::<String>();
        let pointers =
            ["&yylval", "&yylloc"].into_iter().take(if is_pure { 1 + usize::from(settings.has_locations) } else { 0 });
        let lex_arguments: Vec<&str> =
            pointers.chain(settings.lex_parameters.iter().map(|parameter| &*parameter.name)).collect();
        let tells_location = settings.has_locations
            && (settings.purity == Purity::Full || is_pure && !settings.parse_parameters.is_empty());
        let (location, passed) =
            (if tells_location { "&yylloc, " } else { "" }, each(&|parameter| format!("{}, ", parameter.name)));
        for (name, value) in [
            ("EMPTY", "(-2)".to_owned()),
            ("PARSE_PARAMETERS", self.parse_parameters()),
            ("PARAMETERS", each(&|parameter| format!(", {}", parameter.declaration))),
            ("ARGUMENTS", each(&|parameter| format!(", {}", parameter.name))),
            ("USE_PARAMETERS", each(&|parameter| format!(", YY_USE({})", parameter.name))),
            ("LEX_ARGUMENTS", lex_arguments.join(", ")),
            ("COMPLAIN(yytext)", format!("yyerror({location}{passed}yytext)")),
        ] {
            text.line(format!("#define YYLR_{name} {value}").trim_end());
        }
    }

    fn parse_parameters(&self) -> String {
        let declarations: Vec<&str> =
            self.program.settings.parse_parameters.iter().map(|parameter| &*parameter.declaration).collect();
        if declarations.is_empty() { "void".to_owned() } else { declarations.join(", ") }
    }

    /// Each useful rule's number, from 1 in the order of the file, with what it is.
    fn numbered_rules(&self) -> Vec<(usize, RuleId, &'a Alternative)> {
        let alternatives = self
            .prepared
            .lowered
            .meanings
            .ids()
            .filter_map(|number| alternative_of(self.model, &self.prepared, number));
        let mut rules: Vec<_> =
            alternatives.map(|(rule, alternative)| (alternative.order + 1, rule, alternative)).collect();
        rules.sort_by_key(|&(number, ..)| number);
        rules
    }

    /// Zero for the start's production.
    fn rule_number(&self, number: Option<Number>) -> usize {
        number
            .and_then(|number| alternative_of(self.model, &self.prepared, number))
            .map_or(0, |(_, alternative)| alternative.order + 1)
    }

    fn actions(&self, text: &mut Text<'_>) {
        for (number, rule, alternative) in self.numbered_rules() {
            let Some(code) = self.program.actions.get(&alternative.order) else { continue };
            let shown = format!("{}: {}", self.model.rules[rule].name, self.model.show_items(&alternative.items));
            text.line(&format!("    case {number}: {}", comment(&shown)));
            text.code(code, Results::Reduction);
            text.line("        break;");
        }
    }

    fn symbol_cases(&self, text: &mut Text<'_>, cases: &[(Named, Code)]) {
        for (symbol, code) in cases {
            text.line(&format!("    case {}: {}", self.symbol_number(*symbol), comment(self.raw_name(*symbol))));
            text.code(code, Results::Pointers);
            text.line("        break;");
        }
    }
}

fn alternative_of<'a>(model: &'a Model, prepared: &Prepared, number: Number) -> Option<(RuleId, &'a Alternative)> {
    let (rule, index) = prepared.lowered.meanings[number].alternative?;
    Some((rule, &model.rules[rule].alternatives[index]))
}
