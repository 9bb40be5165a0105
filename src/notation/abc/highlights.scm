[(notes) (plus_chord) (length)] @note
(rest) @rest
[(bar) (ending) (note_and_bar) (overlay)] @bar
(chord_symbol) @chord
(lyric_text) @lyric
[(field_name) (lyric_name) (inline_field)] @field
[(field_text) (annotation)] @value
(directive) @keyword
[(decoration) (shorthand) (grace_open) (grace_close) (slur_open) (slur_close) (tie)] @decoration
[(tuplet) (broken)] @number
[(comment) (layout) (mail_quote)] @comment
