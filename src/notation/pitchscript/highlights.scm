(header_name) @field
(header_text) @value
(comment) @comment
(pitch) @note
[(shape) (pivot)] @chord
(octave) @keyword
(play) @number
(rest) @rest
(bar) @bar
