//! The formats that are read.

use std::fmt;

/// The kind of file that a capture came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// A sigrok or PulseView session, `.sr`.
    Sigrok,
    /// A value change dump, `.vcd`.
    Vcd,
    /// A Saleae Logic 2 session, `.sal`.
    Saleae,
    /// Saleae Logic 2's binary export: `digital_N.bin` and `analog_N.bin`.
    SaleaeBinary,
    /// A DSView session, `.dsl`.
    DsView,
    /// A table of levels or voltages from an analyser or an oscilloscope.
    Csv,
    /// Bare samples with no header. See [`Options::raw`](crate::Options::raw).
    Raw,
    /// A log of frames, which has no channels. See [`Options::frame_logs`](crate::Options::frame_logs).
    FrameLog,
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Sigrok => "sigrok session",
            Self::Vcd => "VCD",
            Self::Saleae => "Saleae session",
            Self::SaleaeBinary => "Saleae binary export",
            Self::DsView => "DSView session",
            Self::Csv => "CSV",
            Self::Raw => "raw samples",
            Self::FrameLog => "frame log",
        })
    }
}
