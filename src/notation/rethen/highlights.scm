((word) @keyword (#match? @keyword "^(?i)(create|piece|group|staff|line|bar|repeat|apply|for|i)$"))
((word) @field (#match? @field "^(?i)(title|author|tempo|time|signature|time_signature|key|clef|sound_duration|articulation|dynamics|lyrics|description|instrument)$"))
((word) @rest (#match? @rest "^[Rr]$"))
((word) @note (#match? @note "^[A-Ha-h][#b\\\\]*[0-9]?$"))
(word) @decoration
(string) @lyric
[(fraction) (comparison)] @number
(bracket) @bar
(comment) @comment
