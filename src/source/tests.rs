use super::encoding::decode;
use super::*;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use std::io;

#[test]
fn opening_and_saving_changes_no_byte() {
    let files: [(&[u8], &str); 10] = [
        (b"T:Caf\xc3\xa9\r\n", "T:Café\r\n"),
        (b"\xef\xbb\xbfT:x\r", "T:x\r"),
        (b"\xef\xbb\xbfT:\xe9", "T:é"),
        (b"\xff\xfeT\0\xe9\0", "Té"),
        (b"\xfe\xff\0T\0\xe9", "Té"),
        (b"T\0:\0", "T:"),
        (b"T:Caf\xe9 \x93Noir\x94", "T:Café “Noir”"),
        (b"T:Tom\x92s reel", "T:Tom’s reel"),
        (b"Caf\xc3\xa9\nCaf\xe9\nCaf\xc3\xa9", "Café\nCafé\nCafé"),
        (
            b"%%abc-charset iso-8859-2\n\xb9",
            "%%abc-charset iso-8859-2\nš",
        ),
    ];
    for (bytes, text) in files {
        let decoded = decode(bytes);
        assert_eq!(decoded.text, text);
        assert_eq!(encode(text, &decoded.encoding).unwrap(), bytes);
    }
}

#[test]
fn older_encodings_are_told_by_their_letters() {
    let titles = [
        ("GBK", "标题：小河\n小河慢慢过山坡"),
        ("Big5", "標題：小河\n小河慢慢過山坡，我們一起唱歌"),
        ("Shift-JIS", "T:さくらの歌\nw:さ く ら"),
        ("Windows-1251", "T:Во поле берёза стояла"),
        (
            "Windows-1250",
            "T:Szła dzieweczka do laseczka, śliczną ścieżką",
        ),
        ("Windows-1252", "T:Bourrée à deux temps"),
    ];
    for (name, text) in titles {
        let (_, charset) = Charset::CHOICES
            .into_iter()
            .find(|(_, it)| it.name() == name)
            .unwrap();
        let decoded = decode(&encode(text, &decode_as(b"", charset).encoding).unwrap());
        assert_eq!(
            (decoded.text.as_str(), decoded.encoding.charset()),
            (text, charset)
        );
    }
}

#[test]
fn an_edit_leaves_the_stray_bytes_of_other_lines() {
    let decoded = decode(b"T:\xc3\xa9t\xe9\nCDE");
    let saved = encode(&format!("X:1\n{}F", decoded.text), &decoded.encoding);
    assert_eq!(saved.unwrap(), b"X:1\nT:\xc3\xa9t\xe9\nCDEF");
}

#[test]
fn text_that_does_not_fit_is_not_encoded() {
    assert_eq!(encode("♭", &decode(b"Caf\xe9").encoding), None);
}

#[test]
fn what_is_no_plain_text_is_refused() {
    let refusal = |bytes: &[u8]| read(bytes).unwrap_err().to_string();
    assert!(refusal(b"MThd\0\0\0\x06").contains("not a text file"));
    assert!(refusal(b"{\\rtf1\\ansi X:1\\par}").contains("rich text"));
    assert!(refusal(b"\n<!DOCTYPE HTML>\n<pre>X:1</pre>").contains("web page"));
    assert_eq!(
        read(io::repeat(b'a')).unwrap_err().kind(),
        io::ErrorKind::FileTooLarge
    );
}

#[test]
fn what_cannot_be_seen_is_named() {
    assert_eq!(quoted("\u{200e}"), "“U+200E”, an invisible character,");
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_bytes_come_back_whatever_they_are_read_as(bytes: Vec<u8>, choice in 0..Charset::CHOICES.len()) {
        for decoded in [decode(&bytes), decode_as(&bytes, Charset::CHOICES[choice].1)] {
            prop_assert_eq!(encode(&decoded.text, &decoded.encoding), Some(bytes.clone()));
        }
    }

    #[test]
    fn mending_moves_nothing(text in "(> ?|\r|\n|\n\n|```|\u{200e}|\u{1a}|\u{2028}|T:é|1 2){0,30}") {
        let mended = Arrival::of(&text).mended();
        prop_assert_eq!(mended.len(), text.len());
        prop_assert!(mended.bytes().zip(text.bytes()).all(|(new, old)| new == old || new.is_ascii_whitespace()));
    }
}
