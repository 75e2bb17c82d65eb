//! What crosses to C and back: texts, buffers and failures.

use std::cell::RefCell;
use std::ffi::{CStr, CString, c_char, c_int};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr;

pub(crate) type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// `GW_FAILED`.
pub(crate) const FAILED: usize = usize::MAX;

thread_local! {
    static LAST_ERROR: RefCell<CString> = RefCell::default();
}

pub(crate) fn last_error() -> *const c_char {
    LAST_ERROR.try_with(|last| last.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}

/// Does the work of the function `name`. An error or a panic becomes the thread's last error.
pub(crate) fn call<T>(
    name: &str,
    work: impl FnOnce() -> Result<T>,
) -> std::result::Result<T, String> {
    let cause = match catch_unwind(AssertUnwindSafe(work)) {
        Ok(Ok(value)) => return Ok(value),
        Ok(Err(error)) => error.to_string(),
        Err(panic) => {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("a panic");
            format!("a fault in Glasswork: {text}")
        }
    };
    let message = format!("{name}: {}", cause.trim_end().replace('\0', " "));
    // A thread that is ending has nowhere to keep it.
    let _ = LAST_ERROR.try_with(|last| last.replace(CString::new(&*message).unwrap_or_default()));
    Err(message)
}

/// 0, or -1 for a failure.
pub(crate) fn status(done: Option<()>) -> c_int {
    done.map_or(-1, |()| 0)
}

/// The argument called `what`.
///
/// # Safety
/// `text` is null, or ends in a zero and outlives the result.
pub(crate) unsafe fn text_of<'a>(text: *const c_char, what: &str) -> Result<&'a str> {
    if text.is_null() {
        return Err(format!("`{what}` is NULL").into());
    }
    // SAFETY: It is not null, and the caller vouches for the rest.
    let text = unsafe { CStr::from_ptr(text) };
    Ok(text.to_str().map_err(|_| format!("`{what}` is not UTF-8: {text:?}"))?)
}

/// A caller's buffer for a text.
pub(crate) struct TextBuffer {
    start: *mut c_char,
    size: usize,
}

impl TextBuffer {
    /// # Safety
    /// `start` is null, or has `size` bytes that may be written while the result lives.
    pub(crate) unsafe fn new(start: *mut c_char, size: usize) -> Self {
        Self { start, size }
    }

    /// Takes what `text` gives, and returns its length. A failure, or a text that does not fit, leaves
    /// the buffer empty: a piece of a number would be a wrong number.
    pub(crate) fn fill(self, name: &str, text: Option<String>) -> usize {
        let fitting = text.as_deref().filter(|text| text.len() < self.size).unwrap_or_default();
        if !self.start.is_null() && self.size > 0 {
            // SAFETY: The text and its zero are within the `size` bytes that `new` was promised.
            unsafe {
                ptr::copy_nonoverlapping(fitting.as_ptr(), self.start.cast(), fitting.len());
                self.start.add(fitting.len()).write(0);
            }
        }
        let Some(length) = text.map(|text| text.len()) else { return FAILED };
        let mut result = length;
        let _ = call(name, || match (self.start.is_null(), self.size) {
            (true, 0) => Ok(()),
            (true, _) => {
                result = FAILED;
                Err("`text` is NULL".into())
            }
            (false, size) if size <= length => {
                Err(format!("the buffer has {size} bytes, and needs {}", length + 1).into())
            }
            (false, _) => Ok(()),
        });
        result
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_the_last_error() {
        assert!(call::<()>("gw_test", || panic!("a{}b", '\0')).is_err());
        // SAFETY: It is a C string that lasts until this thread's next failure.
        let message = unsafe { text_of(last_error(), "") };
        assert_eq!(message.unwrap(), "gw_test: a fault in Glasswork: a b");
    }
}
