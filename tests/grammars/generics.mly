%{
pub trait Builder {
    /// Not even `Clone` or `Debug`.
    type Node;
    fn leaf(&mut self, name: &str) -> Self::Node;
    fn pair(&mut self, left: Self::Node, right: Self::Node) -> Self::Node;
}
%}
%generics <'unused, B: Builder, const LIMIT: usize>
%parameter <builder: &mut B>
%parameter <seen: &mut Vec<&'input str>>
%parameter <prefix: &str>
%parameter <owned: Vec<String>>
%parameter <scale: usize>
%parameter <report: &mut dyn FnMut(&str)>
%token <&str> ID
%token LP "(" RP ")"
%start <(B::Node, Vec<String>, usize)> top
%%
top: node = tree { report("done"); (node, owned.clone(), scale * LIMIT) }

tree -> B::Node:
  | name = ID { seen.push(name); owned.push(format!("{prefix}{name}")); builder.leaf(name) }
  | "("; left = tree; right = tree; ")" { builder.pair(left, right) }
