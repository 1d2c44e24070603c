"""Arrays and counts from the literature."""

A = (1, 2, 4, 8, 5, 10, 9, 7, 3, 6)
B = (2, 4, 8, 5, 10, 9, 7, 3, 6, 1)
A_RECIPE = "W1exp:p=11,g=2,c=0"
A_CLASS = "C10-af1mhxc89q5h"
A_LABEL = f"{A_CLASS}-0"
UNKNOWN_LABEL = "C10-000000000000-0"
FT8 = (4, 2, 5, 1, 7, 6, 3)
FT8_DIGITS = "3140652"
FT8_CLASS = "C7-0nbsgsn47w95"
FT8_LABEL = f"{FT8_CLASS}-7"
# How many Costas arrays there are, by order.
ALL_ARRAYS = {7: 200, 8: 444, 9: 760, 10: 2160, 11: 4368, 27: 204, 28: 712, 29: 164}
# What the fields up to 500 give, and the least hops in the last of them.
FIELDS_TO_500, CLASSES_TO_500, ARRAYS_TO_500 = 114, 795_775, 6_348_575
LEAST_HOPS_AT_499 = {"W1exp": 398, "W1log": 442, "G2": 436}
# The one class of order 27 that no construction reaches.
SPORADIC = tuple(
    map(int, "11 10 4 24 7 23 3 18 21 9 26 16 5 1 15 27 2 25 17 22 19 6 8 12 20 13 14".split())  # noqa: SIM905
)
SPORADIC_CLASS_SIZE = 8
