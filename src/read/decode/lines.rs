//! From bytes to lines of text.

use std::io::{self, BufRead, BufReader};

use encoding_rs::WINDOWS_1252;

use super::ByteSource;
use crate::error::ErrorKind;
use crate::read::fault::{Fault, Parsed};

/// The largest square takes under half of this in any notation of numbers.
const MAX_LINE_BYTES: usize = 4 << 20;

/// The parts of a line between the codes with which a terminal colours it, such as `ESC[1;31m`.
fn without_colours(line: &str) -> impl Iterator<Item = &str> {
    line.split("\x1b[").enumerate().flat_map(|(number, part)| {
        let after_numbers = part.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';');
        match after_numbers.strip_prefix('m') {
            _ if number == 0 => ["", part],
            Some(text) => ["", text],
            None => ["\x1b[", part],
        }
    })
}

pub(in crate::read) struct Lines<'a> {
    source: BufReader<ByteSource<'a>>,
    bytes: Vec<u8>,
    after_return: bool,
    /// The number of the latest line, from 1.
    pub(in crate::read) number: u64,
}

impl<'a> Lines<'a> {
    pub(super) fn new(source: ByteSource<'a>) -> Self {
        const BUFFER_BYTES: usize = 1 << 16;
        let source = BufReader::with_capacity(BUFFER_BYTES, source);
        Self {
            source,
            bytes: Vec::new(),
            after_return: false,
            number: 0,
        }
    }

    /// The next line, without invisible characters and colours. Any line ending will do.
    pub(in crate::read) fn next_line(&mut self) -> Parsed<Option<String>> {
        self.number += 1;
        if !self.read_bytes()? {
            return Ok(None);
        }
        if self.bytes.contains(&0) {
            return Err(Fault::invalid(
                self.number,
                "this is not text: save it as plain text or CSV, gzipped if you like",
            ));
        }
        // What is not UTF-8 was most likely saved on Windows, in western Europe or America.
        let text = str::from_utf8(&self.bytes).map_or_else(
            |_| WINDOWS_1252.decode_without_bom_handling(&self.bytes).0,
            Into::into,
        );
        let has_controls = text
            .bytes()
            .fold(false, |found, byte| found | matches!(byte, 0x1a | 0x1b));
        if text.is_ascii() && !has_controls {
            return Ok(Some(text.into_owned()));
        }
        let plain = |c: char| match c {
            '\u{feff}' | '\u{200b}' | '\x1a' => None,
            _ if c.is_whitespace() && c != '\t' => Some(' '),
            _ => Some(c),
        };
        let uncoloured = without_colours(&text).flat_map(str::chars);
        Ok(Some(uncoloured.filter_map(plain).collect()))
    }

    fn read_bytes(&mut self) -> Parsed<bool> {
        self.bytes.clear();
        loop {
            let buffer = match self.source.fill_buf() {
                Ok([]) => return Ok(!self.bytes.is_empty()),
                Ok(buffer) => buffer,
                Err(cause) if cause.kind() == io::ErrorKind::Interrupted => continue,
                Err(cause) => {
                    let kind = if cause.raw_os_error().is_some() {
                        ErrorKind::Io
                    } else {
                        ErrorKind::Damaged
                    };
                    let message = format!("cannot read on: {cause}; check that the file is whole");
                    return Err(Fault::new(self.number, kind, message));
                }
            };
            if std::mem::take(&mut self.after_return) && buffer[0] == b'\n' {
                self.source.consume(1);
                continue;
            }
            let end = buffer
                .iter()
                .position(|&byte| byte == b'\n' || byte == b'\r');
            self.bytes.extend(&buffer[..end.unwrap_or(buffer.len())]);
            self.after_return = end.is_some_and(|end| buffer[end] == b'\r');
            let taken = end.map_or(buffer.len(), |end| end + 1);
            self.source.consume(taken);
            if self.bytes.len() > MAX_LINE_BYTES {
                let message = "the line is longer than the limit of 4 MiB: \
                               put each rectangle on its own lines";
                return Err(Fault::new(self.number, ErrorKind::Limit, message));
            }
            if end.is_some() {
                return Ok(true);
            }
        }
    }
}
