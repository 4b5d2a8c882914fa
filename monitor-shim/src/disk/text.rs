//! Tells text from binary by content, and converts between the host's line ends and TOPS-20's.

use byteorder::{BigEndian, ByteOrder, LittleEndian};

use crate::packing::BYTES_PER_WORD;

/// The text of a host file with CRLF after each line, or `None` if the file is binary.
pub fn from_host(bytes: &[u8]) -> Option<Vec<u8>> {
    if let Some(text) = from_utf16(bytes) {
        return Some(with_crlf(text.as_bytes()));
    }
    is_host_text(bytes).then(|| with_crlf(bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes)))
}

fn from_utf16(bytes: &[u8]) -> Option<String> {
    let (mark, rest) = bytes.split_first_chunk()?;
    let unit = match mark {
        [0xFF, 0xFE] => LittleEndian::read_u16,
        [0xFE, 0xFF] => BigEndian::read_u16,
        _ => return None,
    };
    char::decode_utf16(rest.chunks(2).filter(|pair| pair.len() == 2).map(unit))
        .map(Result::ok)
        .collect()
}

fn is_host_text(bytes: &[u8]) -> bool {
    // Packed words can have a high bit only in the last byte of five.
    let beyond_words = |(index, byte): (usize, &u8)| {
        !byte.is_ascii() && index % BYTES_PER_WORD != BYTES_PER_WORD - 1
    };
    !bytes.contains(&0)
        && !begins_with_line_number(bytes)
        && (bytes.is_ascii()
            || bytes.iter().enumerate().any(beyond_words)
            || bytes.iter().all(|&byte| is_usual(byte) || !byte.is_ascii())
                && bytes.contains(&b'\n'))
}

fn begins_with_line_number(bytes: &[u8]) -> bool {
    let digits =
        |word: &[u8; BYTES_PER_WORD]| word.iter().all(|byte| (byte & 0o177).is_ascii_digit());
    bytes.first_chunk().is_some_and(|word| digits(word) && !word[BYTES_PER_WORD - 1].is_ascii())
}

fn is_usual(byte: u8) -> bool {
    matches!(byte, b' '..=b'~' | 0o7..=0o15 | 0o32 | 0o33)
}

fn with_crlf(bytes: &[u8]) -> Vec<u8> {
    let line_end = if bytes.contains(&b'\n') { b'\n' } else { b'\r' };
    let mut text = Vec::with_capacity(bytes.len() + bytes.len() / 16);
    for line in bytes.split_inclusive(|&byte| byte == line_end) {
        match line.strip_suffix(&[line_end]) {
            Some(body) => text.extend([body.strip_suffix(b"\r").unwrap_or(body), b"\r\n"].concat()),
            None => text.extend(line),
        }
    }
    text
}

/// The host text for what a guest wrote, or `None` if that is binary. `as_characters` says that it
/// was written in 7-bit bytes, where nulls may pad any word; in whole words they only pad the end.
pub fn to_host(bytes: &[u8], as_characters: bool) -> Option<Vec<u8>> {
    let body = &bytes[..bytes.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1)];
    let usual = || body.iter().all(|&byte| is_usual(byte) || byte == 0);
    let has_lines = || body.windows(2).any(|pair| pair == b"\r\n");
    let is_text = if as_characters {
        is_host_text(bytes) || usual() && has_lines()
    } else {
        !body.contains(&0) && usual() && has_lines() && with_crlf(body) == body
    };
    is_text.then(|| without_crlf(body))
}

fn without_crlf(bytes: &[u8]) -> Vec<u8> {
    let mut text = Vec::with_capacity(bytes.len());
    let mut previous = 0;
    for &byte in bytes.iter().filter(|&&byte| byte != 0) {
        if (previous, byte) == (b'\r', b'\n') {
            text.pop();
        }
        text.push(byte);
        previous = byte;
    }
    text
}

/// Text without the line numbers that EDIT writes, if it has them: each is a word with bit 35 set,
/// and a tab.
pub fn without_line_numbers(bytes: &[u8]) -> Option<Vec<u8>> {
    let is_number = |word: &[u8]| word.get(BYTES_PER_WORD - 1).is_some_and(|last| !last.is_ascii());

    let mut follows_number = false;
    let characters = bytes.chunks(BYTES_PER_WORD).flat_map(|word| {
        let tab = usize::from(follows_number && word[0] == b'\t');
        follows_number = is_number(word);
        if follows_number { &[] } else { &word[tab..] }
    });
    begins_with_line_number(bytes).then(|| characters.copied().filter(|&byte| byte != 0).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kind_of_host_text_reads_alike() {
        let utf16 = b"\xFF\xFEa\0\n\0b\0\n\0";
        for host in [&b"a\nb\n"[..], b"a\r\nb\r\n", b"a\rb\r", b"\xEF\xBB\xBFa\nb\n", utf16] {
            assert_eq!(from_host(host).unwrap(), b"a\r\nb\r\n");
        }
    }

    #[test]
    fn words_are_not_text() {
        assert_eq!(from_host(b"\0\0\0\n\0"), None);
        assert_eq!(to_host(b"ab\r\n\0cd\r\n\0", false), None);
        assert_eq!(to_host(b"\0\x01\x02\r\n", true), None);
    }

    #[test]
    fn padding_does_not_reach_the_host() {
        assert_eq!(to_host(b"ab\r\n\0cd\r\n\0", true).unwrap(), b"ab\ncd\n");
        assert_eq!(to_host(b"abcd\r\n\0\0\0\0", false).unwrap(), b"abcd\n");
    }

    #[test]
    fn line_numbers_are_dropped() {
        assert_eq!(without_line_numbers(b"0010\xB0\tA\r\n\0").unwrap(), b"A\r\n");
        assert_eq!(without_line_numbers(b"00100\tA\r\n"), None);
    }
}
