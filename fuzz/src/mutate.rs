//! Changes to an input that leave its JSON whole. Changed bytes alone seldom get past the parser.

use libfuzzer_sys::fuzzer_mutate;
use serde_json::{Value, json};

const HARD_NUMBERS: [f64; 14] = [0.0, -1.0, 0.5, 1e-9, 1e-300, 90.0, -90.0, 180.0, -180.0, 1e4, 1e9, -1e9, 1e19, 1e308];

/// Changes one value in one line of the input, or now and then its bytes. Gives the new size.
pub fn mutate(data: &mut [u8], size: usize, most: usize, seed: u32) -> usize {
    let mut dice = Dice(seed.into());
    let input = data[..size].to_vec();
    let changed = (dice.roll(5) > 0).then(|| graft(&input, &input, &mut dice, change)).flatten();
    write(changed, &mut data[..most]).unwrap_or_else(|| fuzzer_mutate(data, size, most))
}

/// Gives an object of `first` a member of a like object in `second`. Gives the size of the result in `out`.
pub fn cross_over(first: &[u8], second: &[u8], out: &mut [u8], seed: u32) -> usize {
    write(graft(first, second, &mut Dice(seed.into()), borrow_member), out).unwrap_or(0)
}

fn write(bytes: Option<Vec<u8>>, out: &mut [u8]) -> Option<usize> {
    let bytes = bytes?;
    out.get_mut(..bytes.len())?.copy_from_slice(&bytes);
    Some(bytes.len())
}

/// Changes a value, which stands under a key, with the help of another document.
type Edit = fn(&mut Value, &str, &Value, &mut Dice);

/// `input` after `edit` of one value in one of its lines. The same line of `donor` supplies parts.
fn graft(input: &[u8], donor: &[u8], dice: &mut Dice, edit: Edit) -> Option<Vec<u8>> {
    let mut lines: Vec<&str> = str::from_utf8(input).ok()?.lines().collect();
    let index = dice.roll(lines.len());
    let mut root: Value = serde_json::from_str(lines.get(index)?).ok()?;
    let donor: Value = serde_json::from_str(str::from_utf8(donor).ok()?.lines().nth(index)?).ok()?;
    let pointers = pointers(&root);
    let pointer = &pointers[dice.roll(pointers.len())];
    edit(root.pointer_mut(pointer)?, key_of(pointer), &donor, dice);
    let line = root.to_string();
    lines[index] = &line;
    Some(lines.join("\n").into_bytes())
}

fn change(value: &mut Value, key: &str, donor: &Value, dice: &mut Dice) {
    match (dice.roll(4), &mut *value) {
        (0, _) => borrow_member(value, key, donor, dice),
        (1, Value::Array(items)) if !items.is_empty() => drop(items.remove(dice.roll(items.len()))),
        (2, Value::Array(items)) if !items.is_empty() => items.push(items[dice.roll(items.len())].clone()),
        (_, Value::Object(members)) if !members.is_empty() => {
            let lost = members.keys().nth(dice.roll(members.len())).cloned();
            members.retain(|key, _| Some(key) != lost.as_ref());
        }
        (1, Value::Number(number)) => *value = json!(number.as_f64().unwrap_or(1.0) * dice.roll(40) as f64 / 8.0),
        (_, Value::Number(_)) => *value = json!(HARD_NUMBERS[dice.roll(HARD_NUMBERS.len())]),
        (1 | 2, Value::String(text)) => *text = mutated(text),
        (_, Value::Bool(truth)) => *truth = !*truth,
        _ => *value = [json!(null), json!([]), json!({}), json!(""), json!(true), json!(0)][dice.roll(6)].clone(),
    }
}

/// Takes from what `donor` has under the same key: one member if both are objects, and else all of it.
fn borrow_member(value: &mut Value, key: &str, donor: &Value, dice: &mut Dice) {
    let mut alike = pointers(donor);
    alike.retain(|pointer| key_of(pointer) == key);
    let Some(other) = alike.get(dice.roll(alike.len())).and_then(|pointer| donor.pointer(pointer)) else { return };
    match (value, other) {
        (Value::Object(own), Value::Object(others)) => {
            own.extend(others.iter().nth(dice.roll(others.len())).map(|(key, member)| (key.clone(), member.clone())));
        }
        (value, other) => *value = other.clone(),
    }
}

fn mutated(text: &str) -> String {
    let mut bytes = text.as_bytes().to_vec();
    let most = text.len() + 16;
    bytes.resize(most, 0);
    let size = fuzzer_mutate(&mut bytes, text.len(), most);
    String::from_utf8_lossy(&bytes[..size]).into_owned()
}

/// The JSON pointer of each value in `root`.
fn pointers(root: &Value) -> Vec<String> {
    let mut found = Vec::new();
    let mut waiting = vec![(String::new(), root)];
    while let Some((pointer, value)) = waiting.pop() {
        let items = value.as_array().into_iter().flatten().enumerate();
        waiting.extend(items.map(|(index, item)| (format!("{pointer}/{index}"), item)));
        let members = value.as_object().into_iter().flatten();
        waiting.extend(members.map(|(key, member)| (format!("{pointer}/{key}"), member)));
        found.push(pointer);
    }
    found
}

/// The last step of a pointer that is no index.
fn key_of(pointer: &str) -> &str {
    pointer.rsplit('/').find(|step| step.parse::<usize>().is_err()).unwrap_or_default()
}

/// libFuzzer wants the same change for the same seed.
struct Dice(u64);

impl Dice {
    /// A number below `sides`, or 0 if there are none.
    fn roll(&mut self, sides: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % sides.max(1)
    }
}
