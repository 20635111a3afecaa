//! Bytes to text and back.

use encoding_rs::{DecoderResult, UTF_8, UTF_16BE, UTF_16LE};

/// How a file spells its characters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    /// UTF-8 with no byte-order mark.
    #[default]
    Utf8,
    /// UTF-8 after a byte-order mark.
    Utf8Marked,
    /// Little-endian UTF-16 after a byte-order mark.
    Utf16Little,
    /// Big-endian UTF-16 after a byte-order mark.
    Utf16Big,
}

/// The text of a file.
#[derive(Debug)]
pub struct Decoded {
    /// The characters, with line endings as they were and U+FFFD for bytes that spell none.
    pub text: String,
    /// The encoding that was recognised.
    pub encoding: Encoding,
    /// The offset in `text` of the first thing that is not text.
    pub fault: Option<usize>,
}

/// Reads UTF-8, or UTF-16 that starts with a byte-order mark.
pub fn decode(bytes: &[u8]) -> Decoded {
    let (scheme, mark) = encoding_rs::Encoding::for_bom(bytes).unwrap_or((UTF_8, 0));
    let encoding = match mark {
        0 => Encoding::Utf8,
        _ if scheme == UTF_16LE => Encoding::Utf16Little,
        _ if scheme == UTF_16BE => Encoding::Utf16Big,
        _ => Encoding::Utf8Marked,
    };
    let bytes = &bytes[mark..];
    let mut text = String::with_capacity(bytes.len() * 3 / 2 + 16);
    let mut decoder = scheme.new_decoder_without_bom_handling();
    let (result, _) = decoder.decode_to_string_without_replacement(bytes, &mut text, true);
    // A zero byte is valid UTF-8, but in a source file it means UTF-16 without its mark, or no text at all.
    let mut fault = text.find('\0');
    if result != DecoderResult::InputEmpty {
        fault = fault.or(Some(text.len()));
        text = scheme.decode_without_bom_handling(bytes).0.into_owned();
    }
    Decoded { text, encoding, fault }
}

/// The inverse of [`decode`].
pub fn encode(text: &str, encoding: Encoding) -> Vec<u8> {
    let units = || [0xfeff].into_iter().chain(text.encode_utf16());
    match encoding {
        Encoding::Utf8 => text.into(),
        Encoding::Utf8Marked => ["\u{feff}", text].concat().into(),
        Encoding::Utf16Little => units().flat_map(u16::to_le_bytes).collect(),
        Encoding::Utf16Big => units().flat_map(u16::to_be_bytes).collect(),
    }
}

/// The text with each CRLF or CR turned into LF.
pub fn with_line_feeds(text: &str) -> String {
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.to_owned() }
}
