(header_name) @field
(header_text) @value
(comment) @comment
(tone) @note
[(rest) (hold)] @rest
(bar) @bar
(beams) @decoration
[(key) (jump) (target)] @keyword
