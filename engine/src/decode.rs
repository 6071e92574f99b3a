//! Turns the bytes of a source file into text, however an editor saved them.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Decodes UTF-8, UTF-16 or, failing those, Windows-1252. Drops a byte-order mark and turns every
/// kind of line end into `\n`.
pub fn decode(bytes: &[u8]) -> String {
    let (text, ..) = guess_encoding(bytes).decode(bytes);
    if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.into_owned()
    }
}

/// `text` in the encoding of a file's `bytes`, unless it has a character that the encoding lacks.
pub fn encode_like(bytes: &[u8], text: &str) -> Option<Vec<u8>> {
    let encoding = Encoding::for_bom(bytes).map_or_else(|| guess_encoding(bytes), |found| found.0);
    if encoding == UTF_16LE || encoding == UTF_16BE {
        let order = if encoding == UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes };
        return Some(text.encode_utf16().flat_map(order).collect());
    }
    let (encoded, _, is_lossy) = encoding.encode(text);
    (!is_lossy).then(|| encoded.into_owned())
}

/// The encoding to assume when no byte-order mark names one.
fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    // Sources are mostly ASCII, so in UTF-16 most code units have a zero byte on the same side.
    let sample = &bytes[..bytes.len().min(512)];
    let mostly_zero = |side: usize| {
        let zeros = sample.iter().skip(side).step_by(2).filter(|&&b| b == 0);
        zeros.count() * 4 > sample.len()
    };
    if mostly_zero(1) {
        UTF_16LE
    } else if mostly_zero(0) {
        UTF_16BE
    } else if str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
    }
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn every_saved_form_gives_the_same_text() {
        let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| -> Vec<u8> {
            text.encode_utf16().flat_map(order).collect()
        };
        for bytes in [
            "café\nx\n".into(),
            "\u{feff}café\r\nx\r\n".into(),
            b"caf\xe9\rx\r".to_vec(),
            utf16("\u{feff}café\r\nx\r\n", u16::to_le_bytes),
            utf16("café\nx\n", u16::to_le_bytes),
            utf16("café\nx\n", u16::to_be_bytes),
        ] {
            assert_eq!(decode(&bytes), "café\nx\n");
        }
    }
}
