# The library as editors and type checkers see it. `python docs/make_library.py` writes this file.
# ruff: noqa
# fmt: off
from fractions import Fraction
from typing import Any

from .functions import QuasiPolynomial
from .groups import Group
from .series import Series
from .sets import Set

N: Set
Z: Set
infinity: float
def floor(x: object) -> Any:
    'The greatest integer that is at most x; of a point, coordinate by coordinate.'
def ceil(x: object) -> Any:
    'The least integer that is at least x; of a point, coordinate by coordinate.'
def abs(x: object) -> Any:
    'The absolute value; of a point, coordinate by coordinate.'
def gcd(*numbers: object) -> int:
    'The greatest common divisor, which is never negative.'
def lcm(*numbers: object) -> int:
    'The least common multiple, which is never negative.'
def binomial(n: object, k: object) -> int | Fraction:
    'n (n - 1) ... (n - k + 1) / k!, for any number n; 0 for a negative k.'
def factorial(n: object) -> int:
    '1 * 2 * ... * n.'
def len(v: object) -> int:
    'The number of items of a list, or of coordinates of a point.'
def dot(u: object, v: object) -> int | Fraction:
    'The scalar product.'
def transpose(A: object) -> list[Any]:
    'The matrix whose rows are the columns of A. A list of numbers is one row.'
def rows(A: object) -> list[Any]:
    'The rows of a matrix as a list of lists, also for a matrix of unknowns.'
def columns(A: object) -> list[Any]:
    'The columns of a matrix as a list of lists, also for a matrix of unknowns.'
def concat(*parts: object) -> Any:
    'The items of lists, points or numbers, one after the other: a list if any part is one, else a point.'
def product(*factors: object) -> Any:
    'The product of numbers, series or sets.'
def rank(A: object) -> int:
    'The rank of an integer matrix.'
def integer_kernel(A: object) -> list[Any]:
    'A reduced basis of the integer x with `A * x == 0`, as the rows of a matrix.'
def count(S: object) -> int | float:
    'The number of points of S, or `infinity`. It also takes `p for p in S if cond`, and a list of different points.'
def is_empty(S: object) -> bool:
    'Whether S has no point.'
def is_finite(S: object) -> bool:
    'Whether S has finitely many points.'
def min(*values: object) -> Any:
    'The least of some numbers, the lexicographically least point of a set, or the optimum of a linear expression. Of two or more points, the minimum of each coordinate.'
def max(*values: object) -> Any:
    'The greatest of some numbers, the lexicographically greatest point of a set, or the optimum of an expression. Of two or more points, the maximum of each coordinate.'
def argmin(values: object) -> Any:
    'The lexicographically least point at which a linear expression is least; of a list, the first such index.'
def argmax(values: object) -> Any:
    'The lexicographically least point at which a linear expression is greatest; of a list, the first such index.'
def sum(values: object) -> Any:
    'The sum of a polynomial over a finite set of any size. `sum(v)` adds the items of a list, a point or a set.'
def all(values: object) -> Any:
    'Whether a condition holds for every p, or each item of a list is true. In a set it builds constraints.'
def any(values: object) -> Any:
    'Whether a condition holds for some p, or some item of a list is true. In a set it builds a union.'
def points(S: object, k: object = None) -> list[Any]:
    'The points of S as a list in lexicographic order: all of them, or the first k.'
def nth(S: object, k: object) -> Any:
    'The k-th point of S in lexicographic order, counted from 1.'
def sample(S: object, seed: object) -> Any:
    'A uniformly random point of a finite set. The same seed, an integer or a string, gives the same point.'
def round(x: object, places: object = None) -> Any:
    'The nearest integer, or the nearest multiple of 10^-places. A half goes away from 0.'
def decimal(x: object, places: object = None) -> Any:
    '`round(x, places)`, printed with exactly that many places: 6 if they are left out. Arithmetic on the result gives a fraction again, so apply it last. Of a list or a point, entry by entry.'
def mean(*values: object) -> Any:
    'The sum divided by the number of terms: of numbers, a list, a finite set of any size, or `expr for p in S`.'
def sort(*values: object) -> Any:
    'The items in ascending order, points lexicographically. Of one point, the point of its sorted coordinates.'
def isqrt(n: object) -> int:
    'The floor of the square root.'
