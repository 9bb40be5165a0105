//! File names made from titles, safe on every system.

const LONGEST_STEM_BYTES: usize = 100;

pub fn file_stem(title: &str) -> String {
    let is_kept = |c: char| {
        c.is_alphanumeric()
            || unicode_normalization::char::is_combining_mark(c)
            || "'’-,()#♭♮♯".contains(c)
    };
    let words: Vec<_> = title
        .split(|c| !is_kept(c))
        .filter(|word| !word.is_empty())
        .collect();
    let stem = words.join(" ");
    let stem = stem[..stem.floor_char_boundary(LONGEST_STEM_BYTES)].trim_matches(['-', ' ']);
    // Windows keeps these names for devices.
    let device = stem
        .trim_end_matches(|c: char| c.is_numeric())
        .to_uppercase();
    match device.as_str() {
        _ if stem.is_empty() => "Untitled".into(),
        "CON" | "PRN" | "AUX" | "NUL" | "COM" | "LPT" => format!("{stem} tune"),
        _ => stem.into(),
    }
}

/// For tune `index`, from 0, of `count`. The names sort in the book's order.
pub fn numbered_file_name(index: usize, count: usize, title: &str, extension: &str) -> String {
    let digits = count.to_string().len().max(2);
    format!("{:0digits$} {}.{extension}", index + 1, file_stem(title))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_and_apostrophes_are_kept() {
        for title in ["Minuet in F#", "Air in B♭", "Jig in C♯", "Anne’s Reel"] {
            assert_eq!(file_stem(title), title);
        }
    }

    #[test]
    fn no_title_leaves_its_folder_or_names_a_device() {
        let stems = ["../../etc/passwd", "-rf: \u{1b}[0m?", "con", "", "Sí Bheag"].map(file_stem);
        assert_eq!(
            stems,
            ["etc passwd", "rf 0m", "con tune", "Untitled", "Sí Bheag"]
        );
        assert_eq!(
            numbered_file_name(6, 120, &"é".repeat(500), "mid").len(),
            "007 .mid".len() + LONGEST_STEM_BYTES
        );
    }
}
