//! Looks up every name, and turns each anonymous rule into an `%inline` rule of its own.

use std::rc::Rc;

use super::action::{self, Action};
use super::declarations::{Declared, twice};
use super::flat::{PrecedenceId, TerminalId};
use super::scope::{RuleId, Scope};
use crate::support::diagnostic::{Diagnostic, Lint};
use crate::support::ids::IdVec;
use crate::support::source::Span;
use crate::syntax::rust;
use crate::syntax::tree::{self, Actual, ActualKind, Body, DeclarationKind, Dialect, File, Text};

#[derive(Default)]
pub struct Resolved {
    pub rules: IdVec<RuleId, Rule>,
    pub starts: Vec<(RuleId, Text)>,
    /// From `%type` and `%start`.
    pub types: Vec<(Term, Text)>,
    /// Each with the rank of its declaration.
    pub on_error_reduce: Vec<(Term, usize)>,
}

pub struct Rule {
    /// Empty for an anonymous rule, whose span covers all of it.
    pub name: Text,
    pub parameters: Vec<Text>,
    pub inline: bool,
    pub public: bool,
    pub in_library: bool,
    /// Whether it is a library list that is built backwards.
    pub reversed: bool,
    /// The type after `->`, with the parameters as that part of the rule names them.
    pub ty: Option<(Text, Vec<Text>)>,
    pub productions: Vec<Production>,
}

pub struct Production {
    pub terms: Vec<Term>,
    pub precedence: Option<Annotation>,
    pub action: Rc<Action>,
    pub span: Span,
    /// Each term with its binding.
    pub producers: Vec<Span>,
    /// See [`super::flat::Recipe::alternative`].
    pub alternative: Option<Span>,
}

/// A `%prec`. It may name a token that has no precedence, and then the production has none.
pub type Annotation = (Option<PrecedenceId>, Span);

