//! Expands parameters away: makes an instance of a rule for each list of arguments that it meets.
//!
//! Expansion starts from the start symbols and is lazy: an argument is expanded only when it comes
//! to stand in a production. So `list(pair(A, B))` first becomes a ground symbol with the ground
//! argument `pair(A, B)`. That gets its instance when the productions of the list are made.

use super::declarations::Declared;
use super::naming::{Namer, Style};
use super::resolved::{Head, Production, Resolved, RuleId, Term};
use crate::support::diagnostic::Diagnostic;
use crate::support::hash::Map;
use crate::support::ids::{IdVec, define_id};
use crate::support::limits::Limit;
use crate::support::source::Span;

define_id!(
    /// A token or a rule, with arguments that mention no parameter.
    GroundId
);

pub struct Ground {
    /// A terminal, a rule or a word.
    pub head: Head,
    pub arguments: Vec<GroundId>,
    pub name: String,
    /// The name as a user would write it, with aliases and spaces.
    pub label: String,
    /// How many symbols it is written with.
    size: usize,
    /// Set if it is a rule that a start symbol can reach.
    pub instance: Option<Instance>,
}

/// A rule with its parameters filled in.
pub struct Instance {
    pub rule: RuleId,
    /// The right-hand side of each production of the rule, unless its `%if` leaves it out.
    right_sides: Vec<Option<Vec<GroundId>>>,
    /// The first place outside the library that led to it.
    pub site: Span,
    /// The instance in whose production it was first met.
    parent: Option<GroundId>,
}

impl Instance {
    /// Its productions, each with its right-hand side.
    pub fn productions<'a>(
        &'a self,
        resolved: &'a Resolved,
    ) -> impl Iterator<Item = (&'a Production, &'a [GroundId])> {
        let all = resolved.rules[self.rule].productions.iter();
        all.zip(&self.right_sides)
            .filter_map(|(production, symbols)| Some((production, symbols.as_deref()?)))
    }

    /// The symbols of all of its productions.
    pub fn symbols(&self) -> impl Iterator<Item = &GroundId> {
        self.right_sides.iter().flatten().flatten()
    }

    /// Where to point the user for something that is `written` in the rule. The library's text is
    /// not shown, so its call stands for all of it.
    pub fn shown_span(&self, resolved: &Resolved, written: Span) -> Span {
        if resolved.rules[self.rule].in_library {
            self.site
        } else {
            written
        }
    }
}

#[derive(Default)]
pub struct Expanded {
    pub grounds: IdVec<GroundId, Ground>,
    /// These three follow the lists of the same names in [`Resolved`].
    pub starts: Vec<GroundId>,
    pub types: Vec<GroundId>,
    pub on_error_reduce: Vec<GroundId>,
}

impl Expanded {
    pub fn instances(&self) -> impl Iterator<Item = (GroundId, &Instance)> {
        self.grounds
            .entries()
            .filter_map(|(id, ground)| Some((id, ground.instance.as_ref()?)))
    }
}

/// A call that leads back to itself this often, each time with larger arguments, is taken never to stop.
const GROWTH: usize = 3;
/// How far up the chain of calls to look for that. Longer loops run into the limit on size.
const GROWTH_WINDOW: usize = 200;

type Outcome<T> = Result<T, Box<Diagnostic>>;

struct Expander<'a> {
    resolved: &'a Resolved,
    declared: &'a Declared,
    expanded: Expanded,
    known: Map<(Head, Vec<GroundId>), GroundId>,
    /// Instances whose productions are still to be made. Taking the newest finds growth early.
    waiting: Vec<GroundId>,
    /// How many instances have arguments.
    with_arguments: usize,
}

pub fn expand(resolved: &Resolved, declared: &Declared) -> Outcome<Expanded> {
    let mut expander = Expander {
        resolved,
        declared,
        expanded: Expanded::default(),
        known: Map::default(),
        waiting: Vec::new(),
        with_arguments: 0,
    };
    for start in &resolved.starts {
        let term = Term::plain(Head::Rule(start.rule), start.name.span);
        let id = expander.symbol(&term, &[], None)?;
        expander.expanded.starts.push(id);
    }
    while let Some(id) = expander.waiting.pop() {
        expander.make_productions(id)?;
    }
    for declaration in &resolved.types {
        let id = expander.ground(&declaration.term, &[])?;
        expander.expanded.types.push(id);
    }
    for declaration in &resolved.on_error_reduce {
        let id = expander.ground(&declaration.term, &[])?;
        expander.expanded.on_error_reduce.push(id);
    }
    Ok(expander.expanded)
}

