//! Says which changes are tried, and where.
//!
//! At the error and just before it, that is every change of one token. Further back it is only what something points to:
//! a line that is out of line, the end of a line, a word that is nearly a keyword, or a token that never ends.

use alloc::vec::Vec;

use super::candidates::{Cut, Field, Mistake, Site};
use super::plan::Cost;
use super::vocabulary::{Class, alias};
use crate::automaton::machine::{Automaton, Terminal};
use crate::automaton::vocabulary::token_trait;
use crate::characters::is_quote;
use crate::simulator::questions::Shift;
use crate::source::upcoming::{Gap, Sight};

/// How many tokens before the error are tried in every way, and what each step back costs.
const NEAR: usize = 3;
const STEP_BACK: Cost = 12;
/// What it costs to lie further back.
const FAR: Cost = 30;

/// The most tokens that are deleted in a row, and the cost of each but the first.
const LONGEST_CUT: usize = 8;
const FURTHER_STRAY: Cost = 35;
/// The same for one that reaches into another phrase or line.
const FURTHER_PHRASE: Cost = 60;

/// Where so few tokens can come, as after `ORDER`, a keyword or a sign says next to nothing, and is soon forgotten.
const FEW_CHOICES: usize = 2;
const FORGOTTEN: Cost = 55;
/// The cost of a space in the middle of a sign, as in `= >`.
const TORN: Cost = 10;

/// How many tokens back the ends of lines and the open brackets are tried, and how many a line is taken to have at most.
const RECENT: usize = 60;
/// How many tokens back closers are tried everywhere, if all else is unconvincing.
const WIDE: usize = 120;
/// How many tokens back a misspelt keyword is looked for.
const SPELLING: usize = 600;
/// What it costs that a word which is taken for a misspelling is used elsewhere too.
const KNOWN_WORD: Cost = 80;
/// The cost of a slip that has made one keyword of another.
const OTHER_KEYWORD: Cost = 100;

/// How many places are tried for the end of a string.
const STRING_ENDS: usize = 24;
/// The cost of a token that does not end, which the lexer has all but proved.
const UNFINISHED: Cost = -60;

