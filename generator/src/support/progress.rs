//! Tells a caller what is being worked on.

use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

type Listener = dyn Fn(&str) + Send + Sync + RefUnwindSafe;

/// Is told between the stages, and before each search. A caller that no longer wants the result may unwind from there.
#[derive(Clone, Default)]
pub struct Progress(Option<Arc<Listener>>);

impl Progress {
    #[cfg(feature = "cli")]
    pub fn new(listener: impl Fn(&str) + Send + Sync + RefUnwindSafe + 'static) -> Progress {
        Progress(Some(Arc::new(listener)))
    }

    /// An empty text says that the work is done.
    pub fn tell(&self, work: &str) {
        if let Some(listener) = &self.0 {
            listener(work);
        }
    }
}

impl fmt::Debug for Progress {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("Progress")
    }
}
