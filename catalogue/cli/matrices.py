"""Printing a family's matrices of peaks, with the higher values in colour."""

import catalogue
from catalogue.cli.screen import width
from catalogue.cli.styles import FAINT, GOOD, HOT, WARM, Styled
from catalogue.cli.tables import table
from catalogue.tasks.answers.figures import is_least_peak

_LARGEST_MATRIX = 16


def _heat(value: int, least: int, worst: int) -> Styled:
    if value == least:
        return Styled(value, "")
    return Styled(value, HOT if value == worst else WARM)


def matrix_in_colour(matrix: list[list[int]]) -> list[list[Styled]]:
    least, worst = min(map(min, matrix)), max(map(max, matrix))
    return [[_heat(value, least, worst) for value in row] for row in matrix]


def pairs_in_colour(found: "catalogue.Family") -> list[list[Styled]]:
    """Colour the pairwise peaks. The diagonal compares an array with itself, and is faint."""
    pairs = [value for i, row in enumerate(found.matrix) for value in row[:i]]
    least, worst = min(pairs, default=0), max(pairs, default=0)

    def in_colour(value: int) -> Styled:
        is_at_bound = value == 0 if found.synchronous else is_least_peak(value, found.n)
        return Styled(value, GOOD) if is_at_bound else _heat(value, least, worst)

    return [
        [Styled(value, FAINT) if i == j else in_colour(value) for j, value in enumerate(row)]
        for i, row in enumerate(found.matrix)
    ]


def print_matrix(title: str, matrix: list[list[Styled]], full: bool) -> bool:
    """Print a matrix that has a row for each array. Return False if it is too large to print."""
    rows, columns = len(matrix), len(matrix[0])
    size = len(str(max(columns, *(cell.value for row in matrix for cell in row))))
    step = max(1, (width() - len(str(rows))) // (size + 2))
    if not full and (columns > min(step, _LARGEST_MATRIX) or rows > _LARGEST_MATRIX):
        return False
    print(f"\n{title}", end="")
    for first in range(0, columns, step):
        numbers = range(first, min(columns, first + step))
        print()
        table(
            ["", *(str(number + 1) for number in numbers)],
            ([i + 1, *row[first : numbers.stop]] for i, row in enumerate(matrix)),
        )
    return True
