//! Finding a port or a device again by its name.

/// The one called `wanted`, else one that only ALSA's numbers tell from it, else the first whose name contains it
/// in any letter case.
pub fn best_match<'a>(names: &'a [String], wanted: &str) -> Option<&'a String> {
    let part = wanted.to_lowercase();
    let first = |fits: &dyn Fn(&str) -> bool| names.iter().find(|name| fits(name));
    first(&|name| name == wanted)
        .or_else(|| first(&|name| lasting_part(name) == lasting_part(wanted)))
        .or_else(|| first(&|name| name.to_lowercase().contains(&part)))
}

/// ALSA ends a port's name in `client:port`, and synths put their process's number in brackets. Both change.
fn lasting_part(name: &str) -> String {
    let is_number = |text: &str| !text.is_empty() && text.bytes().all(|it| it.is_ascii_digit());
    let is_address = |text: &str| {
        (text.split_once(':')).is_some_and(|(client, port)| is_number(client) && is_number(port))
    };
    let name = match name.rsplit_once(' ') {
        Some((rest, last)) if is_address(last) => rest,
        _ => return name.to_owned(),
    };
    let pieces = name.split(['(', ')']);
    pieces
        .filter(|it| !is_number(it) && !is_address(it))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_port_is_found_after_its_numbers_have_changed() {
        let names = [
            "Piano:Piano MIDI 1 28:0",
            "Piano:Piano MIDI 2 28:1",
            "FLUID Synth (907):Synth input port (907:0) 129:0",
            "Piano:Piano MIDI 1 32:0",
        ]
        .map(String::from);
        for (wanted, found) in [
            ("Piano:Piano MIDI 2 24:1", Some(1)),
            ("Piano:Piano MIDI 1 32:0", Some(3)),
            ("FLUID Synth (55):Synth input port (55:0) 128:0", Some(2)),
            ("fluid", Some(2)),
            ("28:1", Some(1)),
            ("Organ:Organ MIDI 1 28:0", None),
        ] {
            assert_eq!(best_match(&names, wanted), found.map(|it| &names[it]));
        }
    }
}
