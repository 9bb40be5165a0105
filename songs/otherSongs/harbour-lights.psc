Title: Harbour Lights
Tempo: 132
Instrument: Electric Piano 1

// A comma holds each chord while the tune moves on above it.
"6 c5'm7,4 g.2 e&.1 d.1 | a&4'maj7,4 c.3 e&.1 | f4'm7/c,4 a&.2 g.1 f.1 | g4'7sus4,2 d.2 g4'7,2 b5.2 | c5'm7,4 g.2 b&.1 g.1 | a&4'maj7,4 c7.3 b&.1 | b&4'7,4 a&.1 g.1 f.1 d.1 | e&4'maj7/b&,4 e&.3_1 | f4'm7/c,4 f.1 a&.1 c7.2 | e&5'/g,4 b&.2 g.2 | d5'dim,2 a&.1 f.1 g4'7,2 d.1 b5.1 | c5'madd9,8 c6/2

// Bass
"3 c.3 g.1 | a&.3 g.1 | f.3 a&.1 | g.2.2 | c.3 g.1 | a&.3.1 | b&.3.1 | e&.3 g.1 | f.3 a&.1 | g.3 e&.1 | f.2 g.2 | c c4/2
