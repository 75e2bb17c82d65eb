//! Pictures from files, told apart by content.

use std::fs::File;
use std::io::{Cursor, Read};
use std::path::Path;

use super::colour::is_dark;
use super::netpbm::Netpbm;
use super::{Error, Image, check_size};

/// Far more than any file of a picture that fits a module.
const LARGEST_FILE: u64 = 16 << 20;

impl Image {
    /// Reads a PNG, PBM, PGM or PPM file of at most `within` pixels across and down.
    /// Dark is lit, and transparent is not.
    pub fn open(path: impl AsRef<Path>, within: (usize, usize)) -> Result<Self, Error> {
        let file = path.as_ref().display().to_string();
        let mut bytes = Vec::new();
        match File::open(path).and_then(|opened| opened.take(LARGEST_FILE).read_to_end(&mut bytes))
        {
            Ok(_) => Self::from_bytes(&file, bytes, within),
            Err(cause) => Err(Error::Unreadable { file, cause }),
        }
    }

    fn from_bytes(file: &str, mut bytes: Vec<u8>, within: (usize, usize)) -> Result<Self, Error> {
        let malformed = |cause: String| Error::Malformed { file: file.into(), cause };
        if bytes.starts_with(b"\x89PNG") {
            let mut decoder = png::Decoder::new(Cursor::new(bytes));
            decoder.set_transformations(png::Transformations::normalize_to_color8());
            let reader = decoder.read_info().map_err(|cause| malformed(cause.to_string()))?;
            check_size(
                file,
                (reader.info().width as usize, reader.info().height as usize),
                within,
            )?;
            return from_png(reader).map_err(|cause| malformed(cause.to_string()));
        }
        // A plain file is text, which an editor may have saved with a byte-order mark or as UTF-16.
        if !matches!(bytes[..], [b'P', b'1'..=b'6', ..])
            && let Ok(text) = glasswork_capture::text::decode(&bytes)
        {
            bytes = text.trim_start().into();
        }
        let netpbm = Netpbm::open(&bytes).map_err(malformed)?;
        check_size(file, netpbm.size, within)?;
        netpbm.read().map_err(malformed)
    }
}

fn from_png(mut reader: png::Reader<Cursor<Vec<u8>>>) -> Result<Image, png::DecodingError> {
    let mut samples = vec![0; reader.output_buffer_size().unwrap_or(0)];
    let frame = reader.next_frame(&mut samples)?;
    let channels = frame.color_type.samples();
    Ok(Image::from_fn(frame.width as usize, frame.height as usize, |x, y| {
        let pixel = &samples[y * frame.line_size + x * channels..][..channels];
        let (colour, alpha) =
            if channels % 2 == 0 { pixel.split_at(channels - 1) } else { (pixel, &[255][..]) };
        alpha[0] >= 128
            && is_dark(&colour.iter().map(|&sample| sample.into()).collect::<Vec<_>>(), 255)
    }))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(bytes: &[u8]) -> Result<Image, String> {
        Image::from_bytes("a.img", bytes.to_vec(), (128, 64)).map_err(|error| error.to_string())
    }

    #[test]
    fn every_form_of_one_picture() {
        let mut png = Vec::new();
        let mut encoder = png::Encoder::new(&mut png, 3, 2);
        encoder.set_color(png::ColorType::GrayscaleAlpha);
        let samples = [0, 255, 255, 255, 20, 200, 0, 0, 90, 255, 200, 255];
        encoder.write_header().unwrap().write_image_data(&samples).unwrap();
        let utf16: Vec<u8> =
            "\u{feff}P1\r\n3 2\r\n101\r\n010".encode_utf16().flat_map(u16::to_le_bytes).collect();
        let forms: [&[u8]; 8] = [
            b"P1 # by hand\n3 2\n1 0 1\n0 1 0\n",
            b"\xEF\xBB\xBFP1\n3 2\n101010",
            &utf16,
            b"P2 3 2 15  0 15 7  8 1 15",
            b"P3 3 2 9  0 0 0 9 9 9 9 0 0  0 9 0 0 0 9 9 9 9",
            b"P4\n3 2\n\xA0\x40",
            b"P5\n3 2\n255\n\x0A\xFF\x20\xFF\x00\xFF",
            &png,
        ];
        for form in forms {
            assert_eq!(read(form), Ok(Image::from_fn(3, 2, |x, y| (x + y) % 2 == 0)), "{form:?}");
        }
    }

    #[test]
    fn bad_files_are_named() {
        for (bytes, cause) in [
            (&b""[..], "not a picture"),
            (b"P1 3 2 1 0 1", "ends at pixel (0, 1)"),
            (b"P1 3 2\n1 0 x", "line 2"),
            (b"P1 2 1 1 0 1 1", "more pixels"),
            (b"P4 129 2 ", "does not fit"),
            (b"P2 1 1 0 0", "white"),
            (b"\x89PNG\r\n\x1a\n", "save the picture"),
        ] {
            let message = read(bytes).unwrap_err();
            assert!(message.contains("a.img") && message.contains(cause), "{message}");
        }
    }
}
