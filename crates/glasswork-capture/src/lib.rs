//! Streams logic analyser and oscilloscope files as edges, and writes VCD.
