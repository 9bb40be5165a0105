(header_name) @field
(header_text) @value
(comment) @comment
(chord) @chord
[(no_chord) (hold)] @rest
[(bar) (open) (close)] @bar
[(number) (stretch)] @number
(time) @field
(again) @decoration
[(label) (jump)] @keyword
