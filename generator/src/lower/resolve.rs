//! Looks up every name, and turns each anonymous rule into an `%inline` rule of its own.

use std::rc::Rc;

use super::action::Action;
use super::compile::{self, Purpose};
use super::declarations::{Declared, twice};
use super::resolved::{
    Annotation, Head, Label, OnErrorReduce, Production, Resolved, Rule, RuleId, RuleType, Start,
    Term, TypeDeclaration,
};
use super::scope::Scope;
use super::{guards, tree_marks};
use crate::support::diagnostic::{Diagnostic, Lint};
use crate::support::source::Span;
use crate::syntax::rust;
use crate::syntax::tree::{
    self, Actual, ActualKind, Body, DeclarationKind, Dialect, File, Group, Text,
};

struct Resolver<'a> {
    scope: &'a Scope<'a>,
    declared: &'a Declared,
    resolved: Resolved,
    purpose: Purpose,
    /// As in Menhir, a declaration can name a rule that is private to another file.
    is_in_declaration: bool,
    has_guards: bool,
    diagnostics: &'a mut Vec<Diagnostic>,
}

/// Each suggestion scans every name, so there are no more of them once about this many have been scanned.
const SCANNED_NAMES: usize = 200_000;

pub fn resolve(
    files: &[File],
    library: Option<&File>,
    declared: &Declared,
    diagnostics: &mut Vec<Diagnostic>,
) -> Resolved {
    let scope = Scope::new(files, library, declared, diagnostics);
    let mut resolver = Resolver {
        is_in_declaration: false,
        has_guards: guards::are_used(files),
        scope: &scope,
        declared,
        resolved: Resolved::default(),
        purpose: Purpose::of(files, declared.tree.is_some()),
        diagnostics,
    };
    for rule in scope.rules() {
        resolver.declare_rule(rule);
    }
    for (id, parts) in scope.definitions.entries() {
        for part in parts {
            resolver.check_parameters(&part.parameters);
            resolver.body(id, &part.body, &part.parameters);
        }
    }
    resolver.declarations(files);
    resolver.resolved
}

