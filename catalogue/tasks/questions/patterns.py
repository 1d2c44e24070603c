"""Reading patterns from users' arguments. A pattern is any sequence of tones.

It may skip or repeat tones. Here its lowest tone is always numbered 1.
"""

import os
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import TypeGuard, cast

import numpy as np

from catalogue.errors import InputError, NotFoundError
from catalogue.files.reading.options import BY_CONTENT, ReadingOptions
from catalogue.limits import (
    MAX_DIGITS_RUN_TOGETHER,
    MAX_NEIGHBOUR_DOTS,
    MAX_NEIGHBOURS,
    MAX_ORDER,
    MAX_WAVEFORMS,
    check_range,
)
from catalogue.maths.arrays.definitions import Ints, costas_fault, permutation_fault
from catalogue.maths.arrays.labels import label_of
from catalogue.parameters import named, parameters_in
from catalogue.reporting import LOGGED, Reporter
from catalogue.store.database import Database, Location
from catalogue.tasks.questions.array_names import (
    advice_for_an_order,
    is_name,
    looks_typed,
    note_an_order,
    resolve,
)
from catalogue.tasks.questions.values import ArrayName, ArrayNames, ArrayOrFile, FilePath
from catalogue.wording import counted, listed, place_in_file, problem_in_words, with_full_stop

_NUMBER = r"[-+]?[0-9]{1,18}(?:\.0*)?"
_FLAT_LIST = re.compile(rf"[\s\[({{]*({_NUMBER}(?:[\s,;|]+{_NUMBER})*)[\s,;\])}}]*")
_OR_CHOOSE = (
    f"Every list is a pattern, unless {named('select')} or {named('layout')} says otherwise"
)
_PATTERNS_SHOWN, _TONES_SHOWN = 4, 8
_ANY_PATTERN = f"If that is intended, add {named('any_pattern', True)}"


def _tones_in(array: ArrayName) -> list[int] | None:
    """Return the numbers of a flat list unchanged, or None if the text is no such list.

    Up to ten digits may run together.
    """
    if not isinstance(array, str):
        return list(array)
    text = unicodedata.normalize("NFKC", array).replace("\u2212", "-").strip()
    if re.fullmatch(r"[0-9]+", text) and len(text) <= MAX_DIGITS_RUN_TOGETHER:
        return list(map(int, text))
    if re.fullmatch(r"[0-9]+(-[0-9]+)+", text):
        text = text.replace("-", " ")
    if text.isdigit() or not (found := _FLAT_LIST.fullmatch(text)):
        return None
    return [int(number.partition(".")[0]) for number in re.findall(_NUMBER, found[1])]


def _from_the_lowest(tones: list[int]) -> Ints:
    check_range("the pattern's length", len(tones), 1, MAX_ORDER)
    lowest = min(tones)
    if (span := max(tones) - lowest + 1) > MAX_ORDER:
        raise InputError(
            f"the pattern spans {span:,} tones, past the limit of {MAX_ORDER:,}: "
            "give tone numbers, not hertz"
        )
    return np.array([tone - lowest + 1 for tone in tones])


def resolve_pattern(array: ArrayName, database: Database, reporter: Reporter) -> Ints:
    """Return the pattern that a label, a recipe or typed numbers name."""
    if (tones := _tones_in(array)) is None:
        return resolve(array, database, reporter)
    note_an_order(array, database, reporter)
    return _from_the_lowest(tones)


def pattern(array: ArrayName, *, db: Location = None) -> list[int]:
    """Return the tones of an array, or of any sequence of whole numbers.

    A pattern may skip or repeat tones. This function never opens a file.

    Parameters
    ----------
    array
        A label, a recipe, or any tones, as numbers or as text. Only a label needs the
        database.
    db

    Returns
    -------
    list of int
        The tones, shifted so that the lowest is 1.

    Raises
    ------
    InputError, DatabaseError

    Examples
    --------
    >>> import catalogue
    >>> catalogue.pattern("4, 7, 5, 12")
    [1, 4, 2, 9]
    """
    return list(resolve_pattern(array, Database(db), LOGGED).tolist())


