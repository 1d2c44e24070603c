"""The descriptions that several public docstrings share. `docstrings.py` fills them in."""

_PARAMETERS = {
    "db": """
        The catalogue: a SQLite file, or a URL such as
        "postgresql://user@host/costas". None means the environment variable
        CATALOGUE_DB, or else "catalogue.db".
    """,
    "reporter": """
        The object that receives notes, warnings and progress. By default, notes and
        warnings go to the logger "catalogue".
    """,
    "jobs": """
        The number of worker processes. None means all cores, unless the work is
        small.
    """,
    "scheduler": """
        The address of a Dask scheduler, such as "tcp://10.0.0.1:8786". Its cluster
        then does the work in place of local processes.
    """,
    "array": """
        A label such as "C10-af1mhxc89q5h-4", a recipe such as "W1exp:p=11,g=2", the
        tones counted from 0 or 1, or a result that has a permutation. Only a label
        needs the database.
    """,
    "any_pattern": """
        Accept any sequence of tones, even one that skips or repeats some.
    """,
    "max_q": """
        Take every field up to this size, which is at most 5,000. A field of size q
        gives arrays of orders near q.
    """,
    "q": """
        Take these single fields too. Each size must be a prime or a power of one.
    """,
    "where": """
        The conditions that the arrays must meet. An order or a range of orders may
        stand in place of the Filter.
    """,
    "sort": """
        How the rows are sorted: by "order" (and then by hop), "hop", "peak" or
        "label". Sorting by peak needs a `relation` in the filter.
    """,
    "limit": """
        The most rows to give. None means all.
    """,
    "offset": """
        The number of first rows to leave out.
    """,
    "classes": """
        Give only the canonical member of each class, and not every array.
    """,
    "zero_based": """
        Count the tones from 0, and not from 1.
    """,
    "by": """
        The figure to rank by: "hop", "sidelobe" (the far sidelobe),
        "peak-sidelobe", "hits", "wrap-hop" or "interference". Less is better.
    """,
    "window": """
        For by="hits", the distance in (slots, tones) within which pairs of dots are
        counted. None means (2, 2).
    """,
    "against": """
        Signals that already use the band: an array, a pattern of tones, a file of
        patterns, or several of these. The peaks against them are counted.
    """,
    "select": """
        In a file, read only the variable, key, column or sheet of this name.
    """,
    "layout": """
        How a file holds its arrays: "rows", "columns", "pairs", "tones" or
        "digits". With None, the file's content decides.
    """,
    "header": """
        Whether the first row of a table is a header. With None, the content
        decides.
    """,
    "users": """
        The number of transmitters, at most 500. Give either this or `max_peak`.
    """,
    "max_peak": """
        Find as many users as fit within this peak, in coinciding chips.
    """,
    "max_hop": """
        The largest hop allowed, in tones. None means any.
    """,
    "synchronous": """
        The transmitters share a clock and a carrier, so count only the chips that
        coincide without a shift.
    """,
    "imported": """
        Whether arrays that no stored field builds may be chosen too.
    """,
    "time_limit": """
        The time for the search, in seconds or as text such as "2min". It buys a
        fixed amount of work, so the same limit and seed give the same answer.
    """,
    "seed": """
        The seed of the random choices.
    """,
    "statement": """
        One SQL query. docs/schema.md lists the views that it can read.
    """,
    "chip_duration": """
        How long each tone lasts, in seconds or as text such as "1us". If it is
        given, all frequencies are in hertz.
    """,
    "sample_rate": """
        The sample rate, in hertz or as text such as "64MHz". It must be at least
        the bandwidth of the pulse.
    """,
    "shape": """
        The shape of the pulse and of its receiver. The default is plain tones with
        their matched filter.
    """,
    "spacing": """
        The distance between tones, as in `Shape`. Give it here or there, but not in
        both.
    """,
    "max_doppler": """
        Cover Doppler shifts up to this size either way, with no stretch of the
        echo. It is in hertz if `chip_duration` is given, and otherwise in tone
        spacings.
    """,
    "max_speed": """
        Cover targets up to this speed either way, in m/s or as text such as
        "30km/h" or "5kn". This includes the stretch of the echo, and needs
        `chip_duration`, `medium` and `carrier`.
    """,
    "medium": """
        What carries the wave: "water" (1500 m/s), "air" (343 m/s), "radio", or the
        wave's speed in m/s.
    """,
    "carrier": """
        The centre frequency of the band, in hertz or as text such as "12kHz".
    """,
    "speed": """
        Give the echo of a target that closes at this speed, in m/s, in place of the
        pulse. This needs `medium` and `carrier`.
    """,
    "pulses": """
        The number of pulses in a train. More than one needs `period`.
    """,
    "period": """
        The time from one pulse's start to the next, in seconds or as text such as
        "1ms". Silence fills the rest of each period.
    """,
    "filter": """
        A file for the taps of the receiver's filter, as `coefficients` gives them.
        With `max_speed` or `max_doppler` it holds a bank of filters.
    """,
    "sample_type": """
        "cf32", "ci16" or "ci8", for an output whose extension does not settle it.
        SigMF is written as "cf32" by default.
    """,
    "full_scale": """
        Samples that are whole numbers reach 0.9 of this value. None means the
        largest value of their type.
    """,
}

