//! How the bus has fared against the datasheet.

use std::ffi::{c_char, c_int, c_uint};

use glasswork_lab::check::FindingText;
use glasswork_model::Severity;

use crate::boundary::{TextBuffer, status, text_of};
use crate::session::{Handle, Session, with};

impl Session {
    fn broken(&self, severity: Severity) -> c_uint {
        let broken = self.bench.broken_rules();
        broken.iter().filter(|found| found.severity == severity).count() as c_uint
    }
}

/// How many rules have been broken so far that are errors: timing limits, forbidden commands and two
/// drivers on one line. A bad handle gives `UINT_MAX`.
#[unsafe(no_mangle)]
pub extern "C" fn gw_errors(bench: *mut Handle) -> c_uint {
    let count = with("gw_errors", bench, |session| {
        Ok(session.broken(Severity::Error) + c_uint::from(session.misuse.is_some()))
    });
    count.unwrap_or(c_uint::MAX)
}

/// The same for warnings: what is probably wrong, or relies on what no datasheet promises.
#[unsafe(no_mangle)]
pub extern "C" fn gw_warnings(bench: *mut Handle) -> c_uint {
    let count = with("gw_warnings", bench, |session| Ok(session.broken(Severity::Warning)));
    count.unwrap_or(c_uint::MAX)
}

/// A paragraph for each of those errors and warnings: its rule, count, first time, worst value and remedy.
/// The text is empty if there are none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gw_findings(bench: *mut Handle, text: *mut c_char, size: usize) -> usize {
    let found = with("gw_findings", bench, |session| {
        let misuse = session.misuse.iter().map(|message| format!("error in {message}\n"));
        let broken = session.bench.broken_rules().into_iter();
        Ok(misuse.chain(broken.map(|found| FindingText(found).to_string())).collect())
    });
    // SAFETY: The caller passes that many bytes or null.
    unsafe { TextBuffer::new(text, size) }.fill("gw_findings", found)
}

/// Leaves the rule with this name, such as "PWSTB", out of the counts and the findings.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gw_allow(bench: *mut Handle, rule: *const c_char) -> c_int {
    status(with("gw_allow", bench, |session| {
        // SAFETY: The caller passes a C string or null.
        Ok(session.bench.allow_named(unsafe { text_of(rule, "rule") }?)?)
    }))
}

/// Forgets the errors and warnings so far.
#[unsafe(no_mangle)]
pub extern "C" fn gw_clear_findings(bench: *mut Handle) -> c_int {
    status(with("gw_clear_findings", bench, |session| {
        session.bench.clear_findings();
        session.misuse = None;
        Ok(())
    }))
}