pub struct Term {
    pub head: Head,
    pub arguments: Vec<Term>,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Head {
    Terminal(TerminalId),
    Rule(RuleId),
    Parameter(usize),
    /// An error has been reported.
    Unknown,
}

impl Term {
    pub fn has_parameter(&self) -> bool {
        matches!(self.head, Head::Parameter(_)) || self.arguments.iter().any(Term::has_parameter)
    }
}

struct Resolver<'a> {
    scope: &'a Scope<'a>,
    declared: &'a Declared,
    resolved: Resolved,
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
        scope: &scope,
        declared,
        resolved: Resolved::default(),
        diagnostics,
    };
    for rule in scope.rules() {
        let in_library = Some(rule.name.span.file) == scope.library;
        resolver.resolved.rules.push(Rule {
            name: rule.name.clone(),
            parameters: rule.parameters.clone(),
            inline: rule.inline,
            public: rule.public,
            in_library,
            reversed: in_library
                && rule
                    .attributes
                    .iter()
                    .any(|attribute| attribute.text == "[@reversed]"),
            ty: None,
            productions: Vec::new(),
        });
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

impl Resolver<'_> {
    fn check_parameters(&mut self, parameters: &[Text]) {
        for (index, name) in parameters.iter().enumerate() {
            if let Some(first) = parameters[..index]
                .iter()
                .find(|other| other.text == name.text)
            {
                self.diagnostics.push(twice(
                    &format!("the parameter `{}` is named", name.text),
                    name.span,
                    first.span,
                ));
            }
        }
    }

    fn body(&mut self, id: RuleId, body: &Body, parameters: &[Text]) {
        if let Some(ty) = &body.ty {
            self.resolved.rules[id]
                .ty
                .get_or_insert_with(|| (ty.clone(), parameters.to_vec()));
        }
        for group in &body.groups {
            let actions = action::compile(group, self.diagnostics);
            for (production, action) in group.productions.iter().zip(actions) {
                let terms = production
                    .producers
                    .iter()
                    .map(|producer| self.term(&producer.actual, parameters))
                    .collect();
                let precedence = production
                    .precedence
                    .as_ref()
                    .map(|name| self.precedence(name));
                let ends = [
                    Some(production.span),
                    precedence.map(|(_, span)| span),
                    group.action.span(),
                ]
                .into_iter()
                .flatten();
                let alternative = production
                    .bar
                    .filter(|_| group.productions.len() == 1)
                    .map(|bar| ends.fold(bar, Span::to));
                let producers = production
                    .producers
                    .iter()
                    .map(|producer| producer.span)
                    .collect();
                let production = Production {
                    terms,
                    precedence,
                    action: Rc::new(action),
                    span: production.span,
                    producers,
                    alternative,
                };
                self.resolved.rules[id].productions.push(production);
            }
        }
    }

    fn precedence(&mut self, name: &Text) -> Annotation {
        let found = self.declared.precedence_of(&name.text);
        if found.is_none() {
            let message = format!("`{}` has no precedence", name.text);
            let diagnostic = if self.declared.terminal_named.contains_key(&name.text) {
                Diagnostic::warning(Lint::UnusedPrecedence, &name.text, name.span, message)
            } else {
                let known = self
                    .declared
                    .precedences
                    .iter()
                    .map(|precedence| precedence.name.text.as_str());
                Diagnostic::error(name.span, message).suggest(&name.text, known)
            };
            self.diagnostics.push(
                diagnostic.note("`%prec` names a symbol from a `%left`, `%right`, `%nonassoc` or `%precedence` line"),
            );
        }
        (found, name.span)
    }

    fn term(&mut self, actual: &Actual, parameters: &[Text]) -> Term {
        let (head, arguments) = match &actual.kind {
            ActualKind::Apply(name, arguments) => (
                self.head(name, parameters),
                arguments
                    .iter()
                    .map(|argument| self.term(argument, parameters))
                    .collect(),
            ),
            ActualKind::Modified(inner, modifier) => (
                self.modifier(*modifier, actual.span),
                vec![self.term(inner, parameters)],
            ),
            ActualKind::Anonymous(body) => self.anonymous(body, actual.span, parameters),
        };
        Term {
            head,
            arguments,
            span: actual.span,
        }
    }

    fn head(&mut self, name: &Text, parameters: &[Text]) -> Head {
        if let Some(index) = parameters
            .iter()
            .position(|parameter| parameter.text == name.text)
        {
            return Head::Parameter(index);
        }
        let in_library = Some(name.span.file) == self.scope.library;
        let terminal = self
            .declared
            .terminal_named
            .get(&name.text)
            .filter(|_| !in_library);
        let found = terminal.map(|&terminal| Head::Terminal(terminal));
        found
            .or_else(|| self.scope.find(name.span.file, &name.text).map(Head::Rule))
            .unwrap_or_else(|| {
                self.diagnostics.push(self.unknown(name, parameters));
                Head::Unknown
            })
    }

    fn unknown(&self, name: &Text, parameters: &[Text]) -> Diagnostic {
        if name.text.starts_with('"') {
            return self.declared.unknown_token(name);
        }
        let error = Diagnostic::error(name.span, format!("unknown symbol `{}`", name.text))
            .label("no token or rule has this name");
        if self.diagnostics.len()
            > SCANNED_NAMES / (self.resolved.rules.len() + self.declared.terminals.len())
        {
            return error;
        }
        if let Some(private) = self.scope.rules().find(|rule| rule.name.text == name.text) {
            return error
                .label("")
                .also(private.name.span, "this rule is private to its file")
                .help("mark it `%public`");
        }
        if self.declared.precedence_of(&name.text).is_some() {
            return error.help(format!(
                "it has a precedence, but a token also needs `%token {}`",
                name.text
            ));
        }
        let tokens = self
            .declared
            .terminals
            .iter()
            .map(|terminal| terminal.name.as_str());
        let rules = self.scope.rules().map(|rule| rule.name.text.as_str());
        error.suggest(
            &name.text,
            parameters
                .iter()
                .map(|name| name.text.as_str())
                .chain(rules)
                .chain(tokens),
        )
    }

    /// As in Menhir, `X*` is the user's `list(X)` if there is one.
    fn modifier(&mut self, modifier: tree::Modifier, span: Span) -> Head {
        let name = modifier.rule();
        let own = self
            .scope
            .find(span.file, name)
            .filter(|&rule| self.resolved.rules[rule].parameters.len() == 1);
        own.or_else(|| self.scope.in_library(name)).map_or_else(
            || {
                let error = Diagnostic::error(
                    span,
                    format!("this stands for `{name}(...)`, which is not defined"),
                );
                self.diagnostics
                    .push(error.note("the standard library is switched off"));
                Head::Unknown
            },
            Head::Rule,
        )
    }

    /// The new rule takes only the parameters that it mentions, so it is not expanded more often
    /// than it has to be.
    fn anonymous(&mut self, body: &Body, span: Span, outer: &[Text]) -> (Head, Vec<Term>) {
        let used = || {
            outer
                .iter()
                .enumerate()
                .filter(|(_, parameter)| mentions(body, &parameter.text))
        };
        let parameters: Vec<Text> = used().map(|(_, parameter)| parameter.clone()).collect();
        let id = self.resolved.rules.push(Rule {
            name: Text {
                text: String::new(),
                span,
            },
            parameters: parameters.clone(),
            inline: true,
            public: false,
            in_library: false,
            reversed: false,
            ty: None,
            productions: Vec::new(),
        });
        self.body(id, body, &parameters);
        let arguments = used().map(|(index, _)| Term {
            head: Head::Parameter(index),
            arguments: Vec::new(),
            span,
        });
        (Head::Rule(id), arguments.collect())
    }

    fn declarations(&mut self, files: &[File]) {
        let mut any_start = false;
        for (rank, declaration) in files.iter().flat_map(|file| &file.declarations).enumerate() {
            match &declaration.kind {
                DeclarationKind::Start { ty, symbols } => {
                    any_start = true;
                    symbols
                        .iter()
                        .for_each(|name| self.start(name, ty.as_ref()));
                }
                DeclarationKind::Type { ty, symbols } => {
                    let terms = self.nonterminals(symbols, "%type");
                    self.resolved
                        .types
                        .extend(terms.into_iter().map(|term| (term, ty.clone())));
                }
                DeclarationKind::OnErrorReduce(symbols) => {
                    let terms = self.nonterminals(symbols, "%on_error_reduce");
                    self.resolved
                        .on_error_reduce
                        .extend(terms.into_iter().map(|term| (term, rank)));
                }
                _ => {}
            }
        }
        if !any_start {
            let first = files
                .iter()
                .flat_map(|file| &file.rules)
                .find(|rule| rule.parameters.is_empty());
            let span = first.map_or(Span::new(files[0].id, 0, 0), |rule| rule.name.span);
            let name = first.map_or("main", |rule| &rule.name.text);
            let help = match self.declared.dialect {
                Dialect::Menhir => format!("name one before `%%`, as in `%start <i64> {name}`"),
                Dialect::Bison | Dialect::Bnf => "it has no rules".to_string(),
            };
            self.diagnostics
                .push(Diagnostic::error(span, "the grammar has no start symbol").help(help));
        }
    }

    fn nonterminals(&mut self, symbols: &[Actual], keyword: &str) -> Vec<Term> {
        let terms: Vec<Term> = symbols
            .iter()
            .map(|actual| self.term(actual, &[]))
            .collect();
        for term in terms
            .iter()
            .filter(|term| matches!(term.head, Head::Terminal(_)))
        {
            self.diagnostics.push(Diagnostic::error(
                term.span,
                format!("`{keyword}` is for rules, and this is a token"),
            ));
        }
        terms
    }

    fn start(&mut self, name: &Text, ty: Option<&Text>) {
        let head = self.head(name, &[]);
        let problem = match head {
            Head::Rule(id) if !self.resolved.rules[id].parameters.is_empty() => "it has parameters",
            Head::Rule(id) if self.resolved.rules[id].inline => "it is `%inline`",
            Head::Rule(id) => {
                if self.resolved.starts.iter().all(|&(other, _)| other != id) {
                    self.resolved.starts.push((id, name.clone()));
                }
                let term = Term {
                    head,
                    arguments: Vec::new(),
                    span: name.span,
                };
                self.resolved.types.extend(ty.map(|ty| (term, ty.clone())));
                return;
            }
            Head::Terminal(_) => "it is a token",
            Head::Parameter(_) | Head::Unknown => return,
        };
        self.diagnostics.push(Diagnostic::error(
            name.span,
            format!("`{}` cannot be a start symbol: {problem}", name.text),
        ));
    }
}

fn mentions(body: &Body, name: &str) -> bool {
    fn in_actual(actual: &Actual, name: &str) -> bool {
        match &actual.kind {
            ActualKind::Apply(head, arguments) => {
                head.text == name || arguments.iter().any(|inner| in_actual(inner, name))
            }
            ActualKind::Modified(inner, _) => in_actual(inner, name),
            ActualKind::Anonymous(body) => mentions(body, name),
        }
    }
    let mut producers = body
        .groups
        .iter()
        .flat_map(|group| &group.productions)
        .flat_map(|production| &production.producers);
    producers.any(|producer| in_actual(&producer.actual, name))
        || body.ty.as_ref().is_some_and(|ty| {
            rust::tokens(&ty.text)
                .iter()
                .any(|token| token.text == name)
        })
}
