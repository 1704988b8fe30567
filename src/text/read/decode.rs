//! From bytes to lines of text.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::{Fault, Parsed};
use crate::error::ErrorKind;

/// A square of order 64 takes under a fortieth of this in any notation.
const MAX_LINE_BYTES: usize = 4 << 20;

type Source<'a> = Box<dyn Read + Send + 'a>;

pub(super) struct Lines<'a> {
    source: BufReader<Source<'a>>,
    bytes: Vec<u8>,
    after_return: bool,
    /// That of the latest line, from 1.
    pub(super) number: u64,
}

/// The first bytes, and the whole source again.
fn peek(mut source: Source<'_>) -> io::Result<(Vec<u8>, Source<'_>)> {
    let mut start = Vec::new();
    source.by_ref().take(4).read_to_end(&mut start)?;
    Ok((start.clone(), Box::new(Cursor::new(start).chain(source))))
}

impl<'a> Lines<'a> {
    pub(super) fn new(source: impl Read + Send + 'a) -> io::Result<Self> {
        let (mut start, mut source) = peek(Box::new(source))?;
        if start.starts_with(&[0x1f, 0x8b]) {
            source = Box::new(flate2::read::MultiGzDecoder::new(source));
            (start, source) =
                peek(source).map_err(|cause| io::Error::new(io::ErrorKind::InvalidData, cause))?;
        }
        let encoding = match start[..] {
            [0xff, 0xfe, ..] | [1..=255, 0, _, 0] => Some(UTF_16LE),
            [0xfe, 0xff, ..] | [0, 1..=255, 0, _] => Some(UTF_16BE),
            _ => None,
        };
        if encoding.is_some() {
            source = Box::new(
                DecodeReaderBytesBuilder::new()
                    .encoding(encoding)
                    .build(source),
            );
        }
        let source = BufReader::with_capacity(1 << 16, source);
        Ok(Self {
            source,
            bytes: Vec::new(),
            after_return: false,
            number: 0,
        })
    }

    /// The next line, with its look-alike characters made plain. Any line ending will do.
    pub(super) fn next_line(&mut self) -> Parsed<Option<String>> {
        self.number += 1;
        if !self.read_bytes()? {
            return Ok(None);
        }
        if self.bytes.contains(&0) || self.bytes.starts_with(b"PK\x03\x04") {
            return Err(Fault::invalid(
                self.number,
                "this is not text: save it as plain text or CSV, gzipped if you like",
            ));
        }
        // What is not UTF-8 can only be a title, a comment, a space or a dot.
        let text = str::from_utf8(&self.bytes).map_or_else(
            |_| WINDOWS_1252.decode_without_bom_handling(&self.bytes).0,
            Into::into,
        );
        if text.is_ascii() && !text.contains('\x1a') {
            return Ok(Some(text.into_owned()));
        }
        let plain = |c: char| match c {
            '\u{feff}' | '\u{200b}' | '\x1a' => None,
            '\u{2212}' | '\u{2010}'..='\u{2014}' => Some('-'),
            '“' | '”' | '‘' | '’' => Some('"'),
            '│' | '┃' | '║' => Some('|'),
            '\u{2500}'..='\u{257f}' => Some('='),
            '\u{ff01}'..='\u{ff5e}' => char::from_u32(u32::from(c) - 0xfee0),
            _ if c.is_whitespace() && c != '\t' => Some(' '),
            _ => Some(c),
        };
        Ok(Some(text.chars().filter_map(plain).collect()))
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
                    return Err(Fault {
                        line: self.number,
                        kind,
                        message,
                    });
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
                let message = "the line is longer than the limit of 4 MiB: put each rectangle on its own lines";
                return Err(Fault {
                    line: self.number,
                    kind: ErrorKind::Limit,
                    message: message.into(),
                });
            }
            if end.is_some() {
                return Ok(true);
            }
        }
    }
}