impl<A: Automaton> Field<'_, '_, '_, A> {
    /// Adds the candidates of one change.
    pub(super) fn sow(&mut self) {
        let error = self.scout.history.len();
        self.finish_tokens();
        let mut cost = 0;
        for origin in (error.saturating_sub(NEAR)..=error).rev() {
            self.change_in_every_way(self.site(origin), cost);
            cost += STEP_BACK;
        }
        for origin in (error.saturating_sub(SPELLING)..=error).rev() {
            let cost = if origin + RECENT < error { FAR } else { 0 };
            self.respell(self.site(origin), self.token(origin), cost);
        }
        let mut has_line_start = self.wrong.gap == Gap::Line;
        for origin in (0..error).rev() {
            let passage = self.scout.history[origin];
            if origin + NEAR < error && self.has_trials() {
                self.change_further_back(origin, origin + RECENT >= error, has_line_start);
            }
            has_line_start |= passage.token.gap == Gap::Line;
        }
        // The token that upsets the indentation may be on the line before the misfit.
        let misfits = (1..error).filter(|&origin| self.scout.history[origin].is_new_misfit);
        let mut origins: Vec<usize> = misfits.collect();
        origins.push(error);
        for &origin in origins.iter().rev() {
            self.delete_closer_before(origin);
        }
    }

    /// Inserts and deletes closers all along the way to the error, where nothing points to them.
    pub(super) fn sow_widely(&mut self) {
        let error = self.scout.history.len();
        for origin in (error.saturating_sub(WIDE)..error.saturating_sub(NEAR)).rev() {
            let site = self.site(origin);
            self.insert_closers(site, 2 * FAR);
            if self.scout.closers.contains(&self.token(origin).terminal) {
                self.delete(site, 1, 2 * FAR);
            }
            if !self.has_trials() {
                break;
            }
        }
    }

    /// Inserts each token that fits, puts each in the place of the next, and deletes that and some more.
    pub(super) fn change_in_every_way(&mut self, site: Site, cost: Cost) {
        self.make_up_tokens(site, cost, true);
        self.delete(site, LONGEST_CUT, cost);
    }

    /// Tries at the error the tokens that a repair has no value for.
    pub(super) fn sow_missing_values(&mut self) {
        self.make_up_tokens(self.site(self.scout.history.len()), 0, false);
    }

    /// Inserts tokens, and puts them in the place of the next: those that a repair may insert, or else the others.
    fn make_up_tokens(&mut self, site: Site, cost: Cost, may_insert: bool) {
        let automaton = self.scout.simulator.automaton();
        let is_wanted = |field: &Self, terminal| {
            field.scout.simulator.may_insert(terminal) == may_insert
                && !automaton.is_marker(terminal)
        };
        if !(0..automaton.token_count()).any(|terminal| is_wanted(self, terminal)) {
            return;
        }
        let mut choices: Vec<(Terminal, Shift)> = Vec::new();
        for terminal in 0..automaton.token_count() {
            let shift = self.scout.simulator.try_shift(site.before.stack, terminal);
            choices.extend(shift.map(|shift| (terminal, shift)));
        }
        // What has no text, such as an error of indentation, has not been written for something else.
        let cut = self.cut(site.uncut()).filter(|cut| {
            cut.deleted
                .is_some_and(|[token, _]| token.start < token.end)
        });
        for (terminal, shift) in &choices {
            if !is_wanted(self, *terminal) {
                continue;
            }
            let closes = shift.height_after + 1 < shift.height;
            let mut omission = self.scout.vocabulary.cost_of_omission(*terminal, closes);
            let carries_meaning = self.scout.vocabulary.class(*terminal) == Class::Varied
                && !automaton
                    .vocabulary()
                    .has_trait(*terminal, token_trait::LAYOUT);
            if choices.len() <= FEW_CHOICES && !carries_meaning {
                omission = omission.min(FORGOTTEN);
            }
            self.add(
                &site.uncut(),
                Some((*terminal, shift)),
                Mistake::Slip,
                cost + omission,
            );
            if let Some(cut) = &cut {
                self.replace(cut, *terminal, shift, cost);
            }
            if !self.has_trials() {
                break;
            }
        }
    }

    /// Puts a token in the place of the one that is cut, and of that and the next if their texts make its own.
    fn replace(&mut self, cut: &Cut, meant: Terminal, shift: &Shift, cost: Cost) {
        let Some([written, _]) = cut.deleted.filter(|[token, _]| token.terminal != meant) else {
            return;
        };
        let automaton = self.scout.simulator.automaton();
        let vocabulary = &self.scout.vocabulary;
        let confusion = vocabulary.cost_of_confusion(automaton, written.terminal, meant);
        let is_sign = vocabulary.class(meant) == Class::Sign;
        self.add(cut, Some((meant, shift)), Mistake::Slip, cost + confusion);

        let text = alias(&automaton, meant).filter(|_| is_sign);
        let rest = alias(&automaton, written.terminal).and_then(|first| text?.strip_prefix(first));
        let Some(both) = rest.and_then(|_| self.cut(*cut)) else {
            return;
        };
        if both
            .deleted
            .is_some_and(|[_, next]| alias(&automaton, next.terminal) == rest)
        {
            self.add(&both, Some((meant, shift)), Mistake::Slip, cost + TORN);
        }
    }

    /// Deletes one token, then two, and so on up to `most`.
    fn delete(&mut self, site: Site, most: usize, mut cost: Cost) {
        let mut cut = site.uncut();
        let mut last = 0;
        while let Some(longer) = self.cut(cut).filter(|longer| longer.count <= most) {
            cut = longer;
            let Some([_, token]) = cut.deleted else { break };
            let is_doubled = site.before.recent[1] == token.terminal;
            let mut stray = self
                .scout
                .vocabulary
                .cost_of_stray(token.terminal, is_doubled);
            if cut.count > 1 {
                let class = |token| self.scout.vocabulary.class(token);
                let is_structure = |token| matches!(class(token), Class::Separator | Class::Equals);
                let crosses =
                    is_structure(token.terminal) || is_structure(last) || token.gap == Gap::Line;
                stray = stray.min(if crosses {
                    FURTHER_PHRASE
                } else {
                    FURTHER_STRAY
                });
            } else if self.scout.closers.contains(&token.terminal) {
                stray = stray.min(60);
            }
            cost += stray;
            last = token.terminal;
            self.add(&cut, None, Mistake::Slip, cost);
        }
    }

    fn insert(&mut self, site: Site, terminal: Terminal, cost: Cost) {
        if let Some(shift) = self.try_token(&site, terminal) {
            let omission = self.scout.vocabulary.cost_of_omission(terminal, true);
            self.add(
                &site.uncut(),
                Some((terminal, &shift)),
                Mistake::Slip,
                cost + omission,
            );
        }
    }

    fn insert_closers(&mut self, site: Site, cost: Cost) {
        for index in 0..self.scout.closers.len() {
            self.insert(site, self.scout.closers[index], cost);
        }
    }

    /// `is_earlier_line` says whether a line starts between this token and the error.
    fn change_further_back(&mut self, origin: usize, is_recent: bool, is_earlier_line: bool) {
        let passage = self.scout.history[origin];
        let starts_line = passage.token.gap == Gap::Line;
        let class = self.scout.vocabulary.class(passage.token.terminal);
        if is_recent && class == Class::Opener {
            self.delete(self.site(origin), 1, FAR);
        }
        if !(passage.is_new_misfit || is_recent && starts_line) {
            return;
        }
        let site = self.site(origin);
        self.insert_closers(site, FAR);
        if origin > 0 && self.scout.vocabulary.class(site.before.recent[1]) == Class::Separator {
            self.insert_closers(self.site(origin - 1), FAR);
        }
        if self.scout.closers.contains(&passage.token.terminal) {
            self.delete(site, 1, FAR);
        }
        if is_recent && !is_earlier_line {
            for terminal in 0..self.scout.simulator.automaton().token_count() {
                if self.scout.vocabulary.class(terminal) == Class::Separator {
                    self.insert(site, terminal, FAR);
                }
            }
        }
    }

    /// Deletes each closer on the line before the token at `next`.
    fn delete_closer_before(&mut self, next: usize) {
        let error = self.scout.history.len();
        for origin in (next.saturating_sub(RECENT)..next).rev() {
            let passage = self.scout.history[origin];
            let is_tried = origin + NEAR >= error || passage.is_new_misfit;
            if !is_tried
                && self.scout.closers.contains(&passage.token.terminal)
                && self.has_trials()
            {
                self.delete(self.site(origin), 1, FAR);
            }
            if passage.token.gap == Gap::Line {
                break;
            }
        }
    }

    /// Puts each keyword that a token is close to in its place.
    pub(super) fn respell(&mut self, site: Site, token: Sight, cost: Cost) {
        let word = self
            .upcoming
            .text()
            .get(token.start..token.end)
            .unwrap_or_default();
        let is_near = site.origin + NEAR >= self.scout.history.len();
        let is_keyword = self.scout.vocabulary.class(token.terminal) != Class::Varied;
        let is_recent = site.origin + RECENT >= self.scout.history.len();
        if !is_near && (is_keyword || word.len() < 2 && !is_recent) {
            return;
        }
        let mut keywords = Vec::new();
        let automaton = self.scout.simulator.automaton();
        let vocabulary = &self.scout.vocabulary;
        vocabulary.find_keywords(automaton, word, |keyword, slips| {
            keywords.push((keyword, slips))
        });
        for (keyword, slips) in keywords {
            let Some(shift) = self
                .try_token(&site, keyword)
                .filter(|_| keyword != token.terminal)
            else {
                continue;
            };
            let Some(cut) = self.cut(site.uncut()) else {
                continue;
            };
            let count = self.candidates.len();
            self.add(
                &cut,
                Some((keyword, &shift)),
                Mistake::Misspelling,
                cost + slips,
            );
            if self.candidates.len() > count && is_keyword {
                self.candidates[count].cost = cost + slips.max(0) + OTHER_KEYWORD;
            } else if self.candidates.len() > count && self.is_used_elsewhere(&token) {
                self.candidates[count].cost += KNOWN_WORD;
            }
        }
    }

    fn is_used_elsewhere(&self, token: &Sight) -> bool {
        let text = self.upcoming.text();
        let mut others = self
            .scout
            .history
            .iter()
            .rev()
            .take(SPELLING)
            .map(|passage| &passage.token);
        others.any(|other| {
            other.start != token.start
                && text.get(other.start..other.end) == text.get(token.start..token.end)
        })
    }

    /// Ends a string or a comment that starts near the error and has no end.
    fn finish_tokens(&mut self) {
        if self.upcoming.text().is_empty() {
            return;
        }
        let error = self.scout.history.len();
        for origin in error.saturating_sub(2)..=error {
            let (token, site) = (self.token(origin), self.site(origin));
            let reach = self.upcoming.reach_of_token(site.before.place, token.start);
            let is_invalid = self.scout.vocabulary.class(token.terminal) == Class::Unknown;
            let text = self.upcoming.text();
            let written = text.get(token.start..token.end).unwrap_or_default();
            let rest = text.get(token.end..reach).unwrap_or_default();
            let is_quoted = written.first().copied().is_some_and(is_quote);
            // A quote that no rule starts with opens nothing.
            let is_opening = is_quoted && reach > token.start;
            if is_invalid && is_opening && (written.len() == 1 || !rest.is_empty()) {
                let end = line_end(text, token.end, reach.max(token.end));
                self.unfinished = Some(token.start..end);
                self.finish_token(site, token.end, end);
                if reach > end {
                    self.finish_token(site, reach, reach);
                }
            } else if !written.is_empty() && reach == text.len() && rest.trim_ascii().len() > 2 {
                self.finish_token(site, reach, reach);
            }
        }
        // The quote that is left without a partner may be a later one than that which lacks it.
        let Some(quote) = self.quote_without_partner() else {
            return;
        };
        for origin in (error.saturating_sub(RECENT)..error).rev() {
            let token = self.token(origin);
            let text = self.upcoming.text();
            let end = line_end(text, token.start, text.len());
            if end <= quote {
                break;
            }
            if text.get(token.start..token.end).and_then(<[u8]>::last) == text.get(quote) {
                return self.finish_token(self.site(origin), quote + 1, end);
            }
        }
    }

    /// Where a quote is that the lexer refuses, on the line of the wrong token and after it.
    fn quote_without_partner(&mut self) -> Option<usize> {
        let mut point = self.scout.here;
        let text = self.upcoming.text();
        let start = self.wrong.start.min(text.len());
        let end = line_end(text, start, text.len());
        if !text[start..end].iter().copied().any(is_quote) {
            return None;
        }
        for _ in 0..RECENT {
            let token = self
                .scout
                .delete(self.upcoming, &mut point)
                .filter(|token| token.start < end)?;
            let is_invalid = self.scout.vocabulary.class(token.terminal) == Class::Unknown;
            let first = self.upcoming.text().get(token.start);
            if is_invalid && first.copied().is_some_and(is_quote) {
                return Some(token.start).filter(|_| token.start > start);
            }
        }
        None
    }

    /// Has the token at a site end at `last`, or before one of the signs from `first` on, and be a token or nothing.
    fn finish_token(&mut self, site: Site, first: usize, last: usize) {
        let text = self.upcoming.text();
        self.suspect_end = self.suspect_end.max(last);
        let mut ends = Vec::from([last]);
        let signs = (first..last)
            .rev()
            .filter(|&end| b",;:)]} ".contains(&text[end]));
        ends.extend(signs.take(STRING_ENDS));
        let Some(mut cut) = self.cut(site.uncut()) else {
            return;
        };
        let place = cut.point.place;
        let start = cut.deleted.map_or(0, |[token, _]| token.start);
        // One that runs over the end of its line takes more away.
        let least = UNFINISHED + if first == last { 15 } else { 0 };
        // The longest text that the parser goes on from is the likeliest.
        for (cost, end) in (least..).zip(ends) {
            cut.point.place = self.upcoming.after_skip(place, end);
            cut.point.end = end;
            let mistake = Mistake::Unfinished(end);
            let own = self.upcoming.token_if_closed(site.before.place, start..end);
            if let Some((terminal, shift)) =
                own.and_then(|own| Some((own, self.try_token(&site, own)?)))
            {
                self.add(&cut, Some((terminal, &shift)), mistake, cost);
            } else {
                // It is a comment, or the parser has no value for it, and any token will do in its place.
                self.add(&cut, None, mistake, cost);
                for terminal in 0..self.scout.simulator.automaton().token_count() {
                    if let Some(shift) = self.try_token(&site, terminal) {
                        let is_varied = self.scout.vocabulary.class(terminal) == Class::Varied;
                        self.add(
                            &cut,
                            Some((terminal, &shift)),
                            mistake,
                            cost + if is_varied { 10 } else { 20 },
                        );
                    }
                }
            }
        }
    }
}

/// The first line break from `start` on, or else `limit`. A line is taken to end after a few thousand bytes.
fn line_end(text: &[u8], start: usize, limit: usize) -> usize {
    let is_break = |&offset: &usize| {
        matches!(text[offset], b'\n' | b'\r') || offset > start + 4_096 && text[offset] == b' '
    };
    (start..limit).find(is_break).unwrap_or(limit)
}
