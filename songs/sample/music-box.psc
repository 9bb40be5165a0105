Title: Music Box Waltz
Time: 3/4
Tempo: 144
Instrument: Music Box

// Each line is a voice, and all start together. The tune:
"6 e.1 g.1 c7.1 | b.2 g.1 | a.1 e.1 a.1 | g.3 | f.1 a.1 f.1 | e.1 g.1 c.1 | d.1 e.1 f.1 | d.3 | e.1 g.1 c7.1 | d7.2 b.1 | c7.1 b.1 a.1 | g.3 | a.1 c7.1 a.1 | g.2 e.1 | f.1 e.1 d.1 | c.6

// Chords on the second and third beats. A slash says which tone is lowest.
"4 c'/g_1.1.1 | g'_1.1.1 | a'm_1.1.1 | e'm/g_1.1.1 | f'/a_1.1.1 | c'/g_1.1.1 | d'm/a_1.1.1 | g'_1.2 | c'/g_1.1.1 | g'_1.1.1 | a'm_1.1.1 | e'm/g_1.1.1 | f'/a_1.1.1 | c'/g_1.1.1 | g'7_1.2 | c'/g_1.5

// The bass walks down the scale.
"3 c4.3 | b.3 | a.3 | g.3 | f.3 | e.3 | f.3 | g.3 | c4.3 | b.3 | a.3 | g.3 | f.3 | g.3 | g.3 | c.6
