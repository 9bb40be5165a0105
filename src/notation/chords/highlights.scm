(chord) @chord
[(no_chord) (hold) (slot) (dash)] @rest
[(bar) (ending) (open) (close)] @bar
[(number) (stretch) (count)] @number
(time) @field
(again) @decoration
[(label) (jump)] @keyword
