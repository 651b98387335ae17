//! Turns the names in a grammar into English: `type_arg` into "a type argument", and `RPAREN` into `` `)` ``.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

/// Each entry is some spellings, and after the first `=`, what they stand for.
const ABBREVIATIONS: &str = "arg=argument args=arguments attr=attribute bool=boolean char=character cmd=command \
    cond=condition const=constant decl,dcl=declaration def,defn=definition elem=element exp,expr=expression \
    fn,func=function id,ident,iden=identifier int=integer lit=literal num=number op=operator param=parameter \
    pat=pattern stat,stm,stmt=statement str=string ty,typ=type val=value var=variable";

const SIGNS: &str = "lparen,lpar,lp,leftparen=( rparen,rpar,rp,rightparen=) lbrace,lcurly,leftbrace={ \
    rbrace,rcurly,rightbrace=} lbracket,lbrack,leftbracket=[ rbracket,rbrack,rightbracket=] comma=, \
    semi,semicolon=; colon=: dot=. plus=+ minus=- star=* slash=/";

/// A token with one of these names is taken for that keyword.
const KEYWORDS: &str = "and as begin break case catch class continue default do elif else elseif end enum extends \
    false finally fn for from fun function goto if implements import in let match new nil not null of or private \
    protected public repeat return static struct switch then this throw throws true try until var void when where \
    while with";

/// Nouns that take no article.
const UNCOUNTED: &str = "code content data input space text whitespace";

fn look_up(table: &'static str, word: &str) -> Option<&'static str> {
    // Most words are in no entry, and one search of the whole table is much quicker.
    if !table.contains(word) {
        return None;
    }
    for entry in table.split(' ') {
        let (spellings, meaning) = entry.split_once('=')?;
        if spellings.split(',').any(|spelling| spelling == word) {
            return Some(meaning);
        }
    }
    None
}

fn is_among(list: &str, word: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

/// The words of a name in any style of capitals, in small letters. Digits are left out.
#[must_use]
pub fn split(name: &str) -> Vec<String> {
    let letters: Vec<char> = name.chars().collect();
    let mut spaced = String::new();
    for (index, &letter) in letters.iter().enumerate() {
        let follows_small = index > 0 && letters[index - 1].is_lowercase();
        let precedes_small = letters.get(index + 1).is_some_and(|c| c.is_lowercase());
        if !letter.is_alphabetic() || (letter.is_uppercase() && (follows_small || precedes_small)) {
            spaced.push(' ');
        }
        if letter.is_alphabetic() {
            spaced.extend(letter.to_lowercase());
        }
    }
    spaced.split_whitespace().map(String::from).collect()
}

/// Whether a word in small letters looks like a plural.
#[must_use]
pub fn is_plural(word: &str) -> bool {
    let is_singular = ["ss", "us", "is", "as", "hs"]
        .iter()
        .any(|ending| word.ends_with(ending));
    word.len() > 2 && word.ends_with('s') && !is_singular
}

/// Some words with abbreviations spelt out, and with an article if they need one.
#[must_use]
pub fn noun_phrase(words: &[String]) -> String {
    let mut full = Vec::new();
    for word in words {
        full.push(look_up(ABBREVIATIONS, word).unwrap_or(word));
    }
    let text = full.join(" ");
    let last = full.last().copied().unwrap_or_default();
    if is_plural(last) || is_among(UNCOUNTED, last) {
        text
    } else if starts_with_vowel_sound(full.first().copied().unwrap_or_default()) {
        format!("an {text}")
    } else {
        format!("a {text}")
    }
}

fn starts_with_vowel_sound(word: &str) -> bool {
    let starts_with_any = |starts: &str| starts.split(' ').any(|start| word.starts_with(start));
    if !word.contains(['a', 'e', 'i', 'o', 'u', 'y']) || word.len() == 1 {
        // It is read letter by letter.
        return starts_with_any("a e f h i l m n o r s x");
    }
    let sounds_like_you = starts_with_any("eu one unary unic unif unio uniq unit univ ur us ut uu");
    starts_with_any("a e i o u hour") && !sounds_like_you
}

/// What a message calls a token of which only the label is known: its alias in double quotes, or else its name.
#[must_use]
pub fn token_phrase(label: &str) -> String {
    for quote in ['"', '\''] {
        let inside = label.strip_prefix(quote);
        match inside.and_then(|rest| rest.strip_suffix(quote)) {
            Some("\\n" | "\\r\\n") => return "the end of the line".into(),
            Some(alias) => {
                return format!("`{}`", alias.replace("\\\"", "\"").replace("\\\\", "\\"));
            }
            None => {}
        }
    }
    let mut words = split(label);
    if words.len() > 1 {
        if is_among("k kw keyword", &words[0]) {
            return format!("`{}`", words[1..].join("_"));
        }
        if is_among("t tk tok token", &words[0]) {
            _ = words.remove(0);
        }
    }
    let joined = words.concat();
    match joined.as_str() {
        word if word.chars().count() < 2 => label.into(),
        "eof" => "the end of the input".into(),
        "eol" | "nl" | "newline" => "the end of the line".into(),
        "indent" => "an indented block".into(),
        "dedent" => "the end of the block".into(),
        word if is_among(KEYWORDS, word) => format!("`{word}`"),
        word => match look_up(SIGNS, word) {
            Some(sign) => format!("`{sign}`"),
            None => noun_phrase(&words),
        },
    }
}

#[cfg(test)]
mod tests {
    use super::token_phrase;

    #[test]
    fn names_become_words() {
        for (label, phrase) in [
            ("NAME", "a name"),
            ("INT", "an integer"),
            ("T_STR_LIT", "a string literal"),
            ("XMLAttr", "an xml attribute"),
            ("UNARY_OP", "a unary operator"),
            ("FSTRING_TEXT", "fstring text"),
            ("BYTES", "bytes"),
            ("ALIAS", "an alias"),
            ("RPAREN", "`)`"),
            ("KW_SELECT", "`select`"),
            ("ELSE", "`else`"),
            ("\"\\\"\"", "`\"`"),
            ("\"\\n\"", "the end of the line"),
            ("A", "A"),
            ("_1", "_1"),
        ] {
            assert_eq!(token_phrase(label), phrase);
        }
    }
}
