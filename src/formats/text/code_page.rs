//! Legacy code pages: decoding them, and telling which one a file is in.
//!
//! The usual detector needs every page's tables, which would outweigh all our readers in the page's
//! download. The browser has the tables already, so the guess works from decoded text alone.

#[cfg(not(target_arch = "wasm32"))]
pub(super) fn decode(bytes: &[u8], label: &str) -> Option<String> {
    let encoding = encoding_rs::Encoding::for_label(label.as_bytes())?;
    encoding.decode_without_bom_handling_and_without_replacement(bytes).map(Into::into)
}

#[cfg(target_arch = "wasm32")]
pub(super) fn decode(bytes: &[u8], label: &str) -> Option<String> {
    let options = web_sys::TextDecoderOptions::new();
    options.set_fatal(true);
    web_sys::TextDecoder::new_with_label_and_options(label, &options).ok()?.decode_with_u8_array(bytes).ok()
}

enum Script {
    /// The accented letters of each language that the page serves.
    Latin(&'static [&'static str]),
    /// The commonest letters of an alphabet with no ASCII letters in its words.
    Alphabet(&'static str),
    /// Two bytes to a character: the first bytes of the common ones, the least second byte, and their cost.
    Pairs(std::ops::RangeInclusive<u8>, u8, u32),
}

const WESTERN: &[&str] = &["äöüß", "àâçéèêëîïôûœ", "áéíóúñü", "ãõáâçéêíóôú", "àèéìòù", "åäöé", "æøåé"];
const CENTRAL: &[&str] = &["ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčéíľňóôšťúýž", "áéíóöőúüű", "ăâîşţ", "čćđšž"];

/// Likeliest first, which settles ties.
const PAGES: [(&str, Script); 14] = [
    ("windows-1252", Script::Latin(WESTERN)),
    ("windows-1250", Script::Latin(CENTRAL)),
    ("windows-1254", Script::Latin(&["çğıiöşü"])),
    ("windows-1257", Script::Latin(&["āčēģīķļņšūž", "ąčęėįšųūž"])),
    ("macintosh", Script::Latin(WESTERN)),
    ("windows-1251", Script::Alphabet("оеаинтсрвлкмдпуяыьгзбіч")),
    ("windows-1253", Script::Alphabet("αοιετσνηυρπκμλςάέήίόω")),
    ("windows-1255", Script::Alphabet("יוהלארתבמשנםעדחפקן")),
    ("windows-1256", Script::Alphabet("اليمونرتبةعدسفهقكح")),
    ("windows-874", Script::Alphabet("านรอกเงมยลวดทสตะปบคหแพขชใีัิุู่้")),
    ("shift_jis", Script::Pairs(0x81..=0x98, 0x40, 8)),
    ("euc-kr", Script::Pairs(0xB0..=0xC8, 0xA1, 8)),
    ("gbk", Script::Pairs(0xB0..=0xD7, 0xA1, 11)),
    ("big5", Script::Pairs(0xA4..=0xC6, 0x40, 16)),
];

/// The code page in which the bytes look most like words, and their text in it.
pub(super) fn guess(bytes: &[u8]) -> Option<(&'static str, String)> {
    // No second byte of a pair is below `0`, so these cuts never split a character.
    let words = bytes.split(|byte| *byte < b'0').filter(|word| !word.is_ascii() && word.len() < 1000);
    let sample = words.take(500).collect::<Vec<_>>().join(&b' ');
    let mut ranked: Vec<(u32, &str)> = PAGES
        .iter()
        .filter_map(|(label, script)| Some((oddness(&sample, &decode(&sample, label)?, script), *label)))
        .collect();
    ranked.sort_by_key(|(oddness, _)| *oddness);
    ranked.into_iter().find_map(|(_, label)| Some((label, decode(bytes, label)?)))
}

fn oddness(bytes: &[u8], text: &str, script: &Script) -> u32 {
    let letters: Vec<char> = format!(" {text} ").chars().collect();
    match script {
        Script::Latin(languages) => {
            let any = languages.concat();
            let in_language = |own: &&str| {
                spelling(&letters, |before, letter, after| {
                    let accented = |other: char| other.is_alphabetic() && !other.is_ascii();
                    let crowded = [0, 4, 25][usize::from(accented(before)) + usize::from(accented(after))];
                    // In the West, `ì` and `ù` end words and `ç` stands before a back vowel.
                    let stray = "ìù".contains(letter) || letter == 'ç' && !"aouãõAOUÃÕ".contains(after);
                    let misplaced =
                        if stray && after.is_alphabetic() && *languages == WESTERN { 8 } else { 0 };
                    crowded
                        + misplaced
                        + if own.contains(letter) {
                            1
                        } else if any.contains(letter) {
                            3
                        } else {
                            10
                        }
                })
            };
            // Western text is by far the likeliest, so another page must do clearly better.
            languages.iter().map(in_language).min().unwrap_or(0) + if *languages == WESTERN { 0 } else { 4 }
        }
        Script::Alphabet(common) => spelling(&letters, |before, letter, after| {
            let mixed = before.is_ascii_alphabetic() || after.is_ascii_alphabetic();
            (if mixed { 30 } else { 0 }) + if common.contains(letter) { 3 } else { 14 }
        }),
        Script::Pairs(common, least_second, cost) => {
            let (mut total, mut at) = (0, 0);
            while let Some(first) = bytes.get(at) {
                if !first.is_ascii() {
                    let usual =
                        common.contains(first) && bytes.get(at + 1).is_some_and(|b| b >= least_second);
                    total += if usual { *cost } else { 35 };
                    at += 1;
                }
                at += 1;
            }
            let mixed = |pair: &&[char]| {
                pair[0].is_ascii() != pair[1].is_ascii() && pair.iter().any(char::is_ascii_lowercase)
            };
            total + 20 * letters.windows(2).filter(mixed).count() as u32
        }
    }
}

/// Sums how odd each character beyond ASCII is where it stands. `letter_cost` gets letters in lower case.
fn spelling(letters: &[char], letter_cost: impl Fn(char, char, char) -> u32) -> u32 {
    let cost = |window: &[char]| {
        let [before, letter, after] = *window else { return 0 };
        let in_word = before.is_alphabetic() && after.is_alphabetic();
        match letter {
            _ if letter.is_ascii() => 0,
            '’' | '–' | '\u{A0}' => 3,
            '°' | 'º' | 'ª' | 'µ' | '€' | '—' | '“' | '”' | '‘' | '×' | '«' | '»' | '№' if !in_word => {
                4
            }
            _ if letter.is_alphabetic() || ('\u{E47}'..='\u{E4C}').contains(&letter) => {
                let late_capital = letter.is_uppercase() && before.is_lowercase();
                let lower = letter.to_lowercase().next().unwrap_or(letter);
                letter_cost(before, lower, after) + if late_capital { 30 } else { 0 }
            }
            _ => 40,
        }
    };
    letters.windows(3).map(cost).sum()
}
