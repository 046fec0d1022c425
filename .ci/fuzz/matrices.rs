//! Any text as a matrix or cost file.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| seqcmp::check_matrix_file(text));
