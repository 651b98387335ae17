//! The field of `__Grammar` that keeps what `$report` is given, and the place of an action that fails.

use super::code::Function;
use super::context::Context;

pub const FIELD: &str = "reports";

/// The variable through which an action function reaches the field.
pub const VARIABLE: &str = "__reports";

pub fn field_type(context: &Context<'_>) -> String {
    let signature = &context.signature;
    format!("__rt::Reports<{}, {}>", signature.location, signature.error)
}

/// The function of the trait `Sink`.
pub fn accessor() -> Function {
    let mut function = Function::new("reports");
    function
        .head
        .attr("inline")
        .arg_mut_self()
        .ret("__rt::Option<&mut __rt::Reports<Self::Location, Self::Error>>");
    function
        .body
        .line(format!("__rt::Option::Some(&mut self.{FIELD})"));
    function
}
