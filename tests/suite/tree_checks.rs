//! What holds for the lossless tree of any text. The fuzzer uses this file too.

use std::ops::Range;

use trilith_runtime::Node;
use trilith_runtime::v2::Kinds;

/// Checks that the leaves give the text back, and that all ways to walk the tree agree.
#[track_caller]
pub fn check_tree<K: Kinds>(root: Node<'_, K>, text: &[u8]) {
    let shown = String::from_utf8_lossy(text);
    let mut joined: Vec<u8> = Vec::new();
    for leaf in root.leaves() {
        assert_eq!(leaf.span().start, joined.len(), "{shown:?}");
        assert!(!leaf.is_missing() || leaf.span().is_empty());
        assert!(!leaf.is_skipped() || !leaf.span().is_empty());
        joined.extend(leaf.text().as_ref());
    }
    assert_eq!(joined, text, "{shown:?}");
    assert_eq!((root.span(), root.parent()), (0..text.len(), None));

    let mut children_in_all = 0;
    for node in root.descendants() {
        let children: Vec<_> = node.children().collect();
        children_in_all += children.len();
        assert!(!node.is_leaf() || children.is_empty());
        for (index, child) in children.iter().enumerate() {
            assert_eq!(child.parent(), Some(node));
            assert_eq!(child.next_sibling(), children.get(index + 1).copied());
            assert_eq!(child.previous_sibling(), children[..index].last().copied());
        }
        if !node.is_leaf() {
            assert_eq!(node.span(), cover(node.span().start, &children));
        }
        let mut with_text = children.iter().filter(|child| !child.span().is_empty());
        for edge in [with_text.clone().next(), with_text.next_back()] {
            let is_skipped = edge.is_some_and(|edge| edge.is_skipped());
            assert!(node == root || !is_skipped, "{shown:?}\n{root}");
        }
    }
    assert_eq!(children_in_all + 1, root.descendants().len());
}

/// The span of some nodes, which must lie in a row from `start` on.
fn cover<K: Kinds>(start: usize, nodes: &[Node<'_, K>]) -> Range<usize> {
    let mut end = start;
    for node in nodes {
        assert_eq!(node.span().start, end);
        end = node.span().end;
    }
    start..end
}

/// A node on one line, without its skipped text: `(Kind child ...)`, the text of a leaf, or `<KIND>` for one with none.
pub fn sketch<K: Kinds<Text = str> + std::fmt::Debug>(node: Node<'_, K>) -> String {
    if node.is_leaf() && node.text().trim().is_empty() {
        return format!("<{:?}>", node.kind());
    }
    if node.is_leaf() {
        return node.text().to_string();
    }
    let mut parts = vec![format!("{:?}", node.kind())];
    parts.extend(
        node.children()
            .filter(|child| !child.is_skipped())
            .map(sketch),
    );
    format!("({})", parts.join(" "))
}
