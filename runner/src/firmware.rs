//! Firmware files: ELF and Intel HEX, told apart by their content.

use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};
use ihex::Record;
use object::LittleEndian;
use object::elf::{EM_AVR, FileHeader32, PT_LOAD};
use object::read::elf::{FileHeader, ProgramHeader, SectionHeader};

/// Where the GNU tools put RAM, EEPROM and then the fuses, in one space with flash.
const RAM: u32 = 0x80_0000;
const EEPROM: u32 = 0x81_0000;
const FUSES: u32 = 0x82_0000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Memory {
    Flash,
    Eeprom,
}

impl fmt::Display for Memory {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Self::Flash { "flash" } else { "EEPROM" })
    }
}

pub(crate) struct Firmware {
    /// Each with its address.
    pieces: Vec<(u32, Vec<u8>)>,
    /// The MCU that it was built for, if the file says.
    pub(crate) mcu: Option<String>,
}

/// A whole file, unless it is too large to be what is wanted.
pub(crate) fn read_file(path: &Path, most_mib: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take((most_mib << 20) + 1).read_to_end(&mut bytes)?;
    ensure!(bytes.len() as u64 <= most_mib << 20, "it is over {most_mib} MiB");
    Ok(bytes)
}

impl Firmware {
    pub(crate) fn open(path: &Path) -> Result<Self> {
        let read = || {
            let bytes = read_file(path, 64)?;
            let firmware = if bytes.starts_with(b"\x7FELF") { elf(&bytes) } else { hex(&bytes) }?;
            let starts = firmware.bytes().any(|(memory, at, _)| (memory, at) == (Memory::Flash, 0));
            ensure!(starts, "it has no program at address 0; give the linked firmware");
            Ok(firmware)
        };
        read().with_context(|| format!("cannot read the firmware {}", path.display()))
    }

    pub(crate) fn bytes(&self) -> impl Iterator<Item = (Memory, u32, u8)> {
        let all = self.pieces.iter().flat_map(|(start, bytes)| (*start..FUSES).zip(bytes));
        all.filter_map(|(address, &byte)| match address {
            ..RAM => Some((Memory::Flash, address, byte)),
            EEPROM.. => Some((Memory::Eeprom, address - EEPROM, byte)),
            _ => None,
        })
    }
}

fn elf(bytes: &[u8]) -> Result<Firmware> {
    const CUT: &str = "the ELF file is cut short or damaged; build it again";
    ensure!(bytes.len() >= size_of::<FileHeader32<LittleEndian>>(), CUT);
    let header = FileHeader32::<LittleEndian>::parse(bytes).ok();
    let header = header.filter(|header| header.e_machine(LittleEndian) == EM_AVR);
    let header = header.context("this ELF file is for another processor than an AVR")?;
    let mut pieces = Vec::new();
    for segment in header.program_headers(LittleEndian, bytes).ok().context(CUT)? {
        if segment.p_type(LittleEndian) == PT_LOAD {
            let data = segment.data(LittleEndian, bytes).ok().context(CUT)?;
            pieces.push((segment.p_paddr(LittleEndian), data.to_vec()));
        }
    }
    let sections = header.sections(LittleEndian, bytes).ok().context(CUT)?;
    let note = sections.section_by_name(LittleEndian, b".note.gnu.avr.deviceinfo");
    let note = note.and_then(|(_, note)| note.data(LittleEndian, bytes).ok()).unwrap_or_default();
    // avr-libc ends its note with a table of strings, of which the only one is the device.
    let mcu = note.rsplit(|&byte| byte == 0).find(|text| !text.is_empty());
    let mcu = mcu.filter(|name| name.starts_with(b"at") && name.iter().all(u8::is_ascii_graphic));
    Ok(Firmware { pieces, mcu: mcu.map(|name| String::from_utf8_lossy(name).into()) })
}

fn hex(bytes: &[u8]) -> Result<Firmware> {
    let text = glasswork_capture::text::decode(bytes).unwrap_or_default();
    ensure!(
        text.trim_start().starts_with(':'),
        "it is neither ELF nor Intel HEX; a sketch must be compiled first"
    );
    let (mut pieces, mut base, mut has_ended) = (Vec::new(), 0, false);
    let text = text.replace("\r\n", "\n");
    for (number, line) in (1..).zip(text.split(['\n', '\r'])) {
        let line = line.trim_matches(|c: char| c.is_whitespace() || c == '\x1A');
        if line.is_empty() {
            continue;
        }
        ensure!(line.is_ascii(), "line {number} is no HEX record; build the file again");
        let record = Record::from_record_string(line)
            .map_err(|cause| anyhow!("line {number}: {cause}; build the file again"))?;
        // Files that were joined go on after an end record.
        has_ended = record == Record::EndOfFile;
        match record {
            Record::Data { offset, value } => pieces.push((base + u32::from(offset), value)),
            Record::ExtendedSegmentAddress(segment) => base = u32::from(segment) << 4,
            Record::ExtendedLinearAddress(high) => base = u32::from(high) << 16,
            Record::EndOfFile => base = 0,
            Record::StartSegmentAddress { .. } | Record::StartLinearAddress(_) => {}
        }
    }
    if !has_ended {
        bail!("it has no end record, so it is cut short; build it again");
    }
    Ok(Firmware { pieces, mcu: None })
}
