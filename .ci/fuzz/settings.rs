//! Any bytes as a sequence file, under any format, columns and names.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| seqcmp::check_with_settings(bytes));
