//! What the lexicon has for each declaration.

use crate::lower::flat::FlatGrammar;
use crate::lower::lexicon::{Rule, Trigger};
use crate::support::diagnostic::Diagnostic;
use crate::support::limits::Limits;
use crate::support::source::Sources;
use crate::syntax;

/// Lowers one file for each text of declarations. The only production is `symbols`.
fn lower(declarations: &[&str], symbols: &str) -> (FlatGrammar, Vec<Diagnostic>) {
    let mut sources = Sources::default();
    let mut texts: Vec<String> = declarations
        .iter()
        .map(|text| format!("{text}\n%%"))
        .collect();
    texts.push(format!("%start main\n%%\nmain: {symbols}"));
    let mut diagnostics = Vec::new();
    let mut files = Vec::new();
    for text in texts {
        let id = sources.add("g.mly", text);
        files.push(syntax::read(&sources, id, &crate::Options::default(), &mut diagnostics).file);
    }
    match crate::lower::lower(&files, None, Limits::default(), &mut diagnostics) {
        Some(grammar) => (grammar, diagnostics),
        None => panic!("{diagnostics:?}"),
    }
}

/// Each rule with links, as `TOKEN modes: parts | fallbacks`. A supplied rule is starred, and shown with its action.
fn links(declarations: &str) -> Vec<String> {
    let (grammar, _) = lower(&[declarations], "");
    let lexicon = grammar.lexicon.as_ref().unwrap();
    let name = |rule: &Rule| grammar.terminals[rule.token.unwrap()].name.clone();
    let show = |index: usize| {
        let rule = &lexicon.rules[index];
        let mut shown = name(rule);
        if rule.trigger == Trigger::Supplied {
            assert!(rule.transition.is_none());
            shown += "*";
        }
        if let Some(action) = &rule.action {
            shown += &format!("{{{}}}", action.text.trim());
        }
        shown
    };
    let mut lines = Vec::new();
    for rule in &lexicon.rules {
        let mut words = vec![name(rule)];
        words.extend(
            rule.modes
                .iter()
                .map(|&mode| lexicon.modes[mode].text.clone()),
        );
        let head = words.len();
        for part in &rule.parts {
            words.push(format!("{}:{}", show(part.rule), part.length));
        }
        for &fallback in &rule.fallbacks {
            words.push(format!("or {}", show(fallback)));
        }
        if words.len() > head {
            lines.push(words.join(" "));
        }
    }
    lines
}

fn warnings(declarations: &[&str], symbols: &str) -> Vec<String> {
    let (_, diagnostics) = lower(declarations, symbols);
    let lints = diagnostics.into_iter().filter_map(|warning| warning.lint);
    lints
        .map(|(lint, subject)| format!("{}({subject})", lint.name()))
        .collect()
}

#[test]
fn a_fallback_has_the_action_of_the_rule_that_matches_the_keyword() {
    let declarations = r#"
        %pattern letter r"[a-z]"
        %token <String> ID r"`[^`]*`" { quoted }
        %match ID r"(?&letter)+(?!:)" { plain } -> push(main)
        %token KEY "key" LIMIT r"(?i)limit" STAR "*"
        %fallback ID "key" LIMIT STAR"#;
    assert_eq!(
        links(declarations),
        [
            "KEY main or ID*{plain}",
            "LIMIT main or ID*{plain}",
            "STAR main or ID*{quoted}"
        ]
    );
}

#[test]
fn a_fallback_has_an_action_that_emits_but_none_that_is_for_other_text_in_another_mode() {
    let declarations = r#"
        %token <String> ID r"[a-z]+" { lexer.skip() } KEY "key"
        %fallback ID KEY
        %fallback QUOTED KEY
        %fallback WORD KEY
        %mode other
        %token <String> QUOTED r"'.*'" { quoted } WORD r"[a-z]+" { word }"#;
    assert_eq!(
        links(declarations),
        ["KEY main or ID*{lexer.skip()} or QUOTED* or WORD*{word}"]
    );
}

#[test]
fn chains_of_fallbacks_are_flattened_in_order() {
    let declarations = r#"
        %token A "a" B C "c" D "d"
        %fallback B A
        %fallback D A
        %fallback C B
        %fallback D C"#;
    assert_eq!(
        links(declarations),
        ["A main or B* or C* or D*", "C main or D*"]
    );
}

#[test]
fn a_rule_is_copied_for_modes_that_need_other_links() {
    let declarations = r#"
        %split ">>" = ">" ">"
        %mode main first second
        %token SHR ">>"
        %mode main second
        %token GT ">" { outer }
        %mode first
        %match GT { inner } -> pop"#;
    assert_eq!(
        links(declarations),
        [
            "SHR main second GT{outer}:1 GT{outer}:1",
            "SHR first GT{inner}:1 GT{inner}:1"
        ]
    );
}

