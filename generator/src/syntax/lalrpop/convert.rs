//! Makes the abstract tree of a model, with no code and no types. It has the automaton of the port, and the places of the
//! `.lalrpop` file.

use super::ast::{Alternative, Key, Rule};
use super::model::Model;
use super::names::{self, Names, Style};
use super::terminals::{Source, Terminal};
use super::terms::Term;
use crate::support::source::FileId;
use crate::syntax::cfg::Condition;
use crate::syntax::tree::{
    self, Action, Actual, ActualKind, Body, Declaration, DeclarationKind, Dialect, File, Group,
    Guard, Lexing, Producer, Production, Text, Token,
};

/// `features` are those for which a `#[cfg]` holds.
pub fn convert(id: FileId, model: &Model, features: &[String]) -> File {
    let mut converter = Converter {
        model,
        names: model.names(Style::AsWritten),
        features,
        file: File::new(id, Dialect::Lalrpop),
    };
    for terminal in &model.terminals {
        if converter.holds(&terminal.conditions) {
            converter.add_terminal(terminal);
        }
    }
    for rule in &model.grammar.rules {
        converter.add_rule(rule);
    }
    let mut file = converter.file;
    if let Some(span) = model.grammar.head.filter(|_| model.grammar.recovers()) {
        let kind = DeclarationKind::LalrpopRecovery;
        file.declarations.push(Declaration { kind, span });
    }
    file
}

struct Converter<'a> {
    model: &'a Model,
    names: Names,
    features: &'a [String],
    file: File,
}

impl Converter<'_> {
    fn holds(&mut self, conditions: &[Condition]) -> bool {
        let mut all = conditions.iter();
        all.all(|condition| condition.holds(self.features, &mut self.file.features))
    }

    fn add_terminal(&mut self, terminal: &Terminal) {
        let mut lexing = Lexing::default();
        match &terminal.source {
            Source::Pattern(_) => {}
            Source::Literal(literal) => lexing.literal = Some(literal.clone()),
            Source::Regex(regex) => lexing.regex = Some(regex.clone()),
        }
        let mut declare = |kind| {
            let span = terminal.span;
            self.file.declarations.push(Declaration { kind, span });
        };
        let Some(spelling) = &terminal.spelling else {
            return declare(DeclarationKind::Lexing {
                token: None,
                lexing,
            });
        };
        let name = Text {
            text: self
                .names
                .get(&spelling.key)
                .unwrap_or_default()
                .to_string(),
            span: spelling.written.span,
        };
        let mut token = Token::named(name.clone());
        let mut literal = lexing.literal.take();
        if matches!(spelling.key, Key::Literal(_)) {
            token.alias = Some(spelling.alias());
            literal = None;
        }
        token.lexing = lexing;
        let tokens = vec![token];
        declare(DeclarationKind::Tokens { ty: None, tokens });
        if literal.is_some() {
            let lexing = Lexing {
                literal,
                ..Lexing::default()
            };
            let token = Some(name);
            declare(DeclarationKind::Lexing { token, lexing });
        }
    }

    fn add_rule(&mut self, rule: &Rule) {
        let is_included = self.holds(&rule.conditions);
        let mut groups = Vec::new();
        for alternative in &rule.alternatives {
            let production = self.production(rule, alternative);
            if self.holds(&alternative.conditions) && is_included {
                groups.push(Group::single(production, Action::Unit));
                continue;
            }
            let mut within: Vec<Actual> = production
                .producers
                .into_iter()
                .map(|producer| producer.actual)
                .collect();
            while let Some(Actual {
                kind: ActualKind::Apply(name, arguments),
                ..
            }) = within.pop()
            {
                self.file.dormant.push(name);
                within.extend(arguments);
            }
        }
        if !is_included {
            return;
        }
        let name = Text {
            text: self.names.of_rule(rule).to_string(),
            span: rule.name.span,
        };
        if rule.is_start() {
            let kind = DeclarationKind::start(vec![name.clone()]);
            self.file.declarations.push(Declaration {
                kind,
                span: rule.head,
            });
        }
        self.file.rules.push(tree::Rule {
            name,
            public: false,
            inline: rule.is_inline,
            parameters: rule.parameters.iter().map(parameter).collect(),
            attributes: Vec::new(),
            body: Body { ty: None, groups },
        });
    }

    fn production(&self, rule: &Rule, alternative: &Alternative) -> Production {
        let mut production = Production::empty(alternative.span);
        for term in self
            .model
            .helpers
            .terms_without_markers(&alternative.symbols)
        {
            production.producers.push(Producer {
                pattern: None,
                span: term.span,
                actual: self.actual(rule, &term),
            });
        }
        production.cover_producers();
        production.guard = alternative.guard.as_ref().map(|guard| Guard {
            parameter: parameter(&guard.parameter),
            is_negated: guard.is_negated,
            aliases: guard
                .literals
                .iter()
                .map(|literal| literal.alias())
                .collect(),
            span: guard.span,
        });
        production
    }

    fn actual(&self, rule: &Rule, term: &Term) -> Actual {
        let span = term.span;
        let text = self.names.spell(&term.head, rule);
        let arguments = term
            .arguments
            .iter()
            .map(|argument| self.actual(rule, argument));
        Actual {
            kind: ActualKind::Apply(Text { text, span }, arguments.collect()),
            span,
        }
    }
}

fn parameter(name: &Text) -> Text {
    Text {
        text: names::of_parameter(&name.text),
        span: name.span,
    }
}
