//! A file's bytes, counted against the budget as they are written.

use std::io::{self, Write};

use callout_base::{Budget, Diagnostic, Result};

const STEPS_PER_BYTE: usize = 2;

/// Passes bytes on until the budget refuses them.
pub(crate) struct Output<'a> {
    target: Target<'a>,
    budget: Budget,
    /// An encoder would report it as a failure to write.
    refusal: Option<Diagnostic>,
}

pub(crate) enum Target<'a> {
    Stream(&'a mut dyn Write),
    Memory(&'a mut Vec<u8>),
}

impl<'a> Output<'a> {
    /// Has `encode` write to `target`.
    pub fn fill(target: Target<'a>, budget: Budget, encode: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let mut output = Self { target, budget, refusal: None };
        let result = encode(&mut output);
        output.refusal.map_or(result, Err)
    }

    fn admit(&mut self, bytes: usize) -> Result<()> {
        if let Target::Memory(file) = &mut self.target
            && file.capacity() - file.len() < bytes
        {
            // Doubling would ask for far more than a large file needs.
            let more = bytes.max(file.len() / 4);
            self.budget.admit(file.len() + more)?;
            file.reserve_exact(more);
        }
        self.budget.spend(bytes.saturating_mul(STEPS_PER_BYTE))
    }
}

impl Write for Output<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if let Err(refusal) = self.admit(bytes.len()) {
            return Err(io::Error::other(self.refusal.insert(refusal).to_string()));
        }
        match &mut self.target {
            Target::Stream(stream) => stream.write(bytes),
            Target::Memory(file) => file.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match &mut self.target {
            Target::Stream(stream) => stream.flush(),
            Target::Memory(_) => Ok(()),
        }
    }
}