#[test]
fn a_part_is_read_in_the_mode_that_the_one_before_enters() {
    let declarations = r#"
        %token SHL "<<" LT "<" { outer } -> push(inner)
        %split SHL = LT LT
        %mode inner
        %match LT { inner }"#;
    assert_eq!(links(declarations), ["SHL main LT{outer}:1 LT{inner}:1"]);
}

#[test]
fn a_supplied_part_is_split_and_falls_back_in_its_turn() {
    let declarations = r#"
        %token USHR ">>>" GT ">" OP
        %split ">>>" = ">" ">>"
        %split ">>" = ">" ">"
        %fallback OP SHR
        %mode other
        %token SHR ">>"
        %match SHR "shr""#;
    assert_eq!(
        links(declarations),
        [
            "USHR main GT:1 SHR*:2",
            "SHR other GT*:1 GT*:1 or OP*",
            "SHR other or OP*",
            "SHR main GT:1 GT:1 or OP*"
        ]
    );
}

#[test]
fn parts_are_spelled_in_any_case_and_measured_in_bytes() {
    let tokens = r#"%token ELSEIF "ElseIf" ELSE "else" IF "IF" %split ELSEIF = ELSE IF"#;
    assert_eq!(
        links(&format!("{tokens} %case_insensitive")),
        ["ELSEIF main ELSE:4 IF:2"]
    );
    let tokens = r#"%token BOTH "→>" ARROW "\u{2192}" GT ">" %split BOTH = ARROW GT"#;
    assert_eq!(links(tokens), ["BOTH main ARROW:3 GT:1"]);
}

#[test]
fn declarations_may_be_in_any_file_and_order() {
    let first = r#"%layout "end of line" INDENT DEDENT except "(" ")" "f(" ")"
        %contextual "("
        %at_end END"#;
    let second = r#"%token NL "end of line" OPEN "(" CALL "f(" CLOSE ")" END
        %skip r"\\\n" -> join
        %skip r"(?&blank)+"
        %pattern blank r"[ \r\n]""#;
    let (grammar, diagnostics) = lower(&[first, second], "NL INDENT DEDENT OPEN CALL CLOSE END");
    assert_eq!(diagnostics, []);
    let lexicon = grammar.lexicon.as_ref().unwrap();
    let layout = lexicon.layout.as_ref().unwrap();
    assert_eq!((layout.openers.len(), layout.closers.len()), (2, 1));
    let names = |test: fn(&Rule) -> bool| -> Vec<&str> {
        let rules = lexicon.rules.iter().filter(|rule| test(rule));
        rules
            .map(|rule| {
                rule.token
                    .map_or("%skip", |token| &*grammar.terminals[token].name)
            })
            .collect()
    };
    assert_eq!(
        names(|rule| rule.trigger == Trigger::Supplied),
        ["NL", "INDENT", "DEDENT"]
    );
    assert_eq!(names(|rule| rule.is_literal), ["OPEN", "CALL", "CLOSE"]);
    assert_eq!(names(|rule| rule.trigger == Trigger::End), ["END"]);
    assert_eq!(names(|rule| rule.is_contextual), ["OPEN"]);
    assert_eq!(names(|rule| rule.joins), ["%skip"]);
}

#[test]
fn tokens_that_lead_to_others_are_used_and_those_that_are_led_to_are_lexed() {
    let declarations = r#"
        %token WORD r"[A-Z]+" { lexer.emit(Token::TYPE) } TYPE MENTIONED OP
        %token ID r"[a-z]+" { f(MENTIONED) } PLUS "+" DOLLAR "$" IDLE "idle"
        %fallback OP "+"
        %fallback ID "$" "idle""#;
    assert_eq!(
        warnings(&[declarations], "TYPE MENTIONED OP ID"),
        ["unlexed_token(MENTIONED)", "unused_token(IDLE)"]
    );
}

#[test]
fn a_layout_needs_a_skip_that_may_take_a_line_break() {
    let is_warned = |skip: &str| {
        let declarations = format!("%token A \"a\" %layout NL IN DE %skip {skip}");
        !warnings(&[&declarations], "A NL IN DE").is_empty()
    };
    let sound = [
        r#""\r\n""#,
        r#"r"\s+""#,
        r#"r"(#.*)?\r?\n[ \t]*""#,
        r#"r"\r?\n(?= )""#,
        r#"r" (?=a)|\r|\n""#,
        r#"r"(?&unknown)""#,
        r#"" " { lexer.advance(1) }"#,
    ];
    for skip in sound {
        assert!(!is_warned(skip), "{skip}");
    }
    for skip in [
        r#"r"[ \t]+""#,
        r#"r"//[^\n]*""#,
        r#""\n" -> join"#,
        r#""\n""#,
    ] {
        assert!(is_warned(skip), "{skip}");
    }
}
