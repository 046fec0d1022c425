//! Any bytes as a sequence file.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| seqcmp::check_sequence_file(bytes));
