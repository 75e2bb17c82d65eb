//! The segment fonts, and recognising their shapes.
//!
//! Shapes are spelt with the letters of [`Stroke`](crate::panel::Stroke) and become bits at compile
//! time. `<` and `>` are the left and right half of the middle; `(` and `)` of the top; `[` and `]`
//! of the bottom.

use super::Glyph;
use crate::panel::DigitKind;

/// 0 to F on seven segments. Wider digits show the same shapes.
pub(crate) const NUMERALS: &[u8; 16] = &as_bytes(shapes(
    DigitKind::Seven,
    "abcdef bc abdeg abcdg bcfg acdfg acdefg abc abcdefg abcdfg abcefg cdefg adef bcdeg adefg aefg",
));
pub(crate) const MINUS: u8 = 1 << 6;

/// The printable ASCII characters in order, then the degree sign. `_` is a blank. `.` and `:` have no
/// shape, since they are never drawn with strokes.
const SEVEN: [u8; 96] = as_bytes(shapes(
    DigitKind::Seven,
    concat!(
        // space to /
        "_ bd bf bcdefg acdf cf abdefg b adef abcd abfg efg cd g _ beg ",
        // 0 to ?
        "abcdef bc abdeg abcdg bcfg acdfg acdefg abc abcdefg abcdfg _ acd afg dg abg abeg ",
        // @ to O
        "abcdeg abcefg cdefg adef bcdeg adefg aefg acdef bcefg ef bcde acefg def ace abcef abcdef ",
        // P to _
        "abefg abdfg eg acdfg defg bcdef bdfg bdf adg bcdfg abde adef cfg abcd abf d ",
        // ` to o
        "f abcdeg cdefg deg bcdeg abdefg aefg abcdfg cefg e bcd acefg ef aceg ceg cdeg ",
        // p to ~, and the degree sign
        "abefg abcfg eg acdfg defg cde cde bdf adg bcdfg abde adef ef abcd a abfg",
    ),
));

const FOURTEEN: [u16; 96] = shapes(
    DigitKind::Fourteen,
    concat!(
        // space to /
        "_ dj fj bcdgjm acdfgjm cfkl ade<hkn j kn hl ghjklmn gjm l g _ kl ",
        // 0 to ?
        "abcdef bc abdeg abcdg bcfg acdfg acdefg abc abcdefg abcdfg _ jl <kn dg >hl ab>m ",
        // @ to O
        "abdef>j abcefg abcd>jm adef abcdjm adef< aef< acdef> bcefg adjm bcde ef<kn def bcefhk bcefhn abcdef ",
        // P to _
        "abefg abcdefn abefgn acd>h ajm bcdef efkl bcefln hkln hkm adkl adef hn abcd ln d ",
        // ` to o
        "h de<m def<n deg bcdeg de<l gkm bcd>k cefg m djl jkmn jm cegm ceg cdeg ",
        // p to ~, and the degree sign
        "ef<h bc>k e< d>n defg cde el celn hkln bcd>j d<l ad<hl jm ad>kn f>h abfg",
    ),
);

/// Where split tops and bottoms allow a better shape than the 14-segment one.
const SIXTEEN: [(char, u16); 16] = {
    let characters = b"%[]{}acefijlopqs";
    let strokes: [u16; 16] = shapes(
        DigitKind::Sixteen,
        "(fgjklmc] )jm] (jm[ )<jm] (>jm[ e<md e<[ e<ld )gjm (m[] jme[ jm] e<m[ (fj<e (fj<m (f<m[",
    );
    let (mut table, mut n) = ([(' ', 0); 16], 0);
    while n < table.len() {
        table[n] = (characters[n] as char, strokes[n]);
        n += 1;
    }
    table
};

/// Other makers' numerals: 6 and 9 without tails, and 7 with a hook.
const VARIANTS: [u8; 3] = as_bytes(shapes(DigitKind::Seven, "cdefg abcfg abcf"));
/// The same with diagonals: a slashed 0, 1 with a flag, 3 with a short middle, a 5 and two slanted 7s.
const WIDE_VARIANTS: [u16; 6] = shapes(DigitKind::Fourteen, "abcdefkl bck abcd> adf<n akm akl");

/// The characters that are read from seven segments. The others' shapes are makeshifts, which on
/// someone else's display could mean anything.
const LEGIBLE: &str = " -_°=AaCcdEeFGHhIiJLNnoPrtUuy";

