//! What the firmware has sent on its serial port.

/// The most text that is kept, in bytes.
const MOST: usize = 1 << 20;

#[derive(Default)]
pub(crate) struct Log {
    /// Lines end in a newline alone, and nothing in it can steer a terminal.
    text: String,
    /// How much of it earlier expectations have used up.
    passed: usize,
}

fn harmless(text: &str) -> String {
    let letter = |letter: char| match letter {
        '\r' => String::new(),
        '\n' | '\t' => letter.into(),
        _ if letter.is_control() => format!("\\x{:02X}", u32::from(letter)),
        _ => letter.into(),
    };
    text.chars().map(letter).collect()
}

impl Log {
    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    /// Takes `bytes`, except for a character that has not all come yet, and returns them as text.
    pub(crate) fn take(&mut self, bytes: &mut Vec<u8>) -> String {
        let (mut fresh, mut used) = (String::new(), 0);
        for chunk in bytes.utf8_chunks() {
            fresh += &harmless(chunk.valid());
            used += chunk.valid().len();
            if str::from_utf8(&bytes[used..]).is_err_and(|error| error.error_len().is_some()) {
                fresh.extend(chunk.invalid().iter().map(|byte| format!("\\x{byte:02X}")));
                used += chunk.invalid().len();
            }
        }
        bytes.drain(..used);
        if self.text.len() > 2 * MOST {
            let old = self.text.ceil_char_boundary(self.text.len() - MOST);
            self.text.drain(..old);
            self.passed = self.passed.saturating_sub(old);
        }
        self.text += &fresh;
        fresh
    }

    /// Uses the text up to the end of the next `wanted`. If there is none, gives the last of what came instead.
    pub(crate) fn pass(&mut self, wanted: &str) -> Result<(), &str> {
        let (wanted, rest) = (harmless(wanted), &self.text[self.passed..]);
        let last = || &rest[rest.ceil_char_boundary(rest.len().saturating_sub(200))..];
        self.passed += rest.find(&wanted).ok_or_else(last)? + wanted.len();
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_is_whole_harmless_and_matched_once() {
        let (mut log, mut bytes) = (Log::default(), b"\x1B[2J\xFF21\xC2".to_vec());
        assert_eq!(log.take(&mut bytes), r"\x1B[2J\xFF21");
        bytes.extend(b"\xB0C\r\nok");
        assert_eq!((log.take(&mut bytes).as_str(), bytes.len()), ("°C\nok", 0));
        assert_eq!(log.pass("21°C\r\n"), Ok(()));
        assert_eq!(log.pass("21"), Err("ok"));
    }
}
