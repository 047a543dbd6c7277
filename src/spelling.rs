//! Reading numbers and folding case. A browser does both itself, which keeps their tables out of the download.

#[cfg(target_arch = "wasm32")]
use web_sys::js_sys::JsString;

/// A number in decimal notation, such as `-1.5e3`; infinite where it is too large to hold.
pub(crate) fn decimal(text: &str) -> Option<f64> {
    // Within these characters, Rust and JavaScript accept the same texts.
    let is_plain = text.bytes().all(|byte| byte.is_ascii_digit() || b"+-.eE".contains(&byte));
    if text.is_empty() || !is_plain {
        return None;
    }
    #[cfg(target_arch = "wasm32")]
    return Some(JsString::from(text).unchecked_into_f64()).filter(|number| !number.is_nan());
    #[cfg(not(target_arch = "wasm32"))]
    return text.parse().ok();
}

pub(crate) fn lowercase(text: &str) -> String {
    #[cfg(target_arch = "wasm32")]
    if !text.is_ascii() {
        return JsString::from(text).to_lower_case().into();
    }
    if cfg!(target_arch = "wasm32") { text.to_ascii_lowercase() } else { text.to_lowercase() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_decimal_notation_is_a_number() {
        assert_eq!(["-1.5e3", ".5", "5.", "+7"].map(decimal), [-1500.0, 0.5, 5.0, 7.0].map(Some));
        assert_eq!(decimal("1e999"), Some(f64::INFINITY));
        assert_eq!(["", " 1", "0x10", "inf", "Infinity", "NaN", "1e", ".", "1-2"].map(decimal), [None; 9]);
    }
}