def resolve_permutation(
    array: ArrayName, any_pattern: bool, database: Database, reporter: Reporter
) -> Ints:
    """Return the permutation that is named. With `any_pattern`, accept any pattern."""
    if any_pattern:
        return resolve_pattern(array, database, reporter)
    try:
        return resolve(array, database, reporter)
    except InputError as error:
        if advice_for_an_order(array, database) or not 0 < len(_tones_in(array) or ()) <= MAX_ORDER:
            raise
        raise InputError(f"{with_full_stop(error.wording)} {_ANY_PATTERN}") from None


def resolve_costas(
    array: ArrayName, any_pattern: bool, database: Database, reporter: Reporter
) -> Ints:
    """Return the Costas array that is named. With `any_pattern`, accept any pattern."""
    f = resolve_permutation(array, any_pattern, database, reporter)
    if not any_pattern and (fault := costas_fault(f)):
        raise NotFoundError(f"This is not a Costas array: {fault}. {_ANY_PATTERN}.")
    return f


def arrays_to_send(
    arrays: ArrayNames,
    reading: ReadingOptions,
    any_pattern: bool,
    database: Database,
    reporter: Reporter,
) -> list[Ints]:
    """Return the Costas arrays that are named or held in named files, or else any patterns."""
    found: list[Ints] = []
    given = cast(list[ArrayOrFile], arrays)  # the door has made it a list
    if reading != BY_CONTENT and not any(map(is_a_file, given)):
        raise InputError(f"{_first_given(reading)} belongs to a file of arrays")
    for one in given:
        if not is_a_file(one):
            found.append(resolve_costas(cast(ArrayName, one), any_pattern, database, reporter))
        elif any_pattern:
            patterns = _patterns_of_a_file(one, "arrays", reading, reporter)
            found += islice(patterns, MAX_WAVEFORMS + 1)
        else:
            found += islice(_arrays_of_a_file(one, reading, reporter), MAX_WAVEFORMS + 1)
        if len(found) > MAX_WAVEFORMS:
            raise InputError(
                f"these arrays are past the limit of {MAX_WAVEFORMS:,} waveforms at once"
            )
    return found


def _first_given(reading: ReadingOptions) -> str:
    return named(next(name for name, value in vars(reading).items() if value is not None))


def is_a_file(given: ArrayOrFile) -> TypeGuard[FilePath]:
    """Whether an argument names a file. A missing file counts if its name has an extension."""
    if not isinstance(given, str):
        return isinstance(given, os.PathLike)
    if is_name(given) or _tones_in(given):
        return False
    has_extension = re.search(r"\.[a-zA-Z]\w*$", given)
    return given == "-" or bool(has_extension) or os.path.exists(os.path.expanduser(given))


def _arrays_of_a_file(
    path: FilePath, reading: ReadingOptions, reporter: Reporter
) -> Iterator[Ints]:
    from catalogue.files.reading.reader import read_files

    count = 0
    for entry in read_files([path], reporter, reading):
        if entry.problem:
            raise InputError(f"{entry.where}: {problem_in_words(entry.problem)}")
        if fault := costas_fault(f := np.array(entry.values)):
            raise NotFoundError(f"{entry.where} is not a Costas array: {fault}. {_ANY_PATTERN}.")
        count += 1
        yield f
    if not count:
        raise InputError(f"{os.fspath(path)} holds no arrays")


def is_costas(array: ArrayName, *, db: Location = None) -> bool:
    """Tell whether some numbers are a Costas array.

    They must be a permutation, counted from 0 or 1, in which no two pairs of dots are
    joined by the same vector.

    Parameters
    ----------
    array, db

    Returns
    -------
    bool
        False also if the numbers are no permutation.

    Raises
    ------
    InputError, DatabaseError

    Examples
    --------
    >>> import catalogue
    >>> catalogue.is_costas([3, 1, 4, 0, 6, 5, 2]), catalogue.is_costas([1, 2, 3])
    (True, False)
    >>> catalogue.is_costas([1, 1, 2])
    False
    """
    tones = _tones_in(array)
    if tones is not None and permutation_fault(tones, int(0 not in tones)):
        return False
    return costas_fault(resolve(tones or array, Database(db), LOGGED)) is None


