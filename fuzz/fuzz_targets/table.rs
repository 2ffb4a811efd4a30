//! A data file of any kind. A column must come out the same whether it is parsed at once or from its text.
#![no_main]

use callout_base::Document;
use callout_data::{Field, Parse, Source};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let env = callout_fuzz::env(bytes);
    let document = Document::parse(br#"{"url": "file"}"#.to_vec(), env.job()).unwrap();
    let source = Source::parse(&document.node(env.job()), &document).unwrap();
    let Ok(table) = source.load(&env, &[(Field::new("a"), Parse::Number), (Field::new("b"), Parse::Date)]) else {
        return;
    };
    callout_fuzz::read_all(&table);
    for field in table.names().take(4).map(Field::literal) {
        table.parse(&field, &Parse::Date, &env).unwrap();
        let texts = table.require(&field).unwrap();
        let numbers = table.require_numbers(&field, &env).unwrap();
        for (text, number) in texts.iter().zip(numbers.iter()) {
            if let Some(whole) = text.as_str().and_then(|text| text.parse::<i32>().ok()) {
                assert_eq!(number, whole.into());
            }
        }
    }
});
