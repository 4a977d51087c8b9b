"""Connected components, against the closure of the relation of sharing a member."""

from random import Random

from lps.components import components


def test_components_are_the_classes_of_the_closure():
    chance = Random(0)
    for _ in range(200):
        sets = [set(chance.sample(range(14), chance.randrange(3))) for _ in range(chance.randrange(12))]
        reached = [{i} for i in range(len(sets))]
        for _ in sets:
            reached = [own | {j for j, other in enumerate(sets) for i in own if sets[i] & other} for own in reached]
        assert components(sets) == [sorted(own) for i, own in enumerate(reached) if i == max(own)]
