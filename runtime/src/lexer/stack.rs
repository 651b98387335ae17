//! A stack that is cloned in constant time, for the open modes and blocks.
//!
//! Reading ahead clones the tokenizer at each token, and a text can nest as deep as it is long. So only the top of a
//! stack is its own, and the rest lies in chunks that clones share. A stack of the usual depth is just a vector.

#[cfg(not(target_has_atomic = "ptr"))]
use alloc::rc::Rc as Shared;
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc as Shared;
use alloc::vec::Vec;

/// How many items a chunk has. The top has up to twice as many, so that pushing and popping in turn copies nothing.
const CHUNK: usize = 8;

#[derive(Clone)]
pub(crate) struct SharedStack<T> {
    /// It is empty only if the whole stack is.
    top: Vec<T>,
    below: Option<Shared<Chunk<T>>>,
}

struct Chunk<T> {
    items: [T; CHUNK],
    /// How many items this chunk and those below it have.
    height: usize,
    below: Option<Shared<Chunk<T>>>,
}

/// Without this, dropping a long chain would recurse.
impl<T> Drop for Chunk<T> {
    fn drop(&mut self) {
        while let Some(mut next) = self.below.take().and_then(Shared::into_inner) {
            self.below = next.below.take();
        }
    }
}

impl<T: Copy> SharedStack<T> {
    pub(crate) fn new() -> Self {
        SharedStack {
            top: Vec::new(),
            below: None,
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.top.len() + self.below.as_ref().map_or(0, |chunk| chunk.height)
    }

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.top.is_empty()
    }

    #[inline]
    pub(crate) fn last(&self) -> Option<&T> {
        self.top.last()
    }

    /// The items, from the top down.
    pub(crate) fn downwards(&self) -> impl Iterator<Item = &T> {
        let chunks = core::iter::successors(self.below.as_deref(), |chunk| chunk.below.as_deref());
        let below = chunks.flat_map(|chunk| chunk.items.iter().rev());
        self.top.iter().rev().chain(below)
    }

    pub(crate) fn clear(&mut self) {
        self.top.clear();
        self.below = None;
    }

    #[inline]
    pub(crate) fn push(&mut self, item: T) {
        if self.top.len() == 2 * CHUNK {
            self.share_chunk();
        }
        self.top.push(item);
    }

    #[inline]
    pub(crate) fn pop(&mut self) -> Option<T> {
        let item = self.top.pop();
        if self.below.is_some() && self.top.is_empty() {
            self.copy_chunk_back();
        }
        item
    }

    #[cold]
    fn share_chunk(&mut self) {
        let chunk = Chunk {
            items: core::array::from_fn(|index| self.top[index]),
            height: self.len() - CHUNK,
            below: self.below.take(),
        };
        _ = self.top.drain(..CHUNK);
        self.below = Some(Shared::new(chunk));
    }

    #[cold]
    fn copy_chunk_back(&mut self) {
        if let Some(chunk) = self.below.take() {
            self.top.extend_from_slice(&chunk.items);
            self.below.clone_from(&chunk.below);
        }
    }
}