def is_prime(n: object) -> bool:
    'Whether an integer is a prime. The answer is proved.'
def complement(S: object) -> Set:
    'The lattice points outside S.'
def union(*sets: object) -> Set:
    'The points that lie in any of the sets.'
def intersection(*sets: object) -> Set:
    'The points that lie in all of one or more sets.'
def project(S: object, coordinates: object) -> Set:
    'The points of S with only the listed coordinates, which count from 1.'
def image(S: object, M: object) -> Set:
    'The points `M * x` for x in S. A list of numbers is one row.'
def preimage(S: object, M: object) -> Set:
    'The lattice points x with `M * x` in S. A list of numbers is one row.'
def semigroup(*generators: object) -> Set:
    'The sums of the generators, 0 included. Of a set that is already a semigroup, that set.'
def lattice(*generators: object) -> Set:
    'The integer combinations of the generators, or of those that a semigroup was made from.'
def dimension(S: object) -> int:
    'The number of coordinates of the points of S.'
def is_set(x: object) -> bool:
    'Whether a value is a set.'
def distinct(*values: object) -> Any:
    'Whether no two of the values are equal. A single point or list stands for its entries.'
def permutations(n: object) -> Any:
    'The points of `(1..n)^n` with distinct entries.'
def gf(S: object) -> Series:
    'The generating function: the sum of x^m over the points m of S, which must lie in a pointed polyhedron. Of a formula F, the sum of F(m) x^m over its domain.'
def monomial(p: object) -> Series:
    'The series x^p.'
def coefficient(f: object, m: object) -> Any:
    'The coefficient of x^m, for an exponent of any size. Of a formula in one parameter t, that of t^m for large t: a number, or a formula if it is periodic.'
def terms(f: object) -> list[Any]:
    'How many terms c x^p / (1 - x^b)... are held for a series. It may change between releases.'
def hadamard(f: object, g: object) -> Series:
    'The product coefficient by coefficient.'
def substitute(f: object, M: object) -> Series:
    'The series in which each x^m becomes z^(M m). A list of numbers is one row.'
def evaluate_series(f: object, p: object) -> int | Fraction:
    'The value of the rational function at a rational point that is not a pole.'
def numerator(x: object, degrees: object = None) -> Any:
    'The numerator of a number or a ratio in lowest terms, or of a series as it prints. With a list, the series times the product of the 1 - x^d, which must be a polynomial.'
def denominator(x: object) -> Any:
    'The positive denominator of a number in lowest terms, that of a ratio, or that of a series as it prints.'
def degree(F: object) -> int:
    'The degree of a formula in one parameter, as that grows. It is -1 for one that ends by being 0.'
def period(F: object) -> int:
    'The least period of an Ehrhart function, or of a formula in one parameter as that grows.'
def constituents(F: object) -> list[Any]:
    'The polynomials that a formula in one parameter t ends by being, for t mod `period(F)` = 0, 1, and so on.'
def threshold(F: object) -> int | float:
    'The least value of the domain from which on a formula in one parameter is its constituents.'
def factor(F: object) -> Any:
    'The same formula, which prints and exports with each polynomial in factors. Of a list, each item so.'
def limit(F: object, G: object = None) -> Any:
    'The limit of F(t) / G(t) as t grows, or of F(t) without G. It must be the same on all residue classes.'
def polyhedron(A: object, b: object) -> Set:
    'The x with `A * x <= b`. Without rows it is the whole space, of the dimension of the set that it meets.'
def hull(*points: object) -> Set:
    'The convex hull of rational points, or of a finite set of any size.'
def cone(*rays: object) -> Set:
    'The real combinations of the rays with no negative coefficient. A semigroup stands for its generators.'
def box(lo: object, hi: object) -> Set:
    'The points between two corners. A number stands for a constant point.'
def simplex(d: object) -> Set:
    'The x >= 0 with d coordinates whose sum is at most 1.'
def dilate(P: object, t: object) -> Set:
    'The polyhedron P scaled by a rational number. A lattice that cuts it stays, and its shift is scaled.'
def interior(P: object) -> Set:
    'The relative interior of a polyhedron.'
def vertices(P: object) -> list[Any]:
    'The vertices of the closure of a polyhedron, sorted. One that holds a line has none.'
def volume(P: object) -> Any:
    'The Euclidean volume of a polyhedron: 0 unless it is full-dimensional.'
