//! A spec's JSON, its data and its transforms.
#![no_main]

use callout_base::{Diagnostic, Document, Result};
use callout_data::{Env, Source, Transform};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut env = callout_fuzz::env(b"a,b\n1,x\n2,y\n");
    let Ok(document) = Document::parse(bytes.to_vec(), env.job()) else { return };
    document.to_value();
    let error = run(&document, &mut env).err();
    for path in error.iter().chain(&env.job().warnings()).filter_map(Diagnostic::path) {
        assert!(document.locate(path).is_some());
    }
});

fn run(document: &Document, env: &mut Env) -> Result<()> {
    let job = env.job().clone();
    let root = document.node(&job);
    let Some(data) = root.child("data") else { return Ok(()) };
    env.add_named_data(document);
    let transforms = root.child("transform").map(|list| list.list(|node| Transform::parse(node, document)));
    let transforms = transforms.transpose()?.unwrap_or_default();
    let table = Source::parse(&data, document)?.load(env, &Transform::hints_of(&transforms))?;
    callout_fuzz::read_all(&transforms.iter().try_fold(table, |table, transform| transform.apply(&table, env))?);
    Ok(())
}
