//! An archive's list of members.

use std::io::{self, BufReader, Read, Seek, SeekFrom};

use super::member::{Member, Method};
use super::reader::MemberReader;
use crate::error::{Error, Result, quote};
use crate::read::input::StoredBytes;
use crate::read::limits;

pub(crate) struct Archive {
    /// Sorted by name.
    members: Vec<Member>,
}

impl Archive {
    pub(crate) fn open(file: StoredBytes) -> Result<Self> {
        check_count(&file)?;
        let mut directory =
            LimitedReader { inner: BufReader::new(file.clone()), left: limits::DIRECTORY };
        let listed = zip::ZipArchive::new(&mut directory).map(|zip| zip.metadata());
        if directory.left == 0 && listed.is_err() {
            return Err(limits::exceeded(
                "bytes in the archive's list of members",
                limits::DIRECTORY,
            ));
        }
        let unreadable = |error| {
            Error::damaged(format!("the archive's list of members cannot be read ({error})"))
        };
        let listed = listed.map_err(unreadable)?;
        if listed.len() > limits::MEMBERS {
            return Err(too_many_members());
        }
        let (mut members, mut packed) = (Vec::with_capacity(listed.len()), 0_u64);
        for index in 0..listed.len() {
            let entry = listed.entry(index).map_err(unreadable)?;
            let method = match entry.compression() {
                _ if entry.encrypted() => Method::Unknown,
                zip::CompressionMethod::STORE => Method::Stored,
                zip::CompressionMethod::DEFLATE => Method::Deflated,
                _ => Method::Unknown,
            };
            let (packed_size, size, checksum) =
                (entry.compressed_size(), entry.size(), entry.crc32());
            let (name, header) = (entry.name_raw().into(), entry.header_start());
            let member =
                Member { file: file.clone(), name, header, packed_size, size, checksum, method };
            packed = packed.saturating_add(packed_size);
            // Deflate gives at most 258 bytes for two bits. Members that overlap could multiply that.
            if packed > file.remaining() || method != Method::Unknown && size / 1032 > packed_size {
                return Err(
                    member.locate(Error::damaged("its size is more than the archive can hold"))
                );
            }
            members.push(member);
        }
        members.sort_unstable_by(|a, b| a.name.cmp(&b.name));
        Ok(Self { members })
    }

    pub(crate) fn find(&self, name: &str) -> Option<&Member> {
        let found = self.members.binary_search_by(|member| (*member.name).cmp(name.as_bytes()));
        found.ok().map(|index| &self.members[index])
    }

    pub(crate) fn require(&self, name: &str) -> Result<&Member> {
        self.find(name).ok_or_else(|| {
            Error::damaged(format!("the member {} is missing", quote(name.as_bytes())))
        })
    }

    /// The members called `stem` and a number, counting from `first`. A gap in the count is an error.
    pub(crate) fn numbered(&self, stem: &str, first: usize) -> Result<Vec<Member>> {
        let from = self.members.partition_point(|member| *member.name < *stem.as_bytes());
        let suffixes = self.members[from..]
            .iter()
            .map_while(|member| member.name.strip_prefix(stem.as_bytes()));
        let count = suffixes
            .filter(|suffix| !suffix.is_empty() && suffix.iter().all(u8::is_ascii_digit))
            .count();
        (first..first + count)
            .map(|number| self.require(&format!("{stem}{number}")).cloned())
            .collect()
    }

    /// Reads the small member that describes the capture.
    pub(crate) fn header(&self, name: &str) -> Result<Vec<u8>> {
        let member = self.require(name)?;
        if member.size > limits::ARCHIVE_HEADER as u64 {
            return Err(
                member.locate(limits::exceeded("bytes in a header", limits::ARCHIVE_HEADER))
            );
        }
        let mut bytes = Vec::new();
        MemberReader::new(vec![member.clone()]).read_to_end(&mut bytes)?;
        Ok(bytes)
    }
}

fn too_many_members() -> Error {
    limits::exceeded("members in the archive", limits::MEMBERS)
}

/// Refuses by the count in a ZIP64 end record, before a list of that length is built.
/// The plain end record cannot count past the limit.
fn check_count(file: &StoredBytes) -> Result<()> {
    // The end records and the longest comment.
    let length = file.remaining().min(66 << 10);
    let mut tail = Vec::with_capacity(length as usize);
    file.part(file.remaining() - length, length)
        .map(|mut part| part.read_to_end(&mut tail))
        .transpose()?;
    if memchr::memmem::rfind(&tail, b"PK\x05\x06").is_none() {
        return Err(Error::damaged(
            "the archive is cut short: the list of members at its end is missing",
        ));
    }
    let count = |at: usize| Some(u64::from_le_bytes(*tail.get(at + 32..)?.first_chunk()?));
    let locator = memchr::memmem::rfind(&tail, b"PK\x06\x07");
    match locator
        .and_then(|locator| memchr::memmem::rfind(&tail[..locator], b"PK\x06\x06"))
        .and_then(count)
    {
        Some(count) if count > limits::MEMBERS as u64 => Err(too_many_members()),
        _ => Ok(()),
    }
}

/// Ends after so many bytes, wherever they are read.
struct LimitedReader<R> {
    inner: R,
    left: usize,
}

impl<R: Read> Read for LimitedReader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let allowed = buffer.len().min(self.left);
        let count = self.inner.read(&mut buffer[..allowed])?;
        self.left -= count;
        Ok(count)
    }
}

impl<R: Seek> Seek for LimitedReader<R> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.inner.seek(to)
    }

    fn stream_position(&mut self) -> io::Result<u64> {
        self.inner.stream_position()
    }
}
