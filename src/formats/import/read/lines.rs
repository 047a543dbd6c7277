//! Line numbers for the parts of a text.

/// Turns offsets into line numbers, at no cost beyond one pass when they come in order.
pub(super) struct Lines<'a> {
    text: &'a [u8],
    offset: usize,
    line: usize,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text: text.as_bytes(), offset: 0, line: 1 }
    }

    pub fn at(&mut self, offset: usize) -> usize {
        let offset = offset.min(self.text.len());
        let between = &self.text[offset.min(self.offset)..offset.max(self.offset)];
        let ends = between.iter().filter(|byte| **byte == b'\n').count();
        self.line = if offset >= self.offset { self.line + ends } else { self.line - ends };
        self.offset = offset;
        self.line
    }

    /// The line on which this part of the text starts.
    pub fn of(&mut self, part: &str) -> usize {
        self.at(part.as_ptr().addr().saturating_sub(self.text.as_ptr().addr()))
    }
}
