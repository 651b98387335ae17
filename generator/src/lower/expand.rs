//! Expands parameters away: makes an instance of a rule for each list of arguments that it meets.
//!
//! Expansion starts from the start symbols and is lazy: an argument is expanded only when it comes
//! to stand in a production.

use super::declarations::Declared;
use super::naming::Namer;
use super::resolve::{Head, Resolved, Term};
use super::scope::RuleId;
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
    /// A terminal or a rule.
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

pub struct Instance {
    pub rule: RuleId,
    /// The right-hand side of each production of the rule.
    pub productions: Vec<Vec<GroundId>>,
    /// The first place outside the library that led to it.
    pub site: Span,
    parent: Option<GroundId>,
}

#[derive(Default)]
pub struct Expanded {
    pub grounds: IdVec<GroundId, Ground>,
    pub starts: Vec<GroundId>,
    /// These two follow the lists of the same names in [`Resolved`].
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
    for (rule, name) in &resolved.starts {
        let term = Term {
            head: Head::Rule(*rule),
            arguments: Vec::new(),
            span: name.span,
        };
        let start = expander.symbol(&term, &[], None)?;
        expander.expanded.starts.push(start);
    }
    while let Some(id) = expander.waiting.pop() {
        expander.productions(id)?;
    }
    expander.expanded.types = resolved
        .types
        .iter()
        .map(|(term, _)| expander.ground(term, &[]))
        .collect::<Outcome<_>>()?;
    expander.expanded.on_error_reduce = resolved
        .on_error_reduce
        .iter()
        .map(|(term, _)| expander.ground(term, &[]))
        .collect::<Outcome<_>>()?;
    Ok(expander.expanded)
}

impl Expander<'_> {
    fn productions(&mut self, id: GroundId) -> Outcome<()> {
        let ground = &self.expanded.grounds[id];
        let (Head::Rule(rule), arguments) = (ground.head, ground.arguments.clone()) else {
            return Ok(());
        };
        let mut productions = Vec::new();
        for production in &self.resolved.rules[rule].productions {
            productions.push(
                production
                    .terms
                    .iter()
                    .map(|term| self.symbol(term, &arguments, Some(id)))
                    .collect::<Outcome<_>>()?,
            );
        }
        if let Some(instance) = &mut self.expanded.grounds[id].instance {
            instance.productions = productions;
        }
        Ok(())
    }

    /// Grounds a term that stands in a production of `parent`, and schedules its expansion.
    fn symbol(
        &mut self,
        term: &Term,
        arguments: &[GroundId],
        parent: Option<GroundId>,
    ) -> Outcome<GroundId> {
        let id = self.ground(term, arguments)?;
        let Ground {
            head: Head::Rule(rule),
            instance: None,
            ..
        } = self.expanded.grounds[id]
        else {
            return Ok(id);
        };
        let caller = parent.and_then(|parent| self.expanded.grounds[parent].instance.as_ref());
        let site = caller
            .filter(|caller| self.resolved.rules[caller.rule].in_library)
            .map_or(term.span, |caller| caller.site);
        if term
            .arguments
            .iter()
            .any(|argument| !argument.arguments.is_empty() && argument.has_parameter())
        {
            self.check_growth(id, parent, site)?;
        }
        self.with_arguments += usize::from(!self.expanded.grounds[id].arguments.is_empty());
        if self.with_arguments > self.declared.limits.get(Limit::Expansion) {
            return Err(self
                .declared
                .limits
                .exceeded(
                    Limit::Expansion,
                    site,
                    "expanding the rules with parameters makes too many nonterminals",
                )
                .into());
        }
        self.expanded.grounds[id].instance = Some(Instance {
            rule,
            productions: Vec::new(),
            site,
            parent,
        });
        self.waiting.push(id);
        Ok(id)
    }

    fn check_growth(&self, id: GroundId, parent: Option<GroundId>, site: Span) -> Outcome<()> {
        let grounds = &self.expanded.grounds;
        let callers =
            std::iter::successors(parent, |&caller| grounds[caller].instance.as_ref()?.parent);
        let mut chain = vec![&grounds[id]];
        for caller in callers
            .take(GROWTH_WINDOW)
            .map(|caller| &grounds[caller])
            .take_while(|caller| !caller.arguments.is_empty())
        {
            let same_call = caller.head == chain[0].head
                && caller
                    .instance
                    .as_ref()
                    .is_some_and(|instance| instance.site == site);
            if same_call && caller.size < chain[chain.len() - 1].size {
                chain.push(caller);
            }
        }
        if chain.len() <= GROWTH {
            return Ok(());
        }
        let steps: Vec<String> = chain
            .iter()
            .rev()
            .take(2)
            .map(|ground| format!("`{}`", ground.name))
            .collect();
        let error = Diagnostic::error(site, "the expansion of this call never ends")
            .label("its arguments grow each time round");
        Err(error
            .note(format!("{} needs {}, and so on", steps[0], steps[1]))
            .into())
    }

    fn ground(&mut self, term: &Term, outer: &[GroundId]) -> Outcome<GroundId> {
        let head = match term.head {
            Head::Parameter(index) if term.arguments.is_empty() => return Ok(outer[index]),
            Head::Parameter(index) => self.expanded.grounds[outer[index]].head,
            head => head,
        };
        let arguments = term
            .arguments
            .iter()
            .map(|argument| self.ground(argument, outer))
            .collect::<Outcome<Vec<_>>>()?;
        let key = (head, arguments);
        if let Some(&id) = self.known.get(&key) {
            return Ok(id);
        }
        let grounds = &self.expanded.grounds;
        let size = 1 + key
            .1
            .iter()
            .map(|&argument| grounds[argument].size)
            .sum::<usize>();
        if size > self.declared.limits.get(Limit::CallSize) {
            return Err(self
                .declared
                .limits
                .exceeded(
                    Limit::CallSize,
                    term.span,
                    "the arguments of this call grow too large",
                )
                .into());
        }
        let spell = |as_label: bool| {
            let pick = |ground: &Ground| {
                if as_label {
                    ground.label.clone()
                } else {
                    ground.name.clone()
                }
            };
            let arguments: Vec<String> = key
                .1
                .iter()
                .map(|&argument| pick(&grounds[argument]))
                .collect();
            Namer {
                declared: self.declared,
                resolved: self.resolved,
                as_label,
            }
            .name(head, &arguments)
        };
        let (name, label) = (spell(false), spell(true));
        let id = self.expanded.grounds.push(Ground {
            head,
            arguments: key.1.clone(),
            name,
            label,
            size,
            instance: None,
        });
        self.known.insert(key, id);
        Ok(id)
    }
}