def lattice_width(P: object) -> Any:
    'The least width of a polyhedron along a non-zero integer form.'
def ehrhart(P: object) -> QuasiPolynomial:
    'The quasi-polynomial in t that counts the points of `dilate(P, t)`. Call it for a value. Every constant of P is scaled by t. If only some should grow, write the set with its parameter under `formula`.'
def ehrhart_series(P: object) -> Series:
    'The series whose coefficient at t is the number of points of `dilate(P, t)`.'
def facets(P: object) -> list[Any]:
    'The sorted primitive rows `[b, a1, ..., ad]` of the facets b + a·x >= 0 of the closure of a polyhedron.'
def equations(P: object) -> list[Any]:
    'The sorted primitive rows `[b, a1, ..., ad]` of a basis of the equations b + a·x == 0 of a polyhedron.'
def rays(P: object) -> list[Any]:
    'The extreme rays of the recession cone, modulo its lines: sorted, and primitive in the lattice of P.'
def lines(P: object) -> list[Any]:
    'A sorted basis of the lattice vectors along which a polyhedron runs both ways.'
def recession_cone(P: object) -> Set:
    'The cone of the directions in which a polyhedron is unbounded.'
def integer_hull(P: object) -> Set:
    'The convex hull of the lattice points of a polyhedron.'
def modulo_lines(P: object) -> Set:
    'The image of a polyhedron and its lattice in the quotient by its lines. The coordinates are the rows of the Hermite normal form of the integer forms that vanish on the lines.'
def f_vector(P: object) -> list[Any]:
    'The numbers of faces of dimension 0, 1, ..., up to that of the polyhedron itself.'
def relative_volume(P: object) -> int | Fraction:
    'The volume in the affine hull, where a cell of the lattice parallel to it has volume 1. A point has volume 1.'
def h_star(P: object) -> list[Any]:
    'The numerator of the Ehrhart series of a polytope, from the constant term on. The denominator is (1 - x^q)^(d + 1), for the dimension d and the common denominator q of the vertices.'
def is_normal_polytope(P: object) -> bool:
    'Whether every lattice point of `dilate(P, k)` is a sum of k lattice points of P, for every k.'
def hilbert_basis(C: object) -> Set:
    'The non-zero lattice points of a pointed cone that are no sum of two others. The cone may be cut by homogeneous congruences or by a `lattice`.'
def minimal_generators(*S: object) -> Set:
    'The non-zero elements of a semigroup that are no sum of two.'
def generators(S: object) -> list[Any]:
    'A list of generators of a semigroup: those that it was made from, or else the minimal ones.'
def representable(gens: object, k: object) -> Set:
    'The elements n for which `representations(gens, n)` has at least k points.'
def universal_test_set(A: object) -> Set:
    'The union of the Hilbert bases of the cones on which each row of `A * z` keeps its sign (Schrijver).'
def neighbors(A: object) -> Set:
    'The non-zero z such that no lattice point has `A * x < max(0, A * z)` in every row (Scarf).'
def markov_basis(A: object, b: object = None) -> Set:
    'A least set of moves that connects every fibre `{ x in N^n : A * x == b }`. Of v and -v it holds the greater. A matrix stands for its kernel, and a `lattice` may be given instead. With b, only the moves for the fibres of the c with b - c in the semigroup of the columns are given. Beside a lattice, b is a point of the largest such fibre.'
def groebner_basis(A: object, cost: object, b: object = None) -> Set:
    'The reduced test set for the least `dot(cost, x)` in a fibre: x is best if no `x - v` is in the fibre too. The cost may have several rows, of which each breaks the ties of those before. After them the point with the smaller sum is better, and then that with the greater last differing entry. A is a matrix or a `lattice`. A right side b truncates the basis, as for `markov_basis`.'
def graver_basis(A: object) -> Set:
    'The non-zero z with `A * z == 0` that are no sum of two such vectors with the signs of z. Both z and -z count. A `lattice` may be given in place of the matrix.'
def circuits(A: object) -> Set:
    'The z with `A * z == 0` that have a minimal set of non-zero entries and are no multiple of another. Both z and -z count. A `lattice` may be given in place of the matrix.'
def atoms(*S: object) -> Any:
    'The list of the minimal generators of a semigroup in which every element is a sum of them.'
