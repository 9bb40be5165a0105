[(header_name) (label)] @field
[(header_text) (settings)] @value
(comment) @comment
[(tone) (suffix)] @note
[(rest) (hold) (dot)] @rest
[(bar) (ending)] @bar
[(beams) (slur_open) (slur_close)] @decoration
[(key) (jump) (target) (landmark)] @keyword
(word) @lyric
