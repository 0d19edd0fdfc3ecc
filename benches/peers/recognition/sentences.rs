//! Random sentences of about a given number of bytes.

use serde_json::{Value, json};

use crate::random::Random;

/// A sentence of `expr.efs`, whose brackets nest as deep as a random walk takes them.
pub fn expression(length: usize) -> String {
    let mut random = Random(1);
    let (mut text, mut depth) = (String::new(), 0);
    loop {
        while random.below(5) == 0 {
            text.push('(');
            depth += 1;
        }
        text.push('n');
        while depth > 0 && random.below(4) == 0 {
            text.push(')');
            depth -= 1;
        }
        if text.len() + depth >= length {
            return text + &")".repeat(depth);
        }
        text.push(['+', '*'][random.below(2)]);
    }
}

/// An array of values of every kind, indented by two spaces a level.
pub fn json(length: usize) -> String {
    let mut random = Random(1);
    let (mut values, mut bytes) = (Vec::new(), 0);
    while bytes < length {
        let value = json_value(&mut random, 3);
        // Less the brackets and a line end, plus the comma.
        bytes += format!("{:#}", json!([value])).len() - 2;
        values.push(value);
    }
    format!("{:#}", Value::Array(values))
}

fn json_value(random: &mut Random, depth: usize) -> Value {
    let members = 0..random.below(9);
    match random.below(if depth == 0 { 7 } else { 11 }) {
        0 => [Value::Null, json!(true), json!(false)][random.below(3)].clone(),
        1 => json!(random.below(100_000) as i64 - 1000),
        2 => json!(random.below(100_000) as f64 * 1e-12),
        3 => json!(format!("{} \"é\"\n{}", name(random), name(random))),
        4..=6 => json!(name(random)),
        7 => members.map(|_| json_value(random, depth - 1)).collect(),
        _ => members.map(|_| (name(random), json_value(random, depth - 1))).collect(),
    }
}

fn name(random: &mut Random) -> String {
    (0..3 + random.below(10)).map(|_| char::from(b'a' + random.below(26) as u8)).collect()
}