/// Spells out `N` shapes, which spaces separate.
const fn shapes<const N: usize>(kind: DigitKind, spelling: &str) -> [u16; N] {
    let order: &[u8] = match kind {
        DigitKind::Seven => b"abcdefg",
        DigitKind::Fourteen => b"abcdef<>hjklmn",
        DigitKind::Sixteen => b"()bc[]ef<>hjklmn",
    };
    let (mut table, mut shape, mut letters) = ([0; N], 0, spelling.as_bytes());
    while let [letter, rest @ ..] = letters {
        let (mut slot, mut strokes) = (0, 0);
        while slot < order.len() {
            let half = matches!(
                (*letter, order[slot]),
                (b'a', b'(' | b')') | (b'd', b'[' | b']') | (b'g', b'<' | b'>')
            );
            strokes |= ((half || *letter == order[slot]) as u16) << slot;
            slot += 1;
        }
        assert!(strokes != 0 || matches!(*letter, b' ' | b'_'), "no such stroke");
        table[shape] |= strokes;
        shape += (*letter == b' ') as usize;
        letters = rest;
    }
    assert!(shape + 1 == N, "too few shapes");
    table
}

const fn as_bytes<const N: usize>(wide: [u16; N]) -> [u8; N] {
    let (mut table, mut n) = ([0; N], 0);
    while n < N {
        table[n] = wide[n] as u8;
        n += 1;
    }
    table
}

/// Where `character` is in a table of printable ASCII and the degree sign.
pub(super) const fn index(character: char) -> Option<usize> {
    match character {
        ' '..='~' => Some(character as usize - 0x20),
        // The ordinal sign is often typed for a degree.
        '°' | 'º' => Some(95),
        _ => None,
    }
}

/// Some of the fonts. Those that no `Font` in a program refers to are not linked.
#[derive(Clone, Copy, Debug)]
#[allow(unreachable_pub, reason = "named by a sealed trait")]
pub struct Font(fn(char, DigitKind) -> Option<Glyph>);

impl Font {
    /// Decimal and hex numerals, the minus sign and the blank.
    pub(crate) const NUMERALS: Self = Self(|character, _| {
        Some(Glyph::seven(match u8::try_from(character).ok()? {
            numeral @ b'0'..=b'9' => *NUMERALS.get(usize::from(numeral - b'0'))?,
            letter @ b'A'..=b'F' => *NUMERALS.get(usize::from(letter - b'A' + 10))?,
            b'-' => MINUS,
            b' ' => 0,
            _ => return None,
        }))
    });

    const NARROW: Self = Self(|character, _| Some(Glyph::seven(*SEVEN.get(index(character)?)?)));

    const ALL: Self = Self(|character, kind| {
        if kind == DigitKind::Seven {
            return Self::NARROW.0(character, kind);
        }
        match SIXTEEN.iter().find(|(name, _)| kind == DigitKind::Sixteen && *name == character) {
            Some(&(_, strokes)) => Some(Glyph::sixteen(strokes)),
            None => Some(Glyph::fourteen(*FOURTEEN.get(index(character)?)?)),
        }
    });

    /// Every character, for 7-segment digits only or for `wide` ones too.
    #[inline(always)]
    pub(crate) const fn covering(wide: bool) -> Self {
        if wide { Self::ALL } else { Self::NARROW }
    }

    pub(crate) fn get(self, character: char, kind: DigitKind) -> Option<u16> {
        self.0(character, kind)?.on(kind)
    }

    /// The character that `strokes` show. Of several with one shape, a numeral wins.
    pub(crate) fn recognise(
        self,
        strokes: u16,
        kind: DigitKind,
        custom: &[(char, Glyph)],
    ) -> Option<char> {
        let is = |(character, glyph): (char, Glyph)| {
            (glyph.on(kind) == Some(strokes)).then_some(character)
        };
        let in_font = |character: &char| self.get(*character, kind) == Some(strokes);
        let wide = kind != DigitKind::Seven;
        (strokes == 0)
            .then_some(' ')
            .or_else(|| ('0'..='9').zip(NUMERALS.iter().copied().map(Glyph::seven)).find_map(is))
            .or_else(|| custom.iter().copied().find_map(is))
            .or_else(|| "697".chars().zip(VARIANTS.map(Glyph::seven)).find_map(is))
            .or_else(|| "013577".chars().zip(WIDE_VARIANTS.map(Glyph::fourteen)).find_map(is))
            .or_else(|| LEGIBLE.chars().find(in_font))
            .or_else(|| ('A'..='z').chain('!'..='~').filter(|_| wide).find(in_font))
    }
}