/// Where a method takes `parameters`, they are those of the rule that is being read.
impl Resolver<'_> {
    /// Adds a rule without its productions, which may name any other rule.
    fn declare_rule(&mut self, rule: &tree::Rule) {
        let in_library = self.scope.is_in_library(rule.name.span);
        let has = |wanted| {
            rule.attributes
                .iter()
                .any(|attribute| attribute.text == wanted)
        };
        self.resolved.rules.push(Rule {
            name: rule.name.clone(),
            parameters: rule.parameters.clone(),
            inline: rule.inline,
            public: rule.public,
            in_library,
            reversed: in_library && has("[@reversed]"),
            is_flat: in_library || has("[@flat]"),
            ty: None,
            merge: None,
            productions: Vec::new(),
        });
    }

    fn check_parameters(&mut self, parameters: &[Text]) {
        for (index, name) in parameters.iter().enumerate() {
            let earlier = &parameters[..index];
            if let Some(first) = earlier.iter().find(|other| other.text == name.text) {
                let what = format!("the parameter `{}` is named", name.text);
                self.diagnostics.push(twice(&what, name.span, first.span));
            }
        }
    }

    fn body(&mut self, id: RuleId, body: &Body, parameters: &[Text]) {
        if let Some(text) = &body.ty
            && self.resolved.rules[id].ty.is_none()
        {
            self.resolved.rules[id].ty = Some(RuleType {
                text: text.clone(),
                parameters: parameters.to_vec(),
            });
        }
        for group in &body.groups {
            let actions = compile::actions(group, self.purpose, self.diagnostics);
            for (written, action) in group.productions.iter().zip(actions) {
                let production = self.production(group, written, action, parameters);
                self.resolved.rules[id].productions.push(production);
            }
        }
    }

    fn production(
        &mut self,
        group: &Group,
        written: &tree::Production,
        action: Action,
        parameters: &[Text],
    ) -> Production {
        let mut terms = Vec::new();
        let mut producers = Vec::new();
        for producer in &written.producers {
            terms.push(self.term(&producer.actual, parameters));
            producers.push(producer.span);
        }
        let annotation = written
            .precedence
            .as_ref()
            .map(|name| self.annotation(name));
        let mut kind = None;
        if self.purpose != Purpose::Values {
            kind = tree_marks::name(&written.names, self.diagnostics).map(Rc::from);
        }
        let mut guard = None;
        if let Some(written) = &written.guard {
            match guards::resolve(written, parameters, self.declared, &mut self.resolved) {
                Ok(resolved) => guard = Some(resolved),
                Err(error) => self.diagnostics.push(*error),
            }
        }
        Production {
            terms,
            guard,
            kind,
            annotation,
            rank: written.rank,
            action: Rc::new(action),
            span: written.span,
            producers,
            alternative: alternative(group, written),
        }
    }

    /// Looks up the name after `%prec`.
    fn annotation(&mut self, name: &Text) -> Annotation {
        let precedence = self.declared.precedence_of(&name.text);
        if precedence.is_none() {
            let message = format!("`{}` has no precedence", name.text);
            let diagnostic = if self.declared.terminal(&name.text).is_some() {
                Diagnostic::warning(Lint::UnusedPrecedence, &name.text, name.span, message)
            } else {
                let known = self
                    .declared
                    .precedences
                    .iter()
                    .map(|other| &*other.name.text);
                Diagnostic::error(name.span, message).suggest(&name.text, known)
            };
            let note = "`%prec` names a symbol from a `%left`, `%right`, `%nonassoc` or `%precedence` line";
            self.diagnostics.push(diagnostic.note(note));
        }
        Annotation {
            precedence,
            span: name.span,
        }
    }

    fn term(&mut self, actual: &Actual, parameters: &[Text]) -> Term {
        let span = actual.span;
        match &actual.kind {
            ActualKind::Apply(name, arguments) => {
                let mut term = Term::plain(self.head(name, parameters), span);
                for argument in arguments {
                    term.arguments.push(self.argument(argument, parameters));
                }
                term
            }
            ActualKind::Modified(inner, modifier) => Term {
                head: self.modifier(*modifier, span),
                arguments: vec![self.term(inner, parameters)],
                span,
            },
            ActualKind::Anonymous(body) => self.anonymous(body, span, parameters),
        }
    }

    fn argument(&mut self, actual: &Actual, parameters: &[Text]) -> Term {
        if let ActualKind::Apply(name, arguments) = &actual.kind
            && self.has_guards
            && arguments.is_empty()
            && name.text.starts_with('"')
        {
            let head = guards::token_or_word(name, self.declared, &mut self.resolved);
            return Term::plain(head, actual.span);
        }
        self.term(actual, parameters)
    }

    /// A parameter hides a token, and a token hides a rule. The library sees no tokens.
    fn head(&mut self, name: &Text, parameters: &[Text]) -> Head {
        if let Some(index) = parameters.iter().position(|other| other.text == name.text) {
            return Head::Parameter(index);
        }
        if !self.scope.is_in_library(name.span)
            && let Some(terminal) = self.declared.terminal(&name.text)
        {
            return Head::Terminal(terminal);
        }
        if let Some(rule) = self.scope.find(name.span.file, &name.text) {
            return Head::Rule(rule);
        }
        if self.is_in_declaration
            && let Some(rule) = self.scope.find_anywhere(&name.text)
        {
            return Head::Rule(rule);
        }
        self.diagnostics.push(self.unknown_symbol(name, parameters));
        Head::Unknown
    }

    fn unknown_symbol(&self, name: &Text, parameters: &[Text]) -> Diagnostic {
        let text = &*name.text;
        if text.starts_with('"') {
            return self.declared.unknown_token(name);
        }
        let error = Diagnostic::error(name.span, format!("unknown symbol `{text}`"))
            .label("no token or rule has this name");
        let names = self.resolved.rules.len() + self.declared.terminals.len();
        if self.diagnostics.len() > SCANNED_NAMES / names {
            return error;
        }
        if let Some(private) = self.scope.rules().find(|rule| rule.name.text == text) {
            return error
                .label("")
                .also(private.name.span, "this rule is private to its file")
                .help("mark it `%public`");
        }
        if self.declared.precedence_of(text).is_some() {
            return error.help(format!(
                "it has a precedence, but a token also needs `%token {text}`"
            ));
        }
        let parameters = parameters.iter().map(|parameter| &*parameter.text);
        let rules = self.scope.rules().map(|rule| &*rule.name.text);
        let tokens = self.declared.terminals.iter().map(|token| &*token.name);
        error.suggest(text, parameters.chain(rules).chain(tokens))
    }

    fn modifier(&mut self, modifier: tree::Modifier, span: Span) -> Head {
        if let Some(rule) = self.scope.find_modifier(span.file, modifier) {
            return Head::Rule(rule);
        }
        let name = modifier.rule();
        let message = format!("this stands for `{name}(...)`, which is not defined");
        let error = Diagnostic::error(span, message).note("the standard library is switched off");
        self.diagnostics.push(error);
        Head::Unknown
    }

    /// Makes a rule of `body`, and returns a call of it. The new rule takes only the parameters that it
    /// mentions, so it is not expanded more often than it has to be.
    fn anonymous(&mut self, body: &Body, span: Span, parameters: &[Text]) -> Term {
        let mut used = Vec::new();
        let mut arguments = Vec::new();
        for (index, parameter) in parameters.iter().enumerate() {
            if body_mentions(body, &parameter.text) {
                used.push(parameter.clone());
                arguments.push(Term::plain(Head::Parameter(index), span));
            }
        }
        let id = self.resolved.rules.push(Rule {
            name: Text {
                text: String::new(),
                span,
            },
            parameters: used.clone(),
            inline: true,
            public: false,
            in_library: false,
            reversed: false,
            is_flat: true,
            ty: None,
            merge: None,
            productions: Vec::new(),
        });
        self.body(id, body, &used);
        Term {
            head: Head::Rule(id),
            arguments,
            span,
        }
    }

    /// Takes in the declarations that name rules.
    fn declarations(&mut self, files: &[File]) {
        let mut has_start = false;
        for (rank, declaration) in files.iter().flat_map(|file| &file.declarations).enumerate() {
            match &declaration.kind {
                DeclarationKind::Start {
                    ty,
                    symbols,
                    is_crate_private,
                } => {
                    has_start = true;
                    for name in symbols {
                        self.start(name, ty.as_ref(), *is_crate_private);
                    }
                }
                DeclarationKind::Type { ty, symbols } => {
                    for term in self.nonterminals(symbols, "%type") {
                        let ty = ty.clone();
                        self.resolved.types.push(TypeDeclaration { term, ty });
                    }
                }
                DeclarationKind::OnErrorReduce(symbols) => {
                    for term in self.nonterminals(symbols, "%on_error_reduce") {
                        self.resolved
                            .on_error_reduce
                            .push(OnErrorReduce { term, rank });
                    }
                }
                DeclarationKind::Glr(names) => self.glr(names),
                DeclarationKind::Label { symbols, words } => self.label(symbols, words),
                DeclarationKind::Merge { rule, function } => self.merge(rule, function),
                _ => {}
            }
        }
        if !has_start {
            self.diagnostics
                .push(no_start_symbol(files, self.declared.dialect));
        }
    }

    /// The symbols after `keyword`, which must not be tokens.
    fn nonterminals(&mut self, symbols: &[Actual], keyword: &str) -> Vec<Term> {
        self.is_in_declaration = true;
        let terms: Vec<Term> = symbols
            .iter()
            .map(|actual| self.term(actual, &[]))
            .collect();
        self.is_in_declaration = false;
        for term in &terms {
            if matches!(term.head, Head::Terminal(_)) {
                let message = format!("`{keyword}` is for rules, and this is a token");
                self.diagnostics.push(Diagnostic::error(term.span, message));
            }
        }
        terms
    }

    /// The rule that a declaration names, with any parameters left open.
    fn named_rule(&mut self, name: &Text, keyword: &str) -> Option<RuleId> {
        self.is_in_declaration = true;
        let head = self.head(name, &[]);
        self.is_in_declaration = false;
        match head {
            Head::Rule(rule) => return Some(rule),
            Head::Terminal(_) => {
                let message = format!("`{keyword}` is for rules, and this is a token");
                self.diagnostics.push(Diagnostic::error(name.span, message));
            }
            Head::Parameter(_) | Head::Word(_) | Head::Unknown => {}
        }
        None
    }

    fn glr(&mut self, names: &[Text]) {
        let mut glr = self.resolved.glr.take().unwrap_or_default();
        glr.is_everywhere |= names.is_empty();
        for name in names {
            glr.rules.extend(self.named_rule(name, "%glr"));
        }
        self.resolved.glr = Some(glr);
    }

    fn label(&mut self, names: &[Text], words: &Text) {
        self.is_in_declaration = true;
        let mut symbols = Vec::new();
        for name in names {
            symbols.push((name.clone(), self.head(name, &[])));
        }
        self.is_in_declaration = false;
        let words = words.clone();
        self.resolved.labels.push(Label { symbols, words });
    }

    fn merge(&mut self, name: &Text, function: &Text) {
        let Some(id) = self.named_rule(name, "%merge") else {
            return;
        };
        let rule = &mut self.resolved.rules[id];
        let message = format!("`{}` cannot have a `%merge`", name.text);
        let error = Diagnostic::error(name.span, message);
        if rule.in_library {
            let help = "write a rule of your own in its place";
            self.diagnostics
                .push(error.label("it is the library's").help(help));
        } else if rule.inline {
            let help = "remove `%inline`, or merge the rule that uses it";
            self.diagnostics
                .push(error.label("it is `%inline`").help(help));
        } else if let Some(first) = rule.merge.replace(function.clone()) {
            let what = format!("`{}` is given a `%merge`", name.text);
            self.diagnostics
                .push(twice(&what, function.span, first.span));
        }
    }

    fn start(&mut self, name: &Text, ty: Option<&Text>, is_crate_private: bool) {
        let problem = match self.head(name, &[]) {
            Head::Rule(id) if !self.resolved.rules[id].parameters.is_empty() => "it has parameters",
            Head::Rule(id) if self.resolved.rules[id].inline => "it is `%inline`",
            Head::Rule(rule) => {
                let name = name.clone();
                return self.add_start(
                    Start {
                        rule,
                        name,
                        is_crate_private,
                    },
                    ty,
                );
            }
            Head::Terminal(_) => "it is a token",
            Head::Parameter(_) | Head::Word(_) | Head::Unknown => return,
        };
        let message = format!("`{}` cannot be a start symbol: {problem}", name.text);
        self.diagnostics.push(Diagnostic::error(name.span, message));
    }

    fn add_start(&mut self, start: Start, ty: Option<&Text>) {
        if let Some(ty) = ty {
            self.resolved.types.push(TypeDeclaration {
                term: Term::plain(Head::Rule(start.rule), start.name.span),
                ty: ty.clone(),
            });
        }
        if self
            .resolved
            .starts
            .iter()
            .all(|other| other.rule != start.rule)
        {
            self.resolved.starts.push(start);
        }
    }
}

