"""Arrays from the literature."""

A = (1, 2, 4, 8, 5, 10, 9, 7, 3, 6)
B = (2, 4, 8, 5, 10, 9, 7, 3, 6, 1)
A_RECIPE = "W1exp:p=11,g=2,c=0"
FT8 = (4, 2, 5, 1, 7, 6, 3)
# The one class of order 27 that no construction reaches.
SPORADIC = (
    11,
    10,
    4,
    24,
    7,
    23,
    3,
    18,
    21,
    9,
    26,
    16,
    5,
    1,
    15,
    27,
    2,
    25,
    17,
    22,
    19,
    6,
    8,
    12,
    20,
    13,
    14,
)
