//! Inflates members as a stream, and checks them.

use std::io::{self, BufRead, BufReader, Read};

use zlib_rs::{Inflate, InflateFlush, Status};

use super::member::{Member, Method};
use crate::error::{Error, Result};
use crate::read::input::StoredBytes;

/// The contents of some members, one after another. Each is checked against its size and
/// checksum as it ends, and an error names it.
pub(crate) struct MemberReader {
    members: std::vec::IntoIter<Member>,
    open: Option<OpenMember>,
}

struct OpenMember {
    member: Member,
    packed: BufReader<StoredBytes>,
    inflate: Option<Inflate>,
    ended: bool,
    size: u64,
    checksum: crc32fast::Hasher,
}

impl MemberReader {
    pub(crate) fn new(members: Vec<Member>) -> Self {
        Self { members: members.into_iter(), open: None }
    }

    fn fill(&mut self, buffer: &mut [u8]) -> Result<usize> {
        while !buffer.is_empty() {
            let open = match &mut self.open {
                Some(open) => open,
                None => match self.members.next() {
                    Some(member) => self.open.insert(OpenMember::new(member)?),
                    None => break,
                },
            };
            match open.read(buffer).map_err(|error| open.member.locate(error))? {
                0 => self.open = None,
                count => return Ok(count),
            }
        }
        Ok(0)
    }
}

impl Read for MemberReader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.fill(buffer).map_err(io::Error::other)
    }
}

impl OpenMember {
    fn new(member: Member) -> Result<Self> {
        let packed = member.packed().map_err(|error| member.locate(error))?;
        let packed =
            BufReader::with_capacity(member.packed_size.clamp(1, 32 << 10) as usize, packed);
        let inflate = (member.method == Method::Deflated).then(|| Inflate::new(false, 15));
        Ok(Self {
            member,
            packed,
            inflate,
            ended: false,
            size: 0,
            checksum: crc32fast::Hasher::new(),
        })
    }

    fn read(&mut self, buffer: &mut [u8]) -> Result<usize> {
        let count = self.unpack(buffer)?;
        self.checksum.update(&buffer[..count]);
        self.size += count as u64;
        if self.size >= self.member.size || count == 0 {
            self.member.verify(self.size, self.checksum.clone().finalize())?;
        }
        Ok(count)
    }

    fn unpack(&mut self, buffer: &mut [u8]) -> Result<usize> {
        let Some(inflate) = &mut self.inflate else { return Ok(self.packed.read(buffer)?) };
        while !self.ended {
            let (read, written) = (inflate.total_in(), inflate.total_out());
            let status = inflate.decompress(self.packed.fill_buf()?, buffer, InflateFlush::NoFlush);
            let (read, written) = (inflate.total_in() - read, inflate.total_out() - written);
            self.packed.consume(read as usize);
            self.ended = status == Ok(Status::StreamEnd);
            if status.is_err() || !self.ended && read == 0 && written == 0 {
                return Err(Error::damaged("its compressed data is invalid"));
            }
            if written > 0 {
                return Ok(written as usize);
            }
        }
        Ok(0)
    }
}
