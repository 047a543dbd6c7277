//! Bytes to text, as people save it. Every file that the product reads comes through here.

#[cfg(feature = "import")]
mod code_page;

/// The page's first load has no tables of code pages. It leaves such a file to the import.
#[cfg(not(feature = "import"))]
mod code_page {
    pub fn decode(_bytes: &[u8], _label: &str) -> Option<String> {
        None
    }

    pub fn guess(_bytes: &[u8]) -> Option<(String, String)> {
        None
    }
}

use std::io::Read;

/// The most that one file or link may hold, also once unpacked.
pub(crate) const MAX_BYTES: usize = crate::scenario::MOST_BYTES;

/// Why an input past [`MAX_BYTES`] is refused.
pub(crate) const TOO_LARGE: &str = "it is larger than the limit of 64 MB";

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Decoded {
    pub text: String,
    /// Says which code page was assumed, where the file does not tell. Show it to the user.
    pub guess: Option<String>,
}

/// Reads to the end, but gives up as soon as the limit is passed.
pub(crate) fn read_limited(source: impl Read) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    source.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(|error| error.to_string())?;
    if bytes.len() > MAX_BYTES { Err(TOO_LARGE.into()) } else { Ok(bytes) }
}

/// Decodes UTF-8, UTF-16, UTF-32 or a code page. An error names the cause but not the file.
pub(crate) fn decode(bytes: &[u8]) -> Result<Decoded, String> {
    decode_as(bytes, None)
}

/// As [`decode`], with the encoding that the user named. A byte-order mark still wins.
pub(crate) fn decode_as(bytes: &[u8], encoding: Option<&str>) -> Result<Decoded, String> {
    if bytes.len() > MAX_BYTES {
        return Err(TOO_LARGE.into());
    }
    let (text, guess) = match (wide_units(bytes), encoding) {
        (Some((width, big_endian)), _) => (decode_wide(bytes, width, big_endian)?, None),
        (None, _) if bytes.contains(&0) => return Err("it is not a text file".into()),
        (None, _) if bytes.starts_with(b"\xEF\xBB\xBF") => (decode_utf8(bytes)?, None),
        (None, Some(label)) => (decode_named(bytes, label)?, None),
        (None, None) => decode_unmarked(bytes)?,
    };
    Ok(Decoded { text: tidy(text), guess })
}

/// The width and byte order of UTF-16 or UTF-32, from its mark or from where its zero bytes fall.
fn wide_units(bytes: &[u8]) -> Option<(usize, bool)> {
    match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [1..=255, 0, 0, 0, _, _, 0, 0, ..] => return Some((4, false)),
        [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, 1..=255, 0, 0, ..] => return Some((4, true)),
        [0xFF, 0xFE, ..] => return Some((2, false)),
        [0xFE, 0xFF, ..] => return Some((2, true)),
        _ => {}
    }
    let head = &bytes[..bytes.len().min(4096)];
    let zeros = |first: usize| head.iter().skip(first).step_by(2).filter(|byte| **byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    let one_sided = even.max(odd) * 16 > head.len() && even.max(odd) > 8 * even.min(odd);
    one_sided.then_some((2, even > odd))
}

fn decode_wide(bytes: &[u8], width: usize, big_endian: bool) -> Result<String, String> {
    let push = |unit: u32, byte: &u8| unit << 8 | u32::from(*byte);
    let units = bytes
        .chunks_exact(width)
        .map(|unit| if big_endian { unit.iter().fold(0, push) } else { unit.iter().rev().fold(0, push) });
    let letters: Box<dyn Iterator<Item = Option<char>>> = match width {
        2 => Box::new(char::decode_utf16(units.map(|unit| unit as u16)).map(Result::ok)),
        _ => Box::new(units.map(char::from_u32)),
    };
    let cut_short = (!bytes.len().is_multiple_of(width)).then_some(None);
    let mut text = String::new();
    for letter in letters.chain(cut_short) {
        match letter {
            Some('\0') => return Err("it is not a text file".into()),
            Some(letter) => text.push(letter),
            None => return Err(damaged(text.as_bytes(), width * 8)),
        }
    }
    Ok(text)
}

fn decode_utf8(bytes: &[u8]) -> Result<String, String> {
    str::from_utf8(bytes).map(str::to_owned).map_err(|error| damaged(&bytes[..error.valid_up_to()], 8))
}

fn damaged(before: &[u8], bits: usize) -> String {
    let line = 1 + before.iter().filter(|byte| **byte == b'\n').count();
    format!("line {line}: the UTF-{bits} text is damaged or cut short here; save the file again as UTF-8")
}

fn decode_named(bytes: &[u8], label: &str) -> Result<String, String> {
    code_page::decode(bytes, label).ok_or_else(|| {
        format!("it cannot be read as `{label}`; encodings have names such as utf-8, windows-1250 and gbk")
    })
}

