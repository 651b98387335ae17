pub use lexicons::Json as Token;
pub type Tree<'a> = Value<'a>;

#[derive(Hash)]
pub enum Value<'a> {
    Null(Span),
    Bool(Span, bool),
    Number(Span, &'a str),
    Text(Span, &'a str),
    Array(Span, Vec<Value<'a>>),
    Object(Span, Vec<Member<'a>>),
}

#[derive(Hash)]
pub struct Member<'a> {
    pub span: Span,
    pub key: Key<'a>,
    pub value: Value<'a>,
}

#[derive(Hash)]
pub struct Key<'a> {
    pub span: Span,
    pub text: &'a str,
}
