//! How words are stored and sent: seven bits to a byte, lowest first.

#[inline(always)]
pub fn write(mut word: u64, mut push: impl FnMut(u8)) {
    while word >= 0x80 {
        push(word as u8 | 0x80);
        word >>= 7;
    }
    push(word as u8);
}

/// Takes a word off the front. The runtime is optimised for size, so what runs for every cell asks
/// to be inlined.
#[inline(always)]
pub fn read(bytes: &mut &[u8]) -> u64 {
    match bytes {
        [byte @ ..0x80, rest @ ..] => {
            *bytes = rest;
            u64::from(*byte)
        }
        _ => read_long(bytes),
    }
}

#[inline(never)]
fn read_long(bytes: &mut &[u8]) -> u64 {
    let (mut word, mut shift) = (0, 0);
    while let Some(&byte) = bytes.split_off_first() {
        word |= u64::from(byte & 0x7F) << shift;
        if byte < 0x80 {
            break;
        }
        shift += 7;
    }
    word
}
