//! One file within an archive.

use std::io::Read;

use crate::error::{Error, Result, quote};
use crate::read::input::StoredBytes;

#[derive(Clone)]
pub(crate) struct Member {
    pub(super) file: StoredBytes,
    pub(super) name: Box<[u8]>,
    pub(super) header: u64,
    pub(crate) packed_size: u64,
    pub(crate) size: u64,
    pub(crate) checksum: u32,
    pub(super) method: Method,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Method {
    Stored,
    Deflated,
    Unknown,
}

impl Member {
    pub(crate) fn locate(&self, error: Error) -> Error {
        error.at(format_args!("member {}", quote(&self.name)))
    }

    pub(crate) fn is_deflated(&self) -> bool {
        self.method == Method::Deflated
    }

    /// The member's bytes as they lie in the archive.
    pub(crate) fn packed(&self) -> Result<StoredBytes> {
        const FIXED: usize = 30;
        if self.method == Method::Unknown {
            let remedy = "save it again with the program that recorded it";
            return Err(Error::unsupported(
                "it is encrypted, or packed by a method other than deflate",
                remedy,
            ));
        }
        let misplaced = || Error::damaged("it is not where the archive's list says");
        let mut header = [0; FIXED];
        self.file.part(self.header, FIXED as u64).ok_or_else(misplaced)?.read_exact(&mut header)?;
        let [b'P', b'K', 3, 4, .., name_low, name_high, extra_low, extra_high] = header else {
            return Err(misplaced());
        };
        let lengths = [[name_low, name_high], [extra_low, extra_high]]
            .map(|bytes| u64::from(u16::from_le_bytes(bytes)));
        self.file
            .part(self.header + FIXED as u64 + lengths[0] + lengths[1], self.packed_size)
            .ok_or_else(misplaced)
    }

    /// Compares what was unpacked with what the archive's list says.
    pub(super) fn verify(&self, size: u64, checksum: u32) -> Result<()> {
        if size != self.size {
            return Err(Error::damaged(format!(
                "it does not unpack to the {} bytes that are listed",
                self.size
            )));
        }
        if checksum == self.checksum {
            Ok(())
        } else {
            Err(Error::damaged("its checksum is wrong"))
        }
    }
}

pub(crate) fn total_size(members: &[Member]) -> u64 {
    members.iter().map(|member| member.size).sum()
}
