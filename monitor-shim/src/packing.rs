//! Words in host files: five 7-bit bytes to a word, with bit 35 in the top bit of the fifth.

/// The host bytes that hold one word.
pub const BYTES_PER_WORD: usize = 5;

/// The word in five host bytes.
pub fn word_of(bytes: [u8; BYTES_PER_WORD]) -> u64 {
    let [a, b, c, d, e] = bytes.map(u64::from);
    (a & 0o177) << 29
        | (b & 0o177) << 22
        | (c & 0o177) << 15
        | (d & 0o177) << 8
        | (e & 0o177) << 1
        | e >> 7
}

/// The five host bytes of a word.
pub fn bytes_of(word: u64) -> [u8; BYTES_PER_WORD] {
    let byte = |shift: u32| (word >> shift & 0o177) as u8;
    [byte(29), byte(22), byte(15), byte(8), byte(1) | (word as u8) << 7]
}

/// The words of a host file. A last word that is cut short ends in zeros.
pub fn unpack(bytes: &[u8]) -> impl Iterator<Item = u64> {
    let (whole, rest) = bytes.as_chunks();
    let mut last = [0; BYTES_PER_WORD];
    last[..rest.len()].copy_from_slice(rest);
    whole.iter().copied().chain((!rest.is_empty()).then_some(last)).map(word_of)
}

/// The host file that holds `words`.
pub fn pack(words: impl IntoIterator<Item = u64>) -> Vec<u8> {
    words.into_iter().map(bytes_of).collect::<Vec<_>>().into_flattened()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bit_35_rides_on_the_fifth_byte() {
        assert_eq!(pack([1, 0o404_000_000_002]), [0, 0, 0, 0, 0x80, b'A', 0, 0, 0, 1]);
        assert!(unpack(&[0, 0, 0, 0, 0x80, b'A']).eq([1, 0o404_000_000_000]));
    }
}