def neighbours_in(
    against: ArrayNames, reading: ReadingOptions, database: Database, reporter: Reporter
) -> list[Ints]:
    """Return the distinct patterns of `against`, in their order. `reading` applies to each file."""
    if not against and reading != BY_CONTENT:
        raise InputError(f"{_first_given(reading)} belongs to a file in {named('against')}")
    found: dict[bytes, Ints] = {}
    dots = 0
    for given in cast(list[ArrayOrFile], against):  # the door has made it a list
        for f in _patterns_in(given, reading, database, reporter):
            if found.setdefault(f.astype(np.int16).tobytes(), f) is f:
                dots += len(f)
            if len(found) > MAX_NEIGHBOURS or dots > MAX_NEIGHBOUR_DOTS:
                raise InputError(
                    f"{named('against')} is past the limit of {MAX_NEIGHBOURS:,} patterns, "
                    f"with {MAX_NEIGHBOUR_DOTS:,} chips in all"
                )
    return list(found.values())


def _patterns_in(
    given: ArrayOrFile, reading: ReadingOptions, database: Database, reporter: Reporter
) -> Iterator[Ints]:
    if isinstance(given, str) and given != "-" and not os.path.exists(os.path.expanduser(given)):
        if not (is_name(given) or looks_typed(given) or _tones_in(given)):
            raise InputError(
                f"there is no file {given[:200]!r}, nor is that an array or a pattern like 4,7,5,12"
            )
        yield resolve_pattern(given, database, reporter)
    elif isinstance(given, str | os.PathLike):
        yield from _patterns_of_a_file(given, "against", reading, reporter)
    else:
        yield resolve_pattern(given, database, reporter)


def _patterns_of_a_file(
    path: FilePath, parameter: str, reading: ReadingOptions, reporter: Reporter
) -> Iterator[Ints]:
    """Yield every list in the file. A note shows what was read, so that a misreading is noticed."""
    from catalogue.files.reading.reader import read_files

    shown: list[str] = []
    count = 0
    for entry in read_files([path], reporter, replace(reading, any_pattern=True)):
        try:
            if entry.problem:
                problem = problem_in_words(entry.problem)
                raise InputError(problem if parameters_in(problem) else f"{problem} {_OR_CHOOSE}")
            yield _from_the_lowest(entry.values)
        except InputError as error:
            raise InputError(f"{entry.where}: {error.wording}", parameter=parameter) from None
        if (count := count + 1) <= _PATTERNS_SHOWN:
            has_name = entry.label not in ("", "return")
            name = entry.label[:40] if has_name else place_in_file(entry.part, entry.line)
            tones = " ".join(map(str, entry.values[:_TONES_SHOWN]))
            rest = f" ..., {len(entry.values)} chips" if len(entry.values) > _TONES_SHOWN else ""
            shown.append(f"{name} ({tones}{rest})")
    if not count:
        raise InputError(f"{os.fspath(path)} holds no arrays", parameter=parameter)
    if count > len(shown):
        shown.append(f"{count - len(shown):,} more")
    reporter.note(f"{os.fspath(path)} gave {counted(count, 'pattern')}: {listed(shown)}.")


def labelled(
    arrays: list[ArrayName], any_pattern: bool, database: Database, reporter: Reporter
) -> list[tuple[str | None, Ints]]:
    """Return each array's label and tones. The label is None if it is not a Costas array."""
    found = [resolve_permutation(array, any_pattern, database, reporter) for array in arrays]
    for which, f in zip(("first", "second"), found, strict=False):
        if not any_pattern and (fault := costas_fault(f)):
            reporter.warn(
                f"The {which} permutation is not a Costas array: {fault}. {_ANY_PATTERN}."
            )
    return [(label_of(f), f) for f in found]
