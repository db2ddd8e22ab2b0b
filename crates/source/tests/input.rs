//! Packed files and streams.

use std::io::{self, Read, Write};

use circ2lp_source::Input;
use flate2::Compression;
use flate2::write::GzEncoder;

fn packed(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// The same bytes again and again.
struct Endless(io::Cursor<Vec<u8>>);

impl Read for Endless {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.0.position() == self.0.get_ref().len() as u64 {
            self.0.set_position(0);
        }
        self.0.read(buffer)
    }
}

fn refusal(bytes: Vec<u8>) -> String {
    Input::from_stream("stream", Endless(io::Cursor::new(bytes))).map(drop).unwrap_err().to_string()
}

#[test]
fn gzip_is_unpacked_member_after_member() {
    let bytes = [packed(b"one "), packed(b"two")].concat();
    assert_eq!(Input::from_stream("f", &bytes[..]).unwrap().bytes, b"one two");
    let error = Input::from_stream("f", &bytes[..bytes.len() - 3]).unwrap_err();
    assert!(error.to_string().contains("damaged or cut short"), "{error}");
}

#[test]
fn endless_streams_are_refused() {
    let lines = b"# and so on\n".repeat(50_000);
    assert!(refusal(lines.clone()).contains("repeats itself"));
    assert!(refusal(packed(&lines)).contains("repeats itself"));
    assert!(refusal(packed(&[0; 1 << 16])).contains("binary data"));
    assert!(refusal(packed(b"").repeat(100)).contains("without holding anything"));
}

#[test]
fn a_repetition_that_ends_is_read_in_full() {
    for (piece, tail) in [("\x02\x02", "o0 y\n"), ("0110101\n", ""), ("0110101\n", "011")] {
        let text = ["head\n", &piece.repeat(21_000_001 / piece.len()), tail].concat();
        assert!(Input::from_stream("f", text.as_bytes()).unwrap().bytes == text.as_bytes(), "{piece:?}");
    }
}
