"""The sizes past which lps refuses with a LimitError. docs/reference/limits.md lists them for users."""

MAX_LIST_LENGTH = 10**7
"""Items of a list, and points of a set that is listed."""

MAX_DIMENSION = 1000
"""Coordinates of a set or series."""

MAX_SCRIPT_BYTES = 10**8
"""Size of a script."""

MAX_NUMBER_DIGITS = 2 * 10**6
"""Decimal digits of a number that a script writes or computes."""

MAX_NESTING = 5000
"""Brackets that are open at once."""

MAX_RECURSION = 25_000
"""Calls of a script's functions that are under way at once."""

MAX_UNROLLED = 10**6
"""Values that the `for` clauses of one expression take one by one."""

MAX_DEGREE = 1000
"""Degree of a polynomial in bound variables."""

MAX_CASES = 10**5
"""Linear constraints into which `abs`, `min`, `max` and `if` split one comparison."""

MAX_DATA_BYTES = 10**8
"""Size of a file given to `read`."""

MAX_DATA_NESTING = 100
"""Brackets and quantifiers that are open at once in a file given to `read`."""

MAX_SERIES_TERMS = 5 * 10**6
"""Terms that a series holds."""

MAX_ORDER = 20_000
"""States of a transfer matrix, after equivalent ones are merged: the bound on the order of a recurrence."""

MAX_FORMULA_TERMS = 300_000
"""Terms that a formula holds."""

MAX_CONSTITUENTS = 10_000
"""Polynomials that `constituents` lists."""

MAX_CLASSES = 10**5
"""Conjugacy classes of a group whose orbits are counted."""

MAX_GROUP_ENTRIES = 5 * 10**7
"""Entries of all the elements of a group, or of all the images of a point, that are listed."""

MAX_GROUP_POINTS = 10**5
"""Vectors in the orbits of a basis under a group of matrices."""

MAX_PARAMETER_CLASSES = 50_000
"""Residue classes in the derivation of a formula that has its parameter in a coefficient."""

MAX_PARAMETER_STEPS = 4 * 10**9
"""Steps of work for such a derivation, and as many for listing its values below the threshold."""

MAX_EXCEPTIONS = 2000
"""Values below the threshold of such a formula that are listed."""

MAX_FACTORED_DIGITS = 50
"""Digits of a composite number that an equation needs factored, without its small primes."""

MAX_PRIME_DIGITS = 200
"""Digits of a prime factor of such a number."""

MAX_PELL_PERIOD = 10**6
"""Terms in the period of the continued fraction that an equation of degree 2 needs."""

MAX_COMMON_DIVISOR = 10**14
"""Size of coordinates that must be coprime."""

MAX_SIEVED = 10**7
"""The same where each common divisor needs a count of its own."""
