"""Growth on a domain that meets few of very many residue classes."""

from scripts import check


def test_a_domain_of_one_residue_class():
    check("""
        limit(formula(n for n in N if n mod 101 == 17), formula(2n + n mod 103 for n in N))  #=> 1/2
        F = formula(n^2 + floor(n / 3) for n in N if n mod 1000003 == 17)
        [degree(F), coefficient(F, 2), coefficient(F, 1)]  #=> [2, 1, 1/3]
        limit(formula(3n^2 for n in N if n mod 5003 == 4), F)  #=> 3
        limit(F, formula(n^2 for n in N if n mod 1000003 == 18))  #=> error: in common
    """)