fn decode_unmarked(bytes: &[u8]) -> Result<(String, Option<String>), String> {
    // Code pages seldom form UTF-8 by chance, so a file that is mostly UTF-8 is a damaged one.
    let (mut sound, mut broken) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk.valid().chars().filter(|letter| !letter.is_ascii()).count();
        broken += chunk.invalid().len();
    }
    if broken == 0 || sound > 3 * broken {
        return Ok((decode_utf8(bytes)?, None));
    }
    if let Some(text) = declared_encoding(bytes).and_then(|label| code_page::decode(bytes, label)) {
        return Ok((text, None));
    }
    let (label, text) = code_page::guess(bytes).ok_or("its encoding is unknown; save it as UTF-8")?;
    let word =
        text.split(|letter: char| letter.is_ascii() && !letter.is_alphanumeric()).find(|w| !w.is_ascii());
    let word: String = word.unwrap_or_default().chars().filter(|c| !c.is_control()).take(30).collect();
    Ok((text, Some(format!("The file is not UTF-8. It was read as {label}, which gives `{word}`."))))
}

/// The encoding that an XML declaration names.
fn declared_encoding(bytes: &[u8]) -> Option<&str> {
    let head = bytes.strip_prefix(b"<?xml")?.split(|byte| *byte == b'>').next()?;
    let label = str::from_utf8(head).ok()?.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    // A file that was saved again in a code page often keeps its old declaration.
    (!label.to_ascii_lowercase().starts_with("utf")).then_some(label)
}

/// Drops byte-order marks and the end mark of DOS, and makes old Mac line ends countable.
fn tidy(mut text: String) -> String {
    text.truncate(text.trim_end_matches('\u{1A}').len());
    text.drain(..text.len() - text.trim_start_matches('\u{FEFF}').len());
    if text.contains('\r') && !text.contains('\n') { text.replace('\r', "\n") } else { text }
}

#[cfg(feature = "import")]
#[cfg(test)]
mod tests {
    use super::*;

    const TABLE: &str = "from,to\nŁódź,東京 🗼\n";

    #[test]
    fn unicode_reads_the_same_in_every_width_and_order_with_or_without_its_mark() {
        for text in [TABLE.to_owned(), format!("\u{FEFF}{TABLE}")] {
            let forms: [Vec<u8>; 5] = [
                text.clone().into_bytes(),
                text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                text.chars().flat_map(|letter| u32::from(letter).to_le_bytes()).collect(),
                text.chars().flat_map(|letter| u32::from(letter).to_be_bytes()).collect(),
            ];
            for bytes in forms {
                assert_eq!(decode(&bytes), Ok(Decoded { text: TABLE.into(), guess: None }));
            }
        }
    }

    #[test]
    fn a_code_page_is_told_from_a_few_place_names_and_the_guess_is_reported() {
        for (label, names) in [
            ("windows-1252", "Zürich,Málaga,Besançon,Århus,São Paulo"),
            ("windows-1252", "Genève,Liège"),
            ("windows-1252", "Tromsø,Bodø"),
            ("windows-1252", "A Coruña,Logroño"),
            ("windows-1252", "Köln – Süd,5 µs"),
            ("windows-1252", "Café"),
            ("windows-1250", "Łódź,Kraków,Gdańsk"),
            ("windows-1250", "Plzeň,České Budějovice,Přerov"),
            ("windows-1251", "Москва,Казань,Тверь"),
            ("windows-1253", "Αθήνα,Πάτρα,Λάρισα"),
            ("windows-1254", "İstanbul,Eskişehir,Muğla"),
            ("windows-1255", "ירושלים,חיפה,תל אביב"),
            ("windows-1256", "القاهرة,الرياض,دبي"),
            ("windows-1257", "Rīga,Liepāja,Jēkabpils"),
            ("windows-874", "กรุงเทพ,เชียงใหม่,ขอนแก่น"),
            ("shift_jis", "東京,大阪,さいたま"),
            ("gbk", "北京,上海,深圳"),
            ("euc-kr", "서울,부산,대구"),
            ("big5", "台北,高雄,新竹"),
        ] {
            let text = format!("name\n{names}\n");
            let bytes = encoding_rs::Encoding::for_label(label.as_bytes()).unwrap().encode(&text).0;
            let decoded = decode(&bytes).unwrap();
            assert_eq!(decoded.text, text, "{label}");
            assert!(decoded.guess.unwrap().contains(label));
        }
    }

    #[test]
    fn a_named_or_declared_encoding_is_not_guessed() {
        assert_eq!(decode_as(b"Br\xE8ko", Some("windows-1250")).unwrap().text, "Brčko");
        let declared = decode(b"<?xml version='1.0' encoding='ISO-8859-2'?><a>Br\xE8ko</a>").unwrap();
        assert!(declared.text.contains("Brčko") && declared.guess.is_none());
    }

    #[test]
    fn damaged_text_is_refused_with_its_line() {
        let bytes = ["Łódź,Łomża\n".as_bytes(), b"\xC5,x\n"].concat();
        assert!(decode(&bytes).unwrap_err().starts_with("line 2:"));
        assert!(decode(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR").is_err());
    }

    #[test]
    fn an_endless_input_is_refused_at_the_limit() {
        assert_eq!(read_limited(std::io::repeat(b' ')), Err(TOO_LARGE.into()));
    }
}
