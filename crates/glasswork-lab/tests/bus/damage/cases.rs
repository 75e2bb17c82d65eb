//! One example of each kind of flaw.
