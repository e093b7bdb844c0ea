"""Linear systems in two catalytic variables, whose solution is guessed and then checked exactly.

`fields.py` has the algebraic functions in which it is sought, `candidates.py` guesses it from
series modulo primes, `poles.py` decides whether such a function is a power series, and
`solving.py` puts the proof together. docs/proofs.md has the argument.
"""