/// All of a production from its `|` to its action, unless it shares that action with another.
fn alternative(group: &Group, production: &tree::Production) -> Option<Span> {
    if group.productions.len() != 1 {
        return None;
    }
    let mut span = production.bar?.to(production.span);
    if let Some(guard) = &production.guard {
        span = span.to(guard.span);
    }
    if let Some(name) = &production.precedence {
        span = span.to(name.span);
    }
    if let Some(rank) = production.rank {
        span = span.to(rank.span);
    }
    if let Some(action) = group.action.span() {
        span = span.to(action);
    }
    Some(span)
}

fn no_start_symbol(files: &[File], dialect: Dialect) -> Diagnostic {
    let mut rules = files.iter().flat_map(|file| &file.rules);
    let (name, span) = match rules.find(|rule| rule.parameters.is_empty()) {
        Some(rule) => (&*rule.name.text, rule.name.span),
        None => ("main", Span::new(files[0].id, 0, 0)),
    };
    let help = match dialect {
        Dialect::Menhir => format!("name one before `%%`, as in `%start <i64> {name}`"),
        Dialect::Bison | Dialect::Bnf => "it has no rules".to_string(),
        Dialect::Lalrpop => {
            "each `pub` rule has a `#[cfg]`, so name its feature with `--features`".to_string()
        }
    };
    Diagnostic::error(span, "the grammar has no start symbol").help(help)
}

/// Whether `name` is in one of its symbols or in its type.
fn body_mentions(body: &Body, name: &str) -> bool {
    for production in body.groups.iter().flat_map(|group| &group.productions) {
        if production
            .guard
            .as_ref()
            .is_some_and(|guard| guard.parameter.text == name)
        {
            return true;
        }
        for producer in &production.producers {
            if actual_mentions(&producer.actual, name) {
                return true;
            }
        }
    }
    match &body.ty {
        Some(ty) => rust::tokens(&ty.text)
            .iter()
            .any(|token| token.text == name),
        None => false,
    }
}

fn actual_mentions(actual: &Actual, name: &str) -> bool {
    match &actual.kind {
        ActualKind::Apply(head, arguments) => {
            head.text == name || arguments.iter().any(|inner| actual_mentions(inner, name))
        }
        ActualKind::Modified(inner, _) => actual_mentions(inner, name),
        ActualKind::Anonymous(body) => body_mentions(body, name),
    }
}
