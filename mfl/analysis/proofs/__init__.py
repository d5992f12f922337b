"""The proofs of docs/proofs.md, as inequalities in one run's numbers.

`proof.py` gathers the runs. The other modules do the sums, and import nothing from `mfl.algorithms`.
"""
