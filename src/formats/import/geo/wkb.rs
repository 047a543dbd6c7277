//! Well-known binary, as a GeoPackage stores its geometry.

use super::wkt::Shapes;

/// Collections may hold collections, but no real file goes deep.
const MOST_LEVELS: usize = 8;

/// The points and lines of a geometry; none for an area or a curve. `None` if it is damaged.
pub(crate) fn shapes(bytes: &[u8]) -> Option<Shapes> {
    let mut reader = Reader { rest: bytes, is_little: true, shapes: Shapes::default(), is_other: false };
    reader.geometry(0)?;
    Some(if reader.is_other { Shapes::default() } else { reader.shapes })
}

struct Reader<'a> {
    rest: &'a [u8],
    is_little: bool,
    shapes: Shapes,
    is_other: bool,
}

impl Reader<'_> {
    /// The next bytes, the least significant first.
    fn take<const N: usize>(&mut self) -> Option<[u8; N]> {
        let (&(mut bytes), rest) = self.rest.split_first_chunk()?;
        self.rest = rest;
        if !self.is_little {
            bytes.reverse();
        }
        Some(bytes)
    }

    fn count(&mut self) -> Option<u32> {
        self.take().map(u32::from_le_bytes)
    }

    fn point(&mut self, further_axes: usize) -> Option<[f64; 2]> {
        let point = [self.take()?, self.take()?].map(f64::from_le_bytes);
        self.rest = self.rest.get(8 * further_axes..)?;
        Some(point)
    }

    fn geometry(&mut self, level: usize) -> Option<()> {
        self.is_little = self.take()? == [1];
        let code = self.count()?;
        // ISO tells of heights and measures by thousands, and older writers by the top two bits.
        let (flags, code) = (code >> 30, code & 0xFFFF);
        let further_axes = [0, 1, 1, 2].get(code as usize / 1000)? + flags.count_ones() as usize;
        match code % 1000 {
            1 => {
                let point = self.point(further_axes)?;
                // An empty point is written as not a number.
                self.shapes.points.extend(Some(point).filter(|[x, _]| !x.is_nan()));
            }
            2 => {
                let line: Vec<_> =
                    (0..self.count()?).map(|_| self.point(further_axes)).collect::<Option<_>>()?;
                self.shapes.lines.extend(Some(line).filter(|line| !line.is_empty()));
            }
            // The multiples of both, collections, and the compound and multiple curves that hold plain lines.
            4 | 5 | 7 | 9 | 11 if level < MOST_LEVELS => {
                for _ in 0..self.count()? {
                    if self.is_other {
                        break;
                    }
                    self.geometry(level + 1)?;
                }
            }
            _ => self.is_other = true,
        }
        Some(())
    }
}
