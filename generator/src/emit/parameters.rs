//! Brings the `%parameter`s into scope for the user's code.

use super::code::Code;
use super::context::Context;
use super::runtime;
use super::signature::{Parameter, Passing};
use crate::support::source::Span;

/// The statements around some code that uses parameters.
pub struct Loan {
    pub before: Code,
    /// These give back the parameters that were moved out. They need the names that `before` binds.
    pub after: Code,
}

/// `owner` is an expression for the `__Grammar`, and `user` is where the code is.
pub fn lend(context: &Context<'_>, parameters: &[&Parameter], owner: &str, user: Span) -> Loan {
    let mut before = Code::new();
    let mut after = Code::new();
    for parameter in parameters {
        let name = &parameter.name;
        let field = format!("{owner}.{}", parameter.field);
        before.attribute("allow(unused_mut, unused_variables)");
        match parameter.passing {
            Passing::Shared => before.line(format!("let {name} = {field};")),
            Passing::Unique => before.line(format!("let {name} = &mut *{field};")),
            Passing::Owned => {
                let value = runtime::take(&format!("&mut {field}"));
                before.line(format!("let mut {name} = {value};"));
                // rustc quotes this line if the code has moved the parameter.
                let place = context.sources.place(user);
                after.line(format!(
                    "{field} = __rt::Option::Some({name}); // {place}: later actions need this parameter too"
                ));
            }
        }
    }
    Loan { before, after }
}
