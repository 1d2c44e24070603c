"""The terms that the pages explain. Each is defined here once, and /help lists them all."""

from typing import NamedTuple


class Term(NamedTuple):
    """A term and its definition. `phrases` are other words for it that a page may use."""

    title: str
    definition: str
    phrases: tuple[str, ...] = ()

    @property
    def key(self) -> str:
        """Its name in an address, as in /help#far-sidelobe."""
        return self.title.lower().replace(" ", "-")

    @property
    def typeset(self) -> str:
        """The definition, with spaces that keep a difference such as q - 2 on one line."""
        return self.definition.replace(" - ", "\u00a0\u2212\u00a0")


COSTAS_ARRAY = Term(
    "Costas array",
    "A Costas array is a sequence that sends each of n tones once. A copy of it that is shifted "
    "in time, in frequency or in both coincides with it in at most one tone, so a radar or sonar "
    "can measure range and speed together.",
    ("Costas arrays",),
)
FAMILY = Term(
    "Family",
    "A family is a set of arrays for transmitters, or users, that share one band. It is chosen so "
    "that the worst peak between any two of them is as small as possible.",
    ("families", "users", "user"),
)

_ARRAYS = (
    COSTAS_ARRAY,
    Term("Order", "The order n is the number of tones, and also the number of time slots."),
    Term(
        "Chip",
        "A chip is one tone, sent for one time slot. A pulse of order n has n chips.",
        ("chips", "chip duration"),
    ),
    Term(
        "Permutation",
        "The permutation lists the number of the tone in each time slot, from 1 for the lowest "
        "frequency. It is drawn as one dot in each column, with tone 1 in the top row.",
        ("dots",),
    ),
    Term(
        "Hop",
        "A hop is the step in frequency from one chip to the next, counted in tones. The maximal "
        "hop of an array is its largest step up or down, and a small one is easier to transmit.",
        ("hops", "maximal hop", "largest hop", "least hop"),
    ),
    Term(
        "Lower bound",
        "No Costas array can do better than a lower bound, though perhaps none reaches it. For the "
        "maximal hop it is n/2 rounded up, and for the peak between two arrays it is 2 from order "
        "4 on.",
    ),
    Term(
        "Label",
        "A label names one array for ever, in every copy of the catalogue. It holds the order, a "
        "code for the class, and a last digit for the member of that class.",
    ),
    Term(
        "Class",
        "Flipping or turning the picture of a Costas array gives another Costas array. An array "
        "and these images make an equivalence class, which usually has 8 members.",
        ("classes",),
    ),
    Term(
        "Image",
        "The horizontal flip of an array reverses time, the vertical flip reverses frequency, and "
        "the half turn does both. The two transposes and the two quarter turns also exchange time "
        "with frequency.",
        (
            *("flips", "horizontal flip", "vertical flip", "half turn"),
            *("quarter turn", "three quarter turn", "transpose", "antitranspose"),
        ),
    ),
    Term("Symmetric", "A symmetric array is its own mirror image about one of the diagonals."),
    Term(
        "Difference triangle",
        "Row d of the difference triangle lists the steps in frequency between chips that are d "
        "slots apart. A permutation is a Costas array exactly if no row holds a value twice.",
    ),
    Term(
        "Near miss",
        "A near miss is a permutation that is almost a Costas array, for an order that has none. "
        "Its repeats count the pairs of dots whose spacing another pair already has, and its peak "
        "is the most pairs that share one spacing.",
        ("repeats", "own peak"),
    ),
)
_CONSTRUCTIONS = (
    Term(
        "Construction",
        "A construction is an algebraic rule that gives Costas arrays, and constructed arrays are "
        "those that a known rule gives. Other Costas arrays may exist, and may do better.",
        ("constructions", "constructed arrays", "constructed"),
    ),
    Term(
        "Recipe",
        "A recipe names an array by its construction and the numbers that go into it, as in "
        "W1exp:p=11,g=2,c=0. An ending such as then=transpose takes that image of the result.",
    ),
    Term(
        "Field",
        "Each construction calculates in a finite field GF(q), whose size q is a prime or a power "
        "of one. As a rule a field gives arrays of the orders from q - 5 to q.",
        ("fields", "field size"),
    ),
    Term(
        "W1exp",
        "W1exp is Welch's exponential construction, of order p - 1 for a prime p. Slot i has the "
        "tone g^(i+c-1) modulo p, where g is a primitive root of p and c is a shift in time.",
    ),
    Term(
        "W1log",
        "W1log is Welch's logarithmic construction, of order p - 1 for a prime p. It is the W1exp "
        "array with the same p, g and c, with time and frequency exchanged.",
    ),
    Term(
        "G2",
        "G2 is Golomb's construction, of order q - 2. Slot i has the tone j for which "
        "x^(ai) + x^(bj) = 1 in the field GF(q), where x^a and x^b are primitive elements.",
    ),
    Term("Lempel", "A Lempel array is a G2 array with a = b. It is symmetric."),
    Term(
        "Trimmed array",
        "These arrays are a Welch (W) or Golomb (G, T) array with some dots cut from its corners. "
        "A digit in the name says how much smaller the order is than the field's size.",
        ("W2", "W3", "G3", "G4", "T4", "G4star", "G5star", "Welch-trim", "Golomb-trim"),
    ),
    Term(
        "Extended array",
        "These arrays are a Welch (W) or Golomb (G) array with a dot or two added. Rickard's "
        "methods also rotate the rows, and for a Golomb array the columns.",
        ("W0", "G1", "G0", "Rickard-Welch", "Rickard-Golomb"),
    ),
    Term(
        "Stored arrays",
        "The stored arrays are those that this catalogue holds. An answer that holds only among "
        "them may change when the missing fields are added.",
    ),
    Term(
        "Added arrays",
        "An added or imported array came from a file or from a search, and no stored field builds "
        "it. Its source is the name under which it was added.",
        ("imported", "source"),
    ),
)
_INTERFERENCE = (
    Term(
        "Peak",
        "The peak of two arrays is the most chips that coincide when one is shifted by whole slots "
        "and tones: the maximum of their cross-correlation. As a share of the n chips it is "
        "20 log10(peak / n) dB, and lower is better.",
        ("peaks",),
    ),
    Term(
        "Origin value",
        "The origin value of two arrays is the number of chips that coincide when neither is "
        "shifted. It takes the place of the peak for synchronous transmitters, which share a "
        "clock and a carrier.",
        ("origin values", "at the origin", "synchronous"),
    ),
    FAMILY,
    Term(
        "Interference",
        "Neighbours are signals that already use the band, each given as an array or as any list "
        "of tones. The interference of an array is its largest peak against them.",
        ("neighbours",),
    ),
    Term(
        "Time limit",
        "The search for a family does an amount of work that the time limit sets, and makes random "
        "choices that the seed sets. A longer limit or another seed may find a better family.",
        ("seed",),
    ),
)
_RANKINGS = (
    Term(
        "Ranking",
        "A ranking lists the arrays by one figure, with the smallest and best first. Ties go to "
        "the smaller maximal hop.",
        ("rank by",),
    ),
    Term(
        "Front",
        "An array is on the front if no other array beats it in both the maximal hop and the other "
        "figure. Along the front, one of the two improves only at the cost of the other.",
        ("trade-off",),
    ),
    Term(
        "Hits",
        "Hits count the pairs of dots that lie within a window of so many slots and tones of each "
        "other, once in each direction. They are the sidelobes closest to a target.",
        ("window",),
    ),
    Term(
        "Wrap hop",
        "The wrap hop is the maximal hop of a pulse that is repeated with no gap. It also counts "
        "the step from the last tone back to the first.",
    ),
)
_PULSES = (
    Term(
        "Ambiguity function",
        "The ambiguity function is the output of the receiver's filter for an echo with any delay "
        "and Doppler shift. It is 0 dB at the target itself, and all other maxima are sidelobes.",
        ("sidelobes",),
    ),
    Term(
        "Main lobe",
        "The main lobe is the response around the target itself. The narrower it is, the closer "
        "two targets can be and still be told apart.",
    ),
    Term(
        "Far sidelobe",
        "The far sidelobe is the highest false response at a delay of one chip or more from the "
        "target, in dB below the true one. It can hide a weak target, and differs from array to "
        "array.",
    ),
    Term(
        "Peak sidelobe",
        "The peak sidelobe is the highest false response anywhere outside the main lobe. For a "
        "long plain pulse and a target at rest it is near -13.5 dB, whatever the array.",
    ),
    Term(
        "Integrated sidelobe",
        "The integrated sidelobe is the energy of the response outside the main lobe, divided by "
        "that inside it. It matters when there are many targets or clutter.",
    ),
    Term(
        "Doppler shift",
        "A moving target shifts the frequency of its echo, and in water or air also stretches it "
        "noticeably. Give the largest speed and the medium to include both effects, or the largest "
        "Doppler shift for the shift alone.",
        ("Doppler shifts", "speed", "medium"),
    ),
    Term(
        "Matched filter",
        "The matched filter is the pulse reversed in time and conjugated, and the receiver "
        "convolves it with what it hears. A bank holds one such filter for each speed of a target.",
        ("bank",),
    ),
    Term(
        "Weighting",
        "The receiver can give the outer tones less weight, with a window such as Hamming's. That "
        "lowers the sidelobes near the target, for a wider main lobe and a small loss of signal.",
        ("loss",),
    ),
    Term(
        "Smoothing",
        "Smoothing rounds each step between two tones with a Gaussian filter, which narrows the "
        "spectrum. A smaller bandwidth-time product BT smooths more.",
    ),
    Term("Ramp", "The ramp is the time in which the whole pulse fades in, and again fades out."),
    Term(
        "Chirp",
        "With a chirp, each chip sweeps upwards through this band around its tone. That can cancel "
        "the false peaks that a wide tone spacing makes.",
    ),
    Term(
        "Tone spacing",
        "The tone spacing is the distance in frequency between neighbouring tones. It is usually "
        "one cycle per chip, which is 1 divided by the chip duration.",
    ),
    Term(
        "Carrier",
        "The carrier is the frequency at the centre of the band. The downloads hold complex "
        "baseband samples, which are centred on zero, except that WAV holds the real signal.",
    ),
)

TOPICS = {
    "Arrays": _ARRAYS,
    "Where arrays come from": _CONSTRUCTIONS,
    "Interference": _INTERFERENCE,
    "Rankings": _RANKINGS,
    "Pulses and sidelobes": _PULSES,
}
TERMS = {term.key: term for topic in TOPICS.values() for term in topic}
