//! The shapes that players learn first. A digit is a fret, and `x` a string that is not played.

/// Those on E and A with no slash also move up the neck under a barre.
pub const GUITAR: &str = "
    C x32010  C7 x32310  Cmaj7 x32000  C6 x32210  Cadd9 x32030  Csus4 x33011  Csus2 x30013  C9 x3233x
    C/E 032010  C/G 332010  C/B x22010
    D xx0232  Dm xx0231  D7 xx0212  Dm7 xx0211  Dmaj7 xx0222  D6 xx0202  Dm6 xx0201  Dsus2 xx0230  Dsus4 xx0233
    D7sus4 xx0213  Ddim xx0131  Ddim7 xx0101  Dm7b5 xx0111  D9 x5455x  D5 xx023x  D/F# 2x0232  D/A x00232
    E 022100  Em 022000  E7 020100  Em7 020000  Emaj7 021100  E6 022120  Em6 022020  Esus4 022200  E7sus4 020200
    E9 020102  Em9 020002  E5 022xxx
    F 133211  Fmaj7 xx3210  Fadd9 xx3213  F/C x33211  F/A x03211
    G 320003  G7 320001  Gmaj7 320002  G6 320000  Gsus4 3x0013  Gadd9 3x0203  G/B x20003  G/D xx0003
    A x02220  Am x02210  A7 x02020  Am7 x02010  Amaj7 x02120  A6 x02222  Am6 x02212  Asus2 x02200  Asus4 x02230
    A7sus4 x02030  Adim x0121x  Am7b5 x0101x  A5 x022xx  A/C# x42220  A/E 002220  Am/G 302210  Am/E 002210
    B7 x21202";

pub const UKULELE: &str = "
    C 0003  Cm 0333  C7 0001  Cm7 3333  Cmaj7 0002  C6 0000  Csus4 0013  Csus2 0233  Cadd9 0203
    Db 1114  C#m 1104  C#7 1112
    D 2220  Dm 2210  D7 2223  Dm7 2213  Dmaj7 2224  Dsus2 2200  Dsus4 0230
    Eb 0331  Ebm 3321  Eb7 3334
    E 4442  Em 0432  E7 1202  Em7 0202
    F 2010  Fm 1013  F7 2313  Fm7 1313  Fmaj7 2413  Fadd9 0010
    F# 3121  F#m 2120  F#7 3424  F#m7 2424
    G 0232  Gm 0231  G7 0212  Gm7 0211  Gmaj7 0222  G6 0202  Gsus4 0233
    Ab 5343  G#m 4342  Ab7 1323
    A 2100  Am 2000  A7 0100  Am7 0000  Amaj7 1100  Asus4 2200
    Bb 3211  Bbm 3111  Bb7 1211  Bbmaj7 3210
    B 4322  Bm 4222  B7 2322  Bm7 2222";
