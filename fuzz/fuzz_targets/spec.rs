//! A spec, from its JSON through rules, data, layout and annotations to the audit and the finished files.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| callout_fuzz::render(bytes, b"a,b\n1,x\n2,y\n"));

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, most: usize, seed: u32| {
    callout_fuzz::mutate(data, size, most, seed)
});

libfuzzer_sys::fuzz_crossover!(|first: &[u8], second: &[u8], out: &mut [u8], seed: u32| {
    callout_fuzz::cross_over(first, second, out, seed)
});
