//! The concrete tree loses nothing of any text, and both trees keep what a syntax error leaves readable.

use std::path::{Path, PathBuf};

use crate::support::encoding;
use crate::support::limits::Limits;
use crate::support::random::Random;
use crate::support::source::FileId;
use crate::syntax::concrete::{ConcreteTree, Kind, Node};
use crate::syntax::tree::{DeclarationKind, File};

fn parse(text: &str) -> ConcreteTree {
    super::parse(FileId(0), text, Limits::default())
}

/// The abstract tree, and the number of errors.
fn read(text: &str) -> (File, usize) {
    let mut diagnostics = Vec::new();
    let file = super::build(
        &parse(text),
        text,
        &crate::Options::default(),
        &mut diagnostics,
    );
    (file, diagnostics.len())
}

/// A node as `Kind(children)`, with the text of each leaf and no white space.
fn outline(node: Node<'_>, text: &str) -> String {
    let parts = node
        .children()
        .filter(|child| child.kind() != Kind::Whitespace);
    let parts: Vec<String> = parts.map(|child| outline(child, text)).collect();
    if parts.is_empty() {
        text[node.span().range()].to_string()
    } else {
        format!("{:?}({})", node.kind(), parts.join(" "))
    }
}

/// Each rule of the abstract tree, as `name: production | production`.
fn rules(text: &str) -> Vec<String> {
    let (file, _) = read(text);
    let mut rules = Vec::new();
    for rule in &file.rules {
        let productions = rule.body.groups.iter().flat_map(|group| &group.productions);
        let texts: Vec<&str> = productions.map(|each| &text[each.span.range()]).collect();
        rules.push(format!("{}: {}", rule.name.text, texts.join(" | ")));
    }
    rules
}

fn unreadable(text: &str) -> Vec<&str> {
    let tree = parse(text);
    let leaves = tree.leaves().filter(|leaf| leaf.kind() == Kind::Unreadable);
    leaves.map(|leaf| &text[leaf.span().range()]).collect()
}

#[test]
fn the_words_of_the_lexers_declarations_are_keywords_only_in_their_places() {
    let text = "%token except join\n%layout A B C except join D\n%skip \"x\" -> join\n%%";
    assert_eq!(
        outline(parse(text).root(), text),
        "File(Declaration(%token Token(except) Token(join)) \
         Declaration(%layout A B C except join D) \
         Declaration(%skip \"x\" -> Transition(join)) %%)"
    );
    let (file, errors) = read(text);
    let DeclarationKind::Layout { brackets, .. } = &file.declarations[1].kind else {
        panic!("the second declaration is no layout");
    };
    assert_eq!((errors, brackets.len()), (0, 2));
}

#[test]
fn the_tree_has_a_node_for_each_part_and_keeps_comments() {
    let text = "// top\n%token <u8> N \"n\" r\"n\" -> pop, M (* a (* b *) *)\n%%\n\
        %inline f(X) -> u8: | a = N /* one */ g(X)? %prec M { a }; // end\n%% rest";
    assert_eq!(
        outline(parse(text).root(), text),
        "File(// top \
         Declaration(%token <u8> Token(N \"n\" r\"n\" -> Transition(pop)) , Token(M)) \
         (* a (* b *) *) %% \
         Rule(%inline f Parameters(( X )) RuleType(-> u8) : Body(| Production(\
         Producer(Binding(a) = Actual(N)) /* one */ \
         Producer(Actual(g ( Argument(Body(Production(Producer(Actual(X))))) ) ?)) \
         Precedence(%prec M) { a })) ;) \
         // end %%  rest)"
    );
}

#[test]
fn the_short_cut_for_producers_gives_the_same_nodes() {
    let [short, long] = ["%% a: x = B C { x }", "%% a: x=B\tC{ x }"];
    assert_eq!(
        outline(parse(short).root(), short),
        outline(parse(long).root(), long)
    );
}

