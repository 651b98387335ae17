//! The shape of the tree, and the tools that read it.

use python::parser::views::{Assignment, FunctionDef, ImportFrom, WithStatement};
use python::parser::{Node, module_tree};

/// A node as `Kind(child child)`, with a token as its text. It leaves out skipped text and the tokens of the layout.
fn shape(node: Node) -> String {
    if node.is_leaf() {
        return node.text().to_string();
    }
    let shown = node
        .children()
        .filter(|child| !child.is_skipped() && !child.text().trim().is_empty());
    format!(
        "{:?}({})",
        node.kind(),
        shown.map(shape).collect::<Vec<_>>().join(" ")
    )
}

fn texts<'tree>(nodes: impl Iterator<Item = Node<'tree>>) -> Vec<&'tree str> {
    nodes.map(|node| node.text()).collect()
}

#[test]
fn expressions_have_their_shape() {
    for (text, expected) in [
        ("a", "a"),
        ("a - b - c * d", "Binary(Binary(a - b) - Binary(c * d))"),
        (
            "-a ** -b ** c",
            "Unary(- Binary(a ** Unary(- Binary(b ** c))))",
        ),
        (
            "a | b ^ c & d << e",
            "Binary(a | Binary(b ^ Binary(c & Binary(d << e))))",
        ),
        (
            "await a.b ** c",
            "Binary(Await(await Attribute(a . b)) ** c)",
        ),
        ("a < b is not c", "Comparison(a < b IsNot(is not) c)"),
        (
            "not a in b and c or d",
            "Boolean(Boolean(Unary(not Comparison(a in b)) and c) or d)",
        ),
        (
            "a if b else c if d else e",
            "Conditional(a if b else Conditional(c if d else e))",
        ),
        ("a, *b", "Tuple(a , Starred(* b))"),
        ("a[b:, c]", "Subscript(a [ Slice(b :) , c ])"),
        (
            "'a' f'b{c!r:>{d}}'",
            "Concatenation('a' FString(f' b ReplacementField({ c !r FormatSpec(: > ReplacementField({ d })) }) '))",
        ),
    ] {
        let tree = module_tree(text);
        let module = tree.root().children().next().unwrap();
        assert_eq!(
            shape(module),
            format!("Module(ExpressionStatement({expected}))")
        );
    }
}

#[test]
fn the_end_of_the_line_tells_what_match_is() {
    let tree = module_tree("match (a)\nmatch (a):\n case _: case\n");
    assert_eq!(
        shape(tree.root()),
        "Root(Module(ExpressionStatement(Call(match Arguments(( a )))) \
         MatchStatement(match Parenthesized(( a )) : CaseClause(case WildcardPattern(_) : Block(ExpressionStatement(case))))))"
    );
}

#[test]
fn brackets_after_with_hold_items_if_they_can() {
    for (text, expected) in [
        ("with (a, b): pass", &["a", "b"][..]),
        ("with (a): pass", &["a"]),
        ("with (a, b) as c: pass", &["(a, b) as c"]),
        ("with (a), b: pass", &["(a)", "b"]),
    ] {
        let tree = module_tree(text);
        let statement = tree
            .root()
            .descendants()
            .find_map(Node::cast::<WithStatement>)
            .unwrap();
        assert_eq!(texts(statement.items().map(|item| *item)), expected);
    }
}

#[test]
fn views_give_the_parts_of_a_list_without_what_is_between_them() {
    let tree = module_tree(
        "@a\n@b\ndef f(c, *, d=1) -> e:\n  g = h, i = 1; pass\n  from ...j import (k, l as m)\n",
    );
    let function = tree
        .root()
        .descendants()
        .find_map(Node::cast::<FunctionDef>)
        .unwrap();
    assert_eq!(function.decorators().count(), 2);
    assert_eq!(
        texts(function.parameters().unwrap().items()),
        ["c", "*", "d=1"]
    );
    assert_eq!(function.returns().unwrap().text(), "e");

    let statements: Vec<Node> = function.body().unwrap().statements().collect();
    assert_eq!(statements.len(), 3);
    let assignment = statements[0].cast::<Assignment>().unwrap();
    assert_eq!(texts(assignment.targets()), ["g", "h, i"]);
    let import = statements[2].cast::<ImportFrom>().unwrap();
    assert_eq!(texts(import.names().map(|name| *name)), ["k", "l as m"]);
}

#[test]
fn the_outline_survives_errors() {
    let tree = module_tree(
        "class A:\n  def f(self, b: int = 1):\n    x = (1 +)\n  async def g(*c)\n    pass\ndef h(): pass\n",
    );
    assert_eq!(tree.errors().len(), 2);
    let outline = python::outline::outline(&tree);
    let entries: Vec<(usize, &str)> = outline
        .iter()
        .map(|entry| (entry.depth, &*entry.title))
        .collect();
    assert_eq!(
        entries,
        [
            (0, "class A"),
            (1, "def f(self, b)"),
            (1, "async def g(*c)"),
            (0, "def h()")
        ]
    );
}

#[test]
fn the_linter_points_at_each_mistake() {
    let text = "from a import *\ndef f(b=[], c=()):\n  try: b < c != None\n  except A: c is None\n  except: pass\n";
    let findings = python::lint::lint(&module_tree(text));
    let places: Vec<&str> = findings
        .into_iter()
        .map(|finding| &text[finding.span])
        .collect();
    assert_eq!(places, ["*", "[]", "!=", "except"]);
}
