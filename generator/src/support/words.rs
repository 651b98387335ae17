//! English for messages: counts, lists and near misses.

/// As in "1 conflict" and "2 conflicts".
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// As in "a, b or c".
pub fn list(items: &[impl AsRef<str>], conjunction: &str) -> String {
    let items: Vec<&str> = items.iter().map(AsRef::as_ref).collect();
    match items.split_last() {
        Some((last, rest)) if !rest.is_empty() => {
            format!("{} {conjunction} {last}", rest.join(", "))
        }
        _ => items.concat(),
    }
}

/// The first of the known names that are nearest to `name`, if it is near enough to be a slip.
pub fn closest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let wanted: Vec<char> = name.to_lowercase().chars().collect();
    if wanted.len() > 100 {
        return None;
    }
    let allowed = wanted.len() / 3;
    let mut best = None;
    let mut best_distance = allowed + 1;
    for other in known {
        if other == name || other.len().abs_diff(name.len()) > allowed {
            continue;
        }
        let letters: Vec<char> = other.to_lowercase().chars().collect();
        let distance = distance(&wanted, &letters);
        if distance < best_distance {
            best = Some(other);
            best_distance = distance;
        }
    }
    best
}

/// Edit distance, where swapping two neighbours is one edit.
fn distance(left: &[char], right: &[char]) -> usize {
    // `rows[i][j]` is the distance between the first `i` letters of `left` and the first `j` of `right`.
    let mut rows: Vec<Vec<usize>> = vec![(0..=right.len()).collect()];
    for i in 1..=left.len() {
        let mut row = vec![i];
        for j in 1..=right.len() {
            let replace = rows[i - 1][j - 1] + usize::from(left[i - 1] != right[j - 1]);
            let delete = rows[i - 1][j] + 1;
            let insert = row[j - 1] + 1;
            let mut best = replace.min(delete).min(insert);
            let is_swap =
                i > 1 && j > 1 && left[i - 1] == right[j - 2] && left[i - 2] == right[j - 1];
            if is_swap {
                best = best.min(rows[i - 2][j - 2] + 1);
            }
            row.push(best);
        }
        rows.push(row);
    }
    rows[left.len()][right.len()]
}

/// As in "a, b and 3 more", with at most `most` items named.
pub fn some_of(mut items: Vec<String>, most: usize) -> String {
    if items.len() > most + 1 {
        let more = format!("{} more", items.len() - most);
        items.truncate(most);
        items.push(more);
    }
    list(&items, "and")
}

/// Breaks text into lines of at most `width` characters, as far as its words allow.
pub fn wrap(text: &str, width: usize) -> String {
    let mut wrapped = String::new();
    let mut column = 0;
    let parts = unbreakable_parts(text).into_iter();
    for word in
        parts.flat_map(|part| part.splitn(if part.len() > width { usize::MAX } else { 1 }, ' '))
    {
        let length = word.chars().count();
        if column > 0 && column + 1 + length <= width {
            wrapped.push(' ');
            column += 1;
        } else if column > 0 {
            wrapped.push('\n');
            column = 0;
        }
        wrapped += word;
        column += length;
    }
    wrapped
}

/// Breaks a line at its spaces, and keeps its other layout. Each line but the first starts with `indentation`.
pub fn fold(line: &str, width: usize, indentation: &str) -> Vec<String> {
    let mut lines = Vec::new();
    let mut rest = line.to_string();
    while let Some((too_far, _)) = rest.char_indices().nth(width) {
        let space = rest[..too_far].trim_end().rfind(' ');
        let cut = space.filter(|&space| space > width / 2).unwrap_or(too_far);
        lines.push(rest[..cut].trim_end().to_string());
        rest = format!("{indentation}{}", rest[cut..].trim_start());
    }
    lines.push(rest);
    lines
}

/// Splits text at its spaces, but for those between backquotes.
fn unbreakable_parts(text: &str) -> Vec<&str> {
    let mut parts = Vec::new();
    let mut start = 0;
    let mut quoted = false;
    for (offset, character) in text.char_indices() {
        if character == '`' {
            quoted = !quoted;
        } else if character == ' ' && !quoted {
            parts.push(&text[start..offset]);
            start = offset + 1;
        }
    }
    parts.push(&text[start..]);
    parts
}