#[test]
fn the_nodes_at_an_offset_lead_from_the_root_to_a_leaf() {
    let text = "%%\nlet a := (x, y) = pair; <f> // why\n";
    let tree = parse(text);
    let kinds_at =
        |offset| -> Vec<Kind> { tree.nodes_at(offset).into_iter().map(Node::kind).collect() };
    let at_y = kinds_at(text.find('y').unwrap());
    assert_eq!(
        format!("{at_y:?}"),
        "[File, Rule, Body, Production, Producer, Tuple, Binding, Name]"
    );
    assert_eq!(
        kinds_at(text.find("why").unwrap()),
        [Kind::File, Kind::Comment]
    );
    assert_eq!(kinds_at(text.len()), []);
}

#[test]
fn a_broken_production_leaves_the_others() {
    let text = "%%\na: A { 1 } | B '|' f(C | D) { x | y } | E { 3 } ) | F\nb: G";
    assert_eq!(rules(text), ["a: A | E | F", "b: G"]);
    assert_eq!(unreadable(text), ["B '|' f(C | D) { x | y }", ")"]);
    let (_, errors) = read(text);
    assert_eq!(errors, 1);

    let text = "%%\nlet a := A | x = B C | ~ = D; <>";
    assert_eq!(rules(text), ["a: A | ~ = D"]);
    assert_eq!(unreadable(text), ["x = B C"]);
}

#[test]
fn an_unclosed_action_ends_at_the_next_production() {
    let text = "%%\na:\n  | A { Node {\n      left: x,\n  | B { 2 }\nb: C { 3 }";
    assert_eq!(rules(text), ["a: B", "b: C"]);
    assert_eq!(unreadable(text), ["A { Node {\n      left: x,"]);
}

#[test]
fn rules_are_found_after_a_broken_head_an_indent_or_a_missing_separator() {
    let text = "%%\na(X, ): X | Y\nb B\nc: C";
    assert_eq!(rules(text), ["a: X | Y\nb B", "c: C"]);
    assert_eq!(unreadable(text), ["(X, )"]);
    assert_eq!(rules("%%\n  a: A = | B\n  b: C"), ["a: B", "b: C"]);
    assert_eq!(rules("%token A\na: A\nb: a"), ["a: A", "b: a"]);
}

#[test]
fn a_broken_declaration_keeps_its_other_symbols() {
    let text = "%token <u8> A 'b' C \"c\"\n%expect many\n%tokn D\n%start a\n%%";
    assert_eq!(unreadable(text), ["'b'", "many", "D"]);
    let (file, errors) = read(text);
    assert_eq!(errors, 3);
    let [tokens, start] = &file.declarations[..] else {
        panic!("two declarations can be read");
    };
    let DeclarationKind::Tokens { tokens, .. } = &tokens.kind else {
        panic!("the first declares tokens");
    };
    let names: Vec<&str> = tokens.iter().map(|token| &*token.name.text).collect();
    assert_eq!(names, ["A", "C"]);
    assert_eq!(&text[start.span.range()], "%start a");
}

/// The `.mly` files of the repository's tests, and the standard library.
fn grammars() -> Vec<PathBuf> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut paths = vec![root.join("src/lower/standard.mly")];
    for folder in ["grammars", "diagnostics", "conflicts", "dumps", "imports"] {
        for entry in root.join("../tests").join(folder).read_dir().unwrap() {
            paths.push(entry.unwrap().path());
        }
    }
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "mly"));
    paths.sort();
    paths
}

/// Replaces a few short runs of characters with pieces that mean something to the reader.
fn damage(text: &str, random: &mut Random) -> String {
    const PIECES: [&str; 24] = [
        "", "", "{", "}", "(", ")", "<", "|", ":", ";", "\"", "'", "%", "%%", "%{", "/*", "(*",
        "//", "[@", "\r\n", "\r", "é", "\u{feff}", "\nlet ",
    ];
    let mut characters: Vec<char> = text.chars().collect();
    for _ in 0..=random.below(3) {
        let start = random.below(characters.len() + 1);
        let end = characters.len().min(start + random.below(4));
        characters.splice(start..end, PIECES[random.below(PIECES.len())].chars());
    }
    characters.into_iter().collect()
}

