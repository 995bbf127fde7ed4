//! Fuzzes the checker: any script and any answers get a report or a clear refusal. A zero byte separates the two.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let mut parts = input.splitn(2, |&byte| byte == 0);
    // The fuzzer aborts at any panic, even in the checker's own thread.
    drop(lpcad_check::check(parts.next().unwrap_or_default(), parts.next().unwrap_or_default()));
});