def catenary_degree(*S: object) -> int:
    'The least N such that exchanges of at most N atoms lead from any factorisation of an element to any other.'
def elasticity(*S: object) -> int | Fraction:
    'The greatest ratio of the lengths of two factorisations of one element.'
def simplify(S: object) -> Any:
    'The same set, which prints and exports as an expression without quantifiers; or the same series as one fraction. If a budget of some seconds finds no short form of a set, there is a warning, and the set stays as it is. So does a series whose fraction would be too long to print.'
def pieces(S: object) -> list[Any]:
    'The pieces of `simplify(S)`, as a list of disjoint sets. Of a formula, a list of `[set, formula]` without cases.'
def read(path: object, format: object = None, *names: object) -> Any:
    'The polyhedron, set or matrix in a file of LattE, cdd, Normaliz, 4ti2, isl or PolyLib, or in a table of numbers. The path is relative to the script. The format is needed only where the name and the content leave it open. A file with parameters gives a function from them to the set. Names choose a space, as for `isl`, and need no format.'
def isl(text: object, *names: object) -> Any:
    "The set or map that a text in isl's notation gives, as `read` would for a file. Names choose one of its spaces."
def spaces(text: object) -> list[Any]:
    "The spaces of a text in isl's notation, each as the list of the names of its tuples."
def minkowski_sum(*polyhedra: object) -> Set:
    'The polyhedron of the sums of a real point of each. A point among them shifts it.'
def transform(P: object, M: object) -> Set:
    'The polyhedron of the points `M * x` for the real x in P. M may hold fractions, and a list of numbers is one row.'
def faces(P: object, k: object) -> list[Any]:
    'The list of the faces of dimension k of the closure of a polyhedron, in the order of their vertices.'
def triangulation(P: object) -> list[Any]:
    'A list of closed simplices, or simplicial cones, on the vertices and rays of P. They meet in common faces.'
def mixed_volume(*polytopes: object) -> int | Fraction:
    "The mixed volume of d polytopes in Z^d, scaled so that d unit simplices give 1, as in Bernstein's theorem."
def det(A: object) -> int | Fraction:
    'The determinant of a square matrix, also of a matrix of unknowns.'
def smith_form(A: object) -> list[Any]:
    'The diagonal of the Smith normal form of an integer matrix. Each entry divides the next, and zeros come last.'
def module_generators(P: object, S: object = None) -> Set:
    'The least set M for which M + S is the set of the lattice points of P. Without the semigroup S, P is a polyhedron and S holds the lattice points of its recession cone.'
def recurrence(F: object) -> Any:
    'The shortest `[c1, ..., ck]` with F(n) = c1·F(n - 1) + ... + ck·F(n - k) for all large n. Also of a series.'
def growth(F: object, places: object = None) -> Any:
    'The upper limit of the n-th root of abs(F(n)), as `decimal` would print it. Also of a series.'
def group(*generators: object) -> Group:
    'The finite group that permutations, unimodular matrices and other groups generate. A point p takes x to `(x[p1], ..., x[pn])`. A list of lists is one matrix M, which takes x to `M * x`.'
def affine_group(M: object, v: object) -> Group:
    'The finite group that the map from x to `M * x + v` generates.'
def value_group(A: object) -> Group:
    'All renamings of the values in the finite set A, in all coordinates at once. Other values stay.'
def symmetries(P: object) -> Group:
    "The affine maps of a polytope's affine hull that keep the polytope and the lattice of the hull."
def order(G: object) -> int:
    'The number of elements of a group.'
def orbit(p: object, G: object) -> Set:
    'The images of a point under a group.'
def orbits(S: object, G: object) -> Set:
    'The lexicographically least point of each orbit in a set that the group keeps. Its count lists nothing.'
def saturation(*S: object) -> Set:
    'The points that lie in both the cone and the lattice of S.'
def holes(*S: object) -> Set:
    'The points of the saturation that S misses. They may be infinitely many.'
def is_normal(*S: object) -> bool:
    'Whether S has no holes.'
def hilbert_series(S: object, *weights: object) -> Series:
    'The sum of x^s over S. With weights, a list or a matrix, x^s becomes t^(weights * s).'
def lex_less(p: object, q: object) -> Any:
    'Whether the point p comes before q in lexicographic order. `p < q` compares every coordinate instead.'
