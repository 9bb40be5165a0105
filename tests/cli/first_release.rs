//! What programs written against the first release rely on. See `tests/first-release`.

use std::fs;

use serde_json::Value;

use crate::Home;

const RECORDS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/first-release");

fn records(name: &str) -> Vec<Value> {
    let text = fs::read_to_string(format!("{RECORDS}/{name}")).unwrap();
    text.lines()
        .map(|it| serde_json::from_str(it).unwrap())
        .collect()
}

/// Whether `now` has all that `then` had. It may have more fields.
fn keeps(now: &Value, then: &Value) -> bool {
    match (now, then) {
        (Value::Object(now), Value::Object(then)) => {
            (then.iter()).all(|(name, then)| now.get(name).is_some_and(|now| keeps(now, then)))
        }
        (Value::Array(now), Value::Array(then)) => {
            now.len() == then.len() && now.iter().zip(then).all(|(now, then)| keeps(now, then))
        }
        (Value::String(_), Value::Null) => true,
        _ => now == then,
    }
}

#[test]
fn its_flags_fields_file_names_and_exit_statuses_hold() {
    for call in records("calls.jsonl") {
        let (home, line) = (Home::new(), call["line"].as_str().unwrap());
        for song in fs::read_dir(format!("{RECORDS}/songs")).unwrap().flatten() {
            home.write(
                song.file_name().to_str().unwrap(),
                fs::read(song.path()).unwrap(),
            );
        }
        let run = home.line(line);
        assert_eq!(call["status"], run.status, "{line}: {run:?}");
        for file in call["writes"].as_array().unwrap() {
            assert!(
                home.path(file.as_str().unwrap()).is_file(),
                "{line}: {file}"
            );
        }
        if let Some(then) = call.get("prints") {
            let values = serde_json::Deserializer::from_str(&run.stdout).into_iter::<Value>();
            let now = values.map(Result::unwrap).collect();
            assert!(keeps(&now, then), "{line}:\n{now}\nwas\n{then}");
        }
    }
}

#[test]
fn its_diagnostic_codes_hold() {
    for case in records("codes.jsonl") {
        let [text, notation] = ["text", "notation"].map(|it| case[it].as_str().unwrap());
        let tunes = (Home::new().pipe(text, &["dump", "-", "--notation", notation])).json_lines();
        let mut found = tunes
            .iter()
            .flat_map(|it| it["diagnostics"].as_array().unwrap());
        let is_it = |it: &Value| it["code"] == case["code"] && it["severity"] == case["severity"];
        assert!(found.any(is_it), "{case}: {tunes:?}");
    }
}
