//! Fuzzes the reader: any bytes get replies, and no query gets time to run.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    // An output channel would write files.
    if !input.iter().filter(|&&byte| byte != 0).copied().collect::<Vec<u8>>().windows(7).any(|word| word == b"channel")
    {
        let mut session = lpcad_smt::Session::new();
        session.set_option("total-timeout", "0.000001").unwrap();
        session.run(input, std::io::sink()).unwrap();
    }
});