def boundary(P: object) -> Any:
    'The lattice points of a polyhedron that are not in its interior.'
def betti_elements(*S: object) -> Set:
    'The elements whose factorisations are not all linked by shared atoms: the degrees of a minimal presentation.'
def delta_set(*S: object) -> Set:
    'The steps between neighbouring lengths of the factorisations of an element, over all elements. They are the powers of t in a Groebner basis of the relations, where t makes up for the difference in length.'
def cyclic_group(n: object) -> Group:
    'The turns of n coordinates in a circle.'
def dihedral_group(n: object) -> Group:
    'The turns and reflections of n coordinates in a circle.'
def symmetric_group(n: object) -> Group:
    'All orders of n coordinates.'
def grid_group(m: object, n: object) -> Group:
    'The turns and reflections of an m by n matrix that keep its shape.'
def row_group(m: object, n: object) -> Group:
    'All orders of the rows of an m by n matrix.'
def column_group(m: object, n: object) -> Group:
    'All orders of the columns of an m by n matrix.'
def graph_group(n: object) -> Group:
    "All orders of the rows of an n by n matrix, each with the same order of the columns: the renamings of a graph's vertices."
def polar(P: object) -> Set:
    'The y with dot(x, y) >= -1 for all real x in P. A polytope must have 0 inside. Of a cone it is the dual cone.'
def is_reflexive(P: object) -> bool:
    'Whether P and its polar are both lattice polytopes. Then 0 is the only lattice point inside P.'
def compose(R: object, S: object, k: object) -> Set:
    'The pairs (a, c) with some b for which (a, b) is in R and (b, c) is in S. The point b has k coordinates.'
def inverse(R: object, k: object) -> Set:
    'The pairs of R the other way round: the first k coordinates move to the end.'
def apply(R: object, S: object) -> Set:
    'The image of S under R: the points b with some a in S for which (a, b) is in R.'
def representations(gens: object, n: object) -> Set:
    'The x in N^d with x[1] * gens[1] + ... + x[d] * gens[d] == n. The generators are numbers or points.'
def lengths(gens: object, n: object) -> Set:
    'How many generators each representation of n uses.'
def gaps(*S: object) -> Set:
    'The natural numbers, or the points of N^d, that are not in S.'
def genus(*S: object) -> int | float:
    'The number of gaps.'
def frobenius(*S: object) -> int | float:
    'The greatest integer that is not in S.'
def conductor(*S: object) -> int:
    'The least number from which on all are in S.'
def multiplicity(*S: object) -> int:
    'The least positive element.'
def small_elements(*S: object) -> Set:
    'The elements up to the conductor.'
def apery(S: object, m: object) -> Set:
    'The elements from which m cannot be taken away. For m in a numerical semigroup: the least of each class modulo m.'
def embedding_dimension(*S: object) -> int:
    'The number of minimal generators.'
def pseudo_frobenius(*S: object) -> Set:
    'The x outside S with x + s in S for every non-zero s in S.'
def semigroup_type(*S: object) -> int:
    'The number of pseudo-Frobenius numbers, which is the Cohen-Macaulay type of the semigroup ring.'
def special_gaps(*S: object) -> Set:
    'The gaps that can be added to S so that it stays a semigroup.'
def fundamental_gaps(*S: object) -> Set:
    'The gaps x for which 2x and 3x are in S. Every gap divides one of them.'
def is_symmetric(*S: object) -> bool:
    'Whether exactly one of x and frobenius(S) - x is in S, for every integer x.'
def is_pseudo_symmetric(*S: object) -> bool:
    'Whether frobenius(S) is even, and exactly one of x and frobenius(S) - x is in S for every integer x but its half.'
def is_almost_symmetric(*S: object) -> bool:
    'Whether the gaps x with frobenius(S) - x outside S are all pseudo-Frobenius numbers.'
def canonical_ideal(*S: object) -> Any:
    'The standard canonical ideal. It holds S, and is S exactly if S is symmetric.'
def wilf_number(*S: object) -> Any:
    'The embedding dimension times the elements below the conductor, less the conductor. Wilf asked if it is ever negative.'
def is_irreducible(*S: object) -> bool:
    'Whether S is not the intersection of two larger numerical semigroups.'
def quotient(S: object, k: object) -> Set:
    'The x with k * x in S, for a positive integer k.'
