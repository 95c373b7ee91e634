"""The algorithms that the four papers measure themselves against, beside the baselines.

They follow PlatEMO 4.15 (Tian, Cheng, Zhang and Jin 2017), whose versions gave the published
figures, oddities included. docs/rivals.md lists those, and our readings where it has none.
"""
