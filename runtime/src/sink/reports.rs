//! What actions have to say about errors: those of `$report`, and the place of one that ends the parse.
//!
//! Only the sink of a grammar that needs either has `Reports`. In an entry that gives one error, an action that has
//! reported any fails with the first as soon as it is over, just as if it had used `?`.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::ops::Range;

use crate::errors::ParseError;

pub struct Reports<L, E> {
    made: Vec<Report<L, E>>,
    /// The place of the error, should the action that is running fail.
    place: Option<Range<L>>,
    stops_at_first: bool,
    /// Only a grammar with `$report` needs positions that can be compared, so `add` supplies this.
    compare: fn(&L, &L) -> Option<Ordering>,
}

pub(crate) struct Report<L, E> {
    pub span: Range<L>,
    pub error: E,
}

impl<L, E> Default for Reports<L, E> {
    #[inline]
    fn default() -> Self {
        Reports {
            made: Vec::new(),
            place: None,
            stops_at_first: false,
            compare: |_, _| None,
        }
    }
}

/// Only a push parser is cloned, and that has no reports between two tokens.
impl<L, E> Clone for Reports<L, E> {
    fn clone(&self) -> Self {
        Reports {
            stops_at_first: self.stops_at_first,
            ..Reports::default()
        }
    }
}

impl<L, E> Reports<L, E> {
    /// `$report`.
    #[cold]
    pub fn add(&mut self, span: Range<L>, error: impl Into<E>)
    where
        L: PartialOrd,
    {
        self.compare = L::partial_cmp;
        let error = error.into();
        self.made.push(Report { span, error });
    }

    /// Notes the `$span` of an action that is about to run and may fail.
    #[inline(always)]
    pub fn enter(&mut self, span: Range<L>) {
        self.place = Some(span);
    }

    /// Follows an action that has a `$report`.
    #[inline(always)]
    pub fn check(&mut self) -> Result<(), E> {
        if self.made.is_empty() {
            return Ok(());
        }
        self.take_first().map_or(Ok(()), Err)
    }

    pub(crate) fn stop_at_first(&mut self) {
        self.stops_at_first = true;
    }

    /// The first report, if it is to end the parse. The others are dropped.
    #[cold]
    fn take_first(&mut self) -> Option<E> {
        if !self.stops_at_first {
            return None;
        }
        let first = self.made.drain(..).next()?;
        self.place = Some(first.span);
        Some(first.error)
    }

    /// The error that ends the parse now that an action has failed with `error`, and its place.
    /// Only a `User` error needs to be given one.
    pub(crate) fn blame<T>(
        &mut self,
        error: ParseError<L, T, E>,
    ) -> (ParseError<L, T, E>, Option<Range<L>>) {
        let error = self
            .take_first()
            .map_or(error, |error| ParseError::User { error });
        let is_users = matches!(error, ParseError::User { .. });
        (error, self.place.take().filter(|_| is_users))
    }

    pub(crate) fn is_before(&self, left: &L, right: &L) -> bool {
        (self.compare)(left, right) == Some(Ordering::Less)
    }

    /// All reports, in the order of their starts.
    pub(crate) fn take_all(&mut self) -> Vec<Report<L, E>> {
        let compare = self.compare;
        let mut all = core::mem::take(&mut self.made);
        all.sort_by(|left, right| {
            compare(&left.span.start, &right.span.start).unwrap_or(Ordering::Equal)
        });
        all
    }
}
