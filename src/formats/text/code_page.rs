//! Legacy code pages: decoding them, and telling which one a file is in.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, WINDOWS_1250, WINDOWS_1252};

/// The accented letters of the languages that the two commonest pages serve.
static LATIN: [(&Encoding, &str); 2] = [
    (WINDOWS_1252, "äöüß àâçéèêëîïôûœ áéíóúñü ãõáâçéêíóôú åäöé æøåé"),
    (WINDOWS_1250, "ąćęłńóśźż áčďéěíňóřšťúůýž áäčéíľňóôšťúýž áéíóöőúüű čćđšž"),
];
const SIGNS: &str = "’–—‘“”«»°ºªµ€×\u{A0}";

pub(super) fn decode(bytes: &[u8], label: &str) -> Option<String> {
    let encoding = Encoding::for_label(label.as_bytes())?;
    encoding.decode_without_bom_handling_and_without_replacement(bytes).map(Into::into)
}

/// The code page in which the bytes look most like words, and their text in it.
pub(super) fn guess(bytes: &[u8]) -> Option<(String, String)> {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    // The detector is made for prose, and a table may have a few accents in all.
    let latin = LATIN.iter().find(|(page, languages)| is_one_language(&page.decode(bytes).0, languages));
    let encoding = latin.map_or_else(|| detector.guess(None, Utf8Detection::Deny), |(page, _)| page);
    Some((encoding.name().to_lowercase(), decode(bytes, encoding.name())?))
}

fn is_one_language(text: &str, languages: &str) -> bool {
    let text = text.to_lowercase();
    let is_accented = |letter: &char| !letter.is_ascii() && !SIGNS.contains(*letter);
    let mut words = text.split(|letter: char| letter.is_ascii() && !letter.is_alphabetic());
    // Baltic text in a Western page looks French, but for a `ç` that stands before a consonant.
    let is_misspelt =
        text.split('ç').skip(1).any(|rest| rest.starts_with(|next| "bdfgjklmnprstvz".contains(next)));
    !is_misspelt
        && words.all(|word| 2 * word.chars().filter(is_accented).count() <= word.chars().count())
        && languages.split(' ').any(|own| text.chars().filter(is_accented).all(|letter| own.contains(letter)))
}
