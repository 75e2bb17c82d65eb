//! PBM, PGM and PPM, plain and raw.

use super::Image;
use super::colour::is_dark;

/// A file whose header has been read.
pub(super) struct Netpbm<'a> {
    bytes: &'a [u8],
    at: usize,
    /// 1 to 6, from the magic number.
    kind: u8,
    pub(super) size: (usize, usize),
    white: usize,
}

impl<'a> Netpbm<'a> {
    pub(super) fn open(bytes: &'a [u8]) -> Result<Self, String> {
        let [b'P' | b'p', kind @ b'1'..=b'6', ..] = bytes else {
            return Err("this is not a picture of a known kind".into());
        };
        let mut file = Self { bytes, at: 2, kind: kind - b'0', size: (0, 0), white: 1 };
        let mut field = |name: &str| {
            file.number(9)?.filter(|&value| value > 0).ok_or(format!("the header gives no {name}"))
        };
        let size = (field("width")?, field("height")?);
        let white = if matches!(kind, b'1' | b'4') { 1 } else { field("value for white")? };
        Ok(Self { size, white, at: file.at + usize::from(file.kind > 3), ..file })
    }

    pub(super) fn read(mut self) -> Result<Image, String> {
        let (width, height) = self.size;
        let mut pixels = Vec::with_capacity(width * height);
        for n in 0..width * height {
            let (x, y) = (n % width, n / width);
            pixels.push(self.pixel(x, y)?.ok_or(format!("the file ends at pixel ({x}, {y})"))?);
        }
        if self.kind <= 3 && self.number(1)?.is_some() {
            return Err(format!("there are more pixels than the header's {width} × {height}"));
        }
        Ok(Image { width, height, pixels })
    }

    fn pixel(&mut self, x: usize, y: usize) -> Result<Option<bool>, String> {
        Ok(match self.kind {
            1 => self.number(1)?.map(|bit| bit != 0),
            4 => self
                .bytes
                .get(self.at + y * self.size.0.div_ceil(8) + x / 8)
                .map(|byte| byte << (x % 8) >= 0x80),
            kind => {
                let colour = (0..if kind % 3 == 0 { 3 } else { 1 }).map(|_| self.sample());
                colour
                    .collect::<Result<Option<Vec<_>>, _>>()?
                    .map(|colour| is_dark(&colour, self.white))
            }
        })
    }

    fn sample(&mut self) -> Result<Option<usize>, String> {
        if self.kind <= 3 {
            return self.number(5);
        }
        let start = self.at;
        self.at += if self.white > 255 { 2 } else { 1 };
        Ok(self
            .bytes
            .get(start..self.at)
            .map(|bytes| bytes.iter().fold(0, |value, &byte| value << 8 | usize::from(byte))))
    }

    /// The next number of up to `most` digits, past white space and comments.
    fn number(&mut self, most: usize) -> Result<Option<usize>, String> {
        let mut in_comment = false;
        while let Some(&byte) = self.bytes.get(self.at) {
            in_comment = byte == b'#' || in_comment && !matches!(byte, b'\n' | b'\r');
            if !in_comment && !byte.is_ascii_whitespace() {
                let digits = self.bytes[self.at..]
                    .iter()
                    .take(most)
                    .take_while(|byte| byte.is_ascii_digit());
                let (count, value) = digits.fold((0, 0), |(count, value), digit| {
                    (count + 1, value * 10 + usize::from(digit - b'0'))
                });
                if count == 0 {
                    let line = self.bytes[..self.at].split(|&byte| byte == b'\n').count();
                    return Err(format!(
                        "line {line} has {:?} where a number should be",
                        char::from(byte)
                    ));
                }
                self.at += count;
                return Ok(Some(value));
            }
            self.at += 1;
        }
        Ok(None)
    }
}
