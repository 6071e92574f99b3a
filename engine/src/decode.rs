//! Turns the bytes of a source file into text, however an editor saved them.

use std::io::{self, Read};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

const MAX_FILE: u64 = 64 << 20;

/// All of a file, unless it is too large or has no end.
pub fn read_bounded(source: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if source.take(MAX_FILE + 1).read_to_end(&mut bytes)? as u64 > MAX_FILE {
        return Err(io::Error::new(io::ErrorKind::FileTooLarge, "it is over 64 MiB"));
    }
    Ok(bytes)
}

/// Decodes UTF-8, UTF-16 or, failing those, Windows-1252. Drops a byte-order mark and turns every
/// kind of line end into `\n`.
pub fn decode(bytes: &[u8]) -> String {
    let text = match guess_encoding(bytes) {
        // A stray byte, pasted from elsewhere, must not spoil the rest.
        encoding if encoding == UTF_8 && str::from_utf8(bytes).is_err() => {
            let chunks = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes).utf8_chunks();
            let legacy = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
            chunks
                .flat_map(|chunk| [chunk.valid().into(), legacy(chunk.invalid())])
                .collect::<String>()
                .into()
        }
        encoding => encoding.decode(bytes).0,
    };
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

/// What to tell the author if the file seems to be in some other code page, and about which line.
pub fn encoding_doubt(bytes: &[u8]) -> Option<(usize, &'static str)> {
    if Encoding::for_bom(bytes).is_some() || guess_encoding(bytes) != WINDOWS_1252 {
        return None;
    }
    // Western languages have their accents one or two at a time.
    let at =
        bytes.windows(3).position(|run| run.iter().all(|&byte| byte >= 0x80 && byte != 0xa0))?;
    let message =
        "this is not UTF-8, and makes little sense as Windows-1252; save the file as UTF-8";
    Some((decode(&bytes[..at]).split('\n').count(), message))
}

fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let balance = |chunk: std::str::Utf8Chunk| {
        let wide = if chunk.valid().is_ascii() {
            0
        } else {
            chunk.valid().chars().filter(|c| !c.is_ascii()).count()
        };
        wide as isize - chunk.invalid().len() as isize
    };
    str::from_utf8(bytes).is_ok() || bytes.utf8_chunks().map(balance).sum::<isize>() >= 0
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
    } else if is_mostly_utf8(bytes) {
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
            assert_eq!(super::encoding_doubt(&bytes), None);
        }
    }

    #[test]
    fn a_stray_byte_stays_local_and_another_code_page_is_noticed() {
        assert_eq!(decode(b"\xeb \xc3\xa9\xc3\xa4"), "ë éä");
        assert_eq!(super::encoding_doubt(b"a\r\n\xd2\xee\xf0\xf3").map(|(line, _)| line), Some(2));
    }
}
