"""NSGA-II, NSGA-III, MOEA/D and SMS-EMOA, on two engines that share their descriptions.

On the engine "pymoo", sampling, mating and the loop are pymoo's. Its survival operators keep their
working to themselves, so each is assembled here from pymoo's parts as a `Rule`. The tests hold
every one to the very populations that `pymoo.optimize.minimize` gives for the same seed.

`native` has the same four on arrays and kernels, with the variation of the AGE family.
"""