/// Where a method takes `outer`, that has what the parameters in the term stand for.
impl Expander<'_> {
    fn make_productions(&mut self, id: GroundId) -> Outcome<()> {
        let ground = &self.expanded.grounds[id];
        let Head::Rule(rule) = ground.head else {
            return Ok(());
        };
        let arguments = ground.arguments.clone();
        let mut right_sides = Vec::new();
        for production in &self.resolved.rules[rule].productions {
            if let Some(guard) = &production.guard {
                let argument = self.expanded.grounds[arguments[guard.parameter]].head;
                if guard.heads.contains(&argument) == guard.is_negated {
                    right_sides.push(None);
                    continue;
                }
            }
            let mut symbols = Vec::with_capacity(production.terms.len());
            for term in &production.terms {
                symbols.push(self.symbol(term, &arguments, Some(id))?);
            }
            right_sides.push(Some(symbols));
        }
        if let Some(instance) = &mut self.expanded.grounds[id].instance {
            instance.right_sides = right_sides;
        }
        Ok(())
    }

    /// Grounds a term that stands in a production of `parent`, and schedules its expansion.
    fn symbol(
        &mut self,
        term: &Term,
        outer: &[GroundId],
        parent: Option<GroundId>,
    ) -> Outcome<GroundId> {
        let id = self.ground(term, outer)?;
        let ground = &self.expanded.grounds[id];
        if let Head::Word(word) = ground.head {
            return Err(self
                .declared
                .unknown_token(&self.resolved.words[word])
                .into());
        }
        let Head::Rule(rule) = ground.head else {
            return Ok(id);
        };
        if ground.instance.is_some() {
            return Ok(id);
        }
        let mut site = term.span;
        if let Some(parent) = parent
            && let Some(caller) = &self.expanded.grounds[parent].instance
        {
            site = caller.shown_span(self.resolved, site);
        }
        if term.arguments.iter().any(wraps_parameter) {
            self.check_growth(id, parent, site)?;
        }
        if !ground.arguments.is_empty() {
            self.with_arguments += 1;
        }
        let limits = &self.declared.limits;
        if self.with_arguments > limits.get(Limit::Expansion) {
            let message = "expanding the rules with parameters makes too many nonterminals";
            return Err(limits.exceeded(Limit::Expansion, site, message).into());
        }
        self.expanded.grounds[id].instance = Some(Instance {
            rule,
            right_sides: Vec::new(),
            site,
            parent,
        });
        self.waiting.push(id);
        Ok(id)
    }

    /// Looks among the callers of `id` for the same call at `site` with ever smaller arguments.
    fn check_growth(&self, id: GroundId, parent: Option<GroundId>, site: Span) -> Outcome<()> {
        let grounds = &self.expanded.grounds;
        let mut shrinking = vec![&grounds[id]];
        let mut next = parent;
        for _ in 0..GROWTH_WINDOW {
            let Some(caller) = next.map(|caller| &grounds[caller]) else {
                break;
            };
            let Some(instance) = &caller.instance else {
                break;
            };
            if caller.arguments.is_empty() {
                break;
            }
            let is_same_call = caller.head == grounds[id].head && instance.site == site;
            if is_same_call && caller.size < shrinking[shrinking.len() - 1].size {
                shrinking.push(caller);
            }
            next = instance.parent;
        }
        if shrinking.len() <= GROWTH {
            return Ok(());
        }
        let first = &shrinking[shrinking.len() - 1].name;
        let second = &shrinking[shrinking.len() - 2].name;
        let error = Diagnostic::error(site, "the expansion of this call never ends")
            .label("its arguments grow each time round")
            .note(format!("`{first}` needs `{second}`, and so on"));
        Err(error.into())
    }

    /// Fills in the parameters of a term. Equal results have the same id.
    fn ground(&mut self, term: &Term, outer: &[GroundId]) -> Outcome<GroundId> {
        let head = match term.head {
            Head::Parameter(index) if term.arguments.is_empty() => return Ok(outer[index]),
            Head::Parameter(index) => self.expanded.grounds[outer[index]].head,
            head => head,
        };
        let mut arguments = Vec::with_capacity(term.arguments.len());
        for argument in &term.arguments {
            arguments.push(self.ground(argument, outer)?);
        }
        let key = (head, arguments);
        if let Some(&id) = self.known.get(&key) {
            return Ok(id);
        }
        let id = self.add_ground(head, &key.1, term.span)?;
        self.known.insert(key, id);
        Ok(id)
    }

    fn add_ground(&mut self, head: Head, arguments: &[GroundId], span: Span) -> Outcome<GroundId> {
        let mut size = 1;
        for &argument in arguments {
            size += self.expanded.grounds[argument].size;
        }
        let limits = &self.declared.limits;
        if size > limits.get(Limit::CallSize) {
            let message = "the arguments of this call grow too large";
            return Err(limits.exceeded(Limit::CallSize, span, message).into());
        }
        let ground = Ground {
            head,
            arguments: arguments.to_vec(),
            name: self.spell(head, arguments, Style::Name),
            label: self.spell(head, arguments, Style::Label),
            size,
            instance: None,
        };
        Ok(self.expanded.grounds.push(ground))
    }

    fn spell(&self, head: Head, arguments: &[GroundId], style: Style) -> String {
        let mut names = Vec::new();
        for &argument in arguments {
            let argument = &self.expanded.grounds[argument];
            names.push(match style {
                Style::Name => argument.name.clone(),
                Style::Label => argument.label.clone(),
            });
        }
        let namer = Namer {
            declared: self.declared,
            resolved: self.resolved,
            style,
        };
        namer.name(head, &names)
    }
}

/// Whether an argument is like `pair(X, X)`, and so larger than what the parameter `X` stands for.
fn wraps_parameter(argument: &Term) -> bool {
    !argument.arguments.is_empty() && argument.has_parameter()
}