_ATTRIBUTES = {
    "label": """
        The array's permanent name, such as "C10-af1mhxc89q5h-4". Only a Costas
        array has one.
    """,
    "class_label": """
        The name of its class, which is the array with its flips and turns.
    """,
    "n": """
        The order: the number of tones, and of time slots.
    """,
    "orientation": """
        The symmetry that turns the class's canonical member into this array.
    """,
    "permutation": """
        The tone in each time slot, counted from 1.
    """,
    "max_hop": """
        The largest step between consecutive tones, in tones.
    """,
    "lower_bound": """
        No Costas array of this order has a smaller maximal hop than this.
    """,
    "method": """
        The simplest construction that gives the array and passes any filter. It is
        "imported" if no stored field builds the array.
    """,
    "q": """
        The size of the finite field of that construction.
    """,
    "recipe": """
        That construction with its parameters, such as "W1exp:p=11,g=2,c=0".
    """,
    "is_symmetric": """
        Whether the array is its own mirror image about a diagonal.
    """,
    "is_lempel": """
        Whether it is a Lempel array, which is a G2 array with a = b.
    """,
    "peak": """
        The cross-correlation peak against the image that the filter's `relation`
        names, or None if it names none.
    """,
    "verdict": """
        How far the answer is proven best. Print it to get sentences.
    """,
    "stored_arrays": """
        The number of arrays of this order that the catalogue holds.
    """,
    "known_arrays": """
        The number of all Costas arrays of this order, or None if that is unknown.
    """,
    "known_min_hop": """
        The least maximal hop of any Costas array of this order, or None if that is
        unknown.
    """,
    "imported_classes": """
        The number of these classes that no stored field builds.
    """,
    "polynomial": """
        The primitive polynomial that defines the field.
    """,
    "seed": """
        The seed that the search used.
    """,
    "seconds": """
        The time that the work took, in seconds.
    """,
}

_EXCEPTIONS = {
    "InputError": """
        If an argument or a file is wrong or past a limit. The message names the
        cause.
    """,
    "DatabaseError": """
        If the catalogue is needed, and is missing, damaged or out of reach.
    """,
    "WorkerError": """
        If worker processes keep dying, or the cluster cannot be used.
    """,
    "LabelCollisionError": """
        If two different classes have the same label, which is very unlikely.
    """,
    "NotFoundError": """
        If the array is not a Costas array.
    """,
}

# For each section of a docstring, the description of each name.
SHARED_TEXTS = {"Parameters": _PARAMETERS, "Attributes": _ATTRIBUTES, "Raises": _EXCEPTIONS}
