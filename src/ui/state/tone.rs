//! Colours, by what they mean.

/// What a colour means.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Tone {
    Accent,
    Good,
    Warn,
    Bad,
    Grey,
    /// One of the colours that tell pools or series apart. Numbers past the last start again.
    Series(usize),
}

impl Tone {
    pub const SERIES: usize = 8;

    /// The tone of a share of some limit.
    pub fn of_use(share: f64) -> Self {
        match share {
            1.000_001.. => Self::Bad,
            0.9.. => Self::Warn,
            _ => Self::Accent,
        }
    }

    pub fn colour(self) -> String {
        match self {
            Self::Accent => "var(--accent)".into(),
            Self::Good => "var(--good)".into(),
            Self::Warn => "var(--warn-mark)".into(),
            Self::Bad => "var(--bad)".into(),
            Self::Grey => "var(--muted)".into(),
            Self::Series(number) => format!("var(--series-{})", number % Self::SERIES),
        }
    }

    /// A `style` attribute that hands the colour to the style sheets as `--tone`.
    pub fn style(self) -> String {
        format!("--tone:{}", self.colour())
    }
}