/// Checks that the children of each node cover it, and that each leaf is what its kind says.
fn check_node(node: Node<'_>, tree: &ConcreteTree, text: &str) {
    let span = node.span();
    let spelling = &text[span.range()];
    let is_sound = match node.kind() {
        Kind::Whitespace => spelling
            .chars()
            .all(|c| c.is_whitespace() || c == '\u{feff}'),
        Kind::Comment => ["//", "/*", "(*"].contains(&&spelling[..2]),
        Kind::Punctuation => [":", ",", ";", "(", "=", "->"].contains(&spelling),
        Kind::Error => tree
            .errors
            .iter()
            .any(|error| error.damaged.start <= span.start && span.end <= error.damaged.end),
        _ => true,
    };
    assert!(is_sound, "{:?} {spelling:?} in:\n{text}", node.kind());
    let mut offset = span.start;
    for child in node.children() {
        assert_eq!(child.span().start, offset, "{text}");
        check_node(child, tree, text);
        offset = child.span().end;
    }
    assert!(
        node.children().next().is_none() || offset == span.end,
        "{text}"
    );
}

/// Checks that the leaves give back `text`, and returns the number of its syntax errors.
fn check_lossless(text: &str) -> usize {
    let tree = parse(text);
    let joined: String = tree
        .leaves()
        .map(|leaf| &text[leaf.span().range()])
        .collect();
    assert_eq!(joined, text);
    check_node(tree.root(), &tree, text);
    let mut diagnostics = Vec::new();
    super::build(&tree, text, &crate::Options::default(), &mut diagnostics);
    assert!(diagnostics.len() >= tree.errors.len());
    tree.errors.len()
}

#[test]
fn the_leaves_give_back_any_text() {
    const ROUNDS: usize = 12;
    let paths = grammars();
    let mut random = Random::new(12);
    let mut broken = 0;
    for path in &paths {
        let text = encoding::decode(&std::fs::read(path).unwrap());
        check_lossless(&text);
        for _ in 0..ROUNDS {
            if check_lossless(&damage(&text, &mut random)) > 0 {
                broken += 1;
            }
        }
    }
    assert!(paths.len() > 50, "the grammars were not found");
    assert!(
        broken > paths.len() * ROUNDS / 2,
        "most damage was harmless"
    );
}

#[test]
fn a_text_that_is_read_again_after_edits_gives_the_same_tree() {
    let mut random = Random::new(1);
    let nodes = |tree: &ConcreteTree| -> Vec<_> {
        let describe = |node: Node<'_>| {
            (
                node.kind(),
                node.span(),
                node.is_short_cut(),
                node.children().count(),
            )
        };
        tree.root().descendants().map(describe).collect()
    };
    let (_, library) = crate::lower::LIBRARY;
    let rules = "a: B; // c\nlet c := ~ = d; <>\n%inline e(X): X | ;\nf: g\nh (I) : j\n#[cfg(k)] l -> M: { n }\n";
    let mut reused = 0;
    for _ in 0..40 {
        let mut text = format!(
            "%token B\n%%\n{}{}",
            rules.repeat(3),
            &library[library.len() - 400..]
        );
        let mut tree = parse(&text);
        for _ in 0..6 {
            let [at, from] = [0; 2].map(|_| random.below(text.len() - 8));
            let mut edited = text.clone();
            edited.replace_range(
                at..at + random.below(4),
                &text[from..from + random.below(4)],
            );
            let earlier = super::Earlier {
                text: &text,
                tree: &tree,
            };
            reused += super::reuse::reusable_rules(earlier, &edited).len();
            tree = super::parse_again(FileId(0), &edited, Limits::default(), Some(earlier));
            let fresh = parse(&edited);
            assert!(nodes(&tree) == nodes(&fresh), "{text}\nto\n{edited}");
            let errors = |tree: &ConcreteTree| -> Vec<_> {
                tree.errors
                    .iter()
                    .map(|error| error.diagnostic.clone())
                    .collect()
            };
            assert_eq!(errors(&tree), errors(&fresh));
            text = edited;
        }
    }
    assert!(reused > 2_000);
}
